"""The wind of ACI 307-08. The figures are from an independent transcription of its formulas, in ft, s and lb."""

from dataclasses import replace

import numpy as np
import pytest
from chain.chimneys import station, tube
from scipy.integrate import quad
from support import document, worst

import stackopt
from stackopt.evaluators._codes.aci307_08 import vortex, wind_speed
from stackopt.evaluators._core.result import result_of
from stackopt.evaluators._core.units import FOOT, KIP, LBF, MPH

HEIGHT, SPEED = 500 * FOOT, np.sqrt(1.15) * 90 * MPH
KIP_FOOT = KIP * FOOT


def with_period(period, **wind):
    """500 ft tall, from 40 ft to 28 ft across, 9,500 lb/ft in its top third, and as stiff as this period needs."""
    wall = (30 - np.sqrt(30**2 - 4 * 9500 / (150 * np.pi))) / 2
    stations = [station(0, 40 * FOOT, 2 * FOOT), station(HEIGHT * 2 / 3, 32 * FOOT, wall * FOOT)]
    shell = {"height": "500 ft", "stations": [*stations, station(HEIGHT, 28 * FOOT, wall * FOOT)]}
    study = tube({"shell": shell, "concrete.unit_weight": "150 pcf", "wind": {"speed": "90 mph", **wind}})
    design, evaluate = study._design, study._structure.evaluate
    modulus = design.concrete.modulus * (evaluate(design).periods[0].item() / period) ** 2
    return result_of(evaluate(replace(design, concrete=replace(design.concrete, modulus=modulus))))


def across_wind(speeds):
    """[kip·ft]."""
    site = {"critical": 82.19 * FOOT, "mean": 136.28 * FOOT, "height": HEIGHT}
    return vortex.base_moment(1, speeds, **site, diameter=30 * FOOT, weight=9500 * LBF / FOOT) / KIP_FOOT


def test_transcription_of_each_formula():
    """Each is quoted to four figures."""
    diameter, critical = 30 * FOOT, vortex.critical_speed(1, 1.6, HEIGHT, 30 * FOOT)
    at_33ft, mean = wind_speed.mean_speed(np.array([33 * FOOT, vortex.critical_height(HEIGHT)]), SPEED)
    assert at_33ft / FOOT == pytest.approx(92.22, abs=0.005)
    assert mean / FOOT == pytest.approx(136.28, abs=0.005)
    assert wind_speed.gust_factor(1.6, at_33ft, HEIGHT) == pytest.approx(0.8345, abs=5e-5)
    assert vortex.strouhal_number(HEIGHT, diameter) == pytest.approx(0.2281, abs=5e-5)
    assert critical / FOOT == pytest.approx(82.19, abs=0.005)
    assert vortex.turbulence_intensity(HEIGHT) == pytest.approx(0.1130, abs=5e-5)
    assert vortex.lift_coefficient(HEIGHT, diameter) == pytest.approx(0.1402, abs=5e-5)
    speeds = np.linspace(0.5, 1.3, 2001) * mean
    moments = across_wind(speeds)
    assert moments.max() == pytest.approx(99550, rel=1e-3)  # the transcription rounds g to 32.2 ft/s²
    assert speeds[moments.argmax()] / FOOT == pytest.approx(93.3, abs=0.1)


def test_transcription_through_the_whole_chain():
    result = with_period(1.6)
    assert result._details["mean along-wind base moment"].value / KIP_FOOT == pytest.approx(53849, rel=1e-3)
    assert result.actions["wind_along"]["moment"][0] / KIP_FOOT == pytest.approx(1.8345 * 53849, rel=1e-3)
    assert result.actions["wind_across"]["moment"][0] / KIP_FOOT == pytest.approx(99550, rel=2e-3)
    shares = np.linspace(0.5, 1.3, 2001)  # of the mean speed; the mean along-wind load goes as its square
    combined = np.hypot(across_wind(shares * 136.28 * FOOT), 53849 * np.minimum(shares, 1.0) ** 2).max()
    assert result.actions["wind_combined"]["moment"][0] / KIP_FOOT == pytest.approx(combined, rel=2e-3)
    assert any("across-wind" in line for line in result.unconfirmed)


