"""The manual's text, from the `tables()` of each module in this folder."""

import importlib
import math
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from benchmarks.validation._rows import PROGRAM, PUBLISHED, RECOMPUTED, REDESIGNED, Listing, Row, Table

MANUAL = Path(__file__).parents[2] / "docs" / "validation.md"

_OPENING = """# Validation

Each table sets a source's value beside stackopt's, with the difference and, where they differ, the reason. This
page is generated, and a test fails when it is out of date.

```sh
python -m benchmarks.validation            # recompute every row and rewrite this page
python -m benchmarks.validation --check    # recompute and compare; exit 1 on any change
```

Run them in a checkout with the `dev` extra. A row that is outside its tolerance and has no reason is an error. Where
a source prints many values of one quantity, the row shows the one that differs most.

Agreement shows that stackopt computes what the sources compute. The standards' own texts were not read, so it does not
show compliance with them. No engineer has reviewed this page. See [what no source confirms](#what-no-source-confirms).
"""
_KINDS = {
    PUBLISHED: "Values that a publication prints, or that were measured.",
    PROGRAM: "Values from a program that others wrote.",
    RECOMPUTED: (
        "Closed forms, and values that no source prints, from separate calculations written for this project by a "
        "language model. They share our reading of each method, so they catch slips in the code, not misreadings."
    ),
    REDESIGNED: "These are stackopt's own results, not evidence for it.",
}


class Chapter(NamedTuple):
    tables: list[Table | Listing]
    unconfirmed: list[str]
    missing: str = ""  # a package that the module needs, and that cannot be imported


def _loads(module: str) -> bool:
    """A package may be installed and yet lack a system library, as OpenSeesPy does without BLAS."""
    return subprocess.run([sys.executable, "-c", f"import {module}"], capture_output=True).returncode == 0


def chapters(only: str | None = None) -> list[Chapter]:
    found = []
    for name in [only] if only else sorted(path.stem for path in Path(__file__).parent.glob("[!_]*.py")):
        module = importlib.import_module(f"benchmarks.validation.{name}")
        needs = getattr(module, "NEEDS", None)
        if needs and not _loads(needs):
            found.append(Chapter([], [], needs))
            continue
        with threadpool_limits(1):
            found.append(Chapter(list(module.tables()), list(getattr(module, "UNCONFIRMED", ()))))
    return found


def unexplained(found: list[Chapter]) -> list[str]:
    return [
        f"{table.title}: {row.quantity}: {row.theirs:g} against our {row.ours:g}, with no reason"
        for chapter in found
        for table in chapter.tables
        if isinstance(table, Table)
        for row in table.rows
        if not row.agrees and not (row.reason and math.isfinite(row.difference))
    ]


def figure(value: float) -> str:
    """Four significant digits, or a whole number."""
    return f"{value:,.0f}" if abs(value) >= 1000.0 else f"{value:.4g}"


def _cells(row: Row) -> list[str]:
    difference = round(100.0 * row.difference, 1)
    shown = f"{difference:+.1f} %" if difference else "0.0 %"
    numbers = [figure(float(row.theirs)), figure(float(row.ours)), shown]
    return [row.quantity, row.unit, *numbers, row.reason]


def table_text(table: Table | Listing) -> str:
    if isinstance(table, Listing):
        heads, cells, rule = table.heads, table.cells, ["---"] * len(table.heads)
    else:
        heads, cells = ["Quantity", "Unit", "Source", "stackopt", "Difference", "Reason"], map(_cells, table.rows)
        rule = ["---", "---", "---:", "---:", "---:", "---"]
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in (heads, rule, *cells)]
    return "\n".join([f"### {table.title}", "", table.note, "", *lines, ""])


def manual(found: list[Chapter]) -> str:
    parts = [_OPENING]
    for kind, meaning in _KINDS.items():
        parts.append(f"## {kind}\n\n{meaning}\n")
        parts += [table_text(table) for chapter in found for table in chapter.tables if table.kind == kind]
    lines = dict.fromkeys(line for chapter in found for line in chapter.unconfirmed)
    parts.append("## What no source confirms\n\nA result lists those that it relied on, under `unconfirmed`.\n")
    return "\n".join([*parts, *(f"- {line}" for line in lines), ""])


def stale(written: str, found: list[Chapter]) -> list[str]:
    """The lines that the page lacks. With a package missing, only the tables that could be computed are compared."""
    current = manual(found)
    lacking = [line for line in current.splitlines() if line not in set(written.splitlines())]
    if not lacking and not any(chapter.missing for chapter in found) and current != written:
        lacking = ["(the page has other lines, or another order)"]
    return [f"docs/validation.md is out of date. It should have: {line}" for line in lacking]
