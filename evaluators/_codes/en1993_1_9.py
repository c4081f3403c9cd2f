"""Fatigue under vortex shedding. EN 1993-1-9:2005, 7.1. Stresses in Pa."""

from typing import Any

from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import Check, Value, values
from stackopt.evaluators._core.inputs import Key
from stackopt.evaluators._core.units import MPA, STRESS

CONSTANT_AMPLITUDE = 0.737  # ΔσD over Δσc
GAMMA_MF = 1.35
BEST_CATEGORY = 160 * MPA
DETAIL_CATEGORY = Key("Δσc of the worst weld in the wall.", STRESS, 36 * MPA, BEST_CATEGORY)

UNCONFIRMED = "EN 1993-1-9: the constant-amplitude fatigue limit, and γMf."


def fatigue_limit(category: Real) -> Real:
    """The design stress range that may recur without limit."""
    return CONSTANT_AMPLITUDE * category / GAMMA_MF


def fatigue_check(name: str, bending: Array, category: Real, **options: Any) -> Check:
    """For the amplitude of a bending stress that may recur without limit."""
    return Check(
        name=name,
        clause="EN 1993-1-9 7.1: the vortex stress range stays below the constant-amplitude limit",
        demand=2.0 * bending,
        capacity=fatigue_limit(category),
        unit=STRESS,
        formula="Δσ ≤ 0.737 Δσc / γMf\nΔσ = 2 M / W",
        values={**values(STRESS, Δσ=2.0 * bending, Δσc=category), "γMf": Value(GAMMA_MF)},
        **options,
    )
