"""The command line. Each command imports what it needs only when it runs."""

import io
import sys
from typing import Annotated

import typer

from stackopt._commands import check, examples, optimize, report, retrofit, schema, sweep
from stackopt.results._errors import InputError

BAD_INPUT = 2

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for _command in (
    examples.examples,
    check.check,
    optimize.optimize,
    retrofit.retrofit,
    sweep.sweep,
    report.report,
    schema.schema,
):
    app.command()(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"stackopt {version('stackopt')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Check and optimize industrial chimneys.

    Exit status: 0 passes or finished; 1 fails a check, or nothing is feasible; 2 bad input.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks Greek letters
    try:
        app(prog_name="stackopt")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except OSError as error:
        print(f"{error.filename or 'stackopt'}: {error.strerror or error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
