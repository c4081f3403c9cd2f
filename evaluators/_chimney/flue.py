"""The gas path: bore, exit velocity and the temperatures in the wall."""

from typing import NamedTuple

import numpy as np

from stackopt.evaluators._chimney.flue_model import Thermal
from stackopt.evaluators._chimney.geometry import Geometry, corbel_levels
from stackopt.evaluators._chimney.liner import liner_gap, liner_wall
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._codes.aci307_08 import thermal
from stackopt.evaluators._core.arrays import Array, Real, positive
from stackopt.evaluators._core.checks import Value, at_most
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import FLOW, GRADIENT, LENGTH, SPEED, TEMPERATURE, ZERO_CELSIUS

HOT_CONCRETE = ZERO_CELSIUS + 95.0


def check_flue(chimney: Chimney, g: Geometry, found: Findings) -> None:
    flue, lining, bore = chimney.flue, chimney.built_lining, g.bore
    if lining and lining.corbels:
        at_corbel = np.isin(np.arange(g.z.size), [g.mesh.element_at(level) for level in corbel_levels(chimney)])
        bore = np.where(at_corbel, np.minimum(bore, g.inner_diameter - 2.0 * lining.corbels.projection), bore)
    if chimney.liner:
        bore = np.minimum(bore, chimney.liner.outer_diameter - 2.0 * liner_wall(chimney.liner, g))
    found.profiles["bore"] = Value(bore, LENGTH)
    filled = np.where(bore > 0.0, g.diameter - bore, np.nan)
    impossible = [(True, "the wall and the lining leave no bore")]
    found.checks.append(
        at_most(
            "shell.geometry",
            "geometry",
            "D − bore ≤ D",
            filled,
            g.diameter,
            LENGTH,
            z=g.z,
            reasons=impossible,
            rule=True,
        )
    )
    if flue is None:
        found.left_out.append("Bore and exit velocity: the study has no [flue].")
        return
    if flue.min_bore is not None:
        found.checks.append(at_most("flue.bore", "the study's limit", "bmin ≤ b", flue.min_bore, bore, LENGTH, z=g.z))
    if flue.gas_flow is None:
        return
    velocity = flue.gas_flow / (np.pi * positive(bore[:, -1:]) ** 2 / 4.0)
    found.details["exit velocity"] = Value(velocity, SPEED)
    working = {"Q": Value(flue.gas_flow, FLOW), "b": Value(bore[:, -1:], LENGTH)}
    for name, formula, demand, capacity in (
        ("flue.min_velocity", "vmin ≤ v", flue.min_exit_velocity, velocity),
        ("flue.max_velocity", "v ≤ vmax", velocity, flue.max_exit_velocity),
    ):
        if demand is not None and capacity is not None:
            formula += "\nv = 4 Q / (π b²)"
            found.checks.append(
                at_most(name, "the study's limit", formula, demand, capacity, SPEED, z=g.z[-1], values=working)
            )


class Heat(NamedTuple):
    """Temperatures [K] in the wall."""

    gradient: Array  # Tx, with the coldest air; zero without [thermal]
    outer_face: Array | None  # with the hottest air
    warming: Array  # free strain of the wall between shut-down and running


def _shares(chimney: Chimney, heat: Thermal, g: Geometry, gas: Real, film: Real, jacket: Real) -> tuple[Array, Array]:
    inner = thermal.inner_resistance("none", g.inner_diameter, film)
    if (lining := chimney.built_lining) and lining.conductivity is not None:
        across = lining.insulation_conductivity if lining.type == "insulated" else heat.gap_coefficient
        if across is None:
            across = thermal.gap_coefficient(gas, ventilated=lining.type == "ventilated-gap")
        lined = thermal.inner_resistance(
            lining.type, g.inner_diameter, film, g.lining, lining.conductivity, g.gap, across
        )
        inner = np.where(g.lining > 0.0, lined, inner)
    if (liner := chimney.liner) and liner.conductivity is not None:
        across = (
            thermal.gap_coefficient(gas, ventilated=False) if heat.gap_coefficient is None else heat.gap_coefficient
        )
        wall, gap = liner_wall(liner, g), liner_gap(liner, g)
        inner = thermal.inner_resistance(
            "unventilated-gap", g.inner_diameter, film, wall, liner.conductivity, gap, across
        )
    diameter, thickness = g.diameter + 2.0 * jacket, g.thickness + jacket
    return thermal.drop_shares(inner, diameter, thickness, heat.concrete_conductivity, heat.air_film_coefficient)


def wall_temperatures(chimney: Chimney, g: Geometry, found: Findings, jacket: Real = 0.0) -> Heat:
    """A jacket [m] thickens the wall. Shell and jacket each take the whole computed drop, or the measured one."""
    heat, zero = chimney.thermal, np.zeros_like(g.diameter)
    if heat is None:
        found.left_out.append("Temperature: the study has no [thermal], so strengths are not reduced.")
        return Heat(zero, None, zero)
    gas, cold, film, warm = (
        heat.gas_temperature,
        heat.air_temperature,
        heat.gas_film_coefficient,
        heat.max_air_temperature,
    )
    if gas is not None and cold is not None and film is not None:
        in_wall, outside = _shares(chimney, heat, g, gas, film, jacket)
        warm = np.maximum(warm, cold)
        gradient, outer_face = in_wall * (gas - cold), warm + outside * (gas - warm)
        inner_face = outer_face + in_wall * (gas - warm)
    else:
        in_wall, outside = thermal.drop_shares(
            zero, g.diameter, g.thickness, heat.concrete_conductivity, heat.air_film_coefficient
        )
        gradient = zero + (np.nan if heat.wall_gradient is None else heat.wall_gradient)
        outer_face = warm + gradient * outside / in_wall
        inner_face = outer_face + gradient * (1.0 + jacket / g.thickness)
    found.profiles |= {"wall gradient": Value(gradient, GRADIENT), "inner face": Value(inner_face, TEMPERATURE)}
    if heat.max_concrete_temperature is None:
        found.warn(
            "The inner face of the concrete passes 95 °C, where it starts to lose strength. That loss is not "
            "modelled. To make it a check, set thermal.max_concrete_temperature.",
            inner_face > HOT_CONCRETE,
        )
    else:
        limit = heat.max_concrete_temperature
        found.checks.append(
            at_most("thermal.inner_face", "the study's limit", "T ≤ Tmax", inner_face, limit, TEMPERATURE, z=g.z)
        )
    if chimney.built_lining and chimney.built_lining.type == "ventilated-gap":
        found.out_of_scope.append("The vents of the air gap: their size, and the free area past the corbels.")
    rise = gradient * (0.5 + outside / in_wall)  # of mid-wall above the air
    return Heat(gradient, outer_face, thermal.EXPANSION * rise)
