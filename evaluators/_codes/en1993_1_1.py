"""Resistance and stability of steel bars. EN 1993-1-1:2005, 5.5, 6.2, 6.3 and Annex B. Units are SI."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes.steel_sections import RolledSection, Section, Tube, tube_inertia
from stackopt.evaluators._core.arrays import Array, Real, positive
from stackopt.evaluators._core.units import MPA

MODULUS = 210e9
SHEAR_MODULUS = 81e9
LEAST_CRITICAL_FACTOR = 10.0  # αcr, for a first-order analysis
CURVES = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
CHANNEL_TORSION = 0.05  # of the shear strength: above it a channel's warping stresses would be needed

UNCONFIRMED = (
    "EN 1993-1-1: section classes, shear with torsion, torsional buckling, the choice of buckling curves and Cm."
)


class Properties(NamedTuple):
    """What the clauses need of a section in one grade of steel. Each is a number, or an array over bars."""

    area: Real
    inertia_y: Real
    inertia_z: Real
    torsion: Real
    warping: Real
    shear_centre: Real
    depth: Real
    modulus_y: Real  # plastic in classes 1 and 2, elastic in class 3
    modulus_z: Real
    torsion_modulus: Real  # torque over its shear stress
    shear_area_y: Real
    shear_area_z: Real
    section_class: Real  # 2 stands for 1 and 2
    is_tube: Real
    curve_y: Real  # imperfection factors
    curve_z: Real
    curve_lt: Real


def _class(ratio: float, plastic: float, elastic: float) -> float:
    return 2.0 if ratio <= plastic else 3.0 if ratio <= elastic else 4.0


def _tube(tube: Tube, fy: float, cold_formed: bool) -> Properties:
    d, t = tube.diameter, tube.thickness
    inertia, section_class = tube_inertia(d, t), _class(d / t * fy / (235.0 * MPA), 70.0, 90.0)
    modulus = (d**3 - (d - 2.0 * t) ** 3) / 6.0 if section_class < 3.0 else 2.0 * inertia / d
    curve, shear_area = CURVES["c" if cold_formed else "a"], 2.0 * tube.area / np.pi
    return Properties(
        *(tube.area, inertia, inertia, 2.0 * inertia, 0.0, 0.0, d, modulus, modulus, 4.0 * inertia / d),
        *(shear_area, shear_area, section_class, 1.0, curve, curve, 0.0),
    )


def _rolled(s: RolledSection, fy: float) -> Properties:
    """Classed as if web and flanges were wholly in compression."""
    epsilon, outstands = np.sqrt(235.0 * MPA / fy), 1.0 if s.shape == "channel" else 2.0
    web = (s.depth - 2.0 * (s.flange + s.root_radius)) / s.web
    flange = ((s.width - s.web) / outstands - s.root_radius) / s.flange
    section_class = max(_class(web / epsilon, 38.0, 42.0), _class(flange / epsilon, 10.0, 14.0))
    elastic = 2.0 * s.inertia_y / s.depth, outstands * s.inertia_z / s.width
    moduli = (s.plastic_y, s.plastic_z) if section_class < 3.0 else elastic
    flanges, slim = 2.0 * s.width * s.flange, s.depth / s.width
    curves = "ccd" if s.shape == "channel" else ("ab" if slim > 1.2 else "bc") + ("b" if slim > 2.0 else "a")
    return Properties(
        *(s.area, s.inertia_y, s.inertia_z, s.torsion, s.warping, s.shear_centre, s.depth),
        *(*moduli, s.torsion / max(s.web, s.flange)),
        *(flanges, s.area - flanges + (s.web + outstands * s.root_radius) * s.flange, section_class, 0.0),
        *(CURVES[curve] for curve in curves),
    )


@lru_cache(maxsize=4096)
def properties(section: Section, fy: float, *, cold_formed: bool) -> Properties:
    """Tables 5.2, 6.2 and 6.4."""
    return _tube(section, fy, cold_formed) if isinstance(section, Tube) else _rolled(section, fy)


def reduction(slenderness: Real, imperfection: Real) -> Array:
    """χ, expression 6.49."""
    phi = 0.5 * (1.0 + imperfection * (slenderness - 0.2) + slenderness**2)
    return np.minimum(1.0 / (phi + np.sqrt(phi**2 - slenderness**2)), 1.0)


def moment_factor(start: Array, middle: Array, end: Array) -> Array:
    """Cm from the signed moments along a bar. Table B.3, for a uniform load, which is never below a point load's."""
    swap = np.abs(end) > np.abs(start)
    larger, smaller = np.where(swap, end, start), np.where(swap, start, end)
    psi = np.minimum(smaller / np.where(larger == 0.0, 1.0, larger), 0.0)  # only a negative one matters
    by_ends = np.abs(middle) < np.abs(larger)
    share = np.where(by_ends, middle, larger) / np.where(by_ends, larger, np.where(middle == 0.0, 1.0, middle))
    from_ends = np.maximum(np.where(share >= 0.0, 0.2 + 0.8 * share, 0.1 * (1.0 - psi) - 0.8 * share), 0.4)
    return np.where(by_ends, from_ends, 0.95 + 0.05 * share * np.where(share < 0.0, 1.0 + 2.0 * psi, 1.0))


