"""One repair strategy: its search, its life, and why it fails if it does."""

from dataclasses import replace
from functools import partial

import numpy as np

from stackopt.evaluators._chimney.chain import evaluate
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.repair_model import Retrofit
from stackopt.evaluators._chimney.repair_schemes import Scheme, Wrapping, repaired
from stackopt.evaluators._core.arrays import Array, Real
from stackopt.evaluators._core.checks import CheckRecord
from stackopt.evaluators._core.units import YEAR
from stackopt.optimizer import Problem, Range, Scores, search

MOST_ENUMERATED = 400
_HORIZON = 100.0  # years
_MESH_MARGIN = 0.005
_STRENGTH = ("shell.flexure", "shell.shear", "shell.hoop_outer", "shell.hoop_inner")


def at_age(chimney: Chimney, age: Real) -> Chimney:
    return replace(chimney, retrofit=replace(chimney.retrofit or Retrofit(), age=age))


def _scores(scheme: Scheme, margin: float, x: Array) -> Scores:
    cost = np.empty(len(x))
    excess: dict[str, Array] = {}
    for rows, batch in scheme.batches(x):
        evaluation = evaluate(batch, rows.size)
        cost[rows] = evaluation.cost
        for check in evaluation.binding_checks:
            column = excess.setdefault(check.name, np.full(len(x), -1.0))
            limit = 1.0 if check.rule else 1.0 - margin
            column[rows] = np.maximum(column[rows], check.utilisation.max(axis=(0, 2)) - limit)
    return Scores(cost, np.column_stack(list(excess.values())), list(excess))


def _lasts(chimney: Chimney) -> bool:
    """Today too: with less steel a hot wall has less thermal stress, so a check can ease with time."""
    return all(evaluate(design).worst()[0][0] <= 1.0 for design in (chimney, at_age(chimney, 0.0)))


def cheapest(scheme: Scheme) -> tuple[tuple[float, ...], bool]:
    """The scheme's variables at least cost, and whether that is proved."""
    if not scheme.ranges:
        return (), True
    variables = [Range(name, 0, last, 1) for name, last in scheme.ranges.items()]
    # Joining like zones changes the mesh a little. Should that tip the winner over, look again with a margin.
    for margin in (0.0, _MESH_MARGIN):
        problem = Problem(variables=variables, evaluate=partial(_scores, scheme, margin), start=scheme.start())
        outcome = search(problem, trials=1, enumerate_up_to=MOST_ENUMERATED)
        if not outcome.feasible or _lasts(repaired(scheme, outcome.best.x)):
            break
    if not outcome.feasible and isinstance(scheme, Wrapping):
        # The nearest miss may be to lay no plies, which would not show what defeats them.
        return tuple(map(float, scheme.start())), False
    return outcome.best.x, outcome.proved and not margin


def life(chimney: Chimney, service_life: float) -> tuple[list[float], list[float], float | None]:
    """Years, the utilisation in each, and the first whole year that fails."""

    def utilisation(years: Array) -> Array:
        if not any(zone.corrosion_rate for zone in chimney.damage):
            return np.full(years.size, evaluate(chimney).worst()[0][0])
        return evaluate(at_age(chimney, years[:, None] * YEAR), years.size).worst()[0]

    years = np.union1d(np.arange(0.0, max(_HORIZON, 2.0 * service_life) + 1.0, 5.0), [service_life])
    shares = utilisation(years)
    failing, first = np.flatnonzero(shares > 1.0), None
    if failing.size:
        between = np.arange(np.floor(years[max(failing[0] - 1, 0)]), np.ceil(years[failing[0]]) + 1.0)
        first = float(between[(utilisation(between) > 1.0).argmax()])
    return years.tolist(), shares.tolist(), first


def gain(chimney: Chimney, product: str) -> dict[str, dict[str, float]]:
    """What the grout and the fabric each do for the shell's strength. With no plies, one trial ply is laid.

    A jacket or a shortening stays in every stage, so that its help is put down to neither.
    """
    wrapped = chimney.repairs
    if not any(repair.frcm for repair in wrapped):
        wrapped = tuple(replace(repair, frcm=product, vertical_plies=1, hoop_plies=1) for repair in wrapped)
    grouted = tuple(replace(repair, frcm="", vertical_plies=0, hoop_plies=0) for repair in wrapped)
    bare = tuple(replace(repair, grout=False) for repair in grouted if repair.jacket)
    table: dict[str, dict[str, float]] = {}
    for stage, repairs in (("unrepaired", bare), ("grouted", grouted), ("wrapped", wrapped)):
        for check in evaluate(replace(chimney, repairs=repairs)).binding_checks:
            if check.name in _STRENGTH:
                table.setdefault(check.name, {})[stage] = float(check.utilisation.max())
    return table if wrapped else {}


def why_it_fails(name: str, record: CheckRecord) -> str:
    """What defeats a strategy, from the check that governs its nearest miss."""
    kind, check = name.partition(":")[0], record.name
    if record.reason or kind in ("none", "proposed"):
        return record.reason
    if kind == "shorten":
        return "no height down to retrofit.min_height passes without other repairs"
    if check.startswith("foundation."):
        return "work on the shell does nothing for the footing, and adds to its load"
    if not check.startswith(("shell.", "frcm.", "jacket.")):
        return "this kind of repair does not act on that check"
    if kind == "jacket":
        return "the search found no jacket up to 500 mm thick that is enough, with the load that it adds"
    if check not in (*_STRENGTH, "shell.axial") and not check.startswith("frcm."):
        return "grout and plies do not stiffen the shell beyond what it was when new"
    if kind == "grout":
        return "grout restores concrete and bond, but not lost steel, and adds nothing to a sound wall"
    if check == "shell.flexure" and not record.values["nv"].value:
        return (
            "plies add nothing there: they cannot be anchored near the base, the top, a step or an opening, get no "
            "credit in a hinge zone, or debond too soon"
        )
    return {
        "shell.flexure": "the plies allowed are too few or too weak, and may add no more than half of the strength",
        "shell.shear": "the plies allowed are too few or too weak, and may add no more than half of the strength",
        "shell.hoop_outer": "the plies allowed are too few or too weak, and may add no more than half of the strength",
        "shell.hoop_inner": "plies on the outer face do nothing where the inner face is in tension",
        "frcm.temperature": "the face is too hot for this product",
        "frcm.steel_service": "plies are not stiff enough to relieve the bars under service loads",
        "frcm.creep_rupture": "the fabric would be stressed too highly under service loads",
        "frcm.hoop_steel_service": "plies are not stiff enough to relieve the hoops under service loads",
        "frcm.hoop_creep_rupture": "the fabric would be stressed too highly by ring bending under service loads",
    }.get(check, "fabric carries no compression")
