"""Steel sections: tubes from their two sizes, and rolled sections from a table. y is the major axis."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Literal

import numpy as np

from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.inputs import Key, Problem
from stackopt.evaluators._core.units import INCH, MM, SIZE, STEEL_AREA, unit

SECTION_MODULUS = unit("section modulus", "m^3", ("cm^3", 1e-6), ("in^3", INCH**3))
SECOND_MOMENT = unit("second moment of area", "m^4", ("cm^4", 1e-8), ("in^4", INCH**4))
WARPING = unit("warping constant", "m^6", ("cm^6", 1e-12), ("in^6", INCH**6))

UNCONFIRMED = "The torsion and warping constants and the shear centres of the built-in IPE and UPN sections."
_TUBE = re.compile(r"CHS (\d{1,4}(?:\.\d{1,3})?)x(\d{1,2}(?:\.\d{1,3})?)")


def tube_area(diameter: Real, thickness: Real) -> Real:
    return np.pi * thickness * (diameter - thickness)


def tube_inertia(diameter: Real, thickness: Real) -> Real:
    return np.pi * (diameter**4 - (diameter - 2.0 * thickness) ** 4) / 64.0


@dataclass(frozen=True, kw_only=True)
class RolledSection:
    """An I section or a channel, as its maker's table gives it."""

    name: Annotated[str, Key("What the study calls it.")]
    shape: Annotated[Literal["I", "channel"], Key("A doubly symmetric I, or a channel.")]
    depth: Annotated[float, Key("h.", SIZE, 0.03, 1.2)]
    width: Annotated[float, Key("b.", SIZE, 0.015, 0.5)]
    web: Annotated[float, Key("tw.", SIZE, 0.002, 0.04)]
    flange: Annotated[float, Key("tf.", SIZE, 0.002, 0.04)]
    root_radius: Annotated[float, Key("r.", SIZE, 0, 0.04)] = 0.0
    area: Annotated[float, Key("A.", STEEL_AREA, 1e-4, 0.1)]
    inertia_y: Annotated[float, Key("Iy, about the major axis.", SECOND_MOMENT, 1e-9, 0.02)]
    inertia_z: Annotated[float, Key("Iz.", SECOND_MOMENT, 1e-10, 0.002)]
    plastic_y: Annotated[float, Key("Wpl,y.", SECTION_MODULUS, 1e-7, 0.04)]
    plastic_z: Annotated[float, Key("Wpl,z.", SECTION_MODULUS, 1e-7, 0.01)]
    torsion: Annotated[float, Key("It.", SECOND_MOMENT, 1e-10, 1e-4)]
    warping: Annotated[float, Key("Iw.", WARPING, 0, 1e-3)]
    shear_centre: Annotated[float, Key("Of a channel: from its centroid.", SIZE, 0, 0.5)] = 0.0

    def problems(self) -> Iterator[Problem]:
        """A slip of units or columns shows against the properties of the three plates."""
        h, b, tw, tf = self.depth, self.width, self.web, self.flange
        if _TUBE.fullmatch(self.name) or self.name in ROLLED or not self.name.strip():
            yield Problem("name", "must differ from the names of the built-in sections, and not be empty")
        if (self.shape == "channel") != (self.shear_centre > 0.0):
            yield Problem("shear_centre", "is needed for a channel, and only for a channel")
        if h <= 2.0 * (tf + self.root_radius) or b <= tw + 2.0 * self.root_radius:
            yield Problem("depth", "with the width, leaves no room for the web, the flanges and their roots")
            return
        clear, channel = h - 2.0 * tf, self.shape == "channel"
        area = 2.0 * b * tf + clear * tw
        offset = channel * b * tf * (b - tw) / area  # of the centroid from the middle of the web
        minor = tf * b**3 / 6.0 + clear * tw * offset**2 + channel * 2.0 * b * tf * ((b - tw) / 2.0 - offset) ** 2
        plates = {
            "area": (area, 1.2),
            "inertia_y": ((b * h**3 - (b - tw) * clear**3) / 12.0, 1.2),
            "inertia_z": (minor, 1.5),
            "plastic_y": (b * tf * (h - tf) + tw * clear**2 / 4.0, 1.2),
            "plastic_z": (tf * b**2 / 2.0, 2.0 if channel else 1.5),
            "torsion": ((2.0 * b * tf**3 + clear * tw**3) / 3.0, 2.5),
        }
        for key, (expected, margin) in plates.items():
            if not 1.0 / margin <= getattr(self, key) / expected <= margin:
                times = getattr(self, key) / expected
                yield Problem(key, f"is {times:.3g} times what the depth, width, web and flange give; check its unit")
        if self.warping > 1.3 * self.inertia_z * (h - tf) ** 2 / 4.0:
            yield Problem("warping", "is more than Iz (h − tf)² / 4 allows; check its unit")


