"""`check`: every check of one design."""

from typing import Any

from threadpoolctl import threadpool_limits

from stackopt.evaluators._core.evaluation import Evaluation
from stackopt.evaluators._core.result import CheckResult, result_of
from stackopt.results._files import write_atomically
from stackopt.results._run_folder import BEST, TABLE, write_summary
from stackopt.studies._running import Out, run_folder
from stackopt.studies._study import Study, StudyLike, as_study, saved_as


def evaluated(study: Study, design: Any) -> tuple[CheckResult, Evaluation]:
    """One design of a study: its result, and the evaluation behind it."""
    with threadpool_limits(1):
        evaluation = study._structure.evaluate(design)
    return result_of(evaluation, defaults=study._defaults, system=study.units), evaluation


def checked(study: Study) -> CheckResult:
    return evaluated(study, study._design)[0]


def check(study: StudyLike, *, out: Out = None) -> CheckResult:
    """Run every check on the study's design, sizing the bars that it does not give.

    Args:
        study: A study, or the path of its file.
        out: A run folder to write. Without it nothing is written.
    """
    study = as_study(study)
    with run_folder(study, "check", out) as folder:
        result = checked(study)
        if folder:
            from stackopt.results._table import Column, write_row  # pyarrow is slow to import

            row = {
                Column("passed", "flag"): result.passed,
                Column("cost", unit=result.currency): result.cost["total"],
                Column("max_utilisation"): result.max_utilisation,
                Column("governing", "text"): result.governing.name,
            }
            write_row(folder / TABLE, 0, row)
            if result.passed:
                write_atomically(folder / BEST, saved_as(study, result._design).to_toml())
            else:
                (folder / BEST).unlink(missing_ok=True)
            write_summary(folder, result.to_dict())
    return result
