"""`report`: the calculation report of a run, from its folder alone."""

from collections.abc import Mapping
from importlib import import_module
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from stackopt.evaluators._core.wording import Verdict
from stackopt.results._errors import InputError
from stackopt.results._files import write_atomically
from stackopt.results._report.design import design_report
from stackopt.results._report.inputs import inputs_section
from stackopt.results._report.page import Heading, Text, page_html
from stackopt.results._report.workbook import write_workbook
from stackopt.results._run_folder import CHARTS, MANIFEST, SUMMARY, Run, load_run
from stackopt.studies._report_design import Drawn, described, disagreement
from stackopt.studies._running import REPORT, WORKBOOK
from stackopt.studies._study import TASK_SECTIONS, Study, load_study

_PRESENTATION = ("name", "notes", "units")  # the keys that change no result
_SEARCHES = {"optimize": "search", "retrofit": "retrofit", "sweep": "sweep"}  # imported only when needed


class Written(NamedTuple):
    report: Path
    workbook: Path | None
    verdict: Verdict
    notices: list[str]
    run: Run


def _drawn(run: Run, study: Study, overrides: Mapping[str, Any]) -> Drawn:
    if run.command in _SEARCHES:
        kind = _SEARCHES[run.command]
        return getattr(import_module(f"stackopt.studies._report_{kind}"), f"{kind}_report")(run, study, overrides)
    if run.command != "check":
        raise InputError(f"{run.path}: holds a run of `{run.command}`, which this stackopt does not know")
    design = described(study)
    report = design_report(design)
    if run.summary is None:
        report.notices.append("The run was interrupted. Its design was checked afresh for this report.")
    else:
        report.notices += disagreement("its design", design.result, run.summary)
    return Drawn(report, study, design)


def _heading(run: Run, study: Study, name: str) -> Heading:
    kind = study._header.structure.replace("-", " ")
    versions = ", ".join(f"{library} {number}" for library, number in run.versions.items())
    return Heading(
        title=study._header.name or name or run.path.resolve().name,
        subtitle=f"Calculation report · stackopt {run.command} · {kind} · {study.units} units",
        notes=study._header.notes,
        versions=f"Run with {versions}. Drawn by stackopt {version('stackopt')}.",
    )


def write_report(
    folder: str | PathLike[str], *, out: Path | None = None, overrides: Mapping[str, Any] | None = None, name: str = ""
) -> Written:
    """Write report.html and, where the run has one design to show, quantities.xlsx.

    Args:
        out: The folder to write into, in place of the run's.
        overrides: A new name, notes or units.
        name: The title, if the study has none.
    """
    overrides = overrides or {}
    if refused := [key for key in overrides if key not in _PRESENTATION]:
        raise InputError(f"--set {key}: a report can change only {', '.join(_PRESENTATION)}" for key in refused)
    run = load_run(folder)
    if out and (out / MANIFEST).exists() and not out.samefile(run.path):
        raise InputError(f"{out}: holds another run, whose report would be replaced. Choose another --out.")
    study = load_study(run.study, overrides)
    try:
        with threadpool_limits(1):
            report, shown, design = _drawn(run, study, overrides)
    except (KeyError, IndexError, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{run.path}: its {SUMMARY} or its table does not fit its study ({error!r})") from error
    if "units" in overrides and (run.path / CHARTS).is_dir() and (own := load_study(run.study).units) != study.units:
        report.front.append(Text(f"The charts and the warnings that the run stored stay in its own {own} units."))
    tasks = {key: part for key, part in study._document.items() if key in TASK_SECTIONS}
    assumptions = design.result.assumptions if design else (run.summary or {}).get("assumptions", study._defaults)
    source = "The study as given" if shown is study else "The study of the design shown, as it is saved"
    report.sections.append(inputs_section(source, {**shown._document, **tasks}, shown._defaults, assumptions))

    heading, target = _heading(run, study, name), out or run.path
    target.mkdir(parents=True, exist_ok=True)
    write_atomically(target / REPORT, page_html(heading, report))
    if design:
        write_workbook(target / WORKBOOK, heading.title, design, report)
    else:
        (target / WORKBOOK).unlink(missing_ok=True)
    return Written(target / REPORT, target / WORKBOOK if design else None, report.verdict, report.notices, run)
