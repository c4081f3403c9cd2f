"""Conversion factors, and the kinds of quantity that inputs and results carry. Inside, everything is SI."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

GRAVITY = 9.80665
MM = 1e-3
INCH = 0.0254
FOOT = 0.3048
MPH = 0.44704
POUND = 0.45359237
LBF = POUND * GRAVITY
KIP = 1e3 * LBF
PSI = LBF / INCH**2
PSF = LBF / FOOT**2
PCF = LBF / FOOT**3
MPA = 1e6
TONF = 1e3 * GRAVITY
KGF_CM2 = 1e4 * GRAVITY
ZERO_CELSIUS = 273.15
BTU_FILM = 5.678263341  # W/(m²·K) in one Btu/(h·ft²·°F)
KCAL_HOUR = 1.163  # W
YEAR = 365.25 * 86400.0
STEEL_DENSITY = 7850.0

System: TypeAlias = Literal["SI", "US", "MKS"]


class Shown(NamedTuple):
    """A unit that people read: the SI value is `number * factor + offset`."""

    label: str
    factor: float
    offset: float = 0.0


@dataclass(frozen=True, slots=True)
class Unit:
    """A kind of quantity: its SI unit, and how each system of units shows it."""

    name: str
    si: str
    systems: tuple[Shown, Shown, Shown]

    def shown(self, system: System) -> Shown:
        return self.systems[("SI", "US", "MKS").index(system)]

    def convert(self, value: float, system: System) -> float:
        """The SI value as a number in this system's unit."""
        shown = self.shown(system)
        return (value - shown.offset) / shown.factor

    def text(self, value: float | None, system: System = "SI", digits: int = 4) -> str:
        """The SI value for a reader, such as "450 mm"."""
        if value is None or not math.isfinite(value):
            return "unknown"
        number = self.convert(value, system)
        figure = f"{number:.0f}" if 10 ** (digits - 1) <= abs(number) < 1e15 else f"{number:.{digits}g}"
        return f"{figure} {self.shown(system).label}".rstrip()


def unit(name: str, si: str, *systems: tuple[str, float] | Shown) -> Unit:
    """A kind of quantity shown in SI, US and MKS. A system left out shows it as the first does."""
    shown = [Shown(*system) for system in systems] or [Shown(si, 1.0)]
    shown += [shown[0]] * 2
    return Unit(name, si, (shown[0], shown[1], shown[2]))


_CELSIUS = Shown("degC", 1.0, ZERO_CELSIUS)

NUMBER = unit("number", "")
LENGTH = unit("length", "m", ("m", 1.0), ("ft", FOOT))
LEVEL = unit("level", "m", ("m", 1.0), ("ft", FOOT))  # above the top of the footing, or a share of the height
SIZE = unit("length", "m", ("mm", MM), ("in", INCH), ("cm", 0.01))
AREA = unit("area", "m^2", ("m^2", 1.0), ("ft^2", FOOT**2))
VOLUME = unit("volume", "m^3", ("m^3", 1.0), ("yd^3", 27 * FOOT**3))
STEEL_AREA = unit("area", "m^2", ("mm^2", 1e-6), ("in^2", INCH**2), ("cm^2", 1e-4))
STEEL_PER_LENGTH = unit("area per length", "m^2/m", ("mm^2/m", 1e-6), ("in^2/ft", INCH**2 / FOOT), ("cm^2/m", 1e-4))
ANGLE = unit("angle", "rad", ("deg", math.pi / 180))
TIME = unit("time", "s")
AGE = unit("time", "s", ("year", YEAR))
SPEED = unit("speed", "m/s", ("m/s", 1.0), ("ft/s", FOOT))
WIND_SPEED = unit("speed", "m/s", ("m/s", 1.0), ("mph", MPH), ("km/h", 1 / 3.6))
FLOW = unit("volume flow", "m^3/s", ("m^3/s", 1.0), ("ft^3/s", FOOT**3))
MASS = unit("mass", "kg", ("kg", 1.0), ("lb", POUND))
FORCE = unit("force", "N", ("kN", 1e3), ("kip", KIP), ("tf", TONF))
MOMENT = unit("moment", "N*m", ("kN*m", 1e3), ("kip*ft", KIP * FOOT), ("tf*m", TONF))
LINE_FORCE = unit("force per length", "N/m", ("kN/m", 1e3), ("kip/ft", KIP / FOOT), ("tf/m", TONF))
LINE_MOMENT = unit("moment per length", "N*m/m", ("kN*m/m", 1e3), ("kip*ft/ft", KIP), ("tf*m/m", TONF))
STRESS = unit("stress", "Pa", ("MPa", MPA), ("psi", PSI), ("kgf/cm^2", KGF_CM2))
PRESSURE = unit("pressure", "Pa", ("kPa", 1e3), ("psf", PSF), ("tf/m^2", TONF))
UNIT_WEIGHT = unit("unit weight", "N/m^3", ("kN/m^3", 1e3), ("pcf", PCF), ("tf/m^3", TONF))
TEMPERATURE = unit("temperature", "K", _CELSIUS, Shown("degF", 5 / 9, ZERO_CELSIUS - 32 * 5 / 9))
GRADIENT = unit("temperature difference", "K", ("K", 1.0), ("delta_degF", 5 / 9))
CONDUCTIVITY = unit(
    "conductivity", "W/(m*K)", ("W/(m*K)", 1.0), ("Btu*in/(h*ft^2*degF)", BTU_FILM * INCH), ("kcal/(m*h*K)", KCAL_HOUR)
)
FILM = unit(
    "film coefficient", "W/(m^2*K)", ("W/(m^2*K)", 1.0), ("Btu/(h*ft^2*degF)", BTU_FILM), ("kcal/(m^2*h*K)", KCAL_HOUR)
)
PER_LENGTH = unit("price per length", "1/m", ("/ m", 1.0), ("/ ft", 1 / FOOT))
PER_AREA = unit("price per area", "1/m^2", ("/ m^2", 1.0), ("/ ft^2", 1 / FOOT**2))
PER_VOLUME = unit("price per volume", "1/m^3", ("/ m^3", 1.0), ("/ yd^3", 1 / (27 * FOOT**3)))
PER_MASS = unit("price per mass", "1/kg", ("/ kg", 1.0), ("/ lb", 1 / POUND))
PER_GRADE = unit(
    "price per volume and strength", "1/(m^3*Pa)", ("/ (m^3*MPa)", 1 / MPA), ("/ (yd^3*psi)", 1 / (27 * FOOT**3 * PSI))
)
CORROSION_RATE = unit("current density", "A/m^2", ("uA/cm^2", 0.01))
FIBRE_AREA = unit("area per length", "m^2/m", ("mm^2/mm", MM), ("in^2/in", INCH))
