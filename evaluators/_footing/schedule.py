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
    return [Schedule("Footing", heads, [[footing.shape, *sizes, *mats]])]
