"""What many tests share."""

import subprocess
import sys
import tomllib

from stackopt.studies._examples import example_texts
from stackopt.studies._reading.document import with_value
from stackopt.studies._study import study_from


def document(name="power-station", changes=None, without=()):
    """A bundled example as a document, less some top-level sections, with values set by key."""
    parts = {key: value for key, value in tomllib.loads(example_texts()[name]).items() if key not in without}
    for key, value in (changes or {}).items():
        parts = with_value(parts, key, value)
    return parts


def example(name="power-station", changes=None, without=()):
    """A bundled example as a study."""
    return study_from(document(name, changes, without), f"{name}.toml")


def worst(result, name):
    """The governing record of one check or rule."""
    records = [record for record in result.checks + result.rules if record.name == name]
    return max(records, key=lambda record: record.utilisation)


def run_cli(*arguments, cwd):
    """The command line, in a process of its own."""
    command = [sys.executable, "-m", "stackopt", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, encoding="utf-8", errors="replace")
