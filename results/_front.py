"""A trade-off front in a run folder: its table, its chart, and a study for each of its points."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from stackopt.evaluators._core.units import System, Unit, unit
from stackopt.results._charts.curves import front
from stackopt.results._charts.sheet import Caption, Data, save
from stackopt.results._export import write_csv, write_xlsx
from stackopt.results._files import write_atomically
from stackopt.results._optimum import OptimizeResult
from stackopt.results._run_folder import DESIGNS
from stackopt.results._table import CARBON, shown_rows


def write_front(folder: Path, result: OptimizeResult, objectives: Sequence[str], name: str, system: System) -> None:
    (folder / DESIGNS).mkdir(exist_ok=True)
    rows = []
    for number, point in enumerate(result.front, 1):
        rows.append({"point": number, **point.to_dict(), "study": f"{DESIGNS}/front-{number}.toml"})
        write_atomically(folder / rows[-1]["study"], point.study)
    columns = {head: [row[head] for row in rows] for head in rows[0]}
    units: dict[str, Unit | None] = {
        **result.best._quantity_units,
        **{setting.name: setting.unit for setting in result._settings},
        "cost": unit("money", result.best.currency),
        "carbon": CARBON,
    }
    shown = shown_rows(columns, units, system)
    write_csv(folder / "front.csv", shown)
    write_xlsx(folder / "front.xlsx", {"Front": shown})

    x, y = objectives
    scope = " PARTIAL: the study leaves sections out, so their checks were not made." * result.best.partial
    note = f"Each point is a passing design, saved as {DESIGNS}/front-N.toml; they are the best found.{scope} {name}."
    data = Data(columns={head: np.array(cells) for head, cells in columns.items()}, units=units, system=system)
    save(folder, "front", partial(front, data, Caption(title=f"Trade-off of {x} against {y}", note=note), x=x, y=y))
