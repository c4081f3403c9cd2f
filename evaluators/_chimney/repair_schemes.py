"""Families of repairs, each described by a few whole numbers that a search can vary."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any, Protocol

import numpy as np

from stackopt.evaluators._chimney.chain import evaluate
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.repair_model import LEAST_JACKET, Jacket, Product, Repair, Retrofit
from stackopt.evaluators._codes.aci307_08 import detailing
from stackopt.evaluators._core.arrays import Array, Index, array
from stackopt.evaluators._core.bars import Bars, single_ladder
from stackopt.evaluators._core.batch import pick
from stackopt.evaluators._core.evaluation import Evaluation
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE

_MOST_ZONES = 60
_AT_RISK = 0.8  # utilisation from which a zone may need work, since a repair elsewhere adds load
_JACKET_STEP = 0.05
_RATIO_STEP = 1.25
_HEIGHT_STEPS = 60


class Scheme(Protocol):
    @property
    def ranges(self) -> dict[str, int]:
        """Each variable's greatest value. The least is zero."""

    def start(self) -> list[int]: ...

    def batches(self, x: Array) -> Iterator[tuple[Index, Chimney]]:
        """The rows of `x` that can share a batch, and that batch."""


def repaired(scheme: Scheme, x: tuple[float, ...]) -> Chimney:
    """One repair as a study gives it: like zones joined, and empty ones left out."""
    chimney = pick(next(scheme.batches(np.array([x], dtype=float)))[1], 0)
    joined: list[Repair] = []
    for repair in (repair.whole_plies() for repair in chimney.repairs):
        repair = replace(repair, frcm=repair.frcm if repair.hoop_plies else "")
        if (
            joined
            and joined[-1].top == repair.bottom
            and replace(joined[-1], bottom=repair.bottom, top=repair.top) == repair
        ):
            joined[-1] = replace(joined[-1], top=repair.top)
        elif repair.grout or repair.frcm or repair.jacket:
            joined.append(repair)
    return replace(chimney, repairs=tuple(joined))


def _distinct(levels: list[float], height: float) -> list[float]:
    inside = sorted(round(z, 3) for z in levels if 2.0 * LEVEL_TOLERANCE < z < height - 2.0 * LEVEL_TOLERANCE)
    return [0.0, *(level for level, _ in groupby(inside)), height]


def _zones(chimney: Chimney, settings: Retrofit) -> list[tuple[float, float]]:
    """The height, cut at each change of damage, and then into lengths of no more than the zone height."""
    height = chimney.shell.height
    edges = _distinct([edge for zone in chimney.damage for edge in (zone.bottom, zone.top)], height)
    longest = max(settings.zone_height, height / _MOST_ZONES)
    cuts = (np.linspace(low, high, math.ceil((high - low) / longest - 1e-6) + 1) for low, high in pairwise(edges))
    return list(pairwise(_distinct(edges + [round(float(z), 1) for cut in cuts for z in cut[1:-1]], height)))


def _by_zone(
    evaluation: Evaluation, zones: list[tuple[float, float]], prefix: str | tuple[str, ...] = "shell."
) -> Array:
    """The greatest utilisation of the shell's strength in each zone, as (designs, zones)."""
    z = evaluation.z
    checks = [c for c in evaluation.binding_checks if c.name.startswith(prefix) and np.size(c.z) == z.size]
    worst = np.max([np.broadcast_to(c.utilisation.max(axis=0), (evaluation.size, z.size)) for c in checks], axis=0)
    below, above = np.insert(z[:-1], 0, 0.0), np.append(z[1:], z[-1])  # they tell the two stations of a step apart
    inside = (
        (above > low + LEVEL_TOLERANCE)
        & (z > low - LEVEL_TOLERANCE)
        & (below < high - LEVEL_TOLERANCE)
        & (z < high + LEVEL_TOLERANCE)
        for low, high in zones
    )
    return np.column_stack([worst[:, stations].max(axis=1, initial=0.0) for stations in inside])


