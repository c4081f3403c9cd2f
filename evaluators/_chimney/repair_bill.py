"""The take-off of a repair."""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._chimney import quantities
from stackopt.evaluators._chimney.condition import Condition
from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.repair_model import Retrofit
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._chimney.weights import Weights, ring_area
from stackopt.evaluators._core.arrays import Array, Mask, Real
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.checks import Value, values
from stackopt.evaluators._core.evaluation import Item
from stackopt.evaluators._core.units import AREA, GRAVITY, LENGTH, MASS, VOLUME

_GROUT_MASS = 10.0  # kg/m²: a void of about 5 mm


class RepairBill(NamedTuple):
    items: list[Item]
    concrete: Real
    steel: Real

    def added_to(
        self, amounts: dict[str, Value], bill: list[Item], weights: Weights, *, standing: bool
    ) -> tuple[dict[str, Value], list[Item]]:
        """The quantities and bill of the work to be done: for a chimney that stands, only the repair."""
        if not standing:  # its mass already has the mortar
            added = {"concrete": self.concrete, "steel": self.steel, "mass": weights.jacket.resultant / GRAVITY}
            summed = {name: Value(amounts[name].value + more, amounts[name].unit) for name, more in added.items()}
            return amounts | summed, bill + self.items
        mass = (weights.mortar.resultant + weights.jacket.resultant) / GRAVITY
        return {"concrete": Value(self.concrete, VOLUME), **values(MASS, steel=self.steel, mass=mass)}, self.items


def _volume(g: Geometry) -> Array:
    """Of shell and lining."""
    return g.mesh.integral(ring_area(g.diameter, g.thickness) + ring_area(g.inner_diameter - 2.0 * g.gap, g.lining))


def repair_bill(chimney: Chimney, g: Geometry, c: Condition, original: Geometry) -> RepairBill:
    """`original` is the chimney before any shortening."""
    settings, prices, face = chimney.retrofit or Retrofit(), chimney.prices, np.pi * g.diameter
    items: list[Item] = []
    concrete: Real = 0.0
    steel: Real = 0.0

    def priced(name: str, where: Mask, price: Real, carbon: Real) -> Item:
        """An area whose price and carbon vary with height, at their mean rates."""
        area = g.mesh.integral(face * where)
        mean = (np.where(area > 0.0, g.mesh.integral(face * where * rate) / area, 0.0) for rate in (price, carbon))
        return Item(name, area, AREA, *mean)

    if any(np.any(repair.grout) for repair in chimney.repairs):
        items.append(priced("grout", c.grouted, settings.grout_price, _GROUT_MASS * settings.mortar_carbon))
    if any(repair.frcm for repair in chimney.repairs):
        carbon = c.fabric.mortar_weight / GRAVITY * settings.mortar_carbon
        items.append(priced("frcm", c.fabric.laid > 0.0, c.fabric.price, carbon))
    if c.jacket:
        t, fc = c.jacket.thickness, np.nan_to_num(c.jacket.fc)
        area, bars = ring_area(g.diameter + 2.0 * t, t), Steel(c.jacket.vertical, c.jacket.hoop)
        concrete = g.mesh.integral(area)
        rates = (
            quantities.concrete_rate(chimney, fc),
            chimney.concrete.unit_weight / GRAVITY * chimney.carbon.concrete(fc),
        )
        embedment = chimney.foundation.thickness if chimney.foundation else 1.0
        dowels = quantities.starter_mass(chimney, g, Steel(c.jacket.vertical, Bars().layer()), embedment)
        steel = quantities.bar_mass(chimney, g, bars, np.pi * (g.diameter + t)) + dowels
        items += [
            Item("jacket_concrete", concrete, VOLUME, *(g.mesh.integral(area * rate) / concrete for rate in rates)),
            Item("jacket_formwork", g.mesh.integral(np.pi * (g.diameter + 2.0 * t) * (t > 0.0)), AREA, prices.formwork),
            Item("jacket_rebar", steel, MASS, prices.rebar, chimney.carbon.rebar),
        ]
    worked = c.grouted | (c.fabric.laid > 0.0) | (np.asarray(c.jacket_thickness) > 0.0)
    reached: Real = np.where(worked, g.z, 0.0).max(axis=-1, keepdims=True)
    if original is not g:
        items.append(Item("demolition", _volume(original) - _volume(g), VOLUME, settings.demolition_price))
        reached = original.mesh.height
    if items:
        items.append(Item("access", reached, LENGTH, settings.access_price))
    return RepairBill(items, concrete, steel)
