"""A checker with a calculator reaches the printed utilisations from the printed values."""

import math
from math import cos, sin

import pytest
from report.pages import Page, text_of
from scipy.integrate import quad
from scipy.optimize import brentq
from support import example

import stackopt

LBF, FOOT, INCH, TF = 4.4482216152605, 0.3048, 0.0254, 9806.65
IN_SI = {
    "SI": {
        "m": 1,
        "mm": 1e-3,
        "m²": 1,
        "mm²/m": 1e-6,
        "m/s": 1,
        "kN": 1e3,
        "kN·m": 1e3,
        "kN·m/m": 1e3,
        "kPa": 1e3,
        "MPa": 1e6,
    },
    "US": {
        **{"ft": FOOT, "in": INCH, "ft²": FOOT**2, "in²/ft": INCH**2 / FOOT, "kip": 1e3 * LBF, "°F": 5 / 9},
        **{"kip·ft": 1e3 * LBF * FOOT, "kip·ft/ft": 1e3 * LBF, "psf": LBF / FOOT**2, "psi": LBF / INCH**2},
    },
    "MKS": {
        **{"m": 1, "cm": 0.01, "m²": 1, "cm²/m": 1e-4, "tf": TF, "tf·m": TF, "tf·m/m": TF},
        **{"tf/m²": TF, "kgf/cm²": 10 * TF},
    },
}


def working(page, name, system):
    """The printed values in SI, and the printed utilisation. A unit of another system is an error."""
    block, factors, values = page.by_id(name), {"": 1, "deg": math.pi / 180, "K": 1, **IN_SI[system]}, {}
    for pair in block.find("dl"):
        number, _, unit = text_of(pair.find("dd")).partition(" ")
        values[text_of(pair.find("dt"))] = float(number.replace(",", "")) * factors[unit]
    return values, float(text_of(block.find(".//b")))


def flexure(v):
    a, tau, psi, mu, beta = (v[symbol] for symbol in "ατψμβ")
    omega, ke = v["ρ"] * v["fy"] / v["fc"], v["Es"] / v["fy"]
    r_bar = sin(tau) - (tau - beta) * cos(a) - sin(beta)
    swept = (psi - mu) * (1 + 2 * cos(a) ** 2) + (sin(2 * psi) - sin(2 * mu)) / 2 - 4 * cos(a) * (sin(psi) - sin(mu))
    k = sin(psi) + sin(mu) + (math.pi - psi - mu) * cos(a)
    k2 = 1.7 * v["Q"] * r_bar + v["εm"] * ke * omega * swept / (1 - cos(a)) + 2 * omega * k
    k1 = v["Pu"] / (v["r"] * v["t"] * v["fc"])
    q1 = (sin(psi) - sin(mu) - (psi - mu) * cos(a)) / (1 - cos(a))
    balance = 1.7 * v["Q"] * (tau - beta) + 2 * omega * (v["εm"] * ke * q1 + mu + psi - math.pi)
    assert balance == pytest.approx(k1, rel=1e-3)
    return v["Mu"] / (v["φ"] * v["r"] ** 2 * v["t"] * v["fc"] * (k1 * cos(a) + k2))


def hoop(v):
    capacity = v["φ"] * v["As"] * v["fy"] * (v["d"] - v["As"] * v["fy"] / (1.7 * v["fc"]))
    return v["γW"] * v["k"] * v["p"] * v["r"] ** 2 / capacity


def bearing(v):
    """From P, M0, V and the size of a circular footing alone: a wedge of pressure with no tension."""
    radius, eccentricity = v["B"] / 2, (v["M0"] + v["V"] * v["h"]) / v["P"]

    def wedge(start, power):
        return quad(lambda x: (x - start) * x**power * 2 * math.sqrt(1 - x * x), max(start, -1), 1)[0]

    start = brentq(lambda start: wedge(start, 1) / wedge(start, 0) - eccentricity / radius, -100, 0.99)
    return v["P"] * (1 - start) / (wedge(start, 0) * radius**2) / v["qa"]


@pytest.mark.parametrize(("system", "width"), [("SI", "23 m"), ("US", "19 m"), ("MKS", "27 m")])
def test_printed_values_give_the_printed_utilisations(tmp_path, unrendered, system, width):
    """The footings are near the kern, partly lifted and failing, and in full contact."""
    stackopt.check(example(changes={"units": system, "foundation.width": width}), out=tmp_path)
    page = Page(tmp_path)
    by_hand = {"shell.flexure": flexure, "shell.hoop_outer": hoop, "shell.hoop_inner": hoop}
    for name, formula in {**by_hand, "foundation.bearing": bearing}.items():
        values, printed = working(page, name, system)
        # It is rounded up to three decimals, and five figures in the values are good to 1e-4.
        assert -2e-4 <= printed - formula(values) <= 1.2e-3, name


def test_printed_values_give_the_printed_utilisations_of_a_steel_stack(tmp_path, unrendered):
    def section(v):
        return math.pi * v["t"] * (v["D"] - v["t"]), math.pi * (v["D"] ** 4 - (v["D"] - 2 * v["t"]) ** 4) / (
            32 * v["D"]
        )

    def stress(v):
        area, modulus = section(v)
        return math.hypot(abs(v["N"]) / area + v["M"] / modulus, 3**0.5 * 2 * v["V"] / area) / v["fyd"]

    def fatigue(v):
        return 2 * v["M"] / section(v)[1] / (0.737 * v["Δσc"] / v["γMf"])

    def ovalling(v):
        frequency = 0.492 * (v["t"] ** 3 * v["E"] / (v["w"] / 9.80665 * (1 - v["ν"] ** 2) * v["b"] ** 4)) ** 0.5
        return v["1.25 vm"] / (v["b"] * frequency / (2 * v["St"]))

    stackopt.check(example("steel-stack"), out=tmp_path)
    for formula in (stress, fatigue, ovalling):
        values, printed = working(Page(tmp_path), f"shell.{formula.__name__}", "SI")
        assert -2e-4 <= printed - formula(values) <= 1.2e-3, formula.__name__


def test_every_check_has_its_working_and_every_default_is_listed(tmp_path, unrendered):
    result = stackopt.check(example(), out=tmp_path)
    page = Page(tmp_path)
    for record in result.checks + result.rules:
        block = text_of(page.by_id(record.name))
        assert record.clause in block
        assert record.formula.splitlines()[0] in block
    assert all(text in page.text for text in result.assumptions)
    assert all(text in page.front for text in result.not_checked + result.unconfirmed)
    assert "allowable_bearing = 350 kPa" in page.rows("Keys")["foundation"][0]
    assert page.rows("Reaction")["dead load"][-1] == "0.000 %"
    subjects = ("Elevation", "Section", "modes", "spectrum", "Demand against", "Utilisation of", "P-M")
    assert all(subject in caption for subject, caption in zip(subjects, page.captions, strict=True))
