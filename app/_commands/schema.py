"""`stackopt schema`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from stackopt._commands.common import Json, finish


def schema(
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write it here, not to the screen.")] = None,
    as_json: Json = False,
) -> None:
    """Print the JSON Schema of a study file, with which an editor completes and checks keys."""
    from stackopt.studies._reading.schema import study_schema

    text = json.dumps(study_schema(), indent=2, allow_nan=False)
    if out is None:
        print(text)
        return
    out.write_text(text + "\n", encoding="utf-8")
    if as_json:
        finish(True, {"written": str(out)})
    print(f"Wrote {out}. Name it in the first line of a study: #:schema {out.as_posix()}")
