"""A flare tower as a study describes it. Values are SI, and levels run up from the feet.

One face is parallel to x, on the +y side, and the third leg points to −y.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Annotated, Literal

from stackopt.evaluators._codes import cte
from stackopt.evaluators._codes.en1993_1_6 import Fabrication
from stackopt.evaluators._codes.en1993_1_9 import DETAIL_CATEGORY
from stackopt.evaluators._codes.steel_sections import CATALOGUE, RolledSection, find_section
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Key, Problem
from stackopt.evaluators._core.sections import Attachment
from stackopt.evaluators._core.units import (
    FORCE,
    LENGTH,
    LEVEL,
    LINE_FORCE,
    MOMENT,
    MPA,
    NUMBER,
    PRESSURE,
    SIZE,
    STRESS,
)
from stackopt.evaluators._flare.wind_model import TOWER_WINDS, GivenWind, SiteWind
from stackopt.evaluators._steel_stack.model import SteelCarbon, SteelPrices

KINDS = ("leg", "diagonal", "ring", "spoke")
FAMILIES = ("leg", "diagonal", "ring", "platform_beam", "spoke")  # of bars that can share a section
_SHORTEST_PANEL = 0.5  # m

_section = partial(Key, layout=True)  # every design is a frame of its own, so a batch holds only equal ones


@dataclass(frozen=True, kw_only=True)
class Panel:
    """One storey: three legs, crossed diagonals in each face, and a ring at its top. Sections left out are sized."""

    top: Annotated[float, Key("It starts at the top of the panel below.", LEVEL, 0, 200)]
    leg: Annotated[str, Key('A section: "CHS 76.1x3.2", "IPE 100", "UPN 120" or one of [[sections]].')] = ""
    diagonal: Annotated[str, Key("Likewise.")] = ""
    ring: Annotated[str, Key("Likewise. Under a platform, it carries the floor.")] = ""
    spoke: Annotated[str, Key("Likewise, for a panel that ties the riser.")] = ""
    platform: Annotated[bool, Key("A floor fills the ring.")] = False
    ties_riser: Annotated[bool, Key("Three spokes join the riser rigidly to the legs.")] = False
    ladder: Annotated[float, Key("Weight at the middle of the ring bar that is parallel to x.", FORCE, 0, 1e5)] = 0.0

    def family(self, kind: str) -> str:
        return "platform_beam" if kind == "ring" and self.platform else kind

    @property
    def kinds(self) -> tuple[str, ...]:
        return KINDS if self.ties_riser else KINDS[:-1]

    def problems(self) -> Iterator[Problem]:
        if self.spoke and not self.ties_riser:
            yield Problem("spoke", "is given, but the panel does not say ties_riser = true")


@dataclass(frozen=True, kw_only=True)
class Tower:
    """Three straight legs on an equilateral triangle."""

    base_side: Annotated[float, Key("Of the triangle, at the feet.", LENGTH, 0.8, 40, layout=True)]
    top_side: Annotated[float, Key("At the top of the last panel.", LENGTH, 0.8, 40, layout=True)]
    panels: Annotated[tuple[Panel, ...], Key("From base to top.", most=20)]

    @property
    def height(self) -> float:
        return self.panels[-1].top

    def side(self, z: float) -> float:
        return self.base_side + (self.top_side - self.base_side) * z / self.height

    @property
    def apex(self) -> float:
        """The level at which the legs would meet."""
        taper = self.base_side - self.top_side
        return self.height * self.base_side / taper if taper > 0.0 else math.inf

    def problems(self) -> Iterator[Problem]:
        reached = 0.0
        for row, panel in enumerate(self.panels, 1):
            if panel.top < reached + _SHORTEST_PANEL:
                yield Problem(f"panels[{row}].top", f"must be at least 0.5 m above {LENGTH.text(reached)}")
            reached = panel.top
        if not any(panel.ties_riser for panel in self.panels):
            yield Problem("panels", "must hold the riser: at least one needs ties_riser = true")


@dataclass(frozen=True, kw_only=True)
class Riser:
    """The flare pipe, on the tower's axis. Its foot is pinned, and held against twist."""

    height: Annotated[float, Key("To the burner.", LENGTH, 3, 200)]
    diameter: Annotated[float, Key("Outside.", SIZE, 0.1, 3)]
    thickness: Annotated[float, Key("As built.", SIZE, 0.002, 0.04, layout=True)]
    corrosion_allowance: Annotated[float, Key("Checks hold with and without this loss.", SIZE, 0, 0.01)] = 0.0
    yield_strength: Annotated[
        float | None, Key("fy at the wall's temperature.", STRESS, 40 * MPA, 500 * MPA, absent="that of [steel]")
    ] = None
    fabrication: Annotated[Fabrication, Key("Tolerance class of EN 1993-1-6; A is the best.")] = "C"
    detail_category: Annotated[float | None, DETAIL_CATEGORY] = None

    def problems(self) -> Iterator[Problem]:
        if self.thickness <= self.corrosion_allowance:
            yield Problem("thickness", "is no more than the corrosion allowance")


