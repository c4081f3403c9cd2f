"""What a search may change in a steel stack, and the tables of what to build."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.inputs import Problem, declared
from stackopt.evaluators._core.structure import Schedule, Variable
from stackopt.evaluators._core.units import LENGTH, SIZE
from stackopt.evaluators._footing.schedule import footing_schedules
from stackopt.evaluators._footing.variables import FOOTING_VARIABLES, without_bars
from stackopt.evaluators._steel_stack.model import Course, Shell, SteelStack


def _read_plates(stack: SteelStack, count: int) -> list[Real]:
    courses = stack.shell.courses
    return [courses[min(-(-n * len(courses) // count), len(courses) - 1)].plate for n in range(count)]


def _set_plates(stack: SteelStack, plates: Sequence[Real]) -> SteelStack:
    """With fewer values than courses, neighbouring courses share one."""
    old = stack.shell.courses
    courses = tuple(replace(course, plate=plates[n * len(plates) // len(old)]) for n, course in enumerate(old))
    return replace(stack, shell=replace(stack.shell, courses=courses))


VARIABLES = {
    "diameter": Variable(
        key=declared(Shell)["diameter"][1],
        read=lambda stack, _: [stack.shell.diameter],
        apply=lambda stack, new: replace(stack, shell=replace(stack.shell, diameter=new[0])),
    ),
    "plate": Variable(
        key=declared(Course)["plate"][1], read=_read_plates, apply=_set_plates, by_station=True, descends="plate"
    ),
    **FOOTING_VARIABLES,
}


def variables(stack: SteelStack) -> Mapping[str, Variable]:
    return VARIABLES


def for_search(stack: SteelStack, keep_bars: bool) -> SteelStack:
    return stack if keep_bars else replace(stack, foundation=without_bars(stack.foundation))


def search_problems(stack: SteelStack, varied: Sequence[str], keep_bars: bool) -> Iterator[Problem]:
    if keep_bars and not (stack.foundation and stack.foundation.bottom_bars):
        yield Problem("optimize.reinforcement", 'is "keep", but the study gives no foundation.bottom_bars')


def shape_limits(stack: SteelStack, varied: Sequence[str]) -> dict[str, Real]:
    """By how much the plate grows from each course to the next, as a share. A search keeps it ≤ 0."""
    plates = [course.plate for course in stack.shell.courses] if "plate" in varied else []
    return {
        f"shape.plate grows upward, in course {row + 1}": plates[row] / plates[row - 1] - 1.0
        for row in range(1, len(plates))
    }


def schedules(stack: SteelStack) -> list[Schedule]:
    shell = stack.shell
    bottoms = [0.0, *(course.top for course in shell.courses)]
    rows = [
        [Value(bottom, LENGTH), Value(course.top, LENGTH), Value(shell.diameter, LENGTH), Value(course.plate, SIZE)]
        for bottom, course in zip(bottoms, shell.courses, strict=False)
    ]
    return [Schedule("Courses", ["From", "To", "Outer diameter", "Plate"], rows), *footing_schedules(stack.foundation)]
