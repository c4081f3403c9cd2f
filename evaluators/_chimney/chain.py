"""The check chain of a concrete chimney, over a batch of designs."""

from dataclasses import replace

import numpy as np

from stackopt.evaluators._chimney import quantities
from stackopt.evaluators._chimney.condition import condition_of
from stackopt.evaluators._chimney.corbels import CheckedCorbels, check_corbels
from stackopt.evaluators._chimney.detailing import bar_checks, check_wall
from stackopt.evaluators._chimney.flexure import Flexure
from stackopt.evaluators._chimney.flue import check_flue, wall_temperatures
from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.hoops import Hoops
from stackopt.evaluators._chimney.liner import check_liner, liner_item
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.openings import check_openings
from stackopt.evaluators._chimney.repair_bill import repair_bill
from stackopt.evaluators._chimney.repair_checks import check_repairs
from stackopt.evaluators._chimney.repaired_flexure import RepairedFlexure
from stackopt.evaluators._chimney.repaired_hoops import RepairedHoops
from stackopt.evaluators._chimney.shortening import shortened
from stackopt.evaluators._chimney.sizing import Sized, size_hoops, size_vertical, sized_zones
from stackopt.evaluators._chimney.steel import Steel, given_steel
from stackopt.evaluators._chimney.weights import Weights, self_weight, stages
from stackopt.evaluators._codes import aci318_08
from stackopt.evaluators._codes.load_cases import LoadCases, Stage, load_cases
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.batch import pick
from stackopt.evaluators._core.checks import Value, at_most
from stackopt.evaluators._core.evaluation import NOT_EASED, Balance, Eased, Evaluation, Findings
from stackopt.evaluators._core.units import FORCE, LENGTH, NUMBER, SIZE
from stackopt.evaluators._footing.chain import CheckedFooting, Footprint, check_footing

_OUT_OF_SCOPE = (
    "Torsion, local buckling of the wall, crack width, fatigue, creep, and moments from sun or lean.",
    "The lining itself, platforms and their live loads, and stages of construction other than the bare shell.",
    "Ring forces where the slope of the shell changes, and openings at different levels acting together.",
)


def evaluate(design: Chimney, size: int = 1, *, relaxed: bool = False, eased: Eased = NOT_EASED) -> Evaluation:
    """Check and price a batch of chimneys, sizing the bars that are not given."""
    with np.errstate(all="ignore"):  # an impossible design becomes NaN, and NaN fails
        return _evaluate(design, size, relaxed, eased)


def _evaluate(original: Chimney, size: int, relaxed: bool, eased: Eased) -> Evaluation:
    cut = original.retrofit.shorten_to if original.retrofit else None
    chimney = original if cut is None else shortened(original, cut)
    found, g = Findings(), Geometry.of(chimney, size)
    condition = condition_of(chimney, g)
    check_flue(chimney, g, found)
    weights = self_weight(chimney, g, condition)
    finished, building = stages(chimney, g, weights, condition)
    cases = load_cases(finished, building, chimney.wind, chimney.seismic, chimney.analysis, found)
    heat = wall_temperatures(chimney, g, found, condition.jacket_thickness if condition else 0.0)

    ring = Hoops(chimney, g, cases, heat.gradient)
    given = chimney.reinforcement
    hoops = Sized(given_steel(given, "hoop", g)) if given else size_hoops(ring, eased, relaxed=relaxed)
    shell = (chimney, g, cases.strength, heat.gradient, chimney.shell.cover + hoops.steel.outer.diameter)
    flexure = RepairedFlexure(*shell, condition, heat.warming) if condition else Flexure(*shell, rough=relaxed)
    if given:
        vertical = Sized(given_steel(given, "vertical", g))
    else:  # bars that are assumed for a standing chimney know nothing of its damage
        vertical = size_vertical(Flexure(*shell) if chimney.standing else flexure, hoops.steel, eased, relaxed=relaxed)
    if condition:
        ring = RepairedHoops(chimney, g, cases, heat.gradient, condition, heat.warming, found)

    trimmed = check_openings(chimney, g, vertical.steel, hoops.steel, found, relaxed=relaxed)
    flexure.check(vertical.steel, trimmed.replaced, found)
    found.checks += ring.checks(hoops.steel)
    check_wall(chimney, g, found)
    found.checks += bar_checks(chimney, g, vertical.steel, hoops.steel, ring.in_top_zone)
    corbels, lining = CheckedCorbels(), chimney.built_lining
    if lining and lining.corbels and weights.corbel_elements.size:
        heaviest = max(cases.strength.combinations, key=lambda combination: combination.dead)
        corbels = check_corbels(chimney, lining.corbels, g, weights, heaviest, found, relaxed=relaxed)
    elif lining and not lining.corbels and lining.type != "bonded":
        found.left_out.append(
            "The lining's supports: the study has no lining.corbels, so it is taken to bear evenly on the shell."
        )
    if chimney.liner:
        check_liner(chimney, chimney.liner, g, finished.stack, cases, found)
    largest_bar = np.maximum(vertical.steel.outer.diameter, vertical.steel.inner.diameter)[..., :1]
    footing = _footing(
        chimney, g, np.maximum(largest_bar, trimmed.anchored_bar), cases, found, relaxed, eased, ring.jacket
    )
    if isinstance(flexure, RepairedFlexure):
        check_repairs(flexure, vertical.steel, cases.service, finished.axial, heat, ring.in_top_zone, found)
    _describe(g, weights, finished, vertical.steel, hoops.steel, found)

    extras = {"opening_steel": trimmed.steel_mass, "corbel_steel": corbels.steel_mass}
    amounts, bill = quantities.take_off(chimney, g, weights, vertical.steel, hoops.steel, extras, footing)
    if chimney.liner:
        bill.append(liner_item(chimney, chimney.liner, g))
    if condition:
        repair = repair_bill(chimney, g, condition, g if cut is None else Geometry.of(original, size))
        amounts, bill = repair.added_to(amounts, bill, weights, standing=chimney.standing)

    def one(design: int) -> Chimney:
        lone = pick(original, design)
        return replace(
            lone,
            reinforcement=lone.reinforcement or sized_zones(g, vertical, hoops, design),
            openings=trimmed.with_bars(lone.openings, design),
            lining=corbels.with_bars(lone.lining, design),
            foundation=footing.with_bars(lone.foundation, design) if footing and lone.foundation else None,
            repairs=tuple(repair.whole_plies() for repair in lone.repairs),
        )

    return Evaluation(
        size=size,
        findings=found,
        z=g.z,
        weight=finished.stack.weights.resultant,
        periods=finished.stack.modes.periods,
        actions=cases.actions,
        quantities=amounts,
        bill=bill,
        currency=chimney.prices.currency,
        design=one,
    )


