"""The limit states of a flare tower. Arrays are built as (combinations, places), for a batch of one."""

from dataclasses import replace
from typing import Any

import numpy as np

from stackopt.evaluators._codes import en1993_1_1, en1993_1_6, en1993_1_9, en1993_3_1
from stackopt.evaluators._codes.en1991_1_4 import vortex
from stackopt.evaluators._codes.en1993_1_1 import MODULUS
from stackopt.evaluators._codes.steel_sections import tube_area, tube_inertia
from stackopt.evaluators._core.arrays import Array, Index, Real, array
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.units import FORCE, LENGTH, MOMENT, NUMBER, SIZE, SPEED, STEEL_DENSITY, STRESS
from stackopt.evaluators._flare.analysis import Analysis, combined
from stackopt.evaluators._flare.combinations import BARS, STANDING
from stackopt.evaluators._flare.lattice import Lattice
from stackopt.evaluators._flare.loads import solidity
from stackopt.evaluators._flare.model import KINDS, FlareTower
from stackopt.evaluators._flare.wind_model import GivenWind, SiteWind

_CLASS_4 = "the section is of class 4, whose effective area is not computed"
_WARPING = "the torque is too great: it exceeds the section, or a channel's warping stresses would be needed"


def _cut(check: Check, rows: Index, places: Index | slice = slice(None), **changes: Any) -> Check:
    """The check under some of its combinations, at some of its places."""

    def part(value: Any) -> Any:
        value = np.asarray(value)
        value = value[rows] if value.ndim == 3 and len(value) > 1 else value
        return value[..., places] if value.ndim and value.shape[-1] > 1 else value

    return replace(
        check,
        demand=part(check.demand),
        capacity=part(check.capacity),
        values={symbol: Value(part(v.value), v.unit) for symbol, v in check.values.items()},
        z=part(check.z),
        places=np.array(check.places)[places].tolist() if check.places else (),
        combinations=[check.combinations[row] for row in rows.tolist()],
        reasons=[(part(holds), text) for holds, text in check.reasons],
        **changes,
    )


def governing(check: Check) -> Check:
    """Of the hundreds of combinations, those that govern somewhere."""
    return _cut(check, np.unique(check.utilisation[:, 0].argmax(axis=0)))


def in_worse_state(new: list[Check], corroded: list[Check]) -> list[Check]:
    """Each check with the riser as built or corroded, whichever uses it more."""
    kept = {check.name: check for check in new}
    for check in corroded:
        if check.name not in kept or check.utilisation.max() > kept[check.name].utilisation.max():
            names = [f"{name}, riser corroded".removeprefix(", ") for name in check.combinations]
            kept[check.name] = replace(check, combinations=names)
    return list(kept.values())


def slenderness_caps(flare: FlareTower, lattice: Lattice) -> Array:
    return np.where(lattice.kind == "leg", flare.limits.leg_slenderness, flare.limits.bracing_slenderness)


def allowed_sag(flare: FlareTower, lattice: Lattice) -> Array:
    """Infinite for a bar that is not level."""
    return np.where(np.isin(lattice.kind, ("ring", "spoke")), lattice.lengths / flare.limits.sag_ratio, np.inf)