def test_along_wind_shear_and_moment_at_every_level():
    """Against quadrature of the mean load and of the gust load, which grows in proportion to the height."""

    def load(z):
        mean = (1.0 if z > 500 - 42 else 0.65) * (40 - 12 * z / 500) * 0.00119 * 0.95 * 92.22**2 * (z / 33) ** 0.308
        return (mean + 3 * z * 0.8345 * 53849e3 / 500**3) / 1e3

    along = with_period(1.6).actions["wind_along"]
    for z, shear, moment in list(zip(along["z"], along["shear"], along["moment"], strict=True))[:-1:5]:
        z /= FOOT
        assert shear / KIP == pytest.approx(quad(load, z, 500, points=[458])[0], rel=2e-3)
        lever = quad(lambda y, z=z: load(y) * (y - z), z, 500, points=[458])[0]
        assert moment / KIP_FOOT == pytest.approx(lever, rel=2e-3)


@pytest.mark.parametrize(
    ("speed_ratio", "margin", "sheds"), [(1.29, 0, True), (1.31, 0, False), (1.42, 0.1, True), (1.44, 0.1, False)]
)
def test_a_mode_counts_if_a_period_near_its_own_is_in_the_window(speed_ratio, margin, sheds):
    """The window ends at a critical speed of 1.3 times the mean speed. Mode 2 is far beyond it."""
    result = with_period(1.6 * 82.19 / (speed_ratio * 136.28), period_margin=margin)
    assert (result.actions["wind_across"]["moment"][0] > 0.0) == sheds


def test_the_second_mode_sheds_when_the_first_is_below_the_window():
    result = with_period(5.0)
    assert result._details["critical speed of mode 1"].value < 0.45 * 136.28 * FOOT
    assert result._details["critical speed of mode 2"].value == pytest.approx(5 * 30 * FOOT / result.periods[1])
    moment = np.array(result.actions["wind_across"]["moment"])
    assert moment[0] > 0.0
    assert (np.diff(moment) > 0.0).any()  # its moment diagram has a node and a second peak


def test_an_identical_neighbour_raises_the_across_wind_moment():
    """At six diameters the factor is 0.26 − 0.09 + 2 − 0.5."""
    alone, paired = with_period(1.6), with_period(1.6, neighbour_spacing="180 ft")
    assert paired.actions["wind_across"]["moment"][0] / alone.actions["wind_across"]["moment"][0] == pytest.approx(1.67)
    assert not worst(with_period(1.6, neighbour_spacing="80 ft"), "wind.neighbour_spacing").passed


def test_ring_bending_at_the_top():
    """1.4 k p r², with the pressure raised by half."""
    pressure = 1.5 * 0.00119 * 0.95 * (92.22 * (500 / 33) ** 0.154) ** 2 * (4 - 0.8 * np.log10(500))
    result = with_period(1.6)
    radius = (28 * FOOT - result._design.shell.stations[-1].thickness) / 2 / FOOT
    for face, k in (("inner", 0.31), ("outer", 0.27)):
        demand = result._curves[f"shell.hoop_{face}"].demand[-1]
        assert demand / LBF == pytest.approx(1.4 * k * pressure * radius**2, rel=1e-3)


def test_the_bare_shell_is_checked_under_wind_before_its_lining_is_built():
    """That stage is the same chimney with no lining and no heat."""
    lining = {"type": "bonded", "thickness": "200 mm", "unit_weight": "20 kN/m^3"}
    common = {"wind": {"speed": "50 m/s"}, "foundation": document()["foundation"]}
    lined = stackopt.check(tube({**common, "lining": lining, "thermal": {"wall_gradient": "30 K"}}))
    bars = [{key: str(bars) for key, bars in vars(row).items() if bars} for row in lined._design.reinforcement]
    bare = stackopt.check(tube({**common, "reinforcement": [row | {"top": row["top"] + " m"} for row in bars]}))
    for name in ("shell.flexure", "foundation.overturning"):
        early = [r.utilisation for r in lined.checks if r.name == name and "before lining" in r.combination]
        assert max(early) == pytest.approx(worst(bare, name).utilisation, rel=1e-6)
