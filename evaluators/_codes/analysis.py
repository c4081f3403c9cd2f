"""The settings of a stack's analysis."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from stackopt.evaluators._codes.aci307_08.detailing import DEFLECTION_RATIO
from stackopt.evaluators._codes.registry import COMBINATION_SETS
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import LENGTH, NUMBER


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """Mesh, modes, second order and deflection limits."""

    stations: Annotated[int, Key("Least number of divisions of the height.", NUMBER, 20, 4000)] = 40
    modes: Annotated[int, Key("Modes in the response-spectrum analysis.", NUMBER, 2, 100)] = 10
    combination: Annotated[Literal["CQC", "SRSS", "ABS-SRSS"], Key("How modes combine, unless the code says.")] = "CQC"
    damping: Annotated[Real, Key("Damping ratio, for the CQC correlation.", NUMBER, 0.005, 0.2)] = 0.05
    load_combinations: Annotated[
        str | None, Key(f"Whose load factors apply: {', '.join(COMBINATION_SETS)}.", absent="each load's own code")
    ] = None
    second_order: Annotated[bool, Key("Add P-Δ moments, and check stability.")] = True
    second_order_stiffness: Annotated[Real, Key("Share of the gross stiffness for P-Δ.", NUMBER, 0.05, 1)] = 0.4
    deflection_ratio: Annotated[Real, Key("Height over the wind deflection allowed.", NUMBER, 50, 5000)] = (
        DEFLECTION_RATIO
    )
    max_seismic_deflection: Annotated[
        Real | None, Key("Limit on the top's deflection in the earthquake.", LENGTH, 0.001, 10)
    ] = None

    @property
    def divisions(self) -> int:
        """Enough for the stations asked for, and for the shape of the highest mode."""
        return max(self.stations, 2 * self.modes + 8)

    def problems(self) -> Iterator[Problem]:
        if self.load_combinations not in (None, *COMBINATION_SETS):
            yield Problem("load_combinations", f"must be one of {', '.join(COMBINATION_SETS)}")
