"""What every result shows: equilibrium, defaults, what was not checked, quantities, and no trace of the units."""

import numpy as np
import pytest
from chain.chimneys import opening, tube, zone
from support import example, worst

import stackopt
from stackopt.evaluators._core.checks import ratio


@pytest.fixture(scope="module")
def result():
    return stackopt.check(example())


@pytest.mark.parametrize(
    ("demand", "capacity"), [(np.nan, 1.0), (1.0, np.nan), (0.0, 0.0), (1.0, -2.0), (-1.0, 2.0), (1.0, np.inf)]
)
def test_nothing_unknown_passes(demand, capacity):
    assert ratio(demand, capacity) == np.inf


def test_applied_loads_stand_beside_their_reactions(result):
    rows = result.to_dict()["equilibrium"]
    assert {"dead load", "along-wind moment", "seismic force", "soil under D + E: moment"} <= {r["name"] for r in rows}
    for row in rows:
        assert row["applied"] > 0.0
        assert row["reaction"] == pytest.approx(row["applied"], rel=1e-4), row["name"]


def test_every_default_that_was_used_is_listed(result):
    listed = "\n".join(result.assumptions)
    for key in ("rebar.modulus", "concrete.modulus", "analysis.second_order_stiffness", "foundation.friction"):
        assert key in listed
    assert "wind.importance" not in listed
    assert "foundation.friction" not in "\n".join(
        stackopt.check(example(changes={"foundation.friction": 0.4})).assumptions
    )


def test_a_complete_study_still_lists_what_is_never_checked(result):
    assert not result.partial
    for matter in ("torsion", "settlement", "seismic deflection"):
        assert matter in " ".join(result.not_checked).lower()


@pytest.mark.parametrize("section", ["wind", "seismic", "thermal", "flue", "foundation"])
def test_a_section_left_out_makes_the_verdict_partial(section):
    result = stackopt.check(example(without=[section, "optimize"]))
    assert result.partial
    assert any(f"[{section}]" in line for line in result.not_checked)


def test_every_combination_is_checked(result):
    lateral = ("1.6W along", "1.4W along and across", "1.0E")
    expected = {"1.4D", *(f"{dead}D + 1.2T + {load}" for dead in (0.9, 1.2) for load in lateral)}
    expected |= {f"0.9D + {load}, before lining" for load in lateral[:2]}
    assert {record.combination for record in result.checks if record.name == "shell.flexure"} == expected


def test_quantities_cost_and_carbon_by_hand():
    footing = {"shape": "octagon", "width": "14 m", "thickness": "1.5 m", "depth": "2 m", "allowable_bearing": "1 MPa"}
    lining = {"type": "bonded", "thickness": "100 mm", "unit_weight": "19 kN/m^3"}
    prices = {"shell_concrete_strength": "21 MPa"}
    parts = {"foundation": footing, "lining": lining, "prices": prices, "reinforcement": [zone()]}
    result = stackopt.check(tube({**parts, "openings": [opening(5, 3, 1.5)]}))
    circle, plan, amounts = np.pi * 4.7, 2 * (np.sqrt(2) - 1) * 14**2, result.quantities
    shell = 0.3 * (circle * 60 - 3 * 4.7 * np.arcsin(1.5 / 4.7))
    lap = 1.3 * 420 / (20 * 0.083035 * np.sqrt(28)) * 0.020
    assert amounts["vertical_steel"] == pytest.approx(
        2 * 314.16e-6 / 0.2 * circle * 60 * 7850 / (1 - lap / 12), rel=1e-4
    )
    assert amounts["concrete"] == pytest.approx(shell + 1.5 * plan)
    assert amounts["steel"] == pytest.approx(sum(v for name, v in amounts.items() if name.endswith("_steel")))
    assert result.weight == pytest.approx(24e3 * shell + 19e3 * np.pi * 4.3 * 0.1 * 60)
    items = {
        "shell_concrete": (240 + 3 * 7) * shell,
        "formwork": 70 * 2 * circle * 60,
        "lining": 160 * np.pi * 4.3 * 60,
        "foundation_concrete": 190 * 1.5 * plan,
        "excavation": 15 * 2 * plan,
    }
    assert {name: result.cost[name] for name in items} == pytest.approx(items)
    assert result.cost["total"] == pytest.approx(sum(items.values()) + 2.2 * amounts["steel"])
    assert result.carbon == pytest.approx(0.13 * amounts["concrete"] * 24e3 / 9.80665 + 1.99 * amounts["steel"])


