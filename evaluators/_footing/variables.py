"""The design variables of a footing, for any structure that keeps it under `foundation`."""

from dataclasses import replace
from typing import Any

from stackopt.evaluators._core.inputs import declared
from stackopt.evaluators._core.structure import Variable
from stackopt.evaluators._footing.model import Footing


def _variable(name: str, choices: tuple[str, ...] = ()) -> Variable:
    return Variable(
        key=declared(Footing)[name][1],
        read=lambda design, _: [getattr(design.foundation, name)],
        apply=lambda design, new: replace(design, foundation=replace(design.foundation, **{name: new[0]})),
        needs="foundation",
        choices=choices,
    )


FOOTING_VARIABLES = {
    "foundation_width": _variable("width"),
    "foundation_thickness": _variable("thickness"),
    "foundation_shape": _variable("shape", ("circle", "octagon", "square")),
}


def without_bars(footing: Any) -> Any:
    """The footing, if there is one, with its bars left to be sized."""
    return footing and replace(footing, bottom_bars=None, top_bars=None, bottom_layers=1, top_layers=1)
