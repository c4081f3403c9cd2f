"""A study's design variables as a problem for the optimizer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from stackopt.evaluators._core.arrays import Array, Index
from stackopt.evaluators._core.batch import pick
from stackopt.evaluators._core.checks import ROUND_OFF
from stackopt.evaluators._core.evaluation import Evaluation
from stackopt.evaluators._core.structure import Structure, Variable
from stackopt.evaluators._structures import STRUCTURES
from stackopt.optimizer import Choice, Problem, Range, Scores
from stackopt.results._optimum import Setting
from stackopt.studies._study import Study
from stackopt.studies._vary import SearchSettings, Varied


@dataclass(frozen=True, kw_only=True, eq=False)
class Space:
    """The designs that a search may try. A row of `x` has each varied entry's values, side by side."""

    kind: str
    base: Any
    varied: tuple[Varied, ...]
    objective: str
    limit: tuple[str, float] | None = None  # another objective, and the most that it may be

    @classmethod
    def of(cls, study: Study, settings: SearchSettings) -> "Space":
        base = study._structure.for_search(study._design, settings.keep_bars)
        return cls(kind=study._header.structure, base=base, varied=settings.varied, objective=settings.objectives[0])

    @property
    def structure(self) -> Structure:
        return STRUCTURES[self.kind]

    def _entries(self) -> Iterator[tuple[Varied, Variable, range]]:
        variables, first = self.structure.variables(self.base), 0
        for entry in self.varied:
            yield entry, variables[entry.name], range(first, first + entry.count)
            first += entry.count

    @staticmethod
    def _value(entry: Varied, variable: Variable, x: float) -> Any:
        return entry.options[round(x)] if entry.options else round(x) if variable.whole else float(x)

    def batches(self, x: Array) -> Iterator[tuple[Index, Any]]:
        """The rows that can share a batch, and that batch."""
        entries = list(self._entries())
        shared = [c for _, v, columns in entries if v.key.unit is None or v.key.shared for c in columns]
        group = np.unique(x[:, shared], axis=0, return_inverse=True)[1].ravel() if shared else np.zeros(len(x))
        for rows in (np.flatnonzero(group == label) for label in np.unique(group)):
            design = self.base
            for entry, variable, columns in entries:
                values: list[Any] = [x[rows, column, None] for column in columns]
                if columns[0] in shared:
                    values = [self._value(entry, variable, value[0, 0]) for value in values]
                elif entry.options:
                    values = [np.interp(value, range(len(entry.options)), entry.options) for value in values]
                design = variable.apply(design, values)
            yield rows, design

    def design(self, x: Sequence[float]) -> Any:
        """One design, before its bars are sized."""
        return pick(next(self.batches(np.array([x], dtype=float)))[1], 0)

    def value(self, evaluation: Evaluation) -> Array:
        """What the search makes least."""
        return evaluation.objective(self.objective)

    def scores(self, x: Array, *, relaxed: bool = False, eased: Mapping[str, Array] | None = None) -> Scores:
        """A constraint for each check or, when relaxed, for each of its places or combinations.

        `eased` gives, for checks that sizing meets, the utilisation to which each row's steel is sized.
        """
        objective, edges = np.empty(len(x)), None
        blocks: dict[str, Array] = {}
        for rows, design in self.batches(x):
            own = {name: column[rows, None] for name, column in (eased or {}).items()}
            evaluation = self.structure.evaluate(design, rows.size, relaxed=relaxed, eased=own)
            objective[rows] = self.value(evaluation)
            limits = self.structure.shape_limits(design, [entry.name for entry in self.varied])
            found = [(name, evaluation.column(value)[:, None] - ROUND_OFF) for name, value in limits.items()]
            if self.limit:
                other, most = self.limit
                found.append((f"the limit on {other}", evaluation.objective(other)[:, None] / most - 1.0))
            for check in evaluation.binding_checks:
                excess = check.utilisation - 1.0
                if not relaxed:
                    found.append((check.name, excess.max(axis=(0, 2))[:, None]))
                elif not check.sized:
                    found.append((check.name, excess.max(axis=0) if excess.shape[2] > 1 else excess[:, :, 0].T))
                elif np.isinf(excess).any():
                    objective[rows[np.isinf(evaluation.column(excess.max(axis=(0, 2))))]] = np.nan
            for name, block in found:
                whole = blocks.setdefault(name, np.full((len(x), block.shape[1]), -1.0))
                whole[rows] = np.maximum(whole[rows], block)
            if relaxed and evaluation.findings.edges:
                edges = np.column_stack([evaluation.column(edge) for edge in evaluation.findings.edges])
        names = [name for name, block in blocks.items() for _ in range(block.shape[1])]
        return Scores(objective, np.hstack(list(blocks.values())), names, edges)

    def problem(self, first: Any = None) -> Problem:
        """The search, starting from the base design or from another."""
        variables: list[Range | Choice] = []
        start: list[float] = []
        chains: dict[str, list[int]] = {}
        smooth = True
        for entry, variable, columns in self._entries():
            present = variable.read(self.base if first is None else first, entry.count)
            for label, column, value in zip(entry.labels, columns, present, strict=True):
                if entry.options and (variable.key.shared or not entry.ranked):
                    variables.append(Choice(label, len(entry.options)))
                    start.append(entry.options.index(value) if value in entry.options else 0)
                    continue
                if entry.options:
                    variables.append(Range(label, 0.0, len(entry.options) - 1.0, 1.0))
                    start.append(float(np.interp(value, entry.options, range(len(entry.options)))))
                else:
                    variables.append(Range(label, entry.low, entry.high, entry.step))
                    start.append(float(value))
                smooth &= not (variable.whole or variable.key.shared)
                if variable.descends:
                    chains.setdefault(variable.descends, []).append(column)
        return Problem(
            variables=variables,
            evaluate=self.scores,
            relaxed=partial(self.scores, relaxed=True) if smooth else None,
            start=start,
            descending=list(chains.values()),
        )

    def settings(self, x: Sequence[float]) -> list[Setting]:
        """Each variable of one design, beside the base design's."""
        settings = []
        for entry, variable, columns in self._entries():
            for label, column, before in zip(entry.labels, columns, variable.read(self.base, entry.count), strict=True):
                at, bound = x[column], ""
                if not entry.options and entry.low < entry.high:
                    reach = 0.999 * (entry.step or 1e-6 * (entry.high - entry.low))
                    bound = "min" if at - entry.low < reach else "max" if entry.high - at < reach else ""
                settings.append(Setting(label, before, self._value(entry, variable, at), variable.key.unit, bound))
        return settings
