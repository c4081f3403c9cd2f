"""The footing on its soil: bearing, contact, overturning and sliding."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from stackopt.evaluators._codes.load_cases import UNSTABLE, Demands, joined
from stackopt.evaluators._codes.loads import factors
from stackopt.evaluators._core.arrays import Array, Mask, Real, positive
from stackopt.evaluators._core.checks import Check, Value, values
from stackopt.evaluators._core.evaluation import Balance, Findings
from stackopt.evaluators._core.units import AREA, FORCE, LENGTH, MOMENT, NUMBER, PRESSURE
from stackopt.evaluators._footing.model import Footing
from stackopt.evaluators._mechanics.contact import Pressure, plans

_EMPTY = ", no fill inside"
TIPS_OVER = "the load falls outside the footing, so no soil pressure can balance it"


def plan_area(footing: Footing) -> Real:
    return plans(footing.shape)[0].area * (footing.width / 2.0) ** 2


def filled_and_empty(footing: Footing, demands: Demands, radius: Array) -> tuple[Demands, Real]:
    """Each combination with backfill over the whole plan, and again with none within the stack's outer radius [m].

    The fill that is missing comes off the stack's weight. Also gives its factored pressure [Pa] in each combination.
    """
    if not np.any(footing.soil_unit_weight):
        return demands, 0.0
    fill = factors(demands.combinations, "dead") * footing.backfill * np.ones_like(radius)
    at_base = {name: getattr(demands, name)[..., :1] for name in ("axial", "shear", "first_order", "moment")}
    filled = replace(demands, **at_base)
    empty = replace(
        filled,
        combinations=[replace(c, name=c.name + _EMPTY) for c in demands.combinations],
        weight=demands.weight - fill * np.minimum(np.pi * radius**2, plan_area(footing)),
    )
    return joined([filled, empty]), np.concatenate([np.zeros_like(fill), fill])


@dataclass(frozen=True, eq=False)
class Ground:
    """Loads and soil pressure at the underside of a footing, as (combinations, designs, 1)."""

    footing: Footing
    demands: Demands
    missing_fill: Real = field(default=0.0, kw_only=True)  # Pa: the part of `overburden` that the inside lacks

    @cached_property
    def overburden(self) -> Array:
        """Factored weight [Pa] of the slab, and of backfill over its whole plan."""
        f = self.footing
        own = f.thickness * f.unit_weight + f.backfill
        return factors(self.demands.combinations, "dead") * own

    @cached_property
    def vertical(self) -> Array:
        return self.demands.weight + self.overburden * plan_area(self.footing)

    @property
    def shear(self) -> Array:
        return self.demands.shear[..., :1] * factors(self.demands.combinations, "on_footing")

    @property
    def moment_on_top(self) -> Array:
        return self.demands.moment[..., :1] * factors(self.demands.combinations, "on_footing")

    @cached_property
    def moment(self) -> Array:
        return self.moment_on_top + self.shear * self.footing.thickness

    @cached_property
    def eccentricity(self) -> Array:
        return self.moment / positive(self.vertical)

    @cached_property
    def mean_pressure(self) -> Array:
        return self.vertical / plan_area(self.footing)

    @cached_property
    def pressures(self) -> list[Pressure]:
        """For each of the footing's `plans`: with the load towards a flat, and towards a corner."""
        return [plan.pressure(2.0 * self.eccentricity / self.footing.width) for plan in plans(self.footing.shape)]

    @property
    def working(self) -> dict[str, Value]:
        return {
            **values(FORCE, P=self.vertical, V=self.shear),
            **values(MOMENT, M=self.moment, M0=self.moment_on_top),
            **values(LENGTH, B=self.footing.width, h=self.footing.thickness),
        }

    @property
    def reasons(self) -> list[tuple[Mask, str]]:
        return [(np.isnan(self.moment), UNSTABLE), (np.isnan(self.pressures[0].slope), TIPS_OVER)]

    def balances(self, support: str, force: Array, moment: Array) -> Iterator[Balance]:
        """The loads of the main combinations, beside these reactions."""
        for row, c in enumerate(self.demands.combinations):
            if not c.stage and not c.name.endswith(_EMPTY) and c.action in ("", "wind_along", "seismic"):
                yield Balance(f"{support} under {c.name}: force", self.vertical[row], force[row], FORCE)
                if c.action:
                    yield Balance(f"{support} under {c.name}: moment", self.moment[row], moment[row], MOMENT)

    def overturning(self, name: str, clause: str, factor: Real) -> Check:
        """About a flat edge, which is the nearest."""
        return Check(
            name=name,
            clause=clause,
            demand=factor * self.moment,
            capacity=self.vertical * self.footing.width / 2.0,
            unit=MOMENT,
            formula="F M ≤ P B / 2\nM = M0 + V h",
            values={"F": Value(factor), **self.working},
            combinations=self.demands.names,
            reasons=self.reasons,
        )


