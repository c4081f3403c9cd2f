"""The options that commands share, and what they do with them."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

if TYPE_CHECKING:
    from stackopt.studies._study import Study

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file.", show_default=False)]
Out = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="The run folder. [default: runs/NAME]")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, in SI, in place of the summary.")]
Workers = Annotated[int, typer.Option("--workers", metavar="N", help="Evaluate on a local dask cluster of this size.")]
Scheduler = Annotated[str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Evaluate on a dask cluster.")]
Set = Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Replace one value of the study.")]

INTERRUPTED = 130


def open_study(path: Path, overrides: list[str] | None, command: str, out: Path | None) -> tuple["Study", Path]:
    """The study, and the folder of its run."""
    from stackopt.results._run_folder import default_folder
    from stackopt.studies._reading.document import parse_override
    from stackopt.studies._study import load_study

    study = load_study(path, dict(map(parse_override, overrides or ())))
    return study, out or default_folder(path.stem, command, study._fingerprint)


@contextmanager
def showing_progress(label: str, folder: Path) -> Iterator[Callable[[int, int], None]]:
    """Progress with the time remaining on standard error, and a clean stop on Ctrl-C."""
    from stackopt._progress import progress_display

    try:
        with progress_display(label) as update:
            yield update
    except KeyboardInterrupt:
        print(f"Stopped. What was finished is in {folder}. Run the same command again to resume.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None


def finish(passed: bool, summary: dict[str, Any] | None = None) -> NoReturn:
    """Print the summary as JSON, if there is one, and exit with the verdict."""
    if summary is not None:
        from stackopt.results._files import strict_json

        print(strict_json(summary))
    raise typer.Exit(0 if passed else 1)