class Effects(NamedTuple):
    """The greatest design effects along a bar, as magnitudes."""

    compression: Array
    axial: Array  # either way
    shear_y: Array
    shear_z: Array
    torque: Array
    moment_y: Array
    moment_z: Array
    cm_y: Array
    cm_z: Array


class Bar:
    """The design resistances of bars whose buckling length is their own length. Class 4 has none."""

    def __init__(self, section: Properties, length: Real, fy: float, partial_factor: float) -> None:
        s, self.section = section, section
        self.strength = np.where(s.section_class < 4.0, fy / partial_factor, np.nan)
        self.axial, self.moment_y, self.moment_z = (part * self.strength for part in (s.area, s.modulus_y, s.modulus_z))
        euler = np.pi**2 * MODULUS / length**2
        critical_y, critical_z = euler * s.inertia_y, euler * s.inertia_z
        self.slenderness_y, self.slenderness_z = np.sqrt(s.area * fy / critical_y), np.sqrt(s.area * fy / critical_z)
        twisting = SHEAR_MODULUS * s.torsion + euler * s.warping
        polar = (s.inertia_y + s.inertia_z) / s.area + s.shear_centre**2
        critical_t, beta = twisting / polar, 1.0 - s.shear_centre**2 / polar
        both = critical_y + critical_t
        coupled = (both - np.sqrt(np.maximum(both**2 - 4.0 * beta * critical_y * critical_t, 0.0))) / (2.0 * beta)
        torsional = np.where(s.shear_centre > 0.0, coupled, critical_t)
        self.buckling_y = reduction(self.slenderness_y, s.curve_y) * self.axial
        self.buckling_z = reduction(np.sqrt(s.area * fy / np.minimum(critical_z, torsional)), s.curve_z) * self.axial
        self.critical_moment = np.sqrt(critical_z * twisting)  # with C1 = 1
        lateral = reduction(np.sqrt(s.modulus_y * fy / self.critical_moment), s.curve_lt)
        self.buckling_moment = np.where(s.is_tube, 1.0, lateral) * self.moment_y

    @property
    def slenderness(self) -> Array:
        return np.maximum(self.slenderness_y, self.slenderness_z)

    def torsion_share(self, effects: Effects) -> Array:
        """The St Venant shear stress over the shear strength."""
        return effects.torque * (np.sqrt(3.0) / (self.section.torsion_modulus * self.strength))

    def shear_share(self, effects: Effects) -> Array:
        """Shear over its resistance as torsion reduces it, 6.2.7. NaN where a channel's warping would count."""
        s, twist = self.section, self.torsion_share(effects)
        left = np.where(s.is_tube, 1.0 - twist, np.sqrt(np.maximum(1.0 - twist / 1.25, 0.0)))
        left = np.where((twist > 1.0) | ((s.shear_centre > 0.0) & (twist > CHANNEL_TORSION)), np.nan, positive(left))
        stress = np.sqrt((effects.shear_y / s.shear_area_y) ** 2 + (effects.shear_z / s.shear_area_z) ** 2)
        return np.maximum(stress * np.sqrt(3.0) / (self.strength * left), twist)

    def resistance(self, effects: Effects) -> Array:
        """Utilisation of the section: the linear sum of 6.2.1(7), with fy reduced by high shear (6.2.8)."""
        shear = self.shear_share(effects)
        direct = effects.axial / self.axial + effects.moment_y / self.moment_y + effects.moment_z / self.moment_z
        return np.maximum(direct + np.maximum(2.0 * shear - 1.0, 0.0) ** 2, shear)

    def interaction(self, effects: Effects) -> tuple[Array, Array, Array, Array]:
        """kyy, kyz, kzy and kzz. Tables B.1 and B.2; open sections are free to twist."""
        tube, elastic = self.section.is_tube > 0.0, self.section.section_class > 2.0
        n_y, n_z = effects.compression / self.buckling_y, effects.compression / self.buckling_z
        y, z = np.minimum(self.slenderness_y, 1.0), np.minimum(self.slenderness_z, 1.0)
        k_yy = effects.cm_y * (1.0 + np.where(elastic, 0.6 * y, y - 0.2) * n_y)
        k_zz = effects.cm_z * (1.0 + np.where(elastic, 0.6 * z, np.where(tube, z - 0.2, 2.0 * z - 0.6)) * n_z)
        twisting = 1.0 - np.where(elastic, 0.05, 0.1) * z * np.minimum(n_z, 1.0) / (effects.cm_y - 0.25)
        k_zy = np.where(tube, np.where(elastic, 0.8, 0.6) * k_yy, twisting)
        return k_yy, np.where(elastic, 1.0, 0.6) * k_zz, k_zy, k_zz

    def stability(self, effects: Effects) -> Array:
        """Utilisation in buckling: the greater of expressions 6.61 and 6.62."""
        k_yy, k_yz, k_zy, k_zz = self.interaction(effects)
        m_y, m_z = effects.moment_y / self.buckling_moment, effects.moment_z / self.moment_z
        about_y = effects.compression / self.buckling_y + k_yy * m_y + k_yz * m_z
        return np.maximum(about_y, effects.compression / self.buckling_z + k_zy * m_y + k_zz * m_z)
