"""FRCM on rectangular beams and solid columns, for which published tests exist.

The method is ACI 549.4R-13 as presented by Martínez Salazar (2016); the guide itself was not read. All values are
SI. `fibre_area` is the fibre's area per unit width [m²/m] of one ply in one direction, and `fabric_modulus` is the
cracked modulus from coupons. `design_strain` is the coupons' mean ultimate strain less one standard deviation;
the functions apply the guide's caps to it.
"""

import math as _math
from dataclasses import dataclass as _dataclass

from stackopt.evaluators._codes import aci318_08 as _aci318
from stackopt.evaluators._codes import aci549_4r_13 as _aci549
from stackopt.evaluators._core.arrays import array as _array

__all__ = ["Confinement", "Flexure", "Shear", "confinement", "flexure", "shear"]


def _require_positive(**inputs: float) -> None:
    for name, value in inputs.items():
        if not 0.0 < value < _math.inf:
            raise ValueError(f"{name} must be above zero; got {value}")


@_dataclass(frozen=True, kw_only=True)
class Flexure:
    """Moments in N·m."""

    neutral_axis: float
    steel_moment: float
    fabric_moment: float
    phi: float
    design_moment: float  # φ Mn: no less than without the fabric, and with Mn at most 1.5 times that

    @property
    def nominal_moment(self) -> float:
        """Before any limit: the value to compare with a test."""
        return self.steel_moment + self.fabric_moment


def flexure(
    *,
    width: float,
    height: float,
    depth: float,
    steel_area: float,
    fc: float,
    fy: float,
    plies: int,
    fibre_area: float,
    fabric_modulus: float,
    design_strain: float,
    ec: float | None = None,
    es: float = 200e9,
    substrate_strain: float = 0.0,
) -> Flexure:
    """Strength of a singly reinforced beam with plies across its whole tension face.

    Args:
        depth: To the tension steel.
        ec: Defaults to 57,000 √f'c in psi.
        substrate_strain: Of the tension face when the plies are applied.
    """
    _require_positive(width=width, height=height, depth=depth, steel_area=steel_area, fc=fc, fy=fy, plies=plies)
    _require_positive(fibre_area=fibre_area, fabric_modulus=fabric_modulus, design_strain=design_strain, es=es)
    if depth >= height:
        raise ValueError(f"depth, {depth} m, must be less than height, {height} m")
    stiffness, limit = plies * fibre_area * fabric_modulus, _aci549.design_strain(design_strain, 0.0)
    modulus = float(_aci318.modulus(fc)) if ec is None else ec
    _require_positive(ec=modulus)
    parts = (steel_area / width, depth, height, stiffness, limit, substrate_strain, fc, modulus, fy, es)
    strip = _aci549.Strip._make(map(_array, parts))
    plied = _aci549.strip_strength(strip)
    bare = _aci549.strip_strength(strip._replace(fabric_stiffness=_array(0.0), fabric_strain=_array(1e3)))
    phi, bare_phi = (_aci549.flexure_phi(state.steel_strain, fy / es) for state in (plied, bare))
    capped = _aci549.limited(plied.steel_moment + plied.fabric_moment, bare.steel_moment)
    if not _math.isfinite(capped[0] + phi[0]):
        raise ValueError("no neutral axis balances this section")
    return Flexure(
        neutral_axis=float(plied.neutral_axis[0]),
        steel_moment=float(plied.steel_moment[0]) * width,
        fabric_moment=float(plied.fabric_moment[0]) * width,
        phi=float(phi[0]),
        design_moment=float(max(phi[0] * capped[0], bare_phi[0] * bare.steel_moment[0])) * width,
    )


@_dataclass(frozen=True, kw_only=True)
class Shear:
    """Forces in N. The first three are nominal, and before any limit."""

    concrete_shear: float
    steel_shear: float
    fabric_shear: float
    design_shear: float  # φ Vn: with Vf at most half of Vc + Vs, and Vs + Vf within ACI 318's cap


