"""`stackopt examples`."""

from pathlib import Path
from typing import Annotated

import typer

from stackopt._commands.common import Json, finish


def examples(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The example to write.")] = None,
    as_json: Json = False,
) -> None:
    """List the bundled studies, or write NAME.toml here."""
    from stackopt.studies._examples import example_titles, write_example

    if name is not None:
        path = write_example(name, Path())
        if as_json:
            finish(True, {"written": str(path)})
        print(f"Wrote {path}")
        return
    titles = example_titles()
    if as_json:
        finish(True, {"examples": titles})
    width = max(map(len, titles))
    for example, title in titles.items():
        print(f"{example:{width}}  {title}")
