"""What a kind of structure gives the rest of stackopt, which knows no kind by name."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.evaluation import Eased, Evaluation
from stackopt.evaluators._core.inputs import Key, Problem


@dataclass(frozen=True, kw_only=True)
class Variable:
    """A name that `[optimize.vary]` and sweep axes take.

    A variable has one value, or with `stations = N` one for each of N places, base first. In a batch each value
    is a (designs, 1) column, except under a key that is shared or has no unit, where it is a plain value.
    """

    key: Key  # with no unit, its values are text and can only be listed
    read: Callable[[Any, int], Sequence[Any]]  # (design, N) -> its present values
    apply: Callable[[Any, Sequence[Any]], Any]  # (design, values) -> the changed design
    needs: str = ""  # the section of the study that must be there
    by_station: bool = False  # takes `stations = N`
    whole: bool = False  # a count
    descends: str = ""  # variables with the same label never grow from one value to the next
    choices: tuple[str, ...] = ()  # the text values that are allowed, where they are known beforehand


class Schedule(NamedTuple):
    """A table of what to build, for the terminal, the report and a spreadsheet."""

    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str | Value]]


class Evaluate(Protocol):
    def __call__(self, design: Any, size: int = 1, *, relaxed: bool = False, eased: Eased = ...) -> Evaluation:
        """Check a batch. `relaxed` sizes steel smoothly, to guide a search; it never gives a verdict.

        `eased` sizes less steel, to find what a check costs. The checks themselves are as strict as ever.
        """


@dataclass(frozen=True, kw_only=True)
class Structure:
    """A kind of structure."""

    model: type  # its fields are the top-level sections of the study
    height_key: tuple[str, str]  # the section and key that a level in % refers to
    evaluate: Evaluate
    variables: Callable[[Any], Mapping[str, Variable]]  # those of this design, in the order in which they apply
    for_search: Callable[[Any, bool], Any]  # (design, keep its bars) -> the design that candidates are made from
    schedules: Callable[[Any], Sequence[Schedule]]  # of a lone design, with its bars
    problems: Callable[[Any], Iterable[Problem]]  # conflicts between the sections of a lone design
    # (design, names varied, keep its bars) -> why it cannot be searched
    search_problems: Callable[[Any, Sequence[str], bool], Iterable[Problem]] = lambda design, varied, keep: ()
    # (design, names varied) -> what a search could change for free. Only a search is refused for it.
    unpriced: Callable[[Any, Sequence[str]], Iterable[Problem]] = lambda design, varied: ()
    # (design, names varied) -> whether what the evaluator sizes is the very least, so that enumeration is a proof
    sizes_exactly: Callable[[Any, Sequence[str]], bool] = lambda design, varied: True
    # (batch, names varied) -> rules that only a searched design must meet, each at or below zero
    shape_limits: Callable[[Any, Sequence[str]], Mapping[str, Real]] = lambda design, varied: {}
