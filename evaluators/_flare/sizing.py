"""Choosing the lightest catalogue sections for a tower of given shape.

Sections change the wind, the modes and the forces, so every set that is kept has been analysed and checked in
full. The forces of the present set only suggest which others are worth an analysis.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes.en1993_1_1 import Effects, Properties
from stackopt.evaluators._core.arrays import Array, Index, Mask, array
from stackopt.evaluators._core.units import STEEL_DENSITY
from stackopt.evaluators._flare.analysis import Analysis, Layout
from stackopt.evaluators._flare.checks import allowed_sag, slenderness_caps, whole_checks

_RESIZINGS = 6
_MOST_ANALYSES = 400  # after which only a repair goes on
_MOST_REPAIRS = 25
_MOST_LISTED = 100_000  # sets of sections whose masses are compared
_MOST_RIVALS = 300  # lighter sets, that are then all analysed
_WORTH_A_TRY = 1.3  # the estimated utilisation of a lighter section, which also draws less force
_LONG_STEP = 1.3  # in area, for a failure that the next section hardly changes
_UNKNOWN = 1e3  # the utilisation that stands for an infinite one
_CASES = 3  # the worst combinations of each bar, that the estimates use

Choice = tuple[int, ...]  # for each set of bars that is sized, a position in the catalogue


class Trial(NamedTuple):
    choice: Choice
    mass: float
    own: Array  # the utilisation of each set's own bars
    excess: float  # the sum of all utilisation above 1, given bars and the whole tower included


def _known(utilisation: Array) -> Array:
    return np.minimum(np.nan_to_num(utilisation, nan=_UNKNOWN), _UNKNOWN)


class Sizer:
    def __init__(self, layout: Layout) -> None:
        flare, lattice = layout.flare, layout.lattice
        self.layout, self.given = layout, flare.given_sections
        names = tuple(dict.fromkeys(flare.catalogue))
        table = layout.table(names)
        order = np.argsort(table[0], kind="stable")
        self.names, self.table = [names[n] for n in order], table[:, order]
        by_group = flare.steel.sizing == "by-group"
        self.labels = [(flare.tower.panels[n].family(kind), 0 if by_group else n) for n, kind in flare.groups]
        self.sets = list(dict.fromkeys(label for label, name in zip(self.labels, self.given, strict=True) if not name))
        of_group = [-1 if name else self.sets.index(label) for label, name in zip(self.labels, self.given, strict=True)]
        self.members: Mask = np.array(of_group)[lattice.group] == np.arange(len(self.sets))[:, None]
        self.masses = np.outer(self.members @ lattice.lengths, self.table[0]) * STEEL_DENSITY  # (sets, sections)
        self.candidates = layout.resistances(Properties(*self.table[:, :, None, None]), lattice.lengths)
        self.caps, self.sags = slenderness_caps(flare, lattice), allowed_sag(flare, lattice)
        self.slender = self._by_set(self.candidates.slenderness[:, 0] / self.caps)
        self.trials: dict[Choice, Trial] = {}
        self._latest: tuple[Choice, Analysis] | None = None

    def _by_set(self, by_member: Array) -> Array:
        """The greatest in each set, which becomes the first axis."""
        return np.array([_known(by_member[..., members]).max(axis=-1) for members in self.members])

    def sections(self, choice: Choice) -> tuple[str, ...]:
        chosen = dict(zip(self.sets, choice, strict=True))
        return tuple(name or self.names[chosen[label]] for label, name in zip(self.labels, self.given, strict=True))

    def _solved(self, choice: Choice) -> Analysis:
        if self._latest is None or self._latest[0] != choice:
            self._latest = choice, Analysis(self.layout, self.sections(choice))
        return self._latest[1]

    def _mass(self, choice: Choice) -> float:
        return float(self.masses[np.arange(len(choice)), choice].sum())

    def _utilisation(self, solved: Analysis) -> Array:
        """Of each member, in its worst check."""
        bar = solved.resistances
        strength = np.maximum(bar.resistance(solved.effects), bar.stability(solved.effects)).max(axis=0)
        return _known(np.max([strength, bar.slenderness / self.caps, solved.sag.max(axis=0) / self.sags], axis=0))

    def trial(self, choice: Choice) -> Trial:
        if choice not in self.trials:
            worn = (Analysis(layout, self.sections(choice)) for layout in self.layout.states[1:])
            states = [self._solved(choice), *worn]
            members = np.max([self._utilisation(solved) for solved in states], axis=0)
            whole = _known(array([check.utilisation.max() for solved in states for check in whole_checks(solved)]))
            own, given = self._by_set(members), members[~self.members.any(axis=0)].max(initial=0.0)
            excess = np.maximum(np.concatenate([own, whole, [given]]) - 1.0, 0.0).sum()
            self.trials[choice] = Trial(choice, self._mass(choice), own, float(excess))
        return self.trials[choice]

    def estimates(self, choice: Choice) -> Array:
        """The utilisation of each section in each set, were the forces to stay as they are."""
        solved = self._solved(choice)
        effects, bar = solved.effects, solved.resistances
        measures = bar.stability(effects), bar.resistance(effects), effects.compression
        rows: Index = np.vstack([np.argpartition(-_known(part), _CASES, axis=0)[:_CASES] for part in measures])
        worst = Effects(*(np.take_along_axis(part, rows, axis=0) for part in effects))
        worst = worst._replace(torque=np.zeros_like(worst.torque))  # a bar draws torque as it resists it
        strength = np.maximum(self.candidates.resistance(worst), self.candidates.stability(worst)).max(axis=1)
        sag = solved.sag.max(axis=0) * solved.bars.inertia_y / (self.sags * self.table[1][:, None])
        return np.maximum(self._by_set(np.maximum(strength, sag)), self.slender)

    def _resized(self) -> Trial:
        """Give each set the lightest section that its forces allow, until that settles."""
        choice = _lightest(self.slender)
        for _ in range(_RESIZINGS):
            if choice in self.trials:
                break
            self.trial(choice)
            choice = _lightest(self.estimates(choice))
        return min(self.trials.values(), key=lambda trial: (trial.excess, trial.mass))

    def _stronger(self, trial: Trial, ceiling: float, keep: int) -> Iterator[Choice]:
        """Changes of one set that may cure a failure: to what the estimates ask, or to a stiffer section."""
        estimates = self.estimates(trial.choice)
        for number, now in enumerate(trial.choice):
            usable = estimates[number] <= max(1.0, min(estimates[number, now], trial.own[number]) * 0.999)
            heavier = np.flatnonzero(usable[now + 1 :]) + now + 1
            passing = np.flatnonzero(estimates[number] <= 1.0)
            much_heavier = heavier[self.table[0, heavier] > _LONG_STEP * self.table[0, now]]
            options = [*heavier[:1], *passing[passing > now][:1], *much_heavier[:1]]
            for option in dict.fromkeys(options) if number != keep else ():
                if self._mass(changed := _with(trial.choice, number, option)) < ceiling:
                    yield changed

    def _repaired(self, trial: Trial, ceiling: float = np.inf, keep: int = -1, steps: int = _MOST_REPAIRS) -> Trial:
        """Make the change that removes the most excess for its mass, until none is left or no change helps."""
        for _ in range(steps):
            if not trial.excess:
                break
            changes, helping = list(self._stronger(trial, ceiling, keep)), []
            failing = [c for c in changes if (trial.own[np.not_equal(c, trial.choice)] > 1.0).any()]
            for tried in (failing, changes):  # a failing set's own cure comes first
                if helping := [other for other in map(self.trial, tried) if other.excess < 0.98 * trial.excess]:
                    break
            if not helping:
                break
            trial = helping[np.argmin([(one.mass - trial.mass) / (trial.excess - one.excess) for one in helping])]
        return trial

    def _lighter(self, best: Trial) -> Trial | None:
        """A passing set that is lighter: by one change, or by one change and the repair of what it breaks."""
        now = self.masses[np.arange(len(best.choice)), best.choice][:, None]
        lighter = (self.masses < now) & (self.slender <= 1.0)
        nearest = lighter[:, ::-1].cumsum(axis=1)[:, ::-1] == 1
        worth = lighter & (nearest | (self.estimates(best.choice) <= _WORTH_A_TRY))
        changes = sorted(np.argwhere(worth).tolist(), key=lambda at: (self.masses - now)[at[0], at[1]])
        missed = []
        for number, option in changes:
            if len(self.trials) >= _MOST_ANALYSES:
                return None
            if not (trial := self.trial(_with(best.choice, number, option))).excess:
                return trial
            missed.append((trial.excess / (best.mass - trial.mass), number, trial))
        for _, number, trial in sorted(missed, key=lambda miss: miss[:2]):
            if len(self.trials) >= _MOST_ANALYSES:
                return None
            if not (trial := self._repaired(trial, best.mass - 1e-9, number, steps=3)).excess:
                return trial
        return None

    def _rivals(self, ceiling: float) -> list[Choice]:
        """Every set below a mass that meets the slenderness caps, lightest first; none if they are too many."""
        options = [np.flatnonzero(row <= 1.0) for row in self.slender]
        if math.prod(map(len, options)) > _MOST_LISTED:
            return []
        choices = np.array(list(product(*options)), dtype=np.intp).reshape(-1, len(options))
        masses = self.masses[np.arange(len(options)), choices].sum(axis=1)
        lighter = np.argsort(masses, kind="stable")[: np.count_nonzero(masses < ceiling)]
        return list(map(tuple, choices[lighter].tolist())) if lighter.size <= _MOST_RIVALS else []

    def size(self) -> tuple[str, ...]:
        """The section of every group. If no set that passes is found, they are the nearest miss."""
        best = self._repaired(self._resized())
        while not best.excess and (lighter := self._lighter(best)):
            best = lighter
        rivals = map(self.trial, self._rivals(np.inf if best.excess else best.mass))
        return self.sections(next((trial for trial in rivals if not trial.excess), best).choice)


def _with(choice: Choice, number: int, option: int) -> Choice:
    return (*choice[:number], int(option), *choice[number + 1 :])


def _lightest(utilisation: Array) -> Choice:
    """For each set, the first section that passes or, with none, the one that comes nearest."""
    return tuple(np.maximum(utilisation, 1.0).argmin(axis=1).tolist())
