"""`sweep`: a parametric study and its design charts."""

from collections import Counter
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from stackopt.results._export import write_csv, write_xlsx
from stackopt.results._files import write_atomically
from stackopt.results._run_folder import DESIGNS, TABLE, write_summary
from stackopt.results._swept import SweepResult
from stackopt.results._table import Table
from stackopt.studies._cluster import Mapper, evaluation_map
from stackopt.studies._running import Out, Progress, run_folder
from stackopt.studies._study import StudyLike, as_study
from stackopt.studies._sweeping.plan import POINT, Plan, plan_of
from stackopt.studies._sweeping.rows import IMPOSSIBLE, NOTES, UNSOLVED, evaluate_part
from stackopt.studies._sweeping.views import views_of

if TYPE_CHECKING:
    from distributed import Client

_MOST_NOTES = 100  # of each kind


def _fill(plan: Plan, table: Table, mapper: Mapper, folder: Path | None, progress: Progress) -> None:
    """Evaluate and store the parts that the table lacks."""
    missing = [(part, numbers) for part, numbers in enumerate(plan.points.parts) if not table.has(part, len(numbers))]
    size = plan.settings.size
    done = size - sum(len(numbers) for _, numbers in missing)
    if progress:
        progress(done, size)
    results = mapper(partial(evaluate_part, plan.recipe), (plan.points.take(numbers) for _, numbers in missing))
    for (part, numbers), rows in zip(missing, results, strict=True):
        columns: dict[str, Any] = {name: rows.columns.get(name, [None] * rows.size) for name in plan.units}
        columns[POINT] = [number + 1 for number in numbers]
        for row, text in rows.studies.items():
            if folder:  # before the part, which marks the point as done
                (folder / DESIGNS).mkdir(exist_ok=True)
                write_atomically(folder / DESIGNS / f"point-{numbers[row] + 1}.toml", text)
        table.write(part, columns, rows.notes)
        done += rows.size
        if progress:
            progress(done, size)


def _summary(plan: Plan, table: Table) -> dict[str, Any]:
    """What the table comes to, read a part at a time."""
    notes: dict[str, Counter[str]] = {kind: Counter() for kind in NOTES}
    governing: Counter[str] = Counter()
    failing: Counter[str] = Counter()
    reasons: dict[str, str] = {}
    cut_short: set[str] = set()
    cheapest, in_part = (float("inf"), 0, 0), False
    for part in range(len(plan.points.parts)):
        columns, noted = table.read(part, ["passed", "cost", "governing", "reason", "partial"])
        for row, (passed, cost, check, reason, _) in enumerate(zip(*columns.values(), strict=True)):
            governing[check] += 1
            if passed:
                cheapest = min(cheapest, (cost, part, row))
            else:
                failing[check] += 1
                reasons.setdefault(check, reason)
        in_part |= any(columns["partial"])
        for kind, counts in noted.items():
            for text, count in counts.items():
                if text in notes[kind] or len(notes[kind]) < _MOST_NOTES:
                    notes[kind][text] += count
                else:
                    cut_short.add(kind)
    size, (_, part, row) = plan.settings.size, cheapest
    passing, unsolved = size - failing.total(), failing[IMPOSSIBLE] + failing[UNSOLVED]
    swept = tuple(f"{target.name}{end}" for target in plan.settings.targets for end in " :")

    def listed(kind: str) -> list[str]:
        lines = [text if n >= size - unsolved else f"{text} ({n:,} of the points)" for text, n in notes[kind].items()]
        return lines + ["There are more than can be listed. Run `check` on a point for its own."] * (kind in cut_short)

    defaults = plan.study._defaults if plan.recipe.each == "check" else ()
    return {
        "each": plan.recipe.each,
        "axes": [target.name for target in plan.settings.targets],
        "points": size,
        "passing": passing,
        "unsolved": unsolved,
        "governing": dict(governing.most_common()),
        "failing": [{"governing": name, "points": n, "reason": reasons[name]} for name, n in failing.most_common()],
        "cheapest": {name: cells[row] for name, cells in table.read(part)[0].items()} if passing else None,
        "units": {column.name: column.unit for column in plan.columns},
        "partial": in_part,
        "not_checked": listed("not_checked"),
        "assumptions": [*(line for line in defaults if not line.startswith(swept)), *listed("assumptions")],
        "unconfirmed": listed("unconfirmed"),
        "warnings": plan.warnings + listed("warnings"),
        "charts": [],
        "exports": [],
    }


def _export(plan: Plan, table: Table, folder: Path) -> list[str]:
    rows = partial(table.shown, len(plan.points.parts), plan.units, plan.study.units)
    if "csv" in plan.exports:
        write_csv(folder / "table.csv", rows())
    if "xlsx" in plan.exports:
        write_xlsx(folder / "table.xlsx", {"Sweep": rows()})
    return [f"table.{kind}" for kind in dict.fromkeys(plan.exports)]


def sweep(
    study: StudyLike,
    *,
    out: Out = None,
    workers: int = 1,
    scheduler: str | None = None,
    client: "Client | None" = None,
    progress: Progress = None,
) -> SweepResult:
    """Check, optimize or retrofit the structure at each point of the study's [sweep].

    Args:
        study: A study, or the path of its file.
        out: A run folder to write or to resume. Without it nothing is written or drawn, and the table stays in memory.
        workers: Above 1, the size of a local dask cluster. A script then needs `if __name__ == "__main__":`.
        scheduler: The address of a dask scheduler to use instead.
        client: A dask client to use instead.
        progress: Called with the points done and the points in all.
    """
    plan = plan_of(as_study(study))
    views = views_of(plan)
    with ExitStack() as run, ExitStack() as cluster:
        mapper = cluster.enter_context(evaluation_map(workers, scheduler, client, tasks=len(plan.points.parts)))
        folder = run.enter_context(run_folder(plan.study, "sweep", out))
        table = Table(folder / TABLE if folder else None, plan.columns)
        _fill(plan, table, mapper, folder, progress)
        cluster.close()  # its memory is free for the exports and the charts
        summary = _summary(plan, table)
        if folder:
            summary["exports"] = _export(plan, table, folder)
            if views:
                from stackopt.studies._sweeping.drawing import draw_charts  # matplotlib is slow to import

                summary["charts"] = draw_charts(plan, table, views, folder, summary["partial"])
            write_summary(folder, summary)
    return SweepResult(
        points=summary["points"],
        passing=summary["passing"],
        folder=folder,
        _summary=summary,
        _table=table,
        _units=plan.units,
    )
