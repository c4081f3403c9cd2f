"""`stackopt report`."""

from pathlib import Path
from typing import Annotated

import typer

from stackopt._commands.common import Json, Scheduler, Workers, finish


def report(
    run: Annotated[Path, typer.Argument(metavar="RUN", help="The run folder.", show_default=False)],
    out: Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Write here. [default: RUN]")] = None,
    as_json: Json = False,
    overrides: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Replace the units, name or notes.")
    ] = None,
    workers: Workers = 1,  # accepted like every command's; a report is drawn fastest here
    scheduler: Scheduler = None,
) -> None:
    """Redraw the report of a finished or interrupted run."""
    from stackopt.results._export import printable
    from stackopt.studies._reading.document import parse_override
    from stackopt.studies._report import write_report

    written = write_report(run, out=out, overrides=dict(map(parse_override, overrides or ())))
    if as_json:
        summary = {
            "report": str(written.report),
            "workbook": str(written.workbook) if written.workbook else None,
            "command": written.run.command,
            "finished": written.run.finished,
            "verdict": written.verdict.headline,
            "notices": written.notices,
        }
        finish(True, summary)
    for line in (*written.notices, f"{written.verdict.headline}.", written.verdict.detail):
        print(printable(line))
    print(f"The report is {written.report}")
