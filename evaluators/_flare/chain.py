"""The check chain of a flare tower."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from stackopt.evaluators._codes import cte, en1993_1_1, en1993_1_6, en1993_1_9, en1993_3_1, steel_sections
from stackopt.evaluators._codes.en1991_1_4 import vortex
from stackopt.evaluators._core.arrays import Array, array
from stackopt.evaluators._core.checks import Value, values
from stackopt.evaluators._core.evaluation import NOT_EASED, Action, Balance, Eased, Evaluation, Findings, Item
from stackopt.evaluators._core.units import (
    FORCE,
    GRAVITY,
    MASS,
    MOMENT,
    NUMBER,
    PRESSURE,
    SIZE,
    SPEED,
    STEEL_DENSITY,
    STRESS,
    VOLUME,
)
from stackopt.evaluators._flare import checks
from stackopt.evaluators._flare.analysis import Analysis, Layout
from stackopt.evaluators._flare.combinations import STANDING
from stackopt.evaluators._flare.loads import PERMANENT
from stackopt.evaluators._flare.model import FlareTower
from stackopt.evaluators._flare.sizing import Sizer
from stackopt.evaluators._flare.wind_model import GivenWind, SiteWind

_OUT_OF_SCOPE = (
    "Joints, flanges, base plates and guys. The riser's own foot, and its inlet.",
    "Fatigue of the lattice. Vortex shedding from I sections and channels, and galloping.",
    "Temperature: the spokes hold the riser rigidly, so a hot riser, which must slide, is not modelled.",
    "Earthquake, ice, flame radiation, internal pressure, point loads on platforms, and the grating itself.",
)
_ASSUMPTIONS = (
    "Joints are rigid and concentric, the feet are pinned, webs are vertical, and diagonals do not meet where they "
    "cross. A bar's buckling length is its own length. E = 210 GPa, G = 81 GPa.",
    "Load factors are those of Spain's CTE: 1.35 or 0.8 on permanent load, 1.5 on variable loads, and ψ0 of 0.5 for "
    "snow, 0.6 for wind and 1 for operating loads. Only the combinations that govern somewhere are listed.",
    "Joints, platforms and equipment are not priced. The wind on wind.exposed acts through the tower's axis.",
)


@lru_cache(maxsize=256)
def with_sections(flare: FlareTower) -> FlareTower:
    """The tower with a section for every bar: those that are given, and the lightest found for the rest."""
    names = flare.given_sections
    if not all(names):
        names = Sizer(Layout(flare)).size()
    chosen = dict(zip(flare.groups, names, strict=True))
    panels = tuple(
        replace(panel, **{kind: chosen[number, kind] for kind in panel.kinds})  # type: ignore[arg-type]
        for number, panel in enumerate(flare.tower.panels)
    )
    return replace(flare, tower=replace(flare.tower, panels=panels), resized=())


def evaluate(design: FlareTower, size: int = 1, *, relaxed: bool = False, eased: Eased = NOT_EASED) -> Evaluation:
    """Check and price a tower, sizing the sections that are not given. The designs of a batch are all the same."""
    with np.errstate(all="ignore"):  # an impossible design becomes NaN, and NaN fails
        flare = with_sections(design)
        return _evaluation([Analysis(layout, flare.given_sections) for layout in Layout(flare).states], size)


def _evaluation(states: list[Analysis], size: int) -> Evaluation:
    """Periods, actions and intermediate values are those of the first state, the new tower."""
    solved = states[0]
    flare, lattice, riser = solved.flare, solved.lattice, solved.flare.riser
    new, *worn = ([*checks.member_checks(one), *map(checks.governing, checks.whole_checks(one))] for one in states)
    found = Findings(
        checks=checks.in_worse_state(new, *worn) if worn else new,
        assumptions=list(_ASSUMPTIONS),
        out_of_scope=list(_OUT_OF_SCOPE),
        unconfirmed=[en1993_1_1.UNCONFIRMED, en1993_1_6.UNCONFIRMED, cte.UNCONFIRMED],
    )
    if any(name in steel_sections.ROLLED for name in solved.sections):
        found.unconfirmed.append(steel_sections.UNCONFIRMED)
    if not flare.supports:
        found.left_out.append(
            "Anchorage and footings of the legs: the study has no [supports]. Reactions are reported."
        )
    for name in checks.support_forces(solved):
        force = np.concatenate([checks.support_forces(one)[name] for one in states])
        found.details[f"greatest factored {name} at a leg's foot"] = Value(force[..., :3].max(), FORCE)
        found.details[f"greatest factored {name} at the riser's foot"] = Value(force[..., 3].max(), FORCE)

    forces = solved.cases.forces(lattice)
    weight = -forces[PERMANENT, :, 2].sum()
    found.equilibrium.append(Balance("permanent load", weight, solved.response.reactions[PERMANENT, :, 2].sum(), FORCE))
    found.profiles["mode shapes"] = Value(solved.sway.on_riser(lattice)[:, None], NUMBER)
    actions = _wind(solved, forces, found)
    if isinstance(flare.wind, SiteWind):
        _describe_riser_fatigue(states, flare.wind, found)
        _describe_bar_fatigue(solved, found)

    masses = {
        "lattice_steel": solved.masses[lattice.kind != "spoke"].sum(),
        "spoke_steel": solved.masses[lattice.kind == "spoke"].sum(),
        "riser_steel": steel_sections.tube_area(riser.diameter, riser.thickness) * riser.height * STEEL_DENSITY,
    }
    return Evaluation(
        size=size,
        findings=found,
        z=lattice.z,
        weight=weight,
        periods=1.0 / solved.sway.frequencies[:, None, None],
        actions=actions,
        quantities={
            **values(VOLUME, concrete=0.0),
            **values(MASS, steel=sum(masses.values()), **masses, mass=weight / GRAVITY),
        },
        bill=[Item(name, mass, MASS, flare.prices.steel, flare.carbon.steel) for name, mass in masses.items()],
        currency=flare.prices.currency,
        design=lambda _: flare,
    )


def _action(solved: Analysis, forces: Array, cases: list[int]) -> Action:
    """The envelope over some cases of the shear just below each level, and the moment, of the whole structure."""
    lattice = solved.lattice
    arms = lattice.frame.nodes[:, 2] - lattice.z[:, None]
    shear, moment = (
        np.linalg.norm(weights @ forces[cases, :, :2], axis=-1).max(axis=0)[None]
        for weights in (arms > -1e-6, np.maximum(arms, 0.0))
    )
    top = np.linalg.norm(solved.response.displacements[cases, lattice.riser_nodes[-1], :2], axis=-1).max()
    return Action(shear=shear, moment=moment, deflection=array([[top]]))


def _wind(solved: Analysis, forces: Array, found: Findings) -> dict[str, Action]:
    wind, nodes = solved.flare.wind, solved.lattice.frame.nodes
    if wind is None:
        found.left_out.append("Wind, with vortex shedding: the study has no [wind].")
        return {}
    found.warn(
        "No wind acts on ladders, platforms or the burner. List them under wind.exposed.", where=not wind.exposed
    )
    if solved.flare.tower.apex < solved.flare.riser.height:
        found.left_out.append(
            "The diagonals under a gust on part of the height: the legs would meet below the riser's top, so the wind "
            "above that point relieves them."
        )
    applied, reactions = forces[STANDING], solved.response.reactions[STANDING, :, :3]
    for name, unit, on in (("force", FORCE, lambda f: f), ("moment", MOMENT, lambda f: np.cross(nodes, f))):
        totals = (float(np.linalg.norm(on(part).sum(axis=0)[:2])) for part in (applied, reactions))
        found.equilibrium.append(Balance(f"along-wind {name}", next(totals), next(totals), unit))
    first_across = len(forces) - 2 * solved.shedding_modes
    actions = {"wind_along": _action(solved, forces, list(range(STANDING, first_across)))}
    if isinstance(wind, GivenWind):
        found.left_out.append(
            'With wind.code = "given": wind from other sides, the bending of each bar under its own drag, and '
            "vortex shedding. The coefficients do not follow the sections."
        )
        return actions
    _describe_site(solved, wind, found)
    if solved.shedding_modes:
        actions["wind_across"] = _action(solved, forces, list(range(first_across, len(forces))))
    return actions


def _describe_bar_fatigue(solved: Analysis, found: Findings) -> None:
    stress_range = float((solved.own_resonance[0] * solved.bars.depth / solved.bars.inertia_y).max())
    found.details["greatest stress range of a tube that resonates by itself"] = Value(stress_range, STRESS)
    share = stress_range / en1993_1_9.fatigue_limit(en1993_1_9.BEST_CATEGORY)
    size = f"stress ranges up to {share:.2g} times the fatigue limit of the best detail category"
    found.warn(
        f"Tubes resonate between their joints, with {size}. They carry the inertia load, but their fatigue is not "
        "checked.",
        where=0.0 < share <= 1.0,
    )
    if share > 1.0:
        found.left_out.append(
            f"Fatigue of the tubes that resonate between their joints, with {size}: they need damping, or a count "
            "of cycles."
        )


def _describe_riser_fatigue(states: list[Analysis], wind: SiteWind, found: Findings) -> None:
    if not (modes := max(one.shedding_modes for one in states)):
        return
    stress_range = max(2.0 * float(checks.vortex_bending(one).max()) for one in states if one.shedding_modes)
    found.details["vortex stress range in the riser"] = Value(stress_range, STRESS)
    found.warn(f"{vortex.SCATTER} The bars carry its inertia load, but their fatigue is not checked.")
    found.warn(
        f"The riser sheds in {modes} modes, and each is given wind.vortex_log_decrement. A tuned damper serves one.",
        where=modes > 1 and wind.vortex_log_decrement > wind.log_decrement,
    )
    if states[0].flare.riser.detail_category:
        found.unconfirmed.append(en1993_1_9.UNCONFIRMED)
        return
    share = stress_range / en1993_1_9.fatigue_limit(en1993_1_9.BEST_CATEGORY)
    found.left_out.append(
        f"Fatigue of the riser, whose stress range under vortex shedding is {share:.2g} times the fatigue limit of the "
        "best detail category: the study has no riser.detail_category."
    )


def _describe_site(solved: Analysis, wind: SiteWind, found: Findings) -> None:
    top = solved.flare.riser.height
    found.unconfirmed += [en1993_3_1.UNCONFIRMED, vortex.UNCONFIRMED]
    found.assumptions.append(
        f"In combinations the wind is raised by {wind.between_sides - 1.0:.1%}, to cover the directions between the "
        f"{wind.sides} that are analysed. More wind.sides lessen this."
    )
    found.details |= {
        "peak pressure at the top": Value(wind.profile.peak_pressure(top), PRESSURE),
        "mean wind speed at the top": Value(wind.profile.mean_speed(top), SPEED),
        "structural factor cs·cd": Value(solved.structural_factor),
    }
    for mode in range(max(solved.shedding_modes, 1)) if solved.shedding else ():
        speed, scruton, amplitude, *_ = (part[mode] for part in solved.shedding or ())
        found.details |= {
            f"critical speed of mode {mode + 1}": Value(speed, SPEED),
            f"Scruton number of mode {mode + 1}": Value(scruton),
            f"vortex amplitude of mode {mode + 1}": Value(amplitude, SIZE),
        }
