"""The design variables of a concrete chimney."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from stackopt.evaluators._chimney.model import Chimney, Concrete, Station
from stackopt.evaluators._chimney.repair_model import Repair
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Problem, declared
from stackopt.evaluators._core.structure import Variable
from stackopt.evaluators._footing.variables import FOOTING_VARIABLES, pile_variables, without_bars


def _between(levels: Sequence[float], values: Sequence[Real], z: float) -> Real:
    if len(values) == 1:
        return values[0]
    high = min(max(int(np.searchsorted(levels, z - LEVEL_TOLERANCE)), 1), len(levels) - 1)
    if abs(levels[high] - z) <= LEVEL_TOLERANCE:
        return values[high]
    low = high - 1
    return values[low] + (values[high] - values[low]) * ((z - levels[low]) / (levels[high] - levels[low]))


def _at(chimney: Chimney, name: str, z: float) -> Real:
    stations = chimney.shell.stations
    return _between([station.z for station in stations], [getattr(station, name) for station in stations], z)


def _even_levels(chimney: Chimney, count: int) -> list[float]:
    return [chimney.shell.height * n / max(count - 1, 1) for n in range(count)]


def _with_stations(chimney: Chimney, stations: Sequence[Station]) -> Chimney:
    return replace(chimney, shell=replace(chimney.shell, stations=tuple(stations)))


def _read_evenly(name: str, chimney: Chimney, count: int) -> list[Real]:
    return [_at(chimney, name, z) for z in _even_levels(chimney, count)]


def _set_evenly(name: str, chimney: Chimney, new: Sequence[Real]) -> Chimney:
    """Values at evenly spaced levels, linear between. The other dimension keeps its shape."""
    levels, stations = _even_levels(chimney, len(new)), list(chimney.shell.stations)
    stations += [
        Station(z=z, outer_diameter=_at(chimney, "outer_diameter", z), thickness=_at(chimney, "thickness", z))
        for z in levels
        if all(abs(station.z - z) > LEVEL_TOLERANCE for station in chimney.shell.stations)
    ]
    stations.sort(key=lambda station: station.z)
    return _with_stations(chimney, [replace(s, **{name: _between(levels, new, s.z)}) for s in stations])  # type: ignore[arg-type]


def _read_end(name: str, end: int, chimney: Chimney, count: int) -> list[Real]:
    return [getattr(chimney.shell.stations[end], name)]


def _move_end(name: str, end: int, chimney: Chimney, new: Sequence[Real]) -> Chimney:
    """Move one end station. One between the ends keeps its share of their difference."""
    stations, height = chimney.shell.stations, chimney.shell.height
    base, top = getattr(stations[0], name), getattr(stations[-1], name)
    moved = []
    for station in stations:
        value = getattr(station, name)
        if station is stations[0] or station is stations[-1]:
            moved.append(replace(station, **{name: new[0]}) if station is stations[end] else station)  # type: ignore[arg-type]
            continue
        equal = np.abs(base - top) < 1e-9
        share = np.where(equal, 1.0 - station.z / height, (value - top) / np.where(equal, 1.0, base - top))
        change = (new[0] - base) * share if end == 0 else (new[0] - top) * (1.0 - share)
        moved.append(replace(station, **{name: value + change}))
    return _with_stations(chimney, moved)


def _set_strength(chimney: Chimney, new: Sequence[Real]) -> Chimney:
    """Change the shell's grade alone: the price's grade and the footing's stay, and a given modulus goes as √f'c."""
    concrete, prices, footing = chimney.concrete, chimney.prices, chimney.foundation
    if prices.shell_concrete_strength is None:
        prices = replace(prices, shell_concrete_strength=concrete.strength)
    if footing and footing.concrete_strength is None:
        footing = replace(footing, concrete_strength=concrete.strength)
    modulus = None if concrete.modulus is None else concrete.modulus * np.sqrt(new[0] / concrete.strength)
    concrete = replace(concrete, strength=new[0], modulus=modulus)
    return replace(chimney, concrete=concrete, prices=prices, foundation=footing)


def _read_plies(chimney: Chimney, count: int) -> list[int]:
    middles = (chimney.shell.height * (n + 0.5) / count for n in range(count))
    return [
        max((max(r.vertical_plies, r.hoop_plies) for r in chimney.repairs if r.bottom <= z < r.top), default=0)
        for z in middles
    ]


def _set_plies(chimney: Chimney, new: Sequence[Any]) -> Chimney:
    """Two-way plies in equal height zones, in place of any repairs, with grout wherever they cover damage."""
    product = next((repair.frcm for repair in chimney.repairs if repair.frcm), chimney.frcm[0].name)
    step = chimney.shell.height / len(new)
    repairs = (
        Repair(
            bottom=n * step,
            top=(n + 1) * step,
            grout=(plies > 0) & bool(chimney.damage),
            frcm=product,
            vertical_plies=plies,
            hoop_plies=plies,
        )
        for n, plies in enumerate(new)
    )
    return replace(chimney, repairs=tuple(repairs), redesigned=not chimney.existing)


def _shape_variables(label: str, name: str) -> dict[str, Variable]:
    variable = partial(Variable, key=declared(Station)[name][1], descends=label)
    ends = {
        f"{place}_{label}": variable(read=partial(_read_end, name, end), apply=partial(_move_end, name, end))
        for place, end in (("base", 0), ("top", -1))
    }
    return ends | {label: variable(read=partial(_read_evenly, name), apply=partial(_set_evenly, name), by_station=True)}


VARIABLES = {
    **_shape_variables("diameter", "outer_diameter"),
    **_shape_variables("thickness", "thickness"),
    "concrete_strength": Variable(
        key=declared(Concrete)["strength"][1], read=lambda chimney, _: [chimney.concrete.strength], apply=_set_strength
    ),
    "plies": Variable(
        key=declared(Repair)["hoop_plies"][1],
        read=_read_plies,
        apply=_set_plies,
        needs="frcm",
        by_station=True,
        whole=True,
    ),
    **FOOTING_VARIABLES,
}


def _as_new_work(variable: Variable, chimney: Chimney, new: Sequence[Any]) -> Chimney:
    """Whatever is varied is yet to be built, so it meets every rule even in a study that has repairs."""
    changed = variable.apply(chimney, new)
    return changed if changed.redesigned else replace(changed, redesigned=True)


def _new_work(found: Mapping[str, Variable]) -> dict[str, Variable]:
    return {name: v if name == "plies" else replace(v, apply=partial(_as_new_work, v)) for name, v in found.items()}


_VARIABLES = _new_work(VARIABLES)


def variables(chimney: Chimney) -> Mapping[str, Variable]:
    return _VARIABLES | _new_work(pile_variables(chimney))


def shape_limits(chimney: Chimney, varied: Sequence[str]) -> dict[str, Real]:
    """By how much the diameter and the wall grow from each station to the next, as a share. A search keeps it ≤ 0."""
    growth: dict[str, Real] = {}
    for label, name in (("diameter", "outer_diameter"), ("thickness", "thickness")):
        if any(VARIABLES[variable].descends == label for variable in varied if variable in VARIABLES):
            sizes = [getattr(station, name) for station in chimney.shell.stations]
            for row in range(1, len(sizes)):
                growth[f"shape.{label} grows upward, below station {row + 1}"] = sizes[row] / sizes[row - 1] - 1.0
    return growth


def for_search(chimney: Chimney, keep_bars: bool) -> Chimney:
    """The chimney with all its bars left to be sized, unless they are kept or already stand.

    Repairs are sized for the end of the service life.
    """
    if (settings := chimney.retrofit) and np.any(settings.age < settings.service_life):
        return replace(chimney, retrofit=replace(settings, age=np.maximum(settings.age, settings.service_life)))
    if keep_bars or chimney.standing:
        return chimney
    lining = chimney.lining
    if lining and lining.corbels:
        lining = replace(lining, corbels=replace(lining.corbels, bars=None, ties=None))
    return replace(
        chimney,
        reinforcement=(),
        openings=tuple(replace(o, side_bars=None, head_bars=None, corner_bars=None) for o in chimney.openings),
        lining=lining,
        foundation=without_bars(chimney.foundation),
    )


def search_problems(chimney: Chimney, varied: Sequence[str], keep_bars: bool) -> Iterator[Problem]:
    if keep_bars and not chimney.reinforcement:
        yield Problem("optimize.reinforcement", 'is "keep", but the study gives no [[reinforcement]]')
    for label in ("diameter", "thickness"):
        if label in varied and {f"base_{label}", f"top_{label}"} & set(varied):
            yield Problem(f"optimize.vary.{label}", f"already varies both ends; leave out base_{label} and top_{label}")


def unpriced(chimney: Chimney, varied: Sequence[str]) -> Iterator[Problem]:
    if chimney.standing and (fixed := [name for name in varied if name != "plies"]):
        message = "cannot change in a chimney that stands ([[damage]] or [retrofit]), where only repairs are priced"
        yield Problem(f"optimize.vary.{fixed[0]}", message)