@dataclass(frozen=True, kw_only=True)
class Steel:
    """The bars' steel, and the sections that sizing may use."""

    yield_strength: Annotated[float, Key("fy.", STRESS, 200 * MPA, 460 * MPA)]
    tubes: Annotated[Literal["hot-finished", "cold-formed"], Key("Picks their buckling curve.")] = "cold-formed"
    partial_factor: Annotated[float, Key("γM0 and γM1.", NUMBER, 1, 1.5)] = cte.PARTIAL_FACTOR
    catalogue: Annotated[
        tuple[str, ...] | None, Key("Names of sections.", absent="the built-in sections, and those of [[sections]]")
    ] = None
    sizing: Annotated[Literal["by-panel", "by-group"], Key("by-group gives all panels the same sections.")] = "by-panel"

    def problems(self) -> Iterator[Problem]:
        if self.catalogue == ():
            yield Problem("catalogue", "is empty; leave it out to use the built-in sections")


@dataclass(frozen=True, kw_only=True)
class Platforms:
    """Characteristic loads on every platform."""

    floor: Annotated[float, Key("Weight of the grating.", PRESSURE, 0, 1e4)] = 300.0
    handrail: Annotated[float, Key("Weight along each edge.", LINE_FORCE, 0, 5e3)] = 200.0
    imposed: Annotated[float, Key("People and tools.", PRESSURE, 0, 2e4)] = 2000.0
    imposed_combination: Annotated[float, Key("Its ψ0. With 0 it meets no other variable load.", NUMBER, 0, 1)] = 0.7
    snow: Annotated[float, Key("On the floor.", PRESSURE, 0, 1e4)] = 0.0


@dataclass(frozen=True, kw_only=True)
class Operating:
    """A pipe's reaction on the axis of the riser. All act together."""

    z: Annotated[float, Key("Its level.", LEVEL, 0, 200)]
    force: Annotated[tuple[float, ...], Key("Along x, y and z, which is up.", FORCE, -1e6, 1e6)] = (0.0,) * 3
    moment: Annotated[tuple[float, ...], Key("About x, y and z.", MOMENT, -1e7, 1e7)] = (0.0,) * 3

    def problems(self) -> Iterator[Problem]:
        for name in ("force", "moment"):
            if len(getattr(self, name)) != 3:
                yield Problem(name, "takes three values: x, y and z")


@dataclass(frozen=True, kw_only=True)
class Supports:
    """Design resistances of the anchorage and footing of one leg."""

    uplift: Annotated[float, Key("Upward.", FORCE, 1e2, 1e8)]
    compression: Annotated[float, Key("Downward.", FORCE, 1e2, 1e8)]
    shear: Annotated[float, Key("Sideways.", FORCE, 1e2, 1e8)]


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The defaults are those of Spain's CTE."""

    leg_slenderness: Annotated[float, Key("Cap on λ̄ of the legs.", NUMBER, 0.5, 5)] = cte.LEG_SLENDERNESS
    bracing_slenderness: Annotated[float, Key("Cap on λ̄ of all other bars.", NUMBER, 0.5, 5)] = cte.BRACING_SLENDERNESS
    sag_ratio: Annotated[float, Key("Span over the deflection of a level bar.", NUMBER, 100, 2000)] = cte.SAG_RATIO
    sway_ratio: Annotated[float, Key("Height over the sway of the top.", NUMBER, 50, 2000)] = cte.SWAY_RATIO
    drift_ratio: Annotated[float, Key("A panel's height over its own sway.", NUMBER, 50, 2000)] = cte.DRIFT_RATIO


