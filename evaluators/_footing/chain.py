"""Every check of a spread footing or a piled cap, its bars and its quantities."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.load_cases import LoadCases
from stackopt.evaluators._core.arrays import Array, Real, positive
from stackopt.evaluators._core.bars import STOCK_LENGTH, Bars, least_spacing
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.evaluation import NOT_EASED, Eased, Findings, Item
from stackopt.evaluators._core.sections import Carbon, Prices, Rebar
from stackopt.evaluators._core.units import (
    FORCE,
    GRAVITY,
    LENGTH,
    LINE_FORCE,
    LINE_MOMENT,
    MASS,
    MOMENT,
    NUMBER,
    SIZE,
    STEEL_DENSITY,
    STEEL_PER_LENGTH,
    STRESS,
    VOLUME,
)
from stackopt.evaluators._footing import mats, slab_actions
from stackopt.evaluators._footing.model import Footing
from stackopt.evaluators._footing.piles import Cap, check_piles
from stackopt.evaluators._footing.soil import Ground, check_soil, filled_and_empty, plan_area

_FLEXURE = {"bottom": "foundation.flexure", "top": "foundation.flexure_top"}


class Footprint(NamedTuple):
    """Where the stack stands on the footing: radii [m] per design."""

    outer_radius: Array
    inner_radius: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class CheckedFooting:
    volume: Real
    concrete_mass: Real
    steel_mass: Real
    bill: list[Item]
    with_bars: Callable[[Footing, int], Footing]  # writes one design's sized bars into its footing


def check_footing(
    footing: Footing,
    footprint: Footprint,
    cases: LoadCases,
    found: Findings,
    *,
    fc: Real,
    rebar: Rebar,
    prices: Prices,
    carbon: Carbon,
    existing: bool = False,
    relaxed: bool = False,
    eased: Eased = NOT_EASED,
) -> CheckedFooting:
    """Check a footing of concrete strength `fc` [Pa]. An `existing` one gets no bars that the study does not give."""
    rule = partial(at_most, rule=True, advisory=existing)
    found.checks += [
        at_most("foundation.width", "geometry", "D ≤ B", 2.0 * footprint.outer_radius, footing.width, LENGTH),
        rule("foundation.grade", "ACI 318-08 1.1.1", "fc,min ≤ fc", aci318_08.LEAST_STRENGTH, fc, STRESS),
        rule("foundation.cover", "ACI 318-08 7.7.1", "cmin ≤ c", aci318_08.LEAST_BURIED_COVER, footing.cover, SIZE),
    ]
    found.out_of_scope.append(
        "The inertia of the footing and its backfill, passive pressure, the shell's bearing on the concrete, and the "
        "development of the footing's own bars."
    )
    ground, moments = _support(footing, footprint, cases, found, existing)
    slab = (footing.thickness, footing.cover, fc, rebar.yield_strength)
    placed: dict[str, mats.Mat] = {}
    for face, bars, layers, moment in (
        ("bottom", footing.bottom_bars, footing.bottom_layers, moments.sagging),
        ("top", footing.top_bars, footing.top_layers, moments.hogging),
    ):
        as_beam = face == "bottom" and footing.minimum_steel == "beam"
        if bars is not None:
            placed[face] = mats.Mat(bars.layer(), float(layers))
        else:
            most = moment.max(axis=0) / eased.get(_FLEXURE[face], 1.0)
            share = 1.0 / eased.get(f"foundation.{face}_min_steel", 1.0)
            placed[face] = mats.size_mat(most, slab, rebar.bars, as_beam=as_beam, relaxed=relaxed, least_share=share)
        if existing and bars is None:
            found.left_out.append(f"Flexure of the footing's {face} bars: the study has no foundation.{face}_bars.")
            continue
        found.checks.append(_flexure(face, placed[face], moment, moments, ground, slab))
        found.checks += _detailing(
            face, placed[face], slab, as_beam=as_beam, rule=True, advisory=existing, sized=bars is None
        )
    found.checks += _shear(ground, footprint, placed["bottom"].depth(footing.thickness, footing.cover), fc)
    found.unconfirmed.append("ACI 318-08: shear, punching, the cap on axial load, laps and hooks.")

    def with_bars(one: Footing, design: int) -> Footing:
        changes: dict[str, Any] = {}
        for face, mat in placed.items():
            if mat.choice is not None and not existing:
                group, layers = mats.options(rebar.bars)[0][int(mat.choice[design, 0])]
                changes |= {f"{face}_bars": Bars((group,)), f"{face}_layers": layers}
        return replace(one, **changes)

    area = plan_area(footing)
    volume, steel = area * footing.thickness, sum(_mass(mat, footing, fc, rebar) for mat in placed.values())
    density = footing.unit_weight / GRAVITY
    bill = [
        Item("foundation_concrete", volume, VOLUME, prices.foundation_concrete, density * carbon.concrete(fc)),
        Item("foundation_rebar", steel, MASS, prices.rebar, carbon.rebar),
        Item("excavation", area * footing.depth, VOLUME, prices.excavation),
    ]
    if isinstance(ground, Cap):
        bored = ground.count * np.pi * ground.piles.diameter**2 / 4.0 * ground.piles.length
        bill.append(Item("piles", bored, VOLUME, ground.piles.price, density * carbon.concrete(fc)))
        volume = volume + bored
    return CheckedFooting(
        volume=volume, concrete_mass=volume * density, steel_mass=steel, bill=bill, with_bars=with_bars
    )


def _support(
    footing: Footing, footprint: Footprint, cases: LoadCases, found: Findings, existing: bool
) -> tuple[Ground, slab_actions.Moments]:
    """Check the soil or the piles. Gives the factored loads, and the slab's moments under them."""
    radii = footprint.outer_radius, (footprint.outer_radius + footprint.inner_radius) / 2.0
    service, _ = filled_and_empty(footing, cases.service, footprint.outer_radius)
    strength, missing = filled_and_empty(footing, cases.strength, footprint.outer_radius)
    if footing.piles:
        cap = Cap(footing, strength, footing.piles, missing_fill=missing)
        check_piles(Cap(footing, service, footing.piles), cap, found, existing=existing)
        return cap, cap.moments(*radii)
    check_soil(Ground(footing, service), found)
    ground = Ground(footing, strength, missing_fill=missing)
    found.checks.append(
        ground.overturning("foundation.factored_equilibrium", "the soil must balance the factored loads", 1.0)
    )
    found.assumptions.append(
        "The footing is rigid, there is no ground water, and backfill may or may not lie inside the stack."
    )
    found.out_of_scope.append("Settlement, soil flexibility, buoyancy and the allowable bearing pressure itself.")
    return ground, slab_actions.slab_moments(ground, *radii)


