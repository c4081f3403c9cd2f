"""The hand estimates' ranges. Their published values are rows of the validation manual."""

from dataclasses import replace

import pytest

from stackopt.evaluators import estimates
from stackopt.evaluators._core.units import TONF

# Fernández-Dávila's (1989) tapered shaft
TAPERED = estimates.Shaft(
    height=76.2,
    base_diameter=3.66,
    top_diameter=1.6775,
    base_thickness=0.61,
    top_thickness=0.1525,
    modulus=2173706.51 * TONF,
    unit_weight=2.4 * TONF,
)
RING = {"radius": 2.0, "thickness": 0.25, "steel_ratio": 0.01, "fc": 30e6, "fy": 420e6}


def test_the_simplified_static_method_is_near_the_modal_result():
    """Converged, the base takes 44.26 tf and 1,038 tf·m."""
    actions = estimates.simplified_static(TAPERED, soil_period=0.3, scale=1.3 / 3)
    assert (actions["shear"][0] / TONF, actions["moment"][0] / TONF) == pytest.approx((44.26, 1038), rel=0.02)
    assert actions["shear"][-1] == pytest.approx(0.2 * actions["shear"][0])


def test_added_weight_lengthens_the_period_by_its_root():
    lined = replace(TAPERED, added_weight=0.21 * TAPERED.weight)
    for method in ("aci307-79", "cfe-cone", "fernandez-davila", "mitchell"):
        assert estimates.period(lined, method) == pytest.approx(1.1 * estimates.period(TAPERED, method))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: estimates.period(TAPERED, "rayleigh"), "no method"),
        (lambda: estimates.period(TAPERED, "housner-keightley"), "uniform"),
        (lambda: estimates.period(replace(TAPERED, top_thickness=0.1), "fernandez-davila"), "holds from 0.25"),
        (lambda: replace(TAPERED, base_thickness=610.0), "no bore"),
        (lambda: replace(TAPERED, modulus=-1.0), "above zero"),
        (lambda: estimates.rumman_moment(-1e6, **RING), "holds from 0"),
        (lambda: estimates.rumman_moment(1e6, half_angle=20.0, **RING), "half_angle"),
        (lambda: estimates.granados_moment(2e8, **RING), "axial"),
    ],
)
def test_an_estimate_is_refused_outside_its_range(call, words):
    with pytest.raises(ValueError, match=words):
        call()