def _footing(
    chimney: Chimney,
    g: Geometry,
    bar: Real,
    cases: LoadCases,
    found: Findings,
    relaxed: bool,
    eased: Eased,
    jacket: Real,
) -> CheckedFooting | None:
    footing = chimney.foundation
    if footing is None:
        found.left_out.append("The footing: the study has no [foundation].")
        return None
    fc = chimney.concrete.strength if footing.concrete_strength is None else footing.concrete_strength
    checked = check_footing(
        footing,
        Footprint((g.diameter / 2.0 + jacket)[:, :1], g.inner_diameter[:, :1] / 2.0),
        cases,
        found,
        fc=fc,
        rebar=chimney.rebar,
        prices=chimney.prices,
        carbon=chimney.carbon,
        existing=chimney.existing,
        relaxed=relaxed,
        eased=eased,
    )
    hook = aci318_08.hook_length(bar, fc, chimney.rebar.yield_strength)
    found.checks.append(
        at_most(
            "foundation.anchorage",
            "ACI 318-08 12.5: hooks of the shell's bars",
            "ldh ≤ h − cover",
            hook,
            footing.thickness - footing.cover,
            SIZE,
            rule=True,
        )
    )
    return checked


def _describe(g: Geometry, weights: Weights, finished: Stage, vertical: Steel, hoops: Steel, found: Findings) -> None:
    """What the report shows beside the checks."""
    parts = {name: getattr(weights, name).resultant for name in ("shell", "lining", "corbels", "attachments")}
    if any(np.any(added.lower) for added in (weights.mortar, weights.jacket)):
        parts["repair"] = weights.mortar.resultant + weights.jacket.resultant
    found.details |= {f"weight of the {name}": Value(weight, FORCE) for name, weight in parts.items()}
    on_footing = (weights.lining.above - weights.lining_in_shell)[:, :1] + weights.jacket.resultant
    on_footing = on_footing + weights.attachments.lower[:, :1]
    found.equilibrium.insert(0, Balance("dead load", sum(parts.values()), finished.axial[:, :1] + on_footing, FORCE))
    found.profiles |= {
        "outer diameter": Value(g.diameter, LENGTH),
        "thickness": Value(g.thickness, SIZE),
        "dead load": Value(finished.axial, FORCE),
        "vertical steel ratio": Value(vertical.area / g.thickness, NUMBER),
        "hoop steel ratio": Value(hoops.area / g.thickness, NUMBER),
        "mode shapes": Value(finished.stack.modes.shapes, NUMBER),
    }
    found.assumptions += [
        "The base is fixed, stiffness is that of the gross section in bending, and the lining and attachments add "
        "only mass.",
        "Wind heights run from the top of the footing, or from the ground where the footing stands above it.",
        "Bars run a lap length past the ends of their zone. Carbon leaves out the lining and the formwork.",
    ]
    found.out_of_scope += _OUT_OF_SCOPE