def check_soil(ground: Ground, found: Findings) -> None:
    """The checks under unfactored loads.

    Within the eccentricity that overturning allows, the peak pressure is greatest with the load towards a flat
    or towards a corner, so those two directions cover all.
    """
    footing, names, shapes = ground.footing, ground.demands.names, plans(ground.footing.shape)
    views = list(zip(shapes, ground.pressures, strict=True))
    peaks = [p.at(plan.toe) for plan, p in views]
    contacts = [0.5 - 0.5 * p.start / plan.toe for plan, p in views]
    peak, contact = np.max(peaks, axis=0), np.where(peaks[-1] > peaks[0], contacts[-1], contacts[0])
    allowed = np.nan if footing.allowable_bearing is None else footing.allowable_bearing
    # The eccentricity at which contact shrinks to its limit: a limit on it stays finite when the footing tips.
    starts = ((plan, plan.toe * (1.0 - 2.0 * footing.min_contact)) for plan in shapes)
    limit = np.min([plan.eccentricity(start) for plan, start in starts], axis=0) * footing.width / 2.0
    found.checks += [
        Check(
            name="foundation.bearing",
            clause="ACI 307-08 4.1: unfactored loads; rigid footing, no tension, worst direction",
            demand=peak * ground.mean_pressure,
            capacity=allowed,
            unit=PRESSURE,
            formula="k P / A ≤ qa\nk: peak over mean pressure at the eccentricity e = M / P\nM = M0 + V h\n"
            "In full contact k = 1 + n e / B, with n = 8 for a circle, 8.19 for an octagon and 8.49 for a square.\n"
            "Otherwise k is that of the linear pressure, over the share c of the width, that balances P and M.",
            values={
                **values(NUMBER, k=peak, c=contact),
                "A": Value(plan_area(footing), AREA),
                "qa": Value(allowed, PRESSURE),
                "e": Value(ground.eccentricity, LENGTH),
                **ground.working,
            },
            combinations=names,
            reasons=ground.reasons,
        ),
        Check(
            name="foundation.contact",
            clause="safeguard beyond the code: share of the width that stays on the soil",
            demand=ground.eccentricity,
            capacity=limit,
            unit=LENGTH,
            formula="M / P ≤ emax\nemax: the eccentricity at which the share c of the width is in contact",
            values={"emax": Value(limit, LENGTH), "c": Value(footing.min_contact), **ground.working},
            combinations=names,
            where=np.array([not c.stage for c in ground.demands.combinations])[:, None, None],
            reasons=ground.reasons,
        ),
        ground.overturning("foundation.overturning", "ACI 307-08 4.1: unfactored loads", footing.overturning_factor),
        Check(
            name="foundation.sliding",
            clause="base friction only, unfactored loads",
            demand=footing.sliding_factor * ground.shear,
            capacity=footing.friction * ground.vertical,
            unit=FORCE,
            formula="F V ≤ μ P",
            values={
                **values(NUMBER, F=footing.sliding_factor, μ=footing.friction),
                **values(FORCE, V=ground.shear, P=ground.vertical),
            },
            combinations=names,
        ),
    ]
    force, moment = shapes[0].beyond(-1.0, ground.pressures[0])
    scale = ground.mean_pressure * (footing.width / 2.0) ** 2
    found.equilibrium += ground.balances("soil", force * scale, (moment - force) * scale * footing.width / 2.0)