def _is_damaged(chimney: Chimney, low: float, high: float) -> bool:
    middle = (low + high) / 2.0
    return any(d.bottom < middle < d.top and (d.sound_wall < 1.0 or not d.hoops_bonded) for d in chimney.damage)


@dataclass(frozen=True)
class Wrapping:
    """Grout and, with a product, plies, zone by zone. In a damaged zone 1 is grout, 2 is grout and a ply, and so on.

    Where flexure is at risk the plies count vertically too, and run a development length past their zone.
    """

    chimney: Chimney
    product: Product | None
    zones: list[tuple[float, float]]
    vertical: list[bool]

    @classmethod
    def of(cls, chimney: Chimney, product: Product | None) -> "Wrapping":
        zones, found = _zones(chimney, chimney.retrofit or Retrofit()), evaluate(chimney)
        worst, flexure = _by_zone(found, zones)[0], _by_zone(found, zones, "shell.flexure")[0]
        rows = [n for n, zone in enumerate(zones) if worst[n] > _AT_RISK and (product or _is_damaged(chimney, *zone))]
        return cls(chimney, product, [zones[n] for n in rows], [bool(product) and flexure[n] > _AT_RISK for n in rows])

    @property
    def ranges(self) -> dict[str, int]:
        plies = (self.chimney.retrofit or Retrofit()).max_plies if self.product else 0
        return {f"{low:g} m to {high:g} m": plies + _is_damaged(self.chimney, low, high) for low, high in self.zones}

    def start(self) -> list[int]:
        """In each zone, the least work that would pass there if it were done in every zone; or the strongest."""
        if not self.zones:
            return []
        last = array(list(self.ranges.values()))
        x = np.minimum(np.arange(last.max() + 1)[:, None], last)
        evaluation = evaluate(next(self.batches(x))[1], len(x))
        shell, every = (_by_zone(evaluation, self.zones, prefix) for prefix in ("shell.", ("shell.", "frcm.")))
        passes = every <= 1.0
        return (
            np.minimum(np.where(passes.any(axis=0), passes.argmax(axis=0), shell.argmin(axis=0)), last)
            .astype(int)
            .tolist()
        )

    def batches(self, x: Array) -> Iterator[tuple[Index, Chimney]]:
        chimney, reach = self.chimney, self.product.development_length if self.product else 0.0
        plies = np.maximum(x - [_is_damaged(chimney, *zone) for zone in self.zones], 0.0)
        spans = [(low - reach * v, high + reach * v) for (low, high), v in zip(self.zones, self.vertical, strict=True)]
        damage = [(zone.bottom, zone.top) for zone in chimney.damage]
        repairs = []
        for low, high in pairwise(
            _distinct([z for span in self.zones + spans + damage for z in span], chimney.shell.height)
        ):
            own, covering = (
                np.array([a < (low + high) / 2.0 < b for a, b in part], dtype=bool) for part in (self.zones, spans)
            )
            if not covering.any():
                continue
            laid = (plies * covering).max(axis=1, keepdims=True)
            columns: dict[str, Any] = {
                "grout": (((x * own).max(axis=1, keepdims=True) + laid > 0.0) & _is_damaged(chimney, low, high)) * 1.0,
                "vertical_plies": (plies * (covering & self.vertical)).max(axis=1, keepdims=True),
                "hoop_plies": laid,
            }
            repairs.append(Repair(bottom=low, top=high, frcm=self.product.name if self.product else "", **columns))
        yield np.arange(len(x)), replace(chimney, repairs=tuple(repairs))


def _height_step(span: float) -> float:
    return max(0.5, math.ceil(2.0 * span / _HEIGHT_STEPS) / 2.0)