@dataclass(frozen=True)
class Tube:
    """A circular hollow section."""

    name: str
    diameter: float
    thickness: float

    @property
    def area(self) -> float:
        return math.pi * self.thickness * (self.diameter - self.thickness)


Section = Tube | RolledSection

# h, b, tw, tf, r and the shear centre in mm; A, Iy, Iz, Wpl,y, Wpl,z, It and Iw in powers of cm
_TABLE = {
    "IPE 80": (80, 46, 3.8, 5.2, 5, 0, 7.64, 80.1, 8.49, 23.2, 5.82, 0.70, 118),
    "IPE 100": (100, 55, 4.1, 5.7, 7, 0, 10.3, 171, 15.9, 39.4, 9.15, 1.20, 350),
    "IPE 120": (120, 64, 4.4, 6.3, 7, 0, 13.2, 318, 27.7, 60.7, 13.6, 1.74, 890),
    "IPE 140": (140, 73, 4.7, 6.9, 7, 0, 16.4, 541, 44.9, 88.3, 19.2, 2.45, 1980),
    "IPE 160": (160, 82, 5.0, 7.4, 9, 0, 20.1, 869, 68.3, 124, 26.1, 3.60, 3960),
    "IPE 180": (180, 91, 5.3, 8.0, 9, 0, 23.9, 1317, 101, 166, 34.6, 4.79, 7430),
    "IPE 200": (200, 100, 5.6, 8.5, 12, 0, 28.5, 1943, 142, 221, 44.6, 6.98, 12990),
    "UPN 80": (80, 45, 6.0, 8.0, 8, 26.7, 11.0, 106, 19.4, 31.8, 12.1, 2.16, 168),
    "UPN 100": (100, 50, 6.0, 8.5, 8.5, 29.3, 13.5, 206, 29.3, 49.0, 16.2, 2.81, 410),
    "UPN 120": (120, 55, 7.0, 9.0, 9, 30.3, 17.0, 364, 43.2, 72.6, 21.2, 4.15, 900),
    "UPN 140": (140, 60, 7.0, 10.0, 10, 33.7, 20.4, 605, 62.7, 103, 28.3, 5.68, 1800),
    "UPN 160": (160, 65, 7.5, 10.5, 10.5, 35.6, 24.0, 925, 85.3, 138, 35.2, 7.39, 3260),
    "UPN 180": (180, 70, 8.0, 11.0, 11, 37.5, 28.0, 1350, 114, 179, 42.9, 9.55, 5570),
    "UPN 200": (200, 75, 8.5, 11.5, 11.5, 39.4, 32.2, 1910, 148, 228, 51.8, 11.9, 9070),
}
_COLUMNS = {
    **dict.fromkeys(("depth", "width", "web", "flange", "root_radius", "shear_centre"), MM),
    **{"area": 1e-4, "inertia_y": 1e-8, "inertia_z": 1e-8, "plastic_y": 1e-6, "plastic_z": 1e-6},
    **{"torsion": 1e-8, "warping": 1e-12},
}
ROLLED = {
    name: RolledSection(
        name=name,
        shape="I" if name.startswith("IPE") else "channel",
        **{column: number * factor for (column, factor), number in zip(_COLUMNS.items(), row, strict=True)},
    )
    for name, row in _TABLE.items()
}
_TUBE_WALLS = {
    33.7: (2.6, 3.2),
    42.4: (2.6, 3.2),
    48.3: (2.6, 3.2),
    60.3: (2.6, 3.2, 4),
    76.1: (2.6, 3.2, 4),
    88.9: (3.2, 4, 5),
    101.6: (3.2, 4, 5),
    114.3: (3.2, 4, 5, 6.3),
    139.7: (4, 5, 6.3, 8),
    168.3: (4, 5, 6.3, 8),
    193.7: (5, 6.3, 8),
    219.1: (5, 6.3, 8, 10),
    273: (6.3, 8, 10),
    323.9: (8, 10, 12.5),
}
CATALOGUE = (*(f"CHS {d:g}x{t:g}" for d, walls in _TUBE_WALLS.items() for t in walls), *ROLLED)


@lru_cache(maxsize=4096)
def find_section(name: str, own: tuple[RolledSection, ...] = ()) -> Section:
    """The section of this name: one of a study's own, a built-in one, or any tube, such as "CHS 76.1x3.2" in mm."""
    if known := {**ROLLED, **{section.name: section for section in own}}.get(name):
        return known
    if not (match := _TUBE.fullmatch(name)):
        raise ValueError(
            f'"{name}" is not a section. Write a tube in mm as "CHS 76.1x3.2", name one of [[sections]], '
            f"or use {', '.join(ROLLED)}"
        )
    diameter, thickness = float(match[1]) * MM, float(match[2]) * MM
    if not 1.0 * MM <= thickness <= min(diameter / 3.0, 40.0 * MM):
        raise ValueError(f'"{name}" needs a wall of 1 to 40 mm, and at most a third of its diameter')
    return Tube(name, diameter, thickness)