@dataclass(frozen=True, kw_only=True)
class FlareTower:
    """A steel riser in a triangular lattice tower."""

    riser: Annotated[Riser, _section("The flare pipe.")]
    tower: Annotated[Tower, _section("The lattice.")]
    steel: Annotated[Steel, _section("The bars' steel.")]
    sections: Annotated[tuple[RolledSection, ...], _section("Your own I sections and channels.")] = ()
    platforms: Annotated[Platforms, _section("Loads on the platforms.")] = field(default_factory=Platforms)
    attachments: Annotated[
        tuple[Attachment, ...], _section("Burner, seals and other weights on the riser.", most=20)
    ] = ()
    operating: Annotated[tuple[Operating, ...], _section("Loads from pipes.", most=20)] = ()
    wind: Annotated[SiteWind | GivenWind | None, _section("The wind.", options=TOWER_WINDS)] = None
    supports: Annotated[Supports | None, _section("What the feet can take.")] = None
    limits: Annotated[Limits, _section("Slenderness, deflection and sway.")] = field(default_factory=Limits)
    prices: Annotated[SteelPrices, _section("Unit prices.")] = field(default_factory=SteelPrices)
    carbon: Annotated[SteelCarbon, _section("Embodied carbon.")] = field(default_factory=SteelCarbon)
    resized: tuple[str, ...] = ()  # families that a search sizes anew, though the study gives their sections

    @property
    def catalogue(self) -> tuple[str, ...]:
        return self.steel.catalogue or (*CATALOGUE, *(section.name for section in self.sections))

    @property
    def groups(self) -> list[tuple[int, str]]:
        """The panel and the kind of each set of bars that has one section."""
        return [(number, kind) for number, panel in enumerate(self.tower.panels) for kind in panel.kinds]

    @property
    def given_sections(self) -> tuple[str, ...]:
        """Of each group; empty where it is to be sized."""
        panels = self.tower.panels
        return tuple("" if panels[n].family(k) in self.resized else getattr(panels[n], k) for n, k in self.groups)


def tower_problems(flare: FlareTower) -> Iterator[Problem]:
    """Conflicts between the sections of a lone design."""
    tower, height = flare.tower, flare.riser.height
    levels = {
        "tower.panels": [(f"[{len(tower.panels)}].top", tower.height)],
        "attachments": [(f"[{row}].z", item.z) for row, item in enumerate(flare.attachments, 1)],
        "operating": [(f"[{row}].z", item.z) for row, item in enumerate(flare.operating, 1)],
        "wind.exposed": [
            (f"[{row}].z", item.z) for row, item in enumerate(flare.wind.exposed if flare.wind else (), 1)
        ],
    }
    for section, rows in levels.items():
        for key, level in rows:
            if level > height + LEVEL_TOLERANCE:
                yield Problem(section + key, f"is above the riser, which is {LENGTH.text(height)} high")
    for key in ("base_side", "top_side"):
        if getattr(tower, key) <= 3.0**0.5 * flare.riser.diameter:
            yield Problem(f"tower.{key}", "leaves no room for the riser inside the tower")
    own = [section.name for section in flare.sections]
    for row, name in enumerate(own, 1):
        if name in own[: row - 1]:
            yield Problem(f"sections[{row}].name", "is the name of an earlier section")
    named = [(f"tower.panels[{n + 1}].{k}", name) for n, k in flare.groups if (name := getattr(tower.panels[n], k))]
    named += [(f"steel.catalogue[{row}]", name) for row, name in enumerate(flare.steel.catalogue or (), 1)]
    for key, name in named:
        try:
            find_section(name, flare.sections)
        except ValueError as error:
            yield Problem(key, str(error))
