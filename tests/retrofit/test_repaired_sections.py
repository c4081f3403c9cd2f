"""Sections and members with damage and plies. The figures are those of Martínez Salazar (2016), as recomputed."""

import numpy as np
import pytest

from benchmarks.validation import frcm
from stackopt.evaluators import frcm_members
from stackopt.evaluators._chimney.repaired_hoops import cracking_moment
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._codes.aci549_4r_13 import limited
from stackopt.evaluators._mechanics.ring import nominal_strength, plain_ring, service_plane

PBO = {"fibre_area": 0.0457e-3, "fabric_modulus": 128e9, "design_strain": 0.0163}
BEAM = {"width": 0.152, "height": 0.305, "depth": 0.275, "steel_area": 253.4e-6, "fc": 29.13e6, "fy": 276e6}
TEXTILE = {"fibre_area": 0.05137e-3, "fabric_modulus": 225e9, "design_strain": 0.55 * 3350 / 225000}


@pytest.mark.parametrize(
    "row", [r for t in frcm.tables() for r in t.rows if not r.reason], ids=lambda row: row.quantity
)
def test_published_and_reference_values(row):
    assert row.ours == pytest.approx(row.theirs, rel=row.tolerance)


@pytest.mark.parametrize(("plies", "corrected"), [(1, 32.406), (4, 43.266)])
def test_weaker_slabs_meet_their_corrected_loads(plies, corrected):
    assert frcm.beam_load("slab", "L", plies) == pytest.approx(corrected, rel=0.01)


def test_beam_moments_and_the_cap_on_their_gain():
    one, four = (frcm_members.flexure(**BEAM, ec=25367e6, plies=plies, **PBO) for plies in (1, 4))
    assert (one.steel_moment, one.fabric_moment) == pytest.approx((18.405e3, 3.1284e3), rel=0.01)
    force = 253.4e-6 * 276e6
    bare = force * (0.275 - force / (1.7 * 29.13e6 * 0.152))
    assert four.fabric_moment / bare == pytest.approx(0.66673, rel=0.01)
    assert four.design_moment == pytest.approx(0.9 * 1.5 * bare, rel=1e-6)


def test_slab_phi_follows_the_steel_strain():
    slab = {"width": 0.305, "height": 0.152, "depth": 0.133, "steel_area": 212.6e-6, "fc": 42.4e6, "fy": 413e6}
    result = frcm_members.flexure(
        **slab, ec=30400e6, plies=4, fibre_area=0.0457e-3, fabric_modulus=137e9, design_strain=0.00527
    )
    assert result.phi == pytest.approx(0.85545, rel=0.005)
    assert result.neutral_axis == pytest.approx(25.743e-3, rel=0.03)


@pytest.mark.parametrize(("plies", "corrected"), [(1, 162.52e3), (2, 208.54e3)])
def test_shear_beams_meet_their_corrected_loads(plies, corrected):
    gain = frcm_members.shear(depth=0.272, plies=plies, **{**TEXTILE, "fibre_area": 0.047e-3})
    assert 116.5e3 + 2 * gain == pytest.approx(corrected, rel=0.01)


def test_confined_strain_and_shape_factor():
    peak = 15.24e6 / (4700e6 * 15.24**0.5)  # the source takes f'c / Ec
    cylinder = frcm_members.confinement(fc=15.24e6, plies=2, diameter=0.15, peak_strain=peak, **TEXTILE)
    assert cylinder.ultimate_strain == pytest.approx(0.0058687, rel=0.025)
    prism = frcm_members.confinement(fc=14.25e6, plies=4, sides=(0.25, 0.25), corner_radius=0.015, **TEXTILE)
    assert prism.shape_factor == pytest.approx(0.48373, rel=0.005)


def test_members_refuse_what_the_method_does_not_cover():
    with pytest.raises(ValueError, match="610 mm"):
        frcm_members.confinement(fc=30e6, plies=1, sides=(0.7, 0.7), **TEXTILE)
    with pytest.raises(ValueError, match="fc must be above zero"):
        frcm_members.flexure(**{**BEAM, "fc": -30e6}, plies=1, **PBO)


def test_cracking_moment_of_half_the_wall_at_34_m():
    assert cracking_moment(26.09e6, 0.1778 / 2) == pytest.approx(0.46888 * 8896.44, rel=0.005)


def test_uncracked_service_section_follows_beam_theory():
    ring = plain_ring(*map(np.array, (3.0, 0.3, 0.01, 30e6, 420e6, 200e9)))
    area, ec = 2 * np.pi * 3.0 * 0.3, 25e9
    strain, curvature = service_plane(ring, np.array(ec), np.array([20e6]), np.array([5e6]))
    assert strain == pytest.approx(20e6 / (area * (ec + 0.01 * 200e9)))
    assert curvature == pytest.approx(5e6 / (area / 2 * (ec * (9.0 + 0.3**2 / 4) + 0.01 * 200e9 * 9.0)))


def random_rings(seed, thin=False):
    random, n = np.random.default_rng(seed), 300
    r, fc = random.uniform(1.5, 8, n), random.uniform(18e6, 45e6, n)
    t = r * random.uniform(0.02, 0.1 if thin else 0.2, n)
    parts = (r, t, random.uniform(0.0025, 0.03, n), fc, random.uniform(200e6, 500e6, n), np.full(n, 200e9))
    return parts, 2 * np.pi * r * t * fc * random.uniform(0, 0.15, n), random


def test_more_damage_never_raises_the_strength():
    parts, axial, random = random_rings(1)
    ring, moments = plain_ring(*parts), []
    sound, steel = np.ones((2, axial.size))
    for step in range(7):
        damaged = ring._replace(outer=ring.inner + sound * parts[1], steel_area=ring.steel_area * steel)
        moments.append(nominal_strength(damaged, axial).moment)
        (sound if step % 2 else steel)[:] *= random.uniform(0.75, 0.98, axial.size)
    assert np.isfinite(moments).all()
    assert (np.diff(moments, axis=0) < 0).all()


def test_another_ply_never_lowers_the_strength():
    parts, axial, random = random_rings(2)
    ring = plain_ring(*parts)
    stiffness, limit = random.uniform(1e5, 7e6, axial.size), random.uniform(0.004, 0.012, axial.size)
    moments = [bare := nominal_strength(ring, axial).moment]
    for plies in range(1, 7):
        wrapped = ring._replace(fabric_stiffness=plies * stiffness, fabric_limit=limit)
        moments.append(limited(nominal_strength(wrapped, axial).moment, bare))
    assert (np.diff(moments, axis=0) >= 0).all()
    assert (moments[-1] > 1.05 * bare).any()


def test_a_sound_thin_ring_agrees_with_the_closed_form():
    parts, axial, _ = random_rings(3, thin=True)
    by_strain = nominal_strength(plain_ring(*parts), axial).moment
    assert by_strain == pytest.approx(nominal_moment(axial, *parts).moment, rel=0.03)
