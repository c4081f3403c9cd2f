"""The footing to build, as a table."""

from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.structure import Schedule
from stackopt.evaluators._core.units import LENGTH
from stackopt.evaluators._footing.model import Footing


def _mat(bars: Bars | None, layers: int) -> str:
    return "not given" if bars is None else str(bars) + f", {layers} layers" * (layers > 1)


def footing_schedules(footing: Footing | None) -> list[Schedule]:
    if footing is None:
        return []
    sizes = [Value(footing.width, LENGTH), Value(footing.thickness, LENGTH)]
    mats = [_mat(footing.bottom_bars, footing.bottom_layers), _mat(footing.top_bars, footing.top_layers)]
    heads = ["Shape", "Width", "Thickness", "Bottom, each way", "Top, each way"]
    tables = [Schedule("Footing", heads, [[footing.shape, *sizes, *mats]])]
    if piles := footing.piles:
        sizes = [Value(size, LENGTH) for size in (piles.diameter, piles.length, float(piles.spacing(footing)))]
        layout = f"{piles.rows} × {piles.rows} grid" if footing.shape == "square" else "centre, then 6, 12… on circles"
        row: list[str | Value] = [str(piles.layout(footing.shape)[0].size), layout, *sizes]
        tables.append(Schedule("Piles", ["Count", "Layout", "Diameter", "Length", "Spacing"], [row]))
    return tables
