"""The [optimize] section: what to make least, and what may vary."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

from stackopt.evaluators._core.evaluation import OBJECTIVES
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.structure import Structure, Variable
from stackopt.evaluators._core.units import NUMBER
from stackopt.studies._reading.models import conflicts, read_section
from stackopt.studies._reading.quantities import parse_difference
from stackopt.studies._reading.values import read_choice, read_number, read_whole, suggestion

_STATIONS = Key("Evenly spaced values, base first.", NUMBER, 1, 40)
_RANGE_KEYS = ("min", "max", "step", "stations")
_MOST_CHOICES = 200
_MOST_UNRANKED = 4
_MOST_COUNTS = 16  # in a range that is searched as choices


@dataclass(frozen=True, kw_only=True)
class OptimizeSection:
    """The search."""

    objective: Annotated[Any, Key(f"What to make least: {', '.join(OBJECTIVES)}. A list of two gives a front.")] = (
        "cost"
    )
    front_points: Annotated[int, Key("Searches along the front of two objectives, ends included.", NUMBER, 2, 50)] = 7
    seed: Annotated[int, Key("The same seed gives the same result.", NUMBER, 0, 2**31)] = 0
    trials: Annotated[int, Key("Starting points to refine.", NUMBER, 1, 1000)] = 6
    reinforcement: Annotated[Literal["size", "keep"], Key("Size bars for each candidate, or keep the given.")] = "size"
    vary: Annotated[dict[str, Any], Key("A range or a list for each design variable.")] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Varied:
    """One entry of [optimize.vary]: a range, or a list of options."""

    name: str
    count: int = 1  # of its values
    low: float = 0.0
    high: float = 0.0
    step: float | None = None
    options: tuple[Any, ...] = ()

    @property
    def ranked(self) -> bool:
        """Whether the options are sizes, too many to try in turn: they are then searched as a range of positions."""
        return len(self.options) ** self.count > _MOST_UNRANKED and all(isinstance(o, float) for o in self.options)

    @property
    def labels(self) -> list[str]:
        return [self.name] if self.count == 1 else [f"{self.name}[{n}]" for n in range(1, self.count + 1)]


@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    objectives: tuple[str, ...]
    front_points: int
    seed: int
    trials: int
    keep_bars: bool
    varied: tuple[Varied, ...]  # in the order in which they apply


def read_variable_value(typed: object, variable: Variable) -> Any:
    """One value of a design variable."""
    if variable.key.unit is None:
        return read_choice(typed, variable.choices)
    return read_whole(typed, variable.key) if variable.whole else read_number(typed, variable.key)


def _read_options(name: str, typed: list[Any], variable: Variable, count: int = 1) -> Varied:
    if not 1 <= len(typed) <= _MOST_CHOICES:
        raise ValueError(f"a list needs 1 to {_MOST_CHOICES} values")
    options = tuple(dict.fromkeys(read_variable_value(item, variable) for item in typed))
    entry = Varied(name=name, count=count, options=options)
    return replace(entry, options=tuple(sorted(options))) if entry.ranked else entry


def _read_range(name: str, typed: object, variable: Variable) -> Varied:
    if not isinstance(typed, dict) or (variable.key.unit is None and "values" not in typed):
        raise ValueError("must be a list of choices" + (", or { min, max, step }" if variable.key.unit else ""))
    for word in typed:
        if word not in (*_RANGE_KEYS, "values"):
            raise ValueError(f"{word} is not a key. {suggestion(word, _RANGE_KEYS)}")
    if "stations" in typed and not variable.by_station:
        raise ValueError("has one value, so it takes no stations")
    count = read_whole(typed.get("stations", 1), _STATIONS)
    if "values" in typed:
        if not isinstance(typed["values"], list) or typed.keys() & {"min", "max", "step"}:
            raise ValueError("takes either a list under values, or min, max and step")
        return _read_options(name, typed["values"], variable, count)
    if "min" not in typed or "max" not in typed:
        raise ValueError("needs both min and max")
    low, high = (read_variable_value(typed[bound], variable) for bound in ("min", "max"))
    if low > high:
        raise ValueError(f"min, {typed['min']}, is above max, {typed['max']}")
    step = parse_difference(typed["step"], variable.key.unit or NUMBER) if "step" in typed else None
    if variable.whole:
        step = read_whole(typed.get("step", 1), Key("", NUMBER, 1, 1000))
    if step is not None and (step <= (high - low) * 1e-7 or step > (high - low) * (1.0 + 1e-9) > 0.0):
        raise ValueError(f"step, {typed.get('step', 1)}, must be above zero and fit between min and max")
    return Varied(name=name, count=count, low=low, high=high, step=step)


def _read_objectives(typed: object) -> tuple[str, ...]:
    objectives = tuple(read_choice(name, OBJECTIVES) for name in (typed if isinstance(typed, list) else [typed]))
    if len(objectives) not in (1, 2) or len(set(objectives)) < len(objectives):
        raise ValueError('takes one objective, or two different ones, such as ["cost", "carbon"]')
    return objectives


def _as_choices(varied: dict[str, Varied], variables: Mapping[str, Variable]) -> dict[str, Varied]:
    """Beside smooth ranges, short ranges of counts become choices, so that the smooth search still serves."""
    ranges = [entry for entry in varied.values() if not entry.options]
    if all(variables[entry.name].whole for entry in ranges):
        return varied
    counts = {e.name: range(int(e.low), int(e.high) + 1, int(e.step or 1)) for e in ranges if variables[e.name].whole}
    few = {name: tuple(values) for name, values in counts.items() if len(values) <= _MOST_COUNTS}
    return varied | {name: replace(varied[name], options=options) for name, options in few.items()}


def read_search(
    typed: object, structure: Structure, design: Any, *, sound: bool = True
) -> tuple[SearchSettings | None, list[Problem]]:
    """The settings of [optimize]. A design that is not sound is only an outline, to find further mistakes with."""
    if isinstance(typed, dict) and isinstance(vary := typed.get("vary"), Mapping) and "reinforcement" in vary:
        rest = {name: value for name, value in vary.items() if name != "reinforcement"}
        typed = {**typed, "reinforcement": vary["reinforcement"], "vary": rest}
    section, problems = read_section("optimize", typed, OptimizeSection, Key(""))
    if section is None:
        return None, problems
    objectives: tuple[str, ...] = ()
    try:
        objectives = _read_objectives(section.objective)
    except ValueError as error:
        problems.append(Problem("optimize.objective", str(error)))
    keep = section.reinforcement == "keep"
    varied: dict[str, Varied] = {}

    def read_entries() -> Iterator[Problem]:
        variables = structure.variables(design)
        for name, entry in section.vary.items():
            try:
                if name not in variables:
                    raise ValueError(f"is not a design variable. {suggestion(name, variables)}")
                variable = variables[name]
                if sound and variable.needs and not getattr(design, variable.needs):
                    raise ValueError(f"the study has no [{variable.needs}] to vary")
                varied[name] = (_read_options if isinstance(entry, list) else _read_range)(name, entry, variable)
            except ValueError as error:
                yield Problem(f"optimize.vary.{name}", str(error))
        yield from structure.search_problems(design, list(varied), keep) if sound else ()

    problems += conflicts(read_entries, sound=sound)
    if problems or not sound:
        return None, problems
    variables = structure.variables(design)
    varied = _as_choices(varied, variables)
    return SearchSettings(
        objectives=objectives,
        front_points=section.front_points,
        seed=section.seed,
        trials=section.trials,
        keep_bars=keep,
        varied=tuple(varied[name] for name in variables if name in varied),
    ), []
