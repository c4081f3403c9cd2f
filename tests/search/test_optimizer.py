"""The optimizer on problems whose answers are known."""

from itertools import product

import numpy as np
import pytest

from stackopt.optimizer import Choice, Problem, Range, Scores, search


def cantilever(x):
    """Svanberg's (1987) five-segment cantilever. Its least weight is 1.340."""
    return Scores(0.0624 * x.sum(axis=1), (np.array([61, 37, 19, 7, 1]) / x**3).sum(axis=1)[:, None] - 1, ["sway"])


def pressure_vessel(x):
    """Sandgren's (1990) vessel, with plates in sixteenths of an inch. Its least cost is 6,059.71."""
    shell, head, radius, length = x.T
    cost = 0.6224 * shell * radius * length + 1.7781 * head * radius**2 + shell**2 * (3.1661 * length + 19.84 * radius)
    volume = np.pi * radius**2 * (length + 4 / 3 * radius)
    limits = [0.0193 * radius / shell, 0.00954 * radius / head, 1296000 / volume]
    return Scores(cost, np.column_stack(limits) - 1, ["shell", "head", "volume"])


def segments(step=None):
    return [Range(f"x{n}", 1.0, 10.0, step) for n in range(5)]


CANTILEVER = Problem(variables=segments(0.1), evaluate=cantilever, relaxed=cantilever)


@pytest.mark.parametrize(("relaxed", "tolerance"), [(cantilever, 1e-3), (None, 0.02)], ids=["SLSQP", "descent alone"])
def test_a_smooth_problem(relaxed, tolerance):
    outcome = search(Problem(variables=segments(), evaluate=cantilever, relaxed=relaxed), trials=2)
    assert outcome.feasible
    assert not outcome.proved
    assert 1.3399 <= outcome.best.objective <= 1.340 * (1 + tolerance)


def test_a_problem_with_stock_sizes():
    plates = [Range(name, 0.0625, 3.0, 0.0625) for name in ("shell", "head")]
    variables = [*plates, Range("radius", 10, 100), Range("length", 10, 200)]
    best = search(Problem(variables=variables, evaluate=pressure_vessel, relaxed=pressure_vessel)).best
    assert best.feasible
    assert 6059.71 <= best.objective <= 6059.71 * 1.01
    assert [size / 0.0625 % 1 for size in best.x[:2]] == [0, 0]


def test_a_choice_is_searched_with_the_ranges():
    """The third material costs twice as much and is three times as strong."""

    def tie(x):
        price, strength = np.array([[1.0, 1.5, 2.0, 5.0], [1.0, 1.2, 3.0, 4.0]])[:, x[:, 0].astype(int)]
        return Scores(price * x[:, 1], 6 / (strength * x[:, 1])[:, None] - 1, ["stress"])

    problem = Problem(variables=[Choice("material", 4), Range("area", 0.5, 10, 0.001)], evaluate=tie, relaxed=tie)
    assert search(problem, trials=4).best.x == pytest.approx((2, 2.0))


def test_choices_that_no_trial_drew_are_tried_from_the_best_design():
    """Each of the two choices has one good option, which needs a larger size to pass."""

    def parts(x):
        good = (x[:, :2] == 2).sum(axis=1)
        return Scores(x[:, 2] * 0.25**good, (10 * 2.0**good / x[:, 2])[:, None] - 1, ["size"])

    variables = [Choice("a", 3), Choice("b", 3), Range("size", 1, 400, 0.5)]
    problem = Problem(variables=variables, evaluate=parts, relaxed=parts, start=[2, 0, 100])
    for seed in range(4):
        assert search(problem, seed=seed, trials=4).best.x == (2, 2, 40)


def test_a_step_down_that_the_guide_cannot_see_is_found():
    """Two sizes, each three steps up from the smooth optimum, together earn a rebate."""

    def smooth(x):
        return Scores(100 + 0.1 * x.sum(axis=1), 1 - x / 5, list("abcd"))

    def true(x):
        scores = smooth(x)
        return Scores(scores.objective - 2.0 * ((x[:, 0] >= 8) & (x[:, 1] >= 8)), scores.constraints, scores.names)

    problem = Problem(variables=[Range(name, 1, 40, 1) for name in "abcd"], evaluate=true, relaxed=smooth)
    for seed in range(3):
        assert search(problem, seed=seed, trials=2).best.x == (8, 8, 5, 5)


