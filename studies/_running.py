"""What every command does with its run folder."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from stackopt.results._run_folder import claim
from stackopt.studies._study import Study

REPORT, WORKBOOK = "report.html", "quantities.xlsx"

Out: TypeAlias = str | PathLike[str] | None
Progress: TypeAlias = Callable[[int, int], None] | None  # called with the work done and the work in all


def _draw_report(folder: Path, study: Study) -> None:
    """The results are stored by now. A report that cannot be drawn changes neither them nor the verdict."""
    try:
        from stackopt.studies._report import write_report  # matplotlib is slow to import

        write_report(folder, name=study.name)
    except Exception as error:
        message = "The report could not be drawn: %s\nThe results are whole. To try again: stackopt report %s"
        logging.getLogger("stackopt").warning(message, error, folder)


@contextmanager
def run_folder(study: Study, command: str, out: Out) -> Iterator[Path | None]:
    """The folder to write into, held for this run; None where nothing is to be written.

    A run that ends, or is interrupted, gets its report. An earlier report never outlives the start of a run.
    """
    if out is None:
        yield None
        return
    with claim(out, command, study.to_toml(), study._fingerprint) as folder:
        for name in (REPORT, WORKBOOK):
            (folder / name).unlink(missing_ok=True)
        try:
            yield folder
        except KeyboardInterrupt:
            _draw_report(folder, study)
            raise
        _draw_report(folder, study)