def _mass(mat: mats.Mat, footing: Footing, fc: Real, rebar: Rebar) -> Real:
    """Bars both ways, with a lap in each stock length."""
    lap = aci318_08.lap_length(mat.layer.diameter, fc, rebar.yield_strength)
    return 2.0 * mat.area * plan_area(footing) * STEEL_DENSITY / positive(1.0 - lap / STOCK_LENGTH)


def _flexure(
    face: str, mat: mats.Mat, moment: Array, moments: slab_actions.Moments, ground: Ground, slab: tuple[Real, ...]
) -> Check:
    thickness, cover, fc, fy = slab
    depth = mat.depth(thickness, cover)
    strip, cuts = (moments.toe, moments.cuts_most) if face == "bottom" else (-moments.heel, -moments.cuts_least)
    centre = moments.centre if face == "bottom" else -moments.centre
    return Check(
        name=_FLEXURE[face],
        clause="ACI 318-08 15.4 and 10.2: net pressure, at the face of the shell and inside the ring",
        demand=moment,
        capacity=aci318_08.PHI_FLEXURE * aci318_08.strip_moment(mat.area, depth, fc, fy),
        unit=LINE_MOMENT,
        formula="Mu ≤ φ As fy (d − As fy / (1.7 fc))\nMu = max(Mstrip, Mcut, Mcentre, 0)",
        values={
            **values(LINE_MOMENT, Mu=moment, Mstrip=strip, Mcut=cuts, Mcentre=centre),
            **values(STRESS, fy=fy, fc=fc),
            "φ": Value(aci318_08.PHI_FLEXURE),
            "As": Value(aci318_08.useful_steel(mat.area, depth, fc, fy), STEEL_PER_LENGTH),
            "d": Value(depth, SIZE),
        },
        combinations=ground.demands.names,
        reasons=[*ground.reasons, (depth <= 0.0, "cover and bars leave no effective depth")],
        sized=getattr(ground.footing, f"{face}_bars") is None,
    )


