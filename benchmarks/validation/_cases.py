"""What the modules of the manual share: the bundled examples, and the figures that the tests keep."""

import importlib
import sys
import tomllib
from pathlib import Path

import numpy as np

import stackopt
from benchmarks.validation._rows import PUBLISHED, RECOMPUTED, Row, Table
from stackopt.evaluators._codes.loads import Stack
from stackopt.evaluators._core.arrays import array
from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._mechanics.beam import Beam, Loads
from stackopt.evaluators._mechanics.mesh import Mesh, middle
from stackopt.studies._examples import example_texts
from stackopt.studies._reading.document import with_value
from stackopt.studies._study import Study, study_from


def study(document: dict, changes: dict | None = None) -> Study:
    for key, value in (changes or {}).items():
        document = with_value(document, key, value)
    return study_from(document, "validation")


def example(name: str, changes: dict | None = None) -> Study:
    return study(tomllib.loads(example_texts()[name]), changes)


def checked(name: str, changes: dict | None = None) -> CheckResult:
    return stackopt.check(example(name, changes))


def detail(result: CheckResult, name: str) -> float:
    return result.to_dict()["details"][name]["value"]


def lumped_stack(mesh: Mesh, weights: list[tuple[float, float]], diameter, thickness, modulus, modes: int) -> Stack:
    """A stack with weights [N] at given levels, as a hand calculation has them, and prismatic segments."""
    d, t = middle(np.atleast_2d(diameter)), middle(np.atleast_2d(thickness))
    sixth = mesh.lengths / (6.0 * modulus * np.pi * (d**4 - (d - 2.0 * t) ** 4) / 64.0)
    lower, upper = np.zeros((2, 1, mesh.z.size - 1))
    for level, weight in weights:
        upper[0, np.flatnonzero(np.isclose(mesh.z, level))[0] - 1] += weight
    return Stack(
        beam=Beam(mesh, 2.0 * sixth, sixth, 2.0 * sixth),
        weights=Loads(lower, upper),
        diameter=np.atleast_2d(diameter),
        base_level=0.0,
        mode_count=modes,
        modal_rule="CQC",
        damping=0.05,
    )


def published_figures(name: str, title: str, note: str) -> list[Table]:
    """The tables of a module in tests/published: what the source prints, and what was recomputed without it."""
    tests = str(Path(__file__).parents[2] / "tests")
    if tests not in sys.path:
        sys.path.append(tests)
    module = importlib.import_module(f"published.{name}")
    computed, printed, recomputed = module.computed(), [], []

    def row(quantity: str, figure, values, reason: str) -> Row:
        theirs, ours = np.broadcast_arrays(np.atleast_1d(array(values)), np.ravel(computed[quantity]))
        theirs, ours = theirs[theirs != 0.0], ours[theirs != 0.0]
        allowed = figure.rel + figure.abs / np.abs(theirs)
        worst = np.round(np.abs(ours / theirs - 1.0) / allowed, 5).argmax()
        label = f"{quantity}, worst of {theirs.size}" if theirs.size > 1 else quantity
        if not reason and 0.01 < abs(ours[worst] / theirs[worst] - 1.0) <= allowed[worst]:
            reason = "Within the rounding of the printed value."
        return Row(label, figure.unit.replace("*", "·"), theirs[worst], ours[worst], allowed[worst], reason)

    for quantity, figure in module.FIGURES.items():
        if figure.printed is not None:
            printed.append(row(quantity, figure, figure.printed, figure.note))
        if figure.corrected is not None:
            recomputed.append(row(quantity, figure, figure.corrected, ""))
    return [
        Table(PUBLISHED, f"{module.SOURCE}: {title}", note, printed),
        Table(
            RECOMPUTED, f"{module.SOURCE}: {title}, corrected or not printed", "As for the published rows.", recomputed
        ),
    ]
