"""Quantities and bars as people type them. Factors are from NIST SP 811, appendix B, or from pint."""

import math

import pint
import pytest

from stackopt.evaluators._core import units as u
from stackopt.evaluators._core.inputs import Key
from stackopt.studies._reading.bars import parse_bars
from stackopt.studies._reading.quantities import parse_difference, parse_quantity
from stackopt.studies._reading.symbols import SYMBOLS, measure, ratio
from stackopt.studies._reading.values import read_choice, read_number


@pytest.mark.parametrize(
    ("typed", "unit", "si"),
    [
        ("5,8 m", u.LENGTH, 5.8),
        ("0,450 m", u.LENGTH, 0.45),
        ("1.250 m", u.LENGTH, 1.25),
        ("1,2500 m", u.LENGTH, 1.25),
        ("450mm", u.SIZE, 0.45),
        ("450 MM", u.SIZE, 0.45),
        (" 450\xa0mm. ", u.SIZE, 0.45),
        ("1\u202f250 mm", u.SIZE, 1.25),
        ("1 250,5 mm", u.SIZE, 1.2505),
        ("1.250,5 mm", u.SIZE, 1.2505),
        ("1,250.5 mm", u.SIZE, 1.2505),
        ("2.100.000 kg/cm2", u.STRESS, 2.1e6 * 98066.5),
        ("2,1E+06 kgf/cm²", u.STRESS, 2.1e6 * 98066.5),
        ("29,000,000 psi", u.STRESS, 29e6 * 6894.757),
        ("12 ft 6 in", u.LENGTH, 3.81),
        ("12'-6\"", u.LENGTH, 3.81),
        ("12’ 6”", u.LENGTH, 3.81),
        ("12' 6 1/2''", u.LENGTH, 3.8227),
        ("12'", u.LENGTH, 3.6576),
        ("5½ in", u.SIZE, 0.1397),
        ("1-1/2 in", u.SIZE, 0.0381),
        ('5/8"', u.SIZE, 0.015875),
        ("35 N/mm²", u.STRESS, 35e6),
        ("35 Mpa", u.STRESS, 35e6),
        ("35 MN m⁻²", u.STRESS, 35e6),
        ("250 kg/cm2", u.STRESS, 24.516625e6),
        ("4000 lb/sq in", u.STRESS, 27.57903e6),
        ("2400 kg/m³", u.UNIT_WEIGHT, 23535.96),
        ("2,4 t/m3", u.UNIT_WEIGHT, 23535.96),
        ("150 pcf", u.UNIT_WEIGHT, 23563.12),
        ("30 tonf/m2", u.PRESSURE, 294199.5),
        ("30 Tf/m^2", u.PRESSURE, 294199.5),
        ("100 psf", u.PRESSURE, 4788.026),
        ("6 ksf", u.PRESSURE, 287281.6),
        ("90 KN", u.FORCE, 90e3),
        ("20 k", u.FORCE, 88964.43),
        ("9 t", u.FORCE, 88259.85),
        ("10 kN·m", u.MOMENT, 1e4),
        ("10 kip-ft", u.MOMENT, 13558.18),
        ("90 mph", u.WIND_SPEED, 40.2336),
        ("144 Km/h", u.WIND_SPEED, 40.0),
        ("60 kn", u.WIND_SPEED, 30.86667),
        ("180 °C", u.TEMPERATURE, 453.15),
        ("180ºC", u.TEMPERATURE, 453.15),
        ("180 C", u.TEMPERATURE, 453.15),
        ("−5 ℃", u.TEMPERATURE, 268.15),
        ("356 deg F", u.TEMPERATURE, 453.15),
        ("453.15 K", u.TEMPERATURE, 453.15),
        ("40 °C", u.GRADIENT, 40.0),
        ("72 degF", u.GRADIENT, 40.0),
        ("1,1 W/mK", u.CONDUCTIVITY, 1.1),
        ("1.1 W/m·°C", u.CONDUCTIVITY, 1.1),
        ("35 W/m2K", u.FILM, 35.0),
        ("10 kcal/h m² °C", u.FILM, 11.63),
        ("12 Btu/(hr*ft^2*°F)", u.FILM, 68.13916),
        ("180°", u.ANGLE, math.pi),
        ("1 µA/cm²", u.CORROSION_RATE, 0.01),
        ("45.7 mm²/m", u.FIBRE_AREA, 45.7e-6),
        ("1400 cm⁶", u.unit("warping constant", "m^6"), 1.4e-9),
        ("25 años", u.AGE, 788.94e6),
        ("2200 per t", u.PER_MASS, 2.2),
        ("240/m3", u.PER_VOLUME, 240.0),
        ("0,6 g", u.NUMBER, 0.6),
        ("10 %", u.NUMBER, 0.1),
    ],
)
def test_quantity_is_read(typed, unit, si):
    assert parse_quantity(typed, unit) == pytest.approx(si, rel=1e-6, abs=0.0)


