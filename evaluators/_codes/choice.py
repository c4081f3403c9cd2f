"""What follows from a study's choice of load codes: their limits of range, and the combinations that apply."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from stackopt.evaluators._codes.loads import Combination, CombinationSet, SeismicCode, WindCode
from stackopt.evaluators._codes.registry import COMBINATION_SETS, DEFAULT_COMBINATIONS
from stackopt.evaluators._core.evaluation import Action, Findings
from stackopt.evaluators._core.inputs import Problem
from stackopt.evaluators._footing.model import Footing


def range_problems(
    height: float, wind: WindCode | None, seismic: SeismicCode | None, foundation: Footing | None
) -> Iterator[Problem]:
    """Why a code cannot be used for a stack of this height [m] on this foundation."""
    for section, code in (("wind", wind), ("seismic", seismic)):
        if code is not None and hasattr(code, "range_problems"):
            yield from (Problem(f"{section}.{p.key}", p.message) for p in code.range_problems(height, foundation))


def _own(code: object) -> str:
    return getattr(code, "combinations", DEFAULT_COMBINATIONS)


def _factor(name: str, action: str) -> float:
    return max((c.lateral for c in COMBINATION_SETS[name].strength if c.action == action), default=0.0)


def combination_set(
    named: str | None, wind: WindCode | None, seismic: SeismicCode | None, found: Findings
) -> CombinationSet:
    """The set that the study names. Otherwise wind and earthquake each take the load factors of their own code."""
    if named is not None:
        for section, action, code in (("wind", "wind_along", wind), ("seismic", "seismic", seismic)):
            if code is not None and _factor(named, action) < _factor(_own(code), action):
                found.warn(
                    f'analysis.load_combinations = "{named}" puts {_factor(named, action):g} on the {section} load, '
                    f"where that load's own code has {_factor(_own(code), action):g}."
                )
        return COMBINATION_SETS[named]
    names = _own(wind or seismic), _own(seismic or wind)
    found.assumptions.append(f"Load combinations: {' and '.join(dict.fromkeys(names))}.")
    windy, shaken = (COMBINATION_SETS[name] for name in names)
    if windy is shaken:
        return windy

    def merged(first: tuple[Combination, ...], second: tuple[Combination, ...]) -> tuple[Combination, ...]:
        return tuple(dict.fromkeys([c for c in first if c.action != "seismic"] + [c for c in second if not c.is_wind]))

    return CombinationSet(
        strength=merged(windy.strength, shaken.strength), service=merged(windy.service, shaken.service), ring=windy.ring
    )


def applicable(
    combinations: tuple[Combination, ...], actions: Mapping[str, Action], seismic: SeismicCode | None
) -> list[Combination]:
    """Those whose action is present. An earthquake with a vertical component acts once up and once down."""
    rows = []
    for c in combinations:
        if c.action == "seismic" and c.action in actions:
            c = replace(c, on_footing=getattr(seismic, "footing_factor", 1.0))
            if np.ndim(actions[c.action].axial) and not c.vertical:
                label = "Ev" if c.lateral == 1.0 else f"{c.lateral:g}Ev"
                ways = (("−", -c.lateral), ("+", c.lateral))
                rows += [replace(c, name=f"{c.name} {sign} {label}", vertical=factor) for sign, factor in ways]
                continue
        if c.action in ("", *actions):
            rows.append(c)
    return rows
