"""Sections of a study that more than one kind of structure uses."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.bars import CATALOGUES, Catalogue
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import (
    FORCE,
    LENGTH,
    LEVEL,
    MPA,
    NUMBER,
    PER_AREA,
    PER_GRADE,
    PER_MASS,
    PER_VOLUME,
    STRESS,
)

CONCRETE_STRENGTHS = (10.0 * MPA, 90.0 * MPA)


@dataclass(frozen=True, kw_only=True)
class Rebar:
    """Reinforcing steel, and the rules for sizing it."""

    yield_strength: Annotated[Real, Key("fy.", STRESS, 200 * MPA, 600 * MPA)]
    modulus: Annotated[Real, Key("Es.", STRESS, 170e9, 220e9)] = 200e9
    catalogue: Annotated[Literal["metric", "US"], Key("The bar sizes and spacing steps that sizing uses.")] = "metric"
    max_vertical_ratio: Annotated[Real, Key("Most vertical steel over concrete area.", NUMBER, 0.0025, 0.08)] = 0.04
    zone_height: Annotated[float, Key("Height of each zone of sized bars.", LENGTH, 2, 500, layout=True)] = 10.0

    @property
    def bars(self) -> Catalogue:
        return CATALOGUES[self.catalogue]


@dataclass(frozen=True, kw_only=True)
class Attachment:
    """A platform or any other weight at one level."""

    name: Annotated[str, Key("What it is.")] = ""
    z: Annotated[float, Key("Its level.", LEVEL, 0, 500)]
    weight: Annotated[Real, Key("Its weight.", FORCE, 0, 1e9)]


@dataclass(frozen=True, kw_only=True)
class Prices:
    """Unit prices, placed. The defaults are illustrative, in US dollars."""

    currency: Annotated[str, Key("A label for the prices.")] = "USD"
    shell_concrete: Annotated[Real, Key("Shell and corbels.", PER_VOLUME, 0, 1e9)] = 240.0
    shell_concrete_strength: Annotated[
        Real | None, Key("The grade that shell_concrete buys.", STRESS, *CONCRETE_STRENGTHS, absent="concrete.strength")
    ] = None
    concrete_grade_premium: Annotated[Real, Key("Added for each step of strength.", PER_GRADE, 0, 1e2)] = 3.0 / MPA
    formwork: Annotated[Real, Key("Of each face of the shell.", PER_AREA, 0, 1e9)] = 70.0
    rebar: Annotated[Real, Key("All reinforcing bars.", PER_MASS, 0, 1e7)] = 2.2
    foundation_concrete: Annotated[Real, Key("The footing.", PER_VOLUME, 0, 1e9)] = 190.0
    excavation: Annotated[Real, Key("The footing's plan, down to its underside.", PER_VOLUME, 0, 1e9)] = 15.0
    lining: Annotated[Real, Key("On the lining's mean circle.", PER_AREA, 0, 1e9)] = 160.0

    def problems(self) -> Iterator[Problem]:
        if len(self.currency) > 12:
            yield Problem("currency", "is a short label, such as USD")


@dataclass(frozen=True, kw_only=True)
class Carbon:
    """Embodied carbon in kgCO2e per kg. The defaults are after the ICE database, version 3."""

    concrete_28_mpa: Annotated[Real, Key("Concrete of 28 MPa or less.", NUMBER, 0, 1)] = 0.13
    concrete_42_mpa: Annotated[Real, Key("Concrete of 42 MPa. Other grades follow the line.", NUMBER, 0, 1)] = 0.17
    rebar: Annotated[Real, Key("Reinforcing bars.", NUMBER, 0, 10)] = 1.99

    def concrete(self, strength: Real) -> Real:
        share = np.maximum(strength - 28.0 * MPA, 0.0) / (14.0 * MPA)
        return self.concrete_28_mpa + (self.concrete_42_mpa - self.concrete_28_mpa) * share
