"""The take-off of the shell and its lining."""

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._core.arrays import Array, Real, positive
from stackopt.evaluators._core.bars import STOCK_LENGTH
from stackopt.evaluators._core.evaluation import Item
from stackopt.evaluators._core.units import AREA, GRAVITY, MASS, STEEL_DENSITY, VOLUME


def bar_mass(chimney: Chimney, g: Geometry, steel: Steel) -> Array:
    """One direction's bars [kg], with a class B lap in each stock length."""
    fc, fy = chimney.concrete.strength, chimney.rebar.yield_strength
    lapped = sum(
        layer.area / positive(1.0 - aci318_08.lap_length(layer.diameter, fc, fy) / STOCK_LENGTH)
        for layer in (steel.outer, steel.inner)
    )
    return g.mesh.integral(lapped * g.circumference) * STEEL_DENSITY


def starter_mass(chimney: Chimney, g: Geometry, vertical: Steel, embedment: Real) -> Array:
    """The bars [kg] that tie the shell to its footing: down through the slab, and a lap above it."""
    lap = aci318_08.lap_length(vertical.outer.diameter, chimney.concrete.strength, chimney.rebar.yield_strength)
    return (vertical.area * g.circumference * (embedment + lap))[:, :1] * STEEL_DENSITY


def shell_concrete_rate(chimney: Chimney) -> Real:
    prices, strength = chimney.prices, chimney.concrete.strength
    priced = strength if prices.shell_concrete_strength is None else prices.shell_concrete_strength
    return np.maximum(prices.shell_concrete + prices.concrete_grade_premium * (strength - priced), 0.0)


def shell_bill(chimney: Chimney, g: Geometry, volume: Array, steel: Real) -> list[Item]:
    """For this volume of concrete [m³] and mass of bars [kg]. Formwork runs past the openings."""
    prices, concrete = chimney.prices, chimney.concrete
    carbon = concrete.unit_weight / GRAVITY * chimney.carbon.concrete(concrete.strength)
    bill = [
        Item("shell_concrete", volume, VOLUME, shell_concrete_rate(chimney), carbon),
        Item("formwork", g.mesh.integral(2.0 * g.circumference), AREA, prices.formwork),
        Item("shell_rebar", steel, MASS, prices.rebar, chimney.carbon.rebar),
    ]
    if chimney.built_lining:
        area = g.mesh.integral(np.where(g.lining > 0.0, np.pi * (g.bore + g.lining), 0.0))
        bill.append(Item("lining", area, AREA, prices.lining))
    return bill
