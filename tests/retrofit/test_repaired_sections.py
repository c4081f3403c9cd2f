"""Sections and members with damage and plies. The figures are those of Martínez Salazar (2016), as recomputed."""

import numpy as np
import pytest

from benchmarks.validation import frcm, frcm_chimney
from stackopt.evaluators import frcm_members
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._codes.aci549_4r_13 import limited
from stackopt.evaluators._mechanics.ring import nominal_strength, plain_ring, service_plane

PBO = {"fibre_area": 0.0457e-3, "fabric_modulus": 128e9, "design_strain": 0.0163}
BEAM = {"width": 0.152, "height": 0.305, "depth": 0.275, "steel_area": 253.4e-6, "fc": 29.13e6, "fy": 276e6}
TEXTILE = {"fibre_area": 0.05137e-3, "fabric_modulus": 225e9, "design_strain": 0.55 * 3350 / 225000}
SHEAR_BEAM = {"width": 0.15, "depth": 0.272, "fc": 30.5e6, **TEXTILE, "fibre_area": 0.047e-3}
PRISM = {"sides": (0.25, 0.25), "corner_radius": 0.015}


@pytest.mark.parametrize("chapter", [frcm, frcm_chimney])
def test_published_and_reference_values(chapter):
    """A row with a reason is the source's own mistake or method, and is met again in its corrected form."""
    rows = [row for table in chapter.tables() for row in table.rows if not row.reason]
    assert [(row.quantity, row.theirs, row.ours) for row in rows if not row.agrees] == []


def test_the_damaged_section_at_46_m_meets_its_corrected_strength():
    (row,) = (row for row in frcm.tables()[1].rows if row.quantity.startswith("φMn at 46 m"))
    assert row.ours == pytest.approx(1807.0, rel=0.01)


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
    assert (result.steel_moment, result.fabric_moment) == pytest.approx((10.893e3, 5.7578e3), rel=0.01)
    assert result.phi == pytest.approx(0.85545, rel=0.005)
    assert result.neutral_axis == pytest.approx(25.743e-3, rel=0.03)


@pytest.mark.parametrize(("plies", "corrected"), [(1, 162.52e3), (2, 208.54e3)])
def test_shear_beams_meet_their_corrected_loads(plies, corrected):
    gain = frcm_members.shear(**SHEAR_BEAM, plies=plies).fabric_shear
    assert 116.5e3 + 2 * gain == pytest.approx(corrected, rel=0.01)


def test_design_shear_keeps_to_both_caps():
    """ACI 318's 2 √f'c and 8 √f'c in psi are 0.166 and 0.664 √f'c in MPa."""
    root = 30.5**0.5 * 1e6 * 0.15 * 0.272
    light, heavy = (frcm_members.shear(**SHEAR_BEAM, plies=4, stirrup_area=av, fy=275e6) for av in (2e-4, 3e-3))
    assert light.design_shear == pytest.approx(0.75 * 1.5 * (0.166 * root + 2e-4 * 275e6 * 0.272), rel=1e-3)
    assert heavy.design_shear == pytest.approx(0.75 * (0.166 + 0.664) * root, rel=1e-3)


@pytest.mark.parametrize(
    ("fc", "plies", "shape", "strength", "strain"),
    [
        (15.24e6, 2, {"diameter": 0.15}, 23.064e6, 0.0058687),
        (15.24e6, 3, {"diameter": 0.15}, 26.977e6, 0.00818),
        (14.25e6, 2, PRISM, 15.856e6, 0.0022008),
        (14.25e6, 4, PRISM, 17.462e6, 0.0031969),
    ],
)
def test_confined_strength_and_strain(fc, plies, shape, strength, strain):
    peak = (fc / 1e6) ** 0.5 / 4700  # the source takes f'c / Ec
    confined = frcm_members.confinement(fc=fc, plies=plies, peak_strain=peak, **shape, **TEXTILE)
    assert confined.strength == pytest.approx(strength, rel=0.005)
    assert confined.ultimate_strain == pytest.approx(strain, rel=0.025)
    assert confined.shape_factor == pytest.approx(0.48373 if shape is PRISM else 1.0, rel=0.005)


def test_a_confined_column_gains_at_most_a_fifth():
    prism = frcm_members.confinement(fc=14.25e6, plies=2, **PRISM, **TEXTILE)
    assert prism.design_load == pytest.approx(0.8 * 0.65 * 13.477e6 * (0.25**2 - 0.858 * 0.015**2), rel=0.005)
    round_ = frcm_members.confinement(fc=15.24e6, plies=3, diameter=0.15, steel_ratio=0.01, fy=420e6, **TEXTILE)
    bare = 0.8 * 0.65 * (0.85 * 15.24e6 * 0.99 + 4.2e6) * np.pi * 0.15**2 / 4
    assert round_.design_load == pytest.approx(1.2 * bare)


@pytest.mark.parametrize(("plies", "product", "pressure"), [(1, frcm.CARBON, 320.15), (4, frcm.PBO_BEAMS, 73696.0)])
def test_even_a_solid_column_as_wide_as_ventanas_is_hardly_confined(plies, product, pressure):
    fabric = dict(zip(PBO, product, strict=True))
    assert frcm_members.confinement(fc=31e6, plies=plies, diameter=7.62, **fabric).pressure == pytest.approx(
        pressure, rel=0.01
    )


def test_members_refuse_what_the_method_does_not_cover():
    with pytest.raises(ValueError, match="610 mm"):
        frcm_members.confinement(fc=30e6, plies=1, sides=(0.7, 0.7), **TEXTILE)
    with pytest.raises(ValueError, match="fc must be above zero"):
        frcm_members.flexure(**{**BEAM, "fc": -30e6}, plies=1, **PBO)
    with pytest.raises(ValueError, match="fy must be above zero"):
        frcm_members.shear(**SHEAR_BEAM, plies=1, stirrup_area=2e-4)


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