def test_a_search_never_ends_worse_than_its_first_design():
    def needle(x):
        return Scores(x.sum(axis=1) - 100.0 * (x == 37).all(axis=1), np.zeros((len(x), 0)), [])

    def slope(x):
        return Scores(x.sum(axis=1), np.zeros((len(x), 0)), [])

    problem = Problem(
        variables=[Range(name, 1, 99, 1) for name in "ab"], evaluate=needle, relaxed=slope, start=[37, 37]
    )
    assert search(problem, trials=1).best.x == (37, 37)


def test_a_small_grid_is_enumerated_and_so_proved():
    outcome = search(Problem(variables=[Range(f"x{n}", 2, 8, 2) for n in range(5)], evaluate=cantilever))
    every = cantilever(np.array(list(product([2.0, 4.0, 6.0, 8.0], repeat=5))))
    assert outcome.proved
    assert outcome.evaluations == 4**5
    assert outcome.best.objective == every.objective[every.constraints[:, 0] <= 0].min()


@pytest.mark.parametrize("unknown", ["objective", "constraint"])
def test_what_is_unknown_is_never_feasible(unknown):
    """The cheap half of the range has no answer, and the search starts there."""

    def holed(x):
        hole = np.where(x[:, 0] < 5.0, np.nan, 0.0)
        objective, constraint = (hole if unknown == part else np.zeros(len(x)) for part in ("objective", "constraint"))
        return Scores(x.sum(axis=1) + objective, constraint[:, None] - 1, ["limit"])

    variables = [Range("a", 0, 10, 0.01), Range("b", 1, 10, 0.01)]
    best = search(Problem(variables=variables, evaluate=holed, relaxed=holed, start=[1, 5]), trials=2).best
    assert best.feasible
    assert best.x == pytest.approx((5.0, 1.0))


def test_the_true_evaluator_decides_whatever_the_guide_says():
    def lenient(x):
        scores = cantilever(x)
        return Scores(scores.objective, scores.constraints - 0.5, scores.names)

    best = search(Problem(variables=segments(0.1), evaluate=cantilever, relaxed=lenient), trials=1).best
    assert best.feasible
    assert cantilever(np.array([best.x])).constraints.max() <= 0.0


def test_with_nothing_feasible_the_nearest_miss_names_its_constraint():
    variables = [Range(f"x{n}", 1.0, 4.0, 0.1) for n in range(5)]
    outcome = search(Problem(variables=variables, evaluate=cantilever, relaxed=cantilever), trials=2)
    assert not outcome.feasible
    assert (outcome.best.x, outcome.best.blocking) == ((4.0,) * 5, "sway")


def test_the_order_of_evaluation_changes_nothing():
    def backwards(function, tasks):
        return [function(task) for task in tasks[::-1]][::-1]

    assert search(CANTILEVER, seed=3, mapper=backwards) == search(CANTILEVER, seed=3)


@pytest.mark.parametrize("stop", [2, 9])
def test_a_journal_with_a_torn_line_resumes_to_the_same_outcome(tmp_path, stop):
    journal, ran = tmp_path / "journal.log", []

    def interrupt(outcome):
        if len(outcome.trials) == stop:
            raise KeyboardInterrupt

    def counting(function, tasks):
        ran.extend(tasks)
        return map(function, tasks)

    with pytest.raises(KeyboardInterrupt):
        search(CANTILEVER, trials=10, journal=journal, progress=interrupt)
    journal.write_bytes(journal.read_bytes()[:-20])
    resumed = search(CANTILEVER, trials=10, journal=journal, mapper=counting)
    assert resumed == search(CANTILEVER, trials=10) == search(CANTILEVER, trials=10, journal=journal, mapper=counting)
    assert len(ran) == resumed.planned - (stop - 1)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Range("x", 2, 1),
        lambda: Range("x", 0, np.inf),
        lambda: Range("x", 0, 1, 0.0),
        lambda: Choice("x", 0),
        lambda: search(CANTILEVER, trials=0),
        lambda: search(Problem(variables=[Range("x", 0, 1)] * 2, evaluate=cantilever)),
    ],
)
def test_a_problem_that_makes_no_sense_is_refused(make):
    with pytest.raises(ValueError, match=r"needs|same name"):
        make()