@dataclass(frozen=True)
class Jacketing:
    """One jacket from the base: its height, its thickness, and its steel in steps above the least."""

    chimney: Chimney

    @property
    def _step(self) -> float:
        return _height_step(self.chimney.shell.height)

    @property
    def ranges(self) -> dict[str, int]:
        heights = math.ceil(self.chimney.shell.height / self._step - 1e-6) - 1
        return {"height": heights, "thickness": 7, "vertical steel": 12, "hoop steel": 6}

    def start(self) -> list[int]:
        """Past the highest zone that fails, with a fair amount of steel."""
        zones = _zones(self.chimney, Retrofit(zone_height=self._step))
        failing = [
            high
            for (_, high), worst in zip(zones, _by_zone(evaluate(self.chimney), zones)[0], strict=True)
            if worst > 1.0
        ]
        return [min(math.ceil((max(failing, default=0.0) + 2.0) / self._step), self.ranges["height"]), 0, 4, 0]

    def _bars(self, area: float, least_bar: float, most_spacing: float) -> Bars:
        ladder = single_ladder(self.chimney.rebar.bars, least_bar, detailing.HOOP_SPACING, 3)
        return ladder.bars(int(ladder.cheapest(array(area), ladder.layers[0].spacing <= most_spacing * (1.0 + 1e-10))))

    def batches(self, x: Array) -> Iterator[tuple[Index, Chimney]]:
        shell = self.chimney.shell
        for row, (height, thicker, vertical, hoop) in enumerate(x.tolist()):
            top, t = min((height + 1) * self._step, shell.height), round(LEAST_JACKET + thicker * _JACKET_STEP, 3)
            at_top = (
                array(
                    top > shell.height - detailing.top_zone_length(shell.stations[-1].outer_diameter) - 2.0 * self._step
                )
                > 0
            )
            hoop_ratio = 2.0 * float(detailing.least_hoop_ratio(at_top)) * _RATIO_STEP**hoop
            jacket = Jacket(
                thickness=t,
                vertical=self._bars(
                    detailing.LEAST_VERTICAL_RATIO * _RATIO_STEP**vertical * t,
                    detailing.LEAST_VERTICAL_BAR,
                    detailing.OUTER_VERTICAL_SPACING,
                ),
                hoop=self._bars(
                    hoop_ratio * t,
                    detailing.LEAST_HOOP_BAR,
                    float(detailing.most_hoop_spacing(array(t), at_top, outer=True)),
                ),
            )
            yield np.array([row]), replace(self.chimney, repairs=(Repair(bottom=0.0, top=top, jacket=jacket),))


@dataclass(frozen=True)
class Shortening:
    """Taking the top down, in steps from the least height allowed, with no other repair."""

    chimney: Chimney
    least: float

    @property
    def ranges(self) -> dict[str, int]:
        span = self.chimney.shell.height - self.least
        return {"height": max(math.ceil((span - 2.0 * LEVEL_TOLERANCE) / _height_step(span)) - 1, 0)}

    def start(self) -> list[int]:
        return [0]

    def batches(self, x: Array) -> Iterator[tuple[Index, Chimney]]:
        step, settings = _height_step(self.chimney.shell.height - self.least), self.chimney.retrofit or Retrofit()
        for row, (steps,) in enumerate(x.tolist()):
            yield (
                np.array([row]),
                replace(self.chimney, retrofit=replace(settings, shorten_to=self.least + steps * step)),
            )


def schemes(chimney: Chimney) -> dict[str, Scheme]:
    """The strategies for an unrepaired chimney, by name."""
    found: dict[str, Scheme] = {"none": Wrapping(chimney, None, [], []), "grout": Wrapping.of(chimney, None)}
    found |= {f"frcm:{product.name}": Wrapping.of(chimney, product) for product in chimney.frcm}
    found["jacket"] = Jacketing(chimney)
    if chimney.retrofit and chimney.retrofit.min_height is not None:
        found["shorten"] = Shortening(chimney, chimney.retrofit.min_height)
    return found
