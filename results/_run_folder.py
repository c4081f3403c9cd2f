"""A run folder: claiming it, writing into it and opening it again."""

import errno
import json
import platform
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from itertools import count
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from stackopt.results._errors import InputError
from stackopt.results._files import strict_json, write_atomically

if TYPE_CHECKING:
    import pandas as pd

RUN_FORMAT = 1
MANIFEST, STUDY, BEST, SUMMARY, TABLE = "run.json", "study.toml", "best.toml", "summary.json", "table"
CHARTS, DESIGNS = "charts", "designs"
_LOCK = ".lock"
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_LIBRARIES = ("stackopt", "numpy", "scipy", "optuna", "pandas", "pyarrow", "dask")


def _read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {error}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: is not a file that stackopt wrote")
    return content


def _manifest(path: Path) -> dict[str, Any]:
    if not (path / MANIFEST).is_file():
        raise InputError(f"{path}: is not a run folder; it has no {MANIFEST}")
    manifest = _read_json(path / MANIFEST)
    if manifest.get("format") != RUN_FORMAT:
        raise InputError(
            f"{path}: the run folder has format {manifest.get('format')}, and this stackopt reads format "
            f"{RUN_FORMAT}. Open it with a newer stackopt."
        )
    return manifest


def _conflict(path: Path, command: str, fingerprint: str) -> str:
    """Why this run cannot use the folder; empty if it can."""
    if path.exists() and not path.is_dir():
        return f"{path}: is a file, not a folder"
    if not path.exists() or all(entry.name.startswith(".") for entry in path.iterdir()):
        return ""
    try:
        manifest = _manifest(path)
    except InputError as error:
        return str(error)
    if manifest.get("study") != fingerprint:
        return f"{path}: holds the run of a different study"
    if manifest.get("command") not in (command, "check"):  # a check takes a moment to redo, so it gives way
        return f"{path}: holds a run of `{manifest.get('command')}`"
    if command != "check" and manifest.get("versions", {}).get("stackopt") != version("stackopt"):
        return f"{path}: was started by another version of stackopt, whose results must not be mixed with this one's"
    return ""


def default_folder(name: str, command: str, fingerprint: str) -> Path:
    """runs/NAME or, where that holds another run, the first of runs/NAME-2, runs/NAME-3, … that does not."""
    paths = (Path("runs", name if n == 1 else f"{name}-{n}") for n in count(1))
    return next(path for path in paths if not _conflict(path, command, fingerprint))


@contextmanager
def claim(out: str | PathLike[str], command: str, study_text: str, fingerprint: str) -> Iterator[Path]:
    """Hold a run folder for a new or resumed run. The system frees the lock of a run that dies."""
    path = Path(out)

    def refuse_conflict() -> None:
        if conflict := _conflict(path, command, fingerprint):
            raise InputError(f"{conflict}. Choose another --out.")

    refuse_conflict()
    lock = FileLock(path / _LOCK, timeout=0)
    try:
        path.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(f"{path}: another run is using this folder. Wait for it, or choose another --out.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    try:
        refuse_conflict()
        if (path / MANIFEST).exists() and _manifest(path)["command"] != command:
            of_check = (path / name for name in (SUMMARY, BEST, "report.html", "quantities.xlsx"))
            for stale in (*of_check, *(path / TABLE).glob("part-*.parquet")):
                stale.unlink(missing_ok=True)
        versions = {"python": platform.python_version(), **{name: version(name) for name in _LIBRARIES}}
        manifest = {"format": RUN_FORMAT, "command": command, "study": fingerprint, "versions": versions}
        write_atomically(path / MANIFEST, json.dumps(manifest, indent=2))
        write_atomically(path / STUDY, study_text)
        yield path
    except OSError as error:
        if error.errno not in _FULL:
            raise
        advice = "What was written is readable. Make room, then run the same command again to resume."
        raise OSError(error.errno, f"the disk is full ({error.strerror}). {advice}", str(path)) from None
    finally:
        lock.release()


def write_summary(folder: Path, summary: dict[str, Any]) -> None:
    """A run is finished once it has a summary."""
    manifest = _manifest(folder)
    write_atomically(
        folder / SUMMARY, strict_json({**summary, **{key: manifest[key] for key in ("format", "versions")}})
    )


@dataclass(frozen=True, kw_only=True)
class Run:
    """A stored run, finished or not."""

    path: Path
    command: str  # check, optimize, retrofit or sweep
    versions: dict[str, str]  # of stackopt and its libraries
    summary: dict[str, Any] | None  # what --json prints; None until the run has finished

    @property
    def finished(self) -> bool:
        return self.summary is not None

    @property
    def study(self) -> Path:
        return self.path / STUDY

    @property
    def best(self) -> Path | None:
        """The study of the passing design, if the run found one."""
        return self.path / BEST if (self.path / BEST).exists() else None

    @cached_property
    def table(self) -> "pd.DataFrame":
        """A row for each design or point, in SI. `attrs["units"]` gives each column's unit."""
        from stackopt.results._table import read_table  # pyarrow is slow to import

        table = read_table(self.path / TABLE)
        if self.summary and self.command == "sweep" and len(table) != self.summary["points"]:
            raise InputError(
                f"{self.path / TABLE}: lacks some rows. Run the study again with the same --out to mend it."
            )
        return table

    def _repr_html_(self) -> str:
        from stackopt.results._report.notebook import run_html  # it imports this module

        return run_html(self)


def load_run(path: str | PathLike[str]) -> Run:
    """Open a run folder, finished or interrupted."""
    folder = Path(path)
    manifest = _manifest(folder)
    summary = _read_json(folder / SUMMARY) if (folder / SUMMARY).exists() else None
    return Run(path=folder, command=manifest["command"], versions=manifest["versions"], summary=summary)
