"""The take-off of the shell and its lining."""

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._chimney.weights import Weights
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._core.arrays import Array, Real, positive
from stackopt.evaluators._core.bars import STOCK_LENGTH
from stackopt.evaluators._core.checks import Value, values
from stackopt.evaluators._core.evaluation import Item
from stackopt.evaluators._core.units import AREA, GRAVITY, MASS, STEEL_DENSITY, VOLUME
from stackopt.evaluators._footing.chain import CheckedFooting


def bar_mass(chimney: Chimney, g: Geometry, steel: Steel, circumference: Array) -> Array:
    """Two layers of bars [kg], with a class B lap in each stock length."""
    fc, fy = chimney.concrete.strength, chimney.rebar.yield_strength
    lapped = sum(
        layer.area / positive(1.0 - aci318_08.lap_length(layer.diameter, fc, fy) / STOCK_LENGTH)
        for layer in (steel.outer, steel.inner)
    )
    return g.mesh.integral(lapped * circumference) * STEEL_DENSITY


def starter_mass(chimney: Chimney, g: Geometry, vertical: Steel, embedment: Real) -> Array:
    """The bars [kg] that tie the shell to its footing: down through the slab, and a lap above it."""
    lap = aci318_08.lap_length(vertical.outer.diameter, chimney.concrete.strength, chimney.rebar.yield_strength)
    return (vertical.area * g.circumference * (embedment + lap))[:, :1] * STEEL_DENSITY


def concrete_rate(chimney: Chimney, strength: Real) -> Real:
    """The price of shell concrete of this grade."""
    prices = chimney.prices
    priced = chimney.concrete.strength if prices.shell_concrete_strength is None else prices.shell_concrete_strength
    return np.maximum(prices.shell_concrete + prices.concrete_grade_premium * (strength - priced), 0.0)


def _shell_bill(chimney: Chimney, g: Geometry, volume: Array, steel: Real) -> list[Item]:
    """For this volume of concrete [m³] and mass of bars [kg]. Formwork runs past the openings."""
    prices, concrete = chimney.prices, chimney.concrete
    carbon = concrete.unit_weight / GRAVITY * chimney.carbon.concrete(concrete.strength)
    bill = [
        Item("shell_concrete", volume, VOLUME, concrete_rate(chimney, concrete.strength), carbon),
        Item("formwork", g.mesh.integral(2.0 * g.circumference), AREA, prices.formwork),
        Item("shell_rebar", steel, MASS, prices.rebar, chimney.carbon.rebar),
    ]
    if chimney.built_lining:
        area = g.mesh.integral(np.where(g.lining > 0.0, np.pi * (g.bore + g.lining), 0.0))
        bill.append(Item("lining", area, AREA, prices.lining))
    return bill


def take_off(
    chimney: Chimney,
    g: Geometry,
    weights: Weights,
    vertical: Steel,
    hoops: Steel,
    extras: dict[str, Real],
    footing: CheckedFooting | None,
) -> tuple[dict[str, Value], list[Item]]:
    """Quantities and bill of the chimney as new. `extras` are further masses of bars [kg]."""
    volume = (weights.shell.resultant + weights.corbels.resultant) / chimney.concrete.unit_weight
    bars = {
        "vertical_steel": bar_mass(chimney, g, vertical, g.circumference),
        "hoop_steel": bar_mass(chimney, g, hoops, g.circumference),
        **extras,
    }
    if chimney.foundation:
        bars["starter_steel"] = starter_mass(chimney, g, vertical, chimney.foundation.thickness)
    steel, weight = sum(bars.values()), weights.bare.resultant + weights.lining.resultant
    slab, slab_steel, slab_mass = (
        (footing.volume, footing.steel_mass, footing.concrete_mass) if footing else (0.0, 0.0, 0.0)
    )
    amounts = {
        **values(VOLUME, concrete=volume + slab, shell_concrete=volume, foundation_concrete=slab),
        **values(MASS, steel=steel + slab_steel, **bars, foundation_steel=slab_steel),
        **values(MASS, mass=weight / GRAVITY + slab_mass),
    }
    return amounts, _shell_bill(chimney, g, volume, steel) + (footing.bill if footing else [])
