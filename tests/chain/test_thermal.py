"""Temperatures in the wall, against resistances in series."""

import numpy as np
import pytest
from chain.chimneys import tube, zone
from support import worst

import stackopt

BTU = 5.678263  # W/(m²·K) in a Btu/(h·ft²·°F)
GAS = {"gas_temperature": "200 degC", "air_temperature": "-10 degC", "gas_film_coefficient": "30 W/(m^2*K)"}
BRICK = {"thickness": "100 mm", "unit_weight": "19 kN/m^3", "conductivity": "1.1 W/(m*K)"}


def conduction(inner, outer, conductivity):
    """The exact resistance of a hollow cylinder, times π. ACI 307's mean diameter is within 0.2 % of it here."""
    return np.log(outer / inner) / (2 * conductivity)


BEHIND_GAP = 1 / (30 * 3.9) + conduction(3.9, 4.1, 1.1)
INSIDE = {
    "none": ({}, 1 / (30 * 4.4)),
    "bonded": (BRICK, 1 / (30 * 4.2) + conduction(4.2, 4.4, 1.1)),
    "insulated": (
        {**BRICK, "gap": "150 mm", "insulation_conductivity": "0.2 W/(m*K)"},
        BEHIND_GAP + conduction(4.1, 4.4, 0.2),
    ),
    "unventilated-gap": ({**BRICK, "gap": "150 mm"}, BEHIND_GAP + 1 / (392 / 120 * BTU * 4.0)),
    "ventilated-gap": ({**BRICK, "gap": "150 mm"}, BEHIND_GAP / 0.5 + 1 / (392 / 150 * BTU * 4.25)),
}
WALL, OUTSIDE = conduction(4.4, 5.0, 12 * BTU * 0.0254), 1 / (12 * BTU * 5.0)


@pytest.mark.parametrize("kind", INSIDE)
def test_drop_through_the_wall_and_its_hottest_face(kind):
    keys, inside = INSIDE[kind]
    result = stackopt.check(tube({"lining": {"type": kind, **keys}, "thermal": GAS}))
    whole = inside + WALL + OUTSIDE
    inner_face = 30 + 170 * (WALL + OUTSIDE) / whole
    assert result._profiles["wall gradient"].value == pytest.approx(210 * WALL / whole, rel=0.002)
    assert result._profiles["inner face"].value - 273.15 == pytest.approx(inner_face, rel=0.002)
    assert any("95" in warning for warning in result.warnings) == (inner_face > 95)


def test_above_the_last_zone_of_lining_the_shell_is_bare():
    lining = {"type": "bonded", **BRICK, "zones": [{"top": "20 m", "thickness": "100 mm"}]}
    del lining["thickness"]
    result = stackopt.check(tube({"lining": lining, "thermal": GAS}))
    lined, bare = (210 * WALL / (INSIDE[kind][1] + WALL + OUTSIDE) for kind in ("bonded", "none"))
    assert result._profiles["wall gradient"].value[result._z == 20.0] == pytest.approx([lined, bare], rel=0.002)


def test_the_chain_reduces_the_strengths_of_the_bars_as_drawn():
    """By hand, with hoops outside the vertical bars and a factor of 1.2. 1.4D has no temperature."""
    loads = {"wind": {"speed": "40 m/s"}, "thermal": {"wall_gradient": "50 K"}, "shell.cover": "50 mm"}
    result = stackopt.check(tube({**loads, "reinforcement": [zone(vertical_inner="20 mm @ 400 mm")]}))
    strain = 1.17e-5 * 50

    def depth(area, gamma1, gamma2):
        rho_n = area / 300 * 8
        return -rho_n * (gamma1 + 1) + np.sqrt(
            (rho_n * (gamma1 + 1)) ** 2 + 2 * rho_n * (gamma2 + gamma1 * (1 - gamma2))
        )

    c, shown = depth(314.16 / 200, 0.5, 228 / 300), worst(result, "shell.flexure").values
    assert shown["fc"].value == pytest.approx(28e6 - 1.2 * strain * c * 25e9, rel=1e-5)
    assert shown["fy"].value == pytest.approx(420e6 - 0.8 * strain * 200e9 * (0.76 - c - 0.5 * (c - 0.24)), rel=1e-5)
    c, shown = depth(113.1 / 125, 1.0, 244 / 300), worst(result, "shell.hoop_outer").values
    assert shown["fy"].value == pytest.approx(420e6 - 1.2 * strain * 200e9 * (244 / 300 - c), rel=1e-5)
    cold = next(r for r in result.checks if (r.name, r.combination) == ("shell.flexure", "1.4D"))
    assert cold.values["fc"].value == 28e6


def test_heat_that_leaves_no_strength_fails_with_the_reason():
    result = stackopt.check(tube({"wind": {"speed": "40 m/s"}, "thermal": GAS | {"gas_temperature": "900 degC"}}))
    assert not result.passed
    assert result.governing.reason == "thermal stress leaves no strength"
