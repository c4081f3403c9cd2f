"""The check chain of a steel stack, over a batch of designs."""

from dataclasses import replace

import numpy as np

from stackopt.evaluators._codes.choice import combination_set
from stackopt.evaluators._codes.load_cases import LoadCases
from stackopt.evaluators._codes.loads import CombinationSet
from stackopt.evaluators._codes.steel_sections import tube_area
from stackopt.evaluators._core.arrays import positive
from stackopt.evaluators._core.batch import pick
from stackopt.evaluators._core.checks import Value, at_most, values
from stackopt.evaluators._core.evaluation import NOT_EASED, Balance, Eased, Evaluation, Findings, Item
from stackopt.evaluators._core.units import (
    FOOT,
    FORCE,
    GRAVITY,
    KIP,
    LENGTH,
    MASS,
    NUMBER,
    SIZE,
    STEEL_DENSITY,
    TONF,
    VOLUME,
    unit,
)
from stackopt.evaluators._footing.chain import CheckedFooting, Footprint, check_footing
from stackopt.evaluators._steel_stack.model import SteelStack
from stackopt.evaluators._steel_stack.shell import ShellChecks
from stackopt.evaluators._steel_stack.states import State, in_all, states_of

_ROCKING = unit("rotational stiffness", "N*m/rad", ("kN*m/rad", 1e3), ("kip*ft/rad", KIP * FOOT), ("tf*m/rad", TONF))
_OUT_OF_SCOPE = (
    "Joints, flanges, the base ring, stiffeners and guys. Fatigue and shear of the anchor bolts.",
    "Openings in the shell, internal pressure, thermal stresses, creep, ice, lean, and along-wind fatigue.",
    "The lining, any damper, and platforms with their live loads and their wind.",
    "The stack during erection, before its damper, lining and insulation are fitted.",
)
_ASSUMPTIONS = (
    "The base is fixed. Lining, cladding and attachments add mass but no stiffness.",
    "Each check holds with the plate new and corroded, cold and hot. Periods, actions and intermediate values are "
    "those of the corroded, hot stack; the weight is that of the new one.",
    "The shell and the bolts take the wind factors of EN 1990. The footing and the earthquake take those of "
    "analysis.load_combinations.",
    "Flanges, stiffeners, bolts and dampers are not priced.",
)


def evaluate(design: SteelStack, size: int = 1, *, relaxed: bool = False, eased: Eased = NOT_EASED) -> Evaluation:
    """Check and price a batch of stacks, sizing the footing's bars if they are not given."""
    with np.errstate(all="ignore"):  # an impossible design becomes NaN, and NaN fails
        return _evaluate(design, size, relaxed, eased)


def _evaluate(design: SteelStack, size: int, relaxed: bool, eased: Eased) -> Evaluation:
    found = Findings(assumptions=list(_ASSUMPTIONS), out_of_scope=list(_OUT_OF_SCOPE))
    if not design.wind:
        found.left_out.append("Wind, with vortex shedding, ovalling and deflection: the study has no [wind].")
    if not design.seismic:
        found.left_out.append("Earthquake: the study has no [seismic].")
    states = states_of(design, size, found)
    code = combination_set(design.analysis.load_combinations, design.wind, design.seismic, found)
    ShellChecks(design, states).add_to(found, code)
    _describe_base(design, states[0], found)
    footing = _footing(design, states, code, found, relaxed, eased)

    shell, new, worn = design.shell, states[0], states[-1]
    mesh, weight = new.stack.mesh, new.stack.weights.resultant
    plate = mesh.integral(np.asarray(tube_area(shell.diameter, new.thickness))) * STEEL_DENSITY
    applied = plate * GRAVITY + shell.added_weight * shell.height + sum(item.weight for item in design.attachments)
    found.equilibrium.insert(0, Balance("dead load", applied, new.stack.weights.above[:, :1], FORCE))
    found.profiles |= {
        "outer diameter": Value(shell.diameter + np.zeros_like(new.thickness), LENGTH),
        "thickness": Value(new.thickness, SIZE),
        "dead load": Value(new.axial, FORCE),
        "mode shapes": Value(worn.stack.modes.shapes, NUMBER),
    }

    def one(position: int) -> SteelStack:
        lone = pick(design, position)
        with_bars = footing.with_bars(lone.foundation, position) if footing and lone.foundation else None
        return replace(lone, foundation=with_bars)

    volume, concrete, bars = (footing.volume, footing.concrete_mass, footing.steel_mass) if footing else (0.0,) * 3
    return Evaluation(
        size=size,
        findings=found,
        z=mesh.z,
        weight=weight,
        periods=worn.stack.modes.periods,
        actions=worn.actions,
        quantities={
            **values(VOLUME, concrete=volume),
            **values(MASS, steel=plate + bars, shell_steel=plate, foundation_steel=bars),
            **values(MASS, mass=weight / GRAVITY + concrete),
        },
        bill=[
            Item("shell_steel", plate, MASS, design.prices.steel, design.carbon.steel),
            *(footing.bill if footing else []),
        ],
        currency=design.prices.currency,
        design=one,
    )


def _describe_base(design: SteelStack, stiffest: State, found: Findings) -> None:
    """The rocking stiffness that keeps the first period within its margin, by Dunkerley's bound."""
    if design.wind is None or not np.any(design.wind.period_margin):
        return
    stack, margin = stiffest.stack, design.wind.period_margin
    inertia = stack.weights.shaped(stack.mesh.z**2).resultant / GRAVITY
    least = inertia * (2.0 * np.pi / stack.modes.periods[0]) ** 2 / positive((1.0 + margin) ** 2 - 1.0)
    found.details["least rocking stiffness of the base"] = Value(least, _ROCKING)
    found.out_of_scope.append(
        "That bolts, base ring and soil together keep the period within wind.period_margin. The rocking stiffness "
        "that does so is among the intermediate values."
    )


def _footing(
    design: SteelStack, states: list[State], code: CombinationSet, found: Findings, relaxed: bool, eased: Eased
) -> CheckedFooting | None:
    footing, diameter = design.foundation, design.shell.diameter
    if footing is None or footing.concrete_strength is None or design.rebar is None:
        found.left_out.append("The footing: the study has no [foundation].")
        return None
    wall = states[0].thickness[:, :1]
    if design.anchors:
        reach = diameter + 4.0 * design.anchors.offset
        clause = "geometry: as much concrete outside the bolts as their offset"
        found.checks.append(
            at_most("foundation.bolt_circle", clause, "D + 4 e ≤ B", reach, footing.width, LENGTH, rule=True)
        )
    soil = Findings()
    checked = check_footing(
        footing,
        Footprint(diameter / 2.0 + np.zeros_like(wall), diameter / 2.0 - wall),
        LoadCases(states[-1].actions, None, code.ring, in_all(states, code.strength), in_all(states, code.service)),
        soil,
        fc=footing.concrete_strength,
        rebar=design.rebar,
        prices=design.prices.of_footing,
        carbon=design.carbon,
        relaxed=relaxed,
        eased=eased,
    )
    soil.equilibrium = [balance for balance in soil.equilibrium if f", {states[-1].name}:" in balance.name]
    for name, notes in vars(soil).items():
        if isinstance(notes, list):
            getattr(found, name).extend(notes)
    return checked