def member_checks(solved: Analysis) -> list[Check]:
    """Each kind of bar has its own checks, under the combinations that govern."""
    lattice, bar, effects = solved.lattice, solved.resistances, solved.effects
    e = en1993_1_1.Effects(*(part[:, None] for part in effects))
    k_yy, k_yz, k_zy, k_zz = bar.interaction(e)
    shear = bar.shear_share(e)
    where: dict[str, Any] = {
        "z": lattice.frame.nodes[lattice.ends, 2].mean(axis=1),
        "places": [member.name for member in lattice.members],
    }
    ultimate: dict[str, Any] = {
        **where,
        "capacity": 1.0,
        "unit": NUMBER,
        "combinations": solved.ultimate.names,
        "reasons": [(np.isnan(bar.strength), _CLASS_4), (np.isnan(shear) & np.isfinite(e.torque), _WARPING)],
    }
    moments = values(MOMENT, My=e.moment_y, Mz=e.moment_z, MzRd=bar.moment_z)
    checks = [
        Check(
            name="resistance",
            clause="EN 1993-1-1 6.2: axial force, bending, shear and torsion",
            demand=bar.resistance(e),
            formula="max(N / NRd + My / MyRd + Mz / MzRd + ρ, v) ≤ 1\n"
            "v: shear over its resistance with torsion; ρ = (2 v − 1)² where v > 0.5",
            values={
                **values(FORCE, N=e.axial, NRd=bar.axial),
                **moments,
                **values(MOMENT, MyRd=bar.moment_y, T=e.torque),
                "v": Value(shear),
            },
            **ultimate,
        ),
        Check(
            name="buckling",
            clause="EN 1993-1-1 6.3.3 and Annex B: over the bar's whole length",
            demand=bar.stability(e),
            formula="max(N / NbyRd + kyy My / MbRd + kyz Mz / MzRd, N / NbzRd + kzy My / MbRd + kzz Mz / MzRd) ≤ 1",
            values={
                **values(FORCE, N=e.compression, NbyRd=bar.buckling_y, NbzRd=bar.buckling_z),
                **moments,
                "MbRd": Value(bar.buckling_moment, MOMENT),
                **values(NUMBER, kyy=k_yy, kyz=k_yz, kzy=k_zy, kzz=k_zz),
            },
            **ultimate,
        ),
        at_most(
            "slenderness",
            "CTE DB SE-A 6.3.2.1, with the caps of [limits]",
            "λ ≤ λmax\nλ = L √(fy / E) / (π min(iy, iz))",
            bar.slenderness,
            slenderness_caps(solved.flare, lattice),
            NUMBER,
            values={
                "L": Value(lattice.lengths, LENGTH),
                **values(STRESS, fy=solved.flare.steel.yield_strength, E=MODULUS),
                **values(
                    SIZE,
                    iy=np.sqrt(bar.section.inertia_y / bar.section.area),
                    iz=np.sqrt(bar.section.inertia_z / bar.section.area),
                ),
            },
            **where,
        ),
        at_most(
            "deflection",
            "CTE DB SE 4.3.3.1: characteristic loads, from the chord",
            "w ≤ L / n",
            solved.sag[:, None],
            allowed_sag(solved.flare, lattice),
            SIZE,
            values={"L": Value(lattice.lengths, LENGTH), "n": Value(solved.flare.limits.sag_ratio)},
            combinations=solved.service.names,
            **where,
        ),
    ]
    return [
        governing(_cut(check, np.arange(len(check.combinations)), places, name=f"{kind}.{check.name}"))
        for kind in KINDS
        for places in [np.flatnonzero(lattice.kind == kind)]
        for check in checks
        if check.name != "deflection" or kind in ("ring", "spoke")
    ]


def _riser_length(flare: FlareTower) -> float:
    """A bound on the buckling length: the longest span, or the top span with twice the overhang."""
    ties = [0.0, *(panel.top for panel in flare.tower.panels if panel.ties_riser)]
    spans = np.diff(ties)
    return float(max(spans.max(), spans[-1] + 2.0 * (flare.riser.height - ties[-1])))


def riser_stresses(solved: Analysis, factors: Array) -> tuple[Array, Array, Array]:
    """Axial (compression positive), bending and shear stress in the wall, at both ends of each piece."""
    riser, count = solved.flare.riser, solved.lattice.count
    wall = riser.diameter, riser.thickness
    area, modulus = tube_area(*wall), 2.0 * tube_inertia(*wall) / riser.diameter

    def at_ends(by_case: Array) -> Array:  # from (cases, effects, 2, pieces)
        return combined(factors, by_case.transpose(0, 1, 3, 2).reshape(*by_case.shape[:2], 1, -1)).transpose(1, 0, 2, 3)

    tension, shear_y, shear_z, torque = at_ends(solved.response.ends[..., count:].transpose(0, 2, 1, 3))
    moment_y, moment_z = at_ends(solved.response.moments[:, :, [0, -1], count:])
    shear = 2.0 * np.sqrt(shear_y**2 + shear_z**2) / area + np.abs(torque) / (2.0 * modulus)
    return -tension / area, np.sqrt(moment_y**2 + moment_z**2) / modulus, shear


def vortex_bending(solved: Analysis) -> Array:
    """The riser's bending stress in each mode that sheds, as (modes, 1, places)."""
    cases = len(solved.cases.nodal)
    return riser_stresses(solved, np.eye(cases)[cases - 2 * solved.shedding_modes :: 2])[1]


