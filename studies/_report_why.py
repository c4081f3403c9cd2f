"""Why an optimum is where it is: the checks and bounds that bind, and what easing each would save."""

from collections.abc import Iterator
from typing import NamedTuple

from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.result import CheckResult, worst_by_name
from stackopt.evaluators._core.units import System
from stackopt.evaluators._core.wording import utilisation_text
from stackopt.results._report.search import LEAST_SAVING, RELAXATION, Binding, setting_text
from stackopt.studies._report_easing import EDGE, Box, Easing, SmoothOptimum, box_of
from stackopt.studies._space import Space

_BINDS = 0.97  # utilisation from which a check is listed even if easing it saves nothing
_SLACK = 1.0 / (1.0 + RELAXATION)  # below it, a step in size matters more than the easing
_IN_STEPS = "a search may save nothing, or a whole step in size"
_NOT_SMOOTH = "all changes in steps here: search again to find out"


class _Limit(NamedTuple):
    binding: Binding
    easing: Easing | None
    evident: bool  # the design itself is up against it. Another is listed only for a saving.


def _checks(smooth: SmoothOptimum | None, best: CheckResult, findings: Findings) -> Iterator[_Limit]:
    checks, reached = {check.name: check for check in findings.checks}, smooth.reached() if smooth else []
    for record in sorted(worst_by_name(best.checks + best.rules), key=lambda record: -record.utilisation):
        name, rule = record.name, checks[record.name].rule
        binding = Binding(name, utilisation_text(record.utilisation), None)
        evident = record.utilisation >= _BINDS and not rule
        if smooth and name not in smooth.names:
            if not rule or name.endswith("_min_steel"):
                yield _Limit(binding._replace(remark="steel is sized to meet it"), Easing(name), evident)
        elif not (smooth and smooth.free.size):
            yield _Limit(binding._replace(remark=_NOT_SMOOTH), None, evident)
        elif evident or name in reached:
            yield _Limit(binding._replace(remark=_IN_STEPS * (record.utilisation < _SLACK)), Easing(name), evident)
    if EDGE in reached:
        remark = "a little further, a mode of vortex shedding would count"
        yield _Limit(Binding(EDGE, "at its edge", None, remark), None, True)


def _bounds(
    space: Space, x: tuple[float, ...], box: Box, smooth: SmoothOptimum | None, system: System
) -> Iterator[_Limit]:
    """The bounds of [optimize.vary], and the ends of its lists of sizes."""
    settings, first = space.settings(x), 0
    for entry in box.space.varied:
        columns, first = range(first, first + entry.count), first + entry.count
        free = columns[0] in box.free
        for bound, value in (("min", entry.low), ("max", entry.high)):
            evident = any(settings[column].bound == bound for column in columns)
            if evident or (smooth and smooth.on_bound(bound, columns)):
                state = setting_text(value, settings[columns[0]].unit, system)
                remark = "a bound of the search" if free else _NOT_SMOOTH
                binding = Binding(f"{bound} of {entry.name}", state, None, remark)
                yield _Limit(binding, Easing(bound=bound, columns=columns) if free else None, evident)


def bindings(
    space: Space, x: tuple[float, ...], best: CheckResult, findings: Findings, system: System
) -> list[Binding]:
    """The limits that bind at the design `x`, whose result and findings are given."""
    box = box_of(space, x)
    smooth = SmoothOptimum(box) if box.free.size or best.quantities["concrete"] else None  # sizes, or bars to size
    limits = [*_checks(smooth, best, findings), *_bounds(space, x, box, smooth, system)]
    savings = iter(smooth.savings([limit.easing for limit in limits if limit.easing]) if smooth else ())
    listed = []
    for binding, easing, evident in limits:
        saving = next(savings) if easing else None
        if evident or (easing and (saving is None or saving >= LEAST_SAVING)):
            listed.append(binding._replace(saving=saving))
    return listed