def test_a_corbel_carries_its_lift_and_itself():
    corbels = {"levels": ["10 m", "45 m"], "projection": "300 mm", "depth": "400 mm"}
    lining = {"type": "ventilated-gap", "thickness": "100 mm", "gap": "150 mm", "unit_weight": "19 kN/m^3"}
    record = worst(stackopt.check(tube({"lining": lining | {"corbels": corbels}})), "corbel.shear")
    assert record.z == 10.0
    assert record.demand == pytest.approx(1.4 * (19e3 * 0.1 * 35 * 4.0 / 4.4 + 24e3 * 0.3 * 0.4))


def test_shell_shear_is_that_of_a_thin_tube_on_its_net_section():
    """An opening where the shear flow peaks takes (β + sin β cos β) / π of the shear area."""
    loads = {"seismic": {"sds": 1.0, "sd1": 0.6}, "reinforcement": [zone()]}
    result = stackopt.check(tube({**loads, "openings": [opening(0, 3, 2.35)]}))
    record, net = worst(result, "shell.shear"), 1 - (np.pi / 6 + np.sqrt(3) / 4) / np.pi
    shear = np.interp(record.z, result._z, result.actions["seismic"]["shear"])
    axial_psi = (
        0.9 * np.interp(record.z, result._z, result._profiles["dead load"].value) / (np.pi * 4.7 * 0.3) / 6894.76
    )
    concrete = 0.16607 * np.sqrt(28) * 1e6 * (1 + axial_psi / 2000) * 0.3
    assert record.demand == pytest.approx(shear / (np.pi * 2.35 * net))
    assert record.capacity == pytest.approx(0.75 * (concrete + 2 * 113.1e-6 / 0.125 * 420e6), rel=1e-4)


FOOT, POUND, KGF = 0.3048, 4.4482216152605, 9.80665
BTU_PER_HOUR_DEGREE = 1055.05585262 / 3600 * 1.8
SPELLINGS = {  # the example's unit: its US and MKS units, with their sizes in the example's unit
    "m": (("ft", FOOT), ("cm", 0.01)),
    "mm": (("in", 25.4), ("cm", 10.0)),
    "MPa": (("psi", POUND / 25.4**2), ("kgf/cm^2", KGF / 100)),
    "kPa": (("psf", POUND / FOOT**2 / 1e3), ("tf/m^2", KGF)),
    "kN": (("kip", POUND), ("tf", KGF)),
    "kN/m^3": (("pcf", POUND / FOOT**3 / 1e3), ("tf/m^3", KGF)),
    "m/s": (("mph", 0.44704), ("km/h", 1 / 3.6)),
    "W/(m*K)": (("Btu/(h*ft*degF)", BTU_PER_HOUR_DEGREE / FOOT), ("kcal/(m*h*K)", 1.163)),
    "W/(m^2*K)": (("Btu/(h*ft^2*degF)", BTU_PER_HOUR_DEGREE / FOOT**2), ("kcal/(m^2*h*K)", 1.163)),
    "/ m^3": (("/ yd^3", (3 * FOOT) ** -3), ("/ m^3", 1.0)),
}


def respelled(part, system):
    if isinstance(part, dict):
        return {key: respelled(value, system) for key, value in part.items()}
    if isinstance(part, list):
        return [respelled(item, system) for item in part]
    number, _, unit = str(part).partition(" ")
    if unit == "degC" and system == "US":
        return f"{float(number) * 1.8 + 32} degF"
    if unit not in SPELLINGS:
        return part
    label, size = SPELLINGS[unit][system == "MKS"]
    return f"{float(number) / size:.12g} {label}"


@pytest.mark.parametrize("system", ["US", "MKS"])
def test_the_same_study_in_other_units_has_the_same_utilisations(result, system):
    other = stackopt.check(example(changes=respelled(example()._document, system) | {"units": system}))
    assert " m'" not in str(respelled(example()._document, system))
    found, expected = (
        {(r.name, r.combination): r.utilisation for r in one.checks + one.rules} for one in (other, result)
    )
    assert found == pytest.approx(expected, rel=1e-6)
    assert other.cost == pytest.approx(result.cost, rel=1e-6)