@pytest.mark.parametrize(
    ("typed", "unit", "cause"),
    [
        ("1,250 mm", u.SIZE, "ambiguous: write 1250 .* or else 1.25"),
        ("4,000 psi", u.STRESS, "ambiguous"),
        ("1,250 in", u.SIZE, "ambiguous"),
        ("9 ton", u.FORCE, "ambiguous"),
        ("30 Tons/m2", u.PRESSURE, "ambiguous"),
        ("11/2 in", u.SIZE, "ambiguous"),
        ("35 mPa", u.STRESS, 'Did you mean "MPa"'),
        ("1.25.0 m", u.LENGTH, "not a number"),
        ("12,34,5 m", u.LENGTH, "not a number"),
        (120, u.LENGTH, "has no unit"),
        ("120", u.LENGTH, "has no unit"),
        (180, u.ANGLE, "has no unit"),
        ("120 kg", u.LENGTH, "not a unit of length"),
        ("35 kg/m3", u.STRESS, "not a unit of stress"),
        ("24 kN/m2", u.UNIT_WEIGHT, "not a unit of unit weight"),
        ("2.2 / kN", u.PER_MASS, "not a unit of price per mass"),
        ("240 EUR/m3", u.PER_VOLUME, "prices.currency"),
        ("40 delta_degC", u.TEMPERATURE, "temperature difference"),
        ("180°", u.TEMPERATURE, "not a unit of temperature"),
        ("5 mil", u.SIZE, "not a unit that stackopt knows"),
        ("0.6 m", u.NUMBER, "plain number"),
        ("2*60 m", u.LENGTH, "not an expression"),
        ("100 m + 20 m", u.LENGTH, "not an expression"),
        ("1/2 m", u.LENGTH, "not an expression"),
        ("10² m", u.LENGTH, "not an expression"),
        ("9**9**9 m", u.LENGTH, "not an expression"),
        ("5 m 80", u.LENGTH, "not an expression"),
        ("12 6 in", u.LENGTH, "not an expression"),
        ("20-40 m", u.LENGTH, "not an expression"),
        ("12 ft 14 in", u.LENGTH, "a foot or more"),
        ("nan m", u.LENGTH, "does not start with a number"),
        (math.nan, u.NUMBER, "NaN"),
        (10**400, u.NUMBER, "finite"),
        ("1e999 m", u.LENGTH, "finite"),
        ("1e308 GPa", u.STRESS, "finite"),
        (True, u.NUMBER, "must be a number"),
    ],
    ids=lambda value: str(getattr(value, "name", value))[:20],
)
def test_quantity_is_refused_with_its_cause(typed, unit, cause):
    with pytest.raises(ValueError, match=cause):
        parse_quantity(typed, unit)


def test_a_step_of_temperature_has_no_offset():
    assert parse_difference("18 degF", u.TEMPERATURE) == pytest.approx(10.0)


def test_every_unit_has_the_size_that_pint_gives_it():
    registry = pint.UnitRegistry()
    in_pint = {
        "n": "N", "dan": "daN", "kn": "kN", "mn": "MN", "kip": "kip", "pa": "Pa", "hpa": "hPa", "kpa": "kPa",
        "mpa": "MPa", "gpa": "GPa", "psf": "lbf/ft^2", "ksf": "kip/ft^2", "ksc": "kgf/cm^2", "pcf": "lbf/ft^3",
        "kcf": "kip/ft^3", "pci": "lbf/in^3", "plf": "lbf/ft", "klf": "kip/ft", "j": "J", "kj": "kJ", "mnm": "MN*m",
        "kcal": "kilocal_it", "btu": "Btu_it", "w": "W", "kw": "kW", "hz": "Hz", "fpm": "ft/min", "cfm": "ft^3/min",
        "cfs": "ft^3/s", "k": "K", "°f": "degR", "mk": "m*K", "°": "deg", "a": "A", "ma": "mA", "ua": "uA",
        "cy": "yd^3",
    }  # fmt: skip
    first_names = {}
    for name, unit in SYMBOLS.items():
        first_names.setdefault(unit, name)
    for unit, name in first_names.items():
        assert registry.Quantity(1.0, in_pint.get(name, name)).to_base_units().m == pytest.approx(unit.factor), name


