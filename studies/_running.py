"""What every command does with its run folder."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from stackopt.results._run_folder import claim
from stackopt.studies._study import Study

Out: TypeAlias = str | PathLike[str] | None
Progress: TypeAlias = Callable[[int, int], None] | None  # called with the work done and the work in all


@contextmanager
def run_folder(study: Study, command: str, out: Out) -> Iterator[Path | None]:
    """The folder to write into, held for this run; None where nothing is to be written."""
    if out is None:
        yield None
        return
    with claim(out, command, study.to_toml(), study._fingerprint) as folder:
        yield folder