def _riser_checks(solved: Analysis) -> list[Check]:
    flare, lattice, wind = solved.flare, solved.lattice, solved.flare.wind
    riser, rows = flare.riser, np.flatnonzero(solved.ultimate.resonant != BARS)
    strength, thickness = riser.yield_strength or flare.steel.yield_strength, riser.thickness
    wall = en1993_1_6.Cylinder(
        radius=(riser.diameter - thickness) / 2.0,
        thickness=thickness,
        length=riser.height,
        yield_strength=strength,
        modulus=MODULUS,
        fabrication=riser.fabrication,
    )
    factors = solved.ultimate.factors[rows]
    axial, bending, shear = riser_stresses(solved, factors)
    pressure: Real = 0.0
    if isinstance(wind, GivenWind):
        pressure = wind.peak_pressure * factors[:, STANDING:].sum(axis=1)[:, None, None]
    elif wind:
        pressure = wind.profile.peak_pressure(riser.height) * np.hypot(*factors.T[STANDING:][:2])[:, None, None]
    where: dict[str, Any] = {
        "z": np.repeat(lattice.z, 2)[1:-1],
        "combinations": [solved.ultimate.names[row] for row in rows.tolist()],
    }

    gyration = np.sqrt(tube_inertia(riser.diameter, thickness) / tube_area(riser.diameter, thickness))
    slenderness = _riser_length(flare) / (np.pi * gyration) * np.sqrt(strength / MODULUS)
    chi, local = en1993_1_1.reduction(slenderness, en1993_1_1.CURVES["c"]), wall.axial().design
    pressed = np.maximum(axial.max(axis=-1, keepdims=True), 0.0)
    n = pressed / (chi * local)
    k = 1.0 + 0.6 * min(slenderness, 1.0) * n
    design = strength / flare.steel.partial_factor
    stress = en1993_1_6.yield_check(
        "riser.stress", axial=np.abs(axial) + bending, shear=shear, strength=design, **where
    )
    parts = {"N / A": Value(axial, STRESS), "M / W": Value(bending, STRESS)}
    return [
        replace(stress, values={**stress.values, **parts}),
        en1993_1_6.buckling_check(
            "riser.buckling", wall, wall, axial=axial + bending, shear=shear, pressure=pressure, **where
        ),
        Check(
            name="riser.column",
            clause="EN 1993-1-1 6.3.3: as a class 3 strut on curve c, limited to the shell's buckling stress",
            demand=n + k * bending / local,
            capacity=1.0,
            unit=NUMBER,
            formula="n + k m ≤ 1\nn = N / (χ A σxRd), m = M / (W σxRd), k = 1 + 0.6 min(λ, 1) n"
            "\nN: the greatest compression in the riser",
            values={
                **values(NUMBER, n=n, m=bending / local, k=k, χ=chi, λ=slenderness),
                **parts,
                "N / A": Value(pressed, STRESS),
                "σxRd": Value(local, STRESS),
            },
            **where,
        ),
    ]


def _sway_checks(solved: Analysis) -> list[Check]:
    """The resultant sway of the joint that moves most."""
    lattice, limits = solved.lattice, solved.flare.limits
    moved = combined(solved.service.factors, solved.response.displacements[..., :2])
    legs = moved[:, lattice.leg_nodes]
    tops = np.linalg.norm(legs[:, -1], axis=-1).max(axis=-1), np.linalg.norm(moved[:, lattice.riser_nodes[-1]], axis=-1)
    heights, clause = array([lattice.levels[-1], lattice.z[-1]]), "CTE DB SE 4.3.3.2: characteristic loads"
    return [
        at_most(
            "tower.sway",
            clause,
            "u ≤ H / n",
            np.column_stack(tops)[:, None],
            heights / limits.sway_ratio,
            SIZE,
            values={"n": Value(limits.sway_ratio)},
            z=heights,
            places=("top of the tower", "top of the riser"),
            combinations=solved.service.names,
        ),
        at_most(
            "tower.drift",
            clause,
            "Δu ≤ h / n",
            np.linalg.norm(np.diff(legs, axis=1), axis=-1).max(axis=-1)[:, None],
            np.diff(lattice.levels) / limits.drift_ratio,
            SIZE,
            values={"n": Value(limits.drift_ratio)},
            z=lattice.levels[1:],
            combinations=solved.service.names,
        ),
    ]