def _detailing(face: str, mat: mats.Mat, slab: tuple[Real, ...], *, as_beam: bool, **flags: bool) -> list[Check]:
    thickness, cover, fc, fy = slab
    least = mats.least_steel(mat.depth(thickness, cover), thickness, fc, fy, as_beam=as_beam)
    spacing, name = mat.layer.spacing, f"foundation.{face}"
    clause = "ACI 318-08 10.5.1" if as_beam else "ACI 318-08 10.5.4"
    return [
        at_most(f"{name}_min_steel", clause, "As,min ≤ As", least, mat.area, STEEL_PER_LENGTH, **flags),
        at_most(f"{name}_spacing", "ACI 318-08 10.5.4", "s ≤ smax", spacing, mats.MOST_SPACING, SIZE, **flags),
        at_most(
            f"{name}_clearance", "room for laps", "smin ≤ s", least_spacing(mat.layer.diameter), spacing, SIZE, **flags
        ),
    ]


def _shear(ground: Ground, footprint: Footprint, depth: Array, fc: Real) -> list[Check]:
    depth, phi = positive(depth), aci318_08.PHI_SHEAR
    radius, vc = footprint.outer_radius + depth / 2.0, aci318_08.concrete_shear_stress(fc)
    perimeter, round_piles = 2.0 * np.pi * radius, []
    if isinstance(ground, Cap):
        one_way, force = ground.one_way_shear(*footprint, depth), ground.punching_force(radius)
        round_piles.append(ground.pile_punching(depth, fc))
    else:
        one_way = slab_actions.one_way_shear(ground, *footprint, depth)
        force = slab_actions.punching_force(ground, radius)
    transfer = aci318_08.SHEAR_MOMENT_SHARE * ground.moment / (np.pi * radius**2 * depth)
    two_way = aci318_08.punching_stress(fc, depth, perimeter)
    return [
        Check(
            name="foundation.shear",
            clause="ACI 318-08 11.2 and 15.5: one way, at d from each face of the shell",
            demand=one_way,
            capacity=phi * vc * depth,
            unit=LINE_FORCE,
            formula="Vu ≤ φ vc d\nvc = 2 √fc in psi",
            values={
                **values(STRESS, vc=vc, fc=fc),
                "Vu": Value(one_way, LINE_FORCE),
                "φ": Value(phi),
                "d": Value(depth, SIZE),
            },
            combinations=ground.demands.names,
            reasons=ground.reasons,
        ),
        Check(
            name="foundation.punching",
            clause="ACI 318-08 11.11: at d/2 from the shell, with moment transfer",
            demand=force / (perimeter * depth) + transfer,
            capacity=phi * two_way,
            unit=STRESS,
            formula="Vu / (2 π r d) + γv Mu / (π r² d) ≤ φ vc\nvc = min(4, 2 + 40 d / (2 π r)) √fc in psi",
            values={
                **values(STRESS, vc=two_way, fc=fc),
                **values(LENGTH, r=radius, d=depth),
                **values(NUMBER, φ=phi, γv=aci318_08.SHEAR_MOMENT_SHARE),
                "Vu": Value(force, FORCE),
                "Mu": Value(ground.moment, MOMENT),
            },
            combinations=ground.demands.names,
            reasons=ground.reasons,
        ),
        *round_piles,
    ]
