"""The corbels that carry the lining. Arrays are (designs, corbels)."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from stackopt.evaluators._chimney.flue_model import Corbels, Lining
from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.weights import Weights
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.aci307_08.detailing import HOOP_SPACING, LEAST_HOOP_BAR
from stackopt.evaluators._codes.loads import Combination
from stackopt.evaluators._core.arrays import Index, Real, array, positive, total
from stackopt.evaluators._core.bars import Ladder, least_spacing, single_ladder
from stackopt.evaluators._core.checks import at_most, values
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import INCH, LINE_FORCE, SIZE, STEEL_DENSITY, STEEL_PER_LENGTH, STRESS

_SIZED_BAR = 1.0 * INCH  # the largest that sizing uses, and allows for in the effective depth


@dataclass(frozen=True, kw_only=True, eq=False)
class CheckedCorbels:
    steel_mass: Real = 0.0
    ladder: Ladder | None = None
    rungs: tuple[tuple[str, Index], ...] = ()

    def with_bars(self, lining: Lining | None, design: int) -> Lining | None:
        """One design's lining, with the bars that were sized."""
        if not (lining and lining.corbels and self.ladder):
            return lining
        sized: dict[str, Any] = {name: self.ladder.bars(int(rung[design, 0])) for name, rung in self.rungs}
        return replace(lining, corbels=replace(lining.corbels, **sized))


def check_corbels(
    chimney: Chimney,
    corbels: Corbels,
    g: Geometry,
    weights: Weights,
    heaviest: Combination,
    found: Findings,
    *,
    relaxed: bool,
) -> CheckedCorbels:
    at, fc, fy = weights.corbel_elements, chimney.concrete.strength, chimney.rebar.yield_strength
    gap, lining = (np.maximum.reduceat(part, at + 1, axis=-1) for part in (g.gap, g.lining))  # the most in each lift
    ring = np.pi * g.inner_diameter[:, at]
    shear = heaviest.dead * (weights.lifts + weights.corbels.lower[:, at]) / ring
    span = gap + lining / 2.0
    bar = max(corbels.bars.diameter if corbels.bars else 0.0, _SIZED_BAR)
    cover = chimney.shell.cover if corbels.cover is None else corbels.cover
    depth = positive(corbels.depth - cover - bar / 2.0)
    steel = aci318_08.corbel_steel(shear, span, corbels.depth, depth, fc, fy)
    check = partial(at_most, z=g.z[at], combinations=(heaviest.name,))
    working = {**values(LINE_FORCE, Vu=shear), **values(SIZE, av=span, d=depth), **values(STRESS, fc=fc, fy=fy)}
    limit = aci318_08.PHI_SHEAR * aci318_08.corbel_shear_limit(depth, fc)
    found.checks += [
        check(
            "corbel.seat", "geometry", "gap + lining ≤ projection", gap + lining, corbels.projection, SIZE, rule=True
        ),
        check("corbel.span", "ACI 318-08 11.8.1", "av ≤ d", span, depth, SIZE, rule=True),
        check(
            "corbel.shear",
            "ACI 318-08 11.8.3",
            "Vu ≤ φVn\nφVn = 0.75 min(0.2 fc, 480 psi + 0.08 fc, 1600 psi) d",
            shear,
            limit,
            LINE_FORCE,
            values=working,
        ),
    ]
    found.out_of_scope.append("Local bending of the wall by the corbels, and a corbel's span across an opening.")

    catalogue = chimney.rebar.bars
    small = replace(catalogue, sizes=tuple(size for size in catalogue.sizes if size.diameter <= _SIZED_BAR + 1e-9))
    ladder, rungs, area = single_ladder(small, LEAST_HOOP_BAR, HOOP_SPACING), [], array(0.0)
    parts = values(STEEL_PER_LENGTH, Af=steel.flexure, Avf=steel.friction, An=steel.tension)
    for name, need, formula in (
        ("bars", steel.primary, "Asc ≤ As\nAsc = max(Af + An, 2 Avf / 3 + An, 0.04 d fc / fy)"),
        ("ties", steel.ties, "Ah ≤ As\nAh = (Asc − An) / 2"),
    ):
        given, most = getattr(corbels, name), need.max(axis=-1, keepdims=True)
        if given is None and chimney.existing:
            found.left_out.append(f"The corbels' {name}: the study has no lining.corbels.{name}.")
            continue
        if given is None:
            rungs.append((name, ladder.cheapest(most)))
        placed = given.layer().area if given is not None else most if relaxed else ladder.area[rungs[-1][1]]
        found.checks.append(
            check(
                f"corbel.{name}", "ACI 318-08 11.8.3 to 11.8.5", formula, need, placed, STEEL_PER_LENGTH,
                values=working | parts | values(STEEL_PER_LENGTH, Asc=steel.primary), sized=given is None, rule=True,
            )
        )  # fmt: skip
        if given is not None and given.groups:
            layer, rule = given.layer(), partial(check, unit=SIZE, rule=True, advisory=chimney.existing)
            found.checks += [
                rule(f"corbel.{name}_spacing", "as the shell's hoops", "s ≤ smax", layer.spacing, HOOP_SPACING),
                rule(
                    f"corbel.{name}_clearance",
                    "room for laps",
                    "smin ≤ s",
                    least_spacing(layer.diameter),
                    layer.spacing,
                ),
            ]
        area = area + placed
    length = corbels.projection + corbels.depth + g.thickness[:, at]  # across the corbel and the wall, with a hook
    return CheckedCorbels(steel_mass=total(area * length * ring) * STEEL_DENSITY, ladder=ladder, rungs=tuple(rungs))