@pytest.mark.parametrize("name", [name for name, unit in vars(u).items() if isinstance(unit, u.Unit) and unit.si])
def test_each_unit_of_the_reports_is_read_as_it_is_shown(name):
    unit = getattr(u, name)
    for shown in unit.systems:
        assert ratio(measure(shown.label), measure(unit.si)) == pytest.approx(shown.factor, rel=1e-9)


@pytest.mark.parametrize(
    ("typed", "key", "likely"),
    [
        ("450 m", Key("", u.SIZE, 0.05, 3), '"450 mm"'),
        ("35 kPa", Key("", u.STRESS, 10e6, 90e6), '"35 MPa"'),
        ("250 MPa", Key("", u.STRESS, 10e6, 90e6), '"250 kgf/cm\\^2"'),
        ("4.200 kg/cm2", Key("", u.STRESS, 200e6, 600e6), '"4200 kg/cm2"'),
        ("2400 kN/m3", Key("", u.UNIT_WEIGHT, 20e3, 30e3), '"2400 kg/m\\^3"'),
        (60, Key("", u.NUMBER, 0, 4), "enter 0.6"),
        ("12.500 kg", Key("", u.FORCE, 0, 1e8), "write 12500"),
    ],
)
def test_an_implausible_size_is_refused_with_its_likely_meaning(typed, key, likely):
    with pytest.raises(ValueError, match=likely):
        read_number(typed, key)


def test_a_level_in_percent_needs_the_height():
    key = Key("", u.LEVEL, 0, 500)
    assert read_number("12,5 %", key, 80.0) == 10.0
    with pytest.raises(ValueError, match="must be a length"):
        read_number("50 %", key)


def test_a_choice_may_be_in_any_case():
    assert read_choice(" Ventilated Gap", ["unventilated-gap", "ventilated-gap"]) == "ventilated-gap"
    assert read_choice(2, ["1", "2"]) == "2"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Ø16 @ 20 cm", "16 mm @ 200 mm"),
        ("ø 16@0,20m", "16 mm @ 200 mm"),
        ("φ16 c/20 cm", "16 mm @ 200 mm"),
        ("Ø16 a 20 cm", "16 mm @ 200 mm"),
        ("16 @ 200 mm c/c", "16 mm @ 200 mm"),
        ('Ø5/8" @ 20 cm', "15.875 mm @ 200 mm"),
        ('#8 @ 6"', "#8 @ 6 in"),
        ("No. 8 at 6” o.c.", "#8 @ 6 in"),
        ("# 8 @ 1'-0\"", "#8 @ 12 in"),
        ("134 x #8", "134 x #8"),
        ("134×#8", "134 x #8"),
        ("134-#8", "134 x #8"),
        ("134 Ø25", "134 x 25 mm"),
        ("60 X 25 mm + 60 x Ø20", "60 x 25 mm + 60 x 20 mm"),
        ("None", "none"),
    ],
)
def test_bars_are_read(typed, meant):
    assert str(parse_bars(typed)) == meant


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Ø16 @ 20", "has no unit"),
        ("8 @ 6 in", '"8 mm" or "#8"'),
        ("134 x 8", '"8 mm" or "#8"'),
        ("#25 @ 150 mm", "no bar #25"),
        ("2 x 25 mm @ 150 mm", "not one bar size"),
        ("2Ø16 @ 20 cm", "not one bar size"),
        ("Ø16 @ 20 mm @ 30 mm", "not a unit"),
        ("Ø16 @ 20 m", "not a spacing"),
        ("Ø16 @ 0,20 mm", "not a spacing"),
        ("#8 @ 6 in e.f.", "not a unit"),
        ("25 cm @ 150 mm", "not the diameter"),
        ("25 mm", "no spacing or count"),
        ("0 x #8", "no spacing or count"),
        ("", "no spacing or count"),
        (25, "write bars as"),
    ],
)
def test_bars_are_refused_with_the_cause(typed, cause):
    with pytest.raises(ValueError, match=cause):
        parse_bars(typed)