def shear(
    *,
    width: float,
    depth: float,
    fc: float,
    plies: int,
    fibre_area: float,
    fabric_modulus: float,
    design_strain: float,
    stirrup_area: float = 0.0,
    fy: float | None = None,
    fabric_depth: float | None = None,
    faces: int = 2,
) -> Shear:
    """Strength of a beam with no axial load, and fibres square to its axis. Vc and Vs are those of ACI 318-08.

    Args:
        width: Of the web.
        depth: To the tension steel.
        stirrup_area: Of all legs, per length of beam [m²/m]. It needs `fy`.
        fabric_depth: The part of `depth` that the plies cover. Defaults to all of it.
        faces: That a crack crosses: 2 for a wrapped beam, 1 for a wall with plies on one side.
    """
    covered = depth if fabric_depth is None else fabric_depth
    _require_positive(width=width, depth=depth, fc=fc, plies=plies, fabric_depth=covered)
    _require_positive(fibre_area=fibre_area, fabric_modulus=fabric_modulus, design_strain=design_strain)
    if covered > depth:
        raise ValueError(f"fabric_depth, {covered} m, must be at most depth, {depth} m")
    if faces not in (1, 2):
        raise ValueError(f"faces must be 1 or 2; got {faces}")
    steel = 0.0
    if stirrup_area:
        _require_positive(stirrup_area=stirrup_area, fy=fy or 0.0)
        steel = stirrup_area * float(_aci318.shear_yield_strength(fy or 0.0)) * depth
    concrete = float(_aci318.concrete_shear_stress(fc)) * width * depth
    fabric = plies * faces * fibre_area * fabric_modulus * float(_aci549.shear_strain(design_strain, 0.0)) * covered
    most = float(_aci318.most_steel_shear_stress(fc)) * width * depth
    added = min(steel + min(fabric, _aci549.MOST_GAIN * (concrete + steel)), most)
    return Shear(
        concrete_shear=concrete,
        steel_shear=steel,
        fabric_shear=fabric,
        design_shear=_aci318.PHI_SHEAR * (concrete + added),
    )


@_dataclass(frozen=True, kw_only=True)
class Confinement:
    """Only `design_load` has the guide's cap on the gain."""

    pressure: float  # fl [Pa]
    shape_factor: float  # ka
    strength: float  # f'cc [Pa]
    ultimate_strain: float  # εccu
    design_load: float  # φ Pn [N] of a short tied column: at most 1.2 times that without the fabric


def confinement(
    *,
    fc: float,
    plies: int,
    fibre_area: float,
    fabric_modulus: float,
    design_strain: float,
    diameter: float | None = None,
    sides: tuple[float, float] | None = None,
    corner_radius: float = 0.0,
    steel_ratio: float = 0.0,
    fy: float | None = None,
    peak_strain: float = 0.002,
) -> Confinement:
    """Confinement of a solid column, given its diameter or its two sides. It does not apply to a hollow shell.

    Args:
        sides: Up to 610 mm, and at most 2 to 1.
        fy: Of the longitudinal bars. Without it they add nothing to the design load.
        peak_strain: Of the unconfined concrete.
    """
    _require_positive(fc=fc, plies=plies, fibre_area=fibre_area, fabric_modulus=fabric_modulus)
    _require_positive(design_strain=design_strain, peak_strain=peak_strain)
    if not 0.0 <= steel_ratio < 0.1:
        raise ValueError(f"steel_ratio must be from 0 to below 0.1; got {steel_ratio}")
    if fy is not None:
        _require_positive(fy=fy)
    ka = kb = 1.0
    if sides is not None and diameter is None:
        b, h = sorted(sides)
        if not (0.0 < h <= min(2.0 * b, 0.610) and 0.0 <= corner_radius <= b / 2.0):
            raise ValueError("the method covers sides up to 610 mm and 2 to 1, with corners that fit them")
        arches = (b / h * (h - 2.0 * corner_radius) ** 2 + h / b * (b - 2.0 * corner_radius) ** 2) / (3.0 * b * h)
        confined = (1.0 - arches - steel_ratio) / (1.0 - steel_ratio)
        ka, kb, diameter = confined * (b / h) ** 2, confined * _math.sqrt(h / b), _math.hypot(b, h)
        area = b * h - (4.0 - _math.pi) * corner_radius**2
    elif diameter is None or sides is not None:
        raise ValueError("give either diameter or sides")
    else:
        area = _math.pi * diameter**2 / 4.0
    _require_positive(diameter=diameter)
    strain = float(_aci549.design_strain(design_strain, 0.0))
    pressure = 2.0 * plies * fibre_area * fabric_modulus * strain / diameter
    ultimate = peak_strain * (1.5 + 12.0 * kb * pressure / fc * (strain / peak_strain) ** 0.45)
    strength = fc + 3.1 * ka * pressure
    bare, wrapped = (float(_aci318.most_axial_load(area, steel_ratio * area, f, fy or 0.0)) for f in (fc, strength))
    return Confinement(
        pressure=pressure,
        shape_factor=ka,
        strength=strength,
        ultimate_strain=min(ultimate, 0.01),
        design_load=min(wrapped, (1.0 + _aci549.MOST_AXIAL_GAIN) * bare),
    )
