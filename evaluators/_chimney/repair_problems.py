"""Conflicts between damage, repairs and the rest of a chimney study."""

from collections.abc import Iterator

import numpy as np

from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.openings import BAND
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Problem, band_problems
from stackopt.evaluators._core.units import LENGTH


def repair_problems(chimney: Chimney) -> Iterator[Problem]:
    height = chimney.shell.height
    yield from band_problems("damage", chimney.damage, height)
    yield from band_problems("repairs", chimney.repairs, height)
    names = [product.name for product in chimney.frcm]
    for row, name in enumerate(names, 1):
        if name in names[: row - 1]:
            yield Problem(f"frcm[{row}].name", f'"{name}" is also the name of frcm[{names.index(name) + 1}]')
    reached = 0.0
    for row, repair in sorted(enumerate(chimney.repairs, 1), key=lambda item: item[1].bottom):
        if repair.frcm and repair.frcm not in names:
            offer = f"The products are: {', '.join(names)}." if names else "The study has no [[frcm]]."
            yield Problem(f"repairs[{row}].frcm", f'"{repair.frcm}" is not a product. {offer}')
        if repair.jacket:
            if repair.bottom > reached + LEVEL_TOLERANCE:
                gap = f"{LENGTH.text(reached)} to {LENGTH.text(repair.bottom)}"
                yield Problem(f"repairs[{row}].jacket", f"must run up from the footing, but there is none from {gap}")
            if not chimney.reinforcement:
                yield Problem(f"repairs[{row}].jacket", "needs the shell's own bars, under [[reinforcement]]")
            reached = repair.top
    for name in ("min_height", "shorten_to"):
        if (level := getattr(chimney.retrofit, name, None)) is None:
            continue
        wall = [s.z for s in chimney.shell.stations], [float(s.thickness) for s in chimney.shell.stations]
        lowest = max((o.top + BAND * float(np.interp(o.top, *wall)) for o in chimney.openings), default=0.0)
        if level >= height - LEVEL_TOLERANCE:
            yield Problem(f"retrofit.{name}", f"must be below the top of the shell, at {LENGTH.text(height)}")
        elif not chimney.reinforcement:
            yield Problem(f"retrofit.{name}", "needs the shell's own bars, under [[reinforcement]]")
        elif level < lowest - LEVEL_TOLERANCE:
            message = f"must be at least {LENGTH.text(lowest)}, to leave three wall thicknesses above each opening"
            yield Problem(f"retrofit.{name}", message)
