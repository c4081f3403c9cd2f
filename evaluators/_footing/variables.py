"""The design variables of a footing, for any structure that keeps it under `foundation`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from stackopt.evaluators._core.inputs import declared
from stackopt.evaluators._core.structure import Variable
from stackopt.evaluators._footing.model import Footing, Piles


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


def _with_rows(design: Any, new: Sequence[int]) -> Any:
    footing = design.foundation
    return replace(design, foundation=replace(footing, piles=replace(footing.piles, rows=int(new[0]))))


def pile_variables(design: Any) -> dict[str, Variable]:
    """`pile_rows`, for a design that stands on piles."""
    if not (design and design.foundation and design.foundation.piles):
        return {}
    key = replace(declared(Piles)["rows"][1], layout=True)
    return {"pile_rows": Variable(key=key, read=lambda d, _: [d.foundation.piles.rows], apply=_with_rows, whole=True)}


def without_bars(footing: Any) -> Any:
    """The footing, if there is one, with its bars left to be sized."""
    return footing and replace(footing, bottom_bars=None, top_bars=None, bottom_layers=1, top_layers=1)
