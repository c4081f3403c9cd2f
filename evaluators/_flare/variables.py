"""What a search may change in a flare tower, and the table of what to build."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.inputs import Key, declared
from stackopt.evaluators._core.structure import Schedule, Variable
from stackopt.evaluators._core.units import LENGTH, SIZE
from stackopt.evaluators._flare.model import FAMILIES, FlareTower, Riser, Tower


def _places(flare: FlareTower, family: str) -> list[tuple[int, str]]:
    return [(n, kind) for n, kind in flare.groups if flare.tower.panels[n].family(kind) == family]


def _read_sections(family: str, flare: FlareTower, count: int) -> list[str]:
    names = [getattr(flare.tower.panels[n], kind) for n, kind in _places(flare, family)]
    return [names[min(-(-n * len(names) // count), len(names) - 1)] for n in range(count)]


def _set_sections(family: str, flare: FlareTower, names: Sequence[Any]) -> FlareTower:
    """With fewer values than panels, neighbouring panels share one."""
    panels, places = list(flare.tower.panels), _places(flare, family)
    for place, (n, kind) in enumerate(places):
        panels[n] = replace(panels[n], **{kind: names[place * len(names) // len(places)]})
    resized = tuple(other for other in flare.resized if other != family)
    return replace(flare, tower=replace(flare.tower, panels=tuple(panels)), resized=resized)


def _size(section: str, model: type, name: str) -> Variable:
    return Variable(
        key=declared(model)[name][1],
        read=lambda flare, _: [getattr(getattr(flare, section), name)],
        apply=lambda flare, new: replace(flare, **{section: replace(getattr(flare, section), **{name: new[0]})}),
    )


def variables(flare: FlareTower) -> Mapping[str, Variable]:
    given = (getattr(flare.tower.panels[n], kind) for n, kind in flare.groups)
    choices = tuple(filter(None, dict.fromkeys((*flare.catalogue, *given))))
    return {
        "base_side": _size("tower", Tower, "base_side"),
        "top_side": _size("tower", Tower, "top_side"),
        "riser_thickness": _size("riser", Riser, "thickness"),
        **{
            family: Variable(
                key=Key("A section of the catalogue."),
                read=partial(_read_sections, family),
                apply=partial(_set_sections, family),
                by_station=True,
                choices=choices,
            )
            for family in FAMILIES
            if _places(flare, family)
        },
    }


def for_search(flare: FlareTower, keep: bool) -> FlareTower:
    """The tower with its sections to be sized for each candidate, unless they are kept or varied."""
    return flare if keep else replace(flare, resized=FAMILIES)


def sizes_exactly(flare: FlareTower, varied: Sequence[str]) -> bool:
    """Whether a search that tries every candidate has proved its best: only where it leaves no section to sizing."""
    families = (flare.tower.panels[n].family(kind) for n, kind in flare.groups)
    return all(name or family in varied for family, name in zip(families, flare.given_sections, strict=True))


def shape_limits(flare: FlareTower, varied: Sequence[str]) -> dict[str, Real]:
    """As shares, which a search keeps ≤ 0."""
    tower = flare.tower
    if not {"base_side", "top_side"} & set(varied):
        return {}
    return {
        "shape.the tower widens upward": tower.top_side / tower.base_side - 1.0,
        "shape.no room for the riser": 1.001 * 3.0**0.5 * flare.riser.diameter / tower.top_side - 1.0,
    }


def schedules(flare: FlareTower) -> list[Schedule]:
    tower, riser = flare.tower, flare.riser
    bottoms = [0.0, *(panel.top for panel in tower.panels)]
    rows: list[list[str | Value]] = [
        [
            *(Value(size, LENGTH) for size in (bottom, panel.top, tower.side(bottom), tower.side(panel.top))),
            *(panel.leg, panel.diagonal, panel.ring + ", platform" * panel.platform, panel.spoke or "none"),
        ]
        for bottom, panel in zip(bottoms, tower.panels, strict=False)
    ]
    sizes = [Value(riser.height, LENGTH), Value(riser.diameter, SIZE), Value(riser.thickness, SIZE)]
    return [
        Schedule("Panels", ["From", "To", "Side below", "Side above", "Legs", "Diagonals", "Ring", "Spokes"], rows),
        Schedule("Riser", ["Height", "Outer diameter", "Wall"], [sizes]),
    ]