def _first_order(solved: Analysis) -> Check:
    """Under every gravity load at its greatest factor, which no combination exceeds."""
    gravity = solved.ultimate.factors[:, :STANDING].max(axis=0)
    compression = -solved.response.ends[:STANDING, :, 0].mean(axis=1)
    gravity[-1] *= compression[-1, solved.lattice.count] > 0.0  # operating loads that lift are left out
    return at_most(
        "tower.first_order",
        "EN 1993-1-1 5.2.1: a first-order analysis must be enough",
        "10 ≤ αcr",
        en1993_1_1.LEAST_CRITICAL_FACTOR,
        solved.sway.critical_factor(solved.lattice, gravity @ compression),
        NUMBER,
        combinations=("all gravity loads",),
    )


def support_forces(solved: Analysis) -> dict[str, Array]:
    """As (combinations, 1, 4): under each leg, then the riser."""
    forces = solved.reactions[:, None]
    return {
        "uplift": np.maximum(-forces[..., 2], 0.0),
        "compression": np.maximum(forces[..., 2], 0.0),
        "shear": np.hypot(forces[..., 0], forces[..., 1]),
    }


def whole_checks(solved: Analysis) -> list[Check]:
    """All that is not the check of one bar of the lattice, under every combination."""
    flare, lattice, wind = solved.flare, solved.lattice, solved.flare.wind
    checks = [*_riser_checks(solved), *_sway_checks(solved), _first_order(solved)]
    if flare.riser.detail_category and solved.shedding_modes:
        modes = [f"mode {mode + 1} swings" for mode in range(solved.shedding_modes)]
        where = {"z": np.repeat(lattice.z, 2)[1:-1], "combinations": modes}
        checks.append(
            en1993_1_9.fatigue_check("riser.fatigue", vortex_bending(solved), flare.riser.detail_category, **where)
        )
    if flare.supports:
        checks += [
            at_most(
                f"support.{name}",
                "the study's design resistance",
                "R ≤ Rd",
                force[..., :3],
                getattr(flare.supports, name),
                FORCE,
                z=np.zeros(3),
                places=[f"foot of leg {letter}" for letter in "ABC"],
                combinations=solved.ultimate.names,
            )
            for name, force in support_forces(solved).items()
        ]
    if isinstance(wind, SiteWind) and solved.shedding:
        reach = vortex.SPEED_MARGIN * wind.profile.mean_speed(flare.riser.height)
        diameter, thickness, z = flare.riser.diameter, flare.riser.thickness, np.repeat(lattice.z, 2)[1:-1]
        checks += [
            at_most(
                "riser.ovalling",
                "EN 1991-1-4 E.1.3 and F.2: ovalling of an unstiffened shell",
                "1.25 vm ≤ vcrit\nvcrit = b n / (2 St), n = 0.492 √(t² E / (ρ (1 − ν²) b⁴)), ρ = 7850 kg/m³",
                vortex.SPEED_MARGIN * wind.profile.mean_speed(z),
                vortex.ovalling_speed(diameter, thickness, MODULUS, STEEL_DENSITY),
                SPEED,
                values={
                    **values(SIZE, b=diameter, t=thickness),
                    **values(NUMBER, St=vortex.STROUHAL, ν=vortex.POISSON),
                    "E": Value(MODULUS, STRESS),
                },
                z=z,
            ),
            at_most(
                "wind.solidity",
                "EN 1993-3-1 B.2: the faces must be open",
                "φ ≤ φmax",
                solidity(lattice, solved.bars),
                en1993_3_1.MOST_SOLIDITY,
                NUMBER,
                z=lattice.levels[1:],
                rule=True,
            ),
            at_most(
                "wind.vortex_modes",
                "EN 1991-1-4 E.1.2: the highest mode that is analysed for shedding must be out of reach",
                "1.25 vm ≤ vcrit\nvcrit: at a period longer by wind.period_margin",
                reach,
                solved.shedding.critical_speed[-1] / (1.0 + wind.period_margin),
                SPEED,
                rule=True,
            ),
        ]
    return checks
