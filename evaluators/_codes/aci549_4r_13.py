"""FRCM strengthening: ACI 549.4R-13 as presented by Martínez Salazar (2016). SI. The guide itself was not read."""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._core.arrays import Array, Real, array
from stackopt.evaluators._mechanics.roots import find_roots

GUIDE = "ACI 549.4R-13 as presented by Martínez Salazar (2016)"
MOST_GAIN = 0.5  # in flexure and in shear, over the strength without fabric
MOST_AXIAL_GAIN = 0.2  # from confinement
SERVICE_STEEL_SHARE = 0.80  # of fy
CREEP_SHARE = {"carbon": 0.55, "pbo": 0.30, "aramid": 0.30, "glass": 0.20, "basalt": 0.20}  # of ffd
UNSTRENGTHENED_DEAD = 1.2  # the load that the structure must carry without its fabric
_CRUSHING = 0.003


def design_strain(ultimate: Real, deviation: Real) -> Array:
    """εfd, for flexure and confinement, from the coupons' mean ultimate strain and its standard deviation."""
    return np.minimum(array(ultimate) - deviation, 0.012)


def shear_strain(ultimate: Real, deviation: Real) -> Array:
    """εfv, for shear."""
    return np.minimum(array(ultimate) - deviation, 0.004)


def flexure_phi(steel_strain: Real, yield_strain: Real) -> Array:
    """φ from the strain of the tension steel."""
    return np.clip(0.65 + 0.25 * (array(steel_strain) - yield_strain) / (0.005 - yield_strain), 0.65, 0.90)


def limited(strengthened: Array, bare: Array) -> Array:
    """A strength with fabric: never below that without, which remains once it debonds, nor over 1.5 times it."""
    return np.minimum(np.fmax(strengthened, bare), (1.0 + MOST_GAIN) * bare)


class Strip(NamedTuple):
    """Rectangular sections, per metre of width."""

    steel: Array  # m²/m
    depth: Array
    fabric_depth: Array
    fabric_stiffness: Array  # n Af Ef [N/m]
    fabric_strain: Array  # εfd
    substrate_strain: Array  # εbi, tension positive
    fc: Array
    ec: Array
    fy: Array
    es: Array


class StripStrength(NamedTuple):
    """NaN where no neutral axis balances the section."""

    neutral_axis: Array
    steel_moment: Array  # N·m/m
    fabric_moment: Array
    steel_strain: Array


def _state(c: Array, s: Strip) -> tuple[Array, Array, Array, Array, Array]:
    """Forces of concrete, steel and fabric, the depth to the first, and the steel's strain."""
    crushing = _CRUSHING / c
    curvature = np.minimum(crushing, (s.fabric_strain + s.substrate_strain) / (s.fabric_depth - c))
    strain, peak = curvature * c, 1.7 * s.fc / s.ec
    parabolic = (curvature < crushing) & (strain < 2.0 * peak)  # else Whitney's block
    beta = np.where(parabolic, (4.0 * peak - strain) / (6.0 * peak - 2.0 * strain), aci318_08.beta1(s.fc))
    mean_stress = np.where(parabolic, (3.0 * peak * strain - strain**2) / (3.0 * peak**2), 0.85 * beta)
    steel_strain = curvature * (s.depth - c)
    fabric = s.fabric_stiffness * np.maximum(curvature * (s.fabric_depth - c) - s.substrate_strain, 0.0)
    steel = s.steel * np.clip(s.es * steel_strain, -s.fy, s.fy)
    return mean_stress * s.fc * c, steel, fabric, beta * c / 2.0, steel_strain


def strip_service(s: Strip, moment: Real) -> tuple[Array, Array]:
    """Strains of the steel and the fabric in the cracked elastic strip under a moment [N·m/m], with no εbi."""
    steel, fabric = s.steel * s.es, s.fabric_stiffness
    both = (steel + fabric) / s.ec
    x = np.sqrt(both**2 + 2.0 * (steel * s.depth + fabric * s.fabric_depth) / s.ec) - both
    curvature = moment / (s.ec * x**3 / 3.0 + steel * (s.depth - x) ** 2 + fabric * (s.fabric_depth - x) ** 2)
    return curvature * (s.depth - x), curvature * (s.fabric_depth - x)


def strip_strength(strip: Strip) -> StripStrength:
    """Nominal moment at the first of concrete crushing and the fabric's design strain, before the cap on the gain."""
    s = Strip._make(np.broadcast_arrays(*map(np.atleast_1d, strip)))

    def residual(c: Array, *parts: Array) -> Array:
        section = Strip(*parts)
        concrete, steel, fabric, _, _ = _state(c, section)
        return (concrete - steel - fabric) / (section.fc * section.fabric_depth)

    with np.errstate(all="ignore"):
        # The stress block changes where crushing takes over, so each side of that depth is a bracket of its own.
        balanced = s.fabric_depth * _CRUSHING / (_CRUSHING + s.fabric_strain + s.substrate_strain)
        just_short, just_past = balanced * (1.0 - 1e-9), balanced * (1.0 + 1e-9)
        fabric_governs = residual(just_short, *s) >= 0.0
        low = np.where(fabric_governs, 1e-6 * s.fabric_depth, just_past)
        high = np.where(fabric_governs, just_short, 0.999 * s.fabric_depth)
        f_low = residual(low, *s)
        c = find_roots(residual, (low, high), (f_low, residual(high, *s)), tuple(s), 1e-11)
        c = np.where(~fabric_governs & (f_low > 0.0), just_past, c)
        _, steel, fabric, centre, steel_strain = _state(c, s)
    return StripStrength(c, steel * (s.depth - centre), fabric * (s.fabric_depth - centre), steel_strain)
