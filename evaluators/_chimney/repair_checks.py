"""The checks and warnings that plies, a jacket and corrosion bring with them."""

from functools import partial
from typing import Any

import numpy as np

from stackopt.evaluators._chimney.condition import Fabric, JacketState
from stackopt.evaluators._chimney.flue import Heat
from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.repair_model import Product
from stackopt.evaluators._chimney.repaired_flexure import RepairedFlexure
from stackopt.evaluators._chimney.ring_capacity import gather
from stackopt.evaluators._chimney.steel import Steel
from stackopt.evaluators._codes import aci318_08, aci549_4r_13
from stackopt.evaluators._codes.aci307_08 import detailing
from stackopt.evaluators._codes.aci549_4r_13 import GUIDE
from stackopt.evaluators._codes.load_cases import Demands
from stackopt.evaluators._core.arrays import Array, Mask, Real, array
from stackopt.evaluators._core.bars import least_spacing
from stackopt.evaluators._core.checks import Check, Value, at_most, values
from stackopt.evaluators._core.evaluation import Findings
from stackopt.evaluators._core.units import AGE, FORCE, MOMENT, NUMBER, SIZE, STRESS, TEMPERATURE, ZERO_CELSIUS, Unit
from stackopt.evaluators._mechanics.ring import plain_ring, service_plane

_SERVICE_TO_STRENGTH = 1.4
_WARM_FABRIC = ZERO_CELSIUS + 50.0
_FIBRE_MODULUS = {"carbon": 240e9, "pbo": 270e9, "aramid": 110e9, "glass": 72e9, "basalt": 89e9}  # typical, dry


def check_repairs(
    flexure: RepairedFlexure,
    vertical: Steel,
    service: Demands,
    dead: Array,
    heat: Heat,
    top_zone: Mask,
    found: Findings,
) -> None:
    """`dead` is the shell's unfactored axial load."""
    chimney, g, c = flexure.chimney, flexure.g, flexure.condition
    _notes(chimney, found)
    found.warn(
        "Corrosion also makes bars brittle, above all in pits. The ring's strength assumes that they still yield.",
        (c.thinning > 0.0) | (c.vertical_loss > 0.0),
    )
    found.profiles |= values(NUMBER, **{"sound share": c.sound, "plies": c.fabric.laid})
    if c.jacket:
        found.checks += _jacket_rules(chimney, g, c.jacket, top_zone)
        found.out_of_scope.append(
            "The jacket's dowels, on which all of its help depends; its shrinkage, the corrosion of its own bars, and "
            "its extra bars round openings."
        )
        found.warn(
            "The jacket covers damaged concrete that is not grouted. Its dowels must reach the sound wall behind.",
            (c.jacket.thickness > 0.0) & (c.sound < 1.0),
        )
    if c.grouted.any():
        found.assumptions.append("Grout makes the damaged wall whole again and bonds its bars. Confirm it with cores.")
        found.out_of_scope.append(
            "The pressure of grouting on the cover and any plies: grout in patches, or pin the cover."
        )
    for product in chimney.frcm:
        _doubts(product, found)
    used = [product for product in chimney.frcm if any(repair.frcm == product.name for repair in chimney.repairs)]
    if not used:
        return
    laid = c.fabric.laid > 0.0
    found.warn("Plies on damaged concrete that is not grouted get no credit.", laid & c.damaged & ~c.grouted)
    found.warn(f"FRCM follows {GUIDE}. Its use on a hollow shell extrapolates from tests on beams.", laid)
    found.unconfirmed.append("FRCM: the development length, the 50 % cap on the gain in shear, and the thermal strain.")
    found.checks += _service(flexure, vertical, service, dead)
    for product in used:
        zones = (g.mesh.within(repair.bottom, repair.top) for repair in chimney.repairs if repair.frcm == product.name)
        _temperature(product, laid & np.any(list(zones), axis=0), g, heat, found)


def _notes(chimney: Chimney, found: Findings) -> None:
    settings = chimney.retrofit
    if chimney.standing and not chimney.reinforcement:
        found.left_out.append(
            "The real bars: the study has no [[reinforcement]], so those of a new design are assumed."
        )
    if chimney.damage:
        found.assumptions.append("Damage runs all round its zone, and changes neither the weight nor the modes.")
        found.out_of_scope.append("Any further spread of the damage to the concrete, and damage to corbels or footing.")
    if settings and settings.shorten_to:
        found.out_of_scope.append(
            "After shortening: draught, dispersion of the gas, a new cap, and moving what was attached above the cut."
        )
    if not any(np.any(array(zone.corrosion_rate) > 0.0) for zone in chimney.damage):
        return
    found.unconfirmed.append("Corrosion goes on at a constant rate, by Faraday's law. Calibrate it by inspection.")
    age, life = (float(np.min(settings.age)), float(np.max(settings.service_life))) if settings else (0.0, 0.0)
    found.warn(
        "The bars are corroding, but the verdict is for today alone. Give retrofit.service_life.",
        array(settings.age + settings.service_life if settings else 0.0) == 0.0,
    )
    if age < life:
        found.left_out.append(f"Corrosion up to the service life, {AGE.text(life)}: set retrofit.age to check its end.")
    else:
        found.out_of_scope.append("Corrosion after retrofit.age.")


def _doubts(product: Product, found: Findings) -> None:
    """For every product on offer: bad data also explain why one was not chosen."""
    implausible = (array(product.modulus) < 0.1 * _FIBRE_MODULUS[product.fibre]) | (
        array(product.ultimate_strain) > 0.03
    )
    found.warn(
        f'The data of "{product.name}" are implausible for its fibre: a modulus under a tenth of the fibre\'s, or a '
        "strain over 3 %, points to slip in the test. Have it tested again.",
        implausible,
    )
    found.warn(
        f'The modulus of "{product.name}" is that of dry fibre. Design needs the cracked modulus from coupons.',
        array(product.modulus) > 0.9 * _FIBRE_MODULUS[product.fibre],
    )


def _temperature(product: Product, where: Mask, g: Geometry, heat: Heat, found: Findings) -> None:
    if heat.outer_face is None:
        return
    if product.max_temperature is None:
        text = f'"{product.name}" is on a face above 50 °C, where some systems lose bond. Give its max_temperature.'
        found.warn(text, where & (heat.outer_face > _WARM_FABRIC))
        return
    found.checks.append(
        at_most(
            "frcm.temperature",
            "the product's limit, on the outer face",
            "T ≤ Tmax",
            heat.outer_face,
            product.max_temperature,
            TEMPERATURE,
            z=g.z,
            combinations=(product.name,),
            where=where,
        )
    )


def creep_rupture(
    name: str, fabric: Fabric, stretch: Array, warming: Real, loads: dict[str, Value], **options: Any
) -> Check:
    """The fabric's stress under a service strain. Laid cold, it also carries the wall's thermal strain."""
    sustained = np.where(fabric.applied_hot, 0.0, warming)
    return at_most(
        name,
        GUIDE,
        "ffs ≤ k ffd\nffs = Ef (ε + εT)\nffd = Ef εfd",
        fabric.modulus * (stretch + sustained),
        fabric.creep_share * fabric.modulus * fabric.design_strain,
        STRESS,
        values={
            **loads,
            **values(NUMBER, k=fabric.creep_share, ε=stretch, εT=sustained, εfd=fabric.design_strain),
            "Ef": Value(fabric.modulus, STRESS),
        },
        **options,
    )


def _service(flexure: RepairedFlexure, vertical: Steel, service: Demands, dead: Array) -> list[Check]:
    """Stresses in the cracked elastic ring, and what the shell carries should the fabric be lost."""
    chimney, g, c, fabric = flexure.chimney, flexure.g, flexure.condition, flexure.condition.fabric
    sections, shape = flexure.sections(vertical), (len(service.combinations), *g.radius.shape)
    fc, fy = sections.fc.min(axis=0), sections.fy.min(axis=0)
    ec = chimney.concrete.ec * np.sqrt(fc / chimney.concrete.strength)  # of the hot concrete
    plied = np.broadcast_to(fabric.vertical > 0.0, shape)
    at = partial(gather, shape=shape, where=plied)
    ring = plain_ring(*(at(part) for part in (g.radius, g.thickness, sections.ratio, fc, fy, sections.es)))
    ring = flexure.with_fabric(ring, shape, plied)
    # A code whose earthquake is a strength-level load, with a factor of 1.0, has 1/1.4 of it in service.
    quake = max(
        (c.lateral for c in flexure.demands.combinations if c.action == "seismic"), default=_SERVICE_TO_STRENGTH
    )
    shares = [min(quake / _SERVICE_TO_STRENGTH, 1.0) if c.action == "seismic" else 1.0 for c in service.combinations]
    moment = service.moment * array(shares)[:, None, None]
    names = [
        c.name if share == 1.0 else c.name.replace("E", f"{share:.2f}E")
        for c, share in zip(service.combinations, shares, strict=True)
    ]
    strain, curvature = np.zeros((2, *shape))
    strain[plied], curvature[plied] = service_plane(ring, at(ec), at(service.axial), at(moment))
    steel_stress = np.maximum(curvature * g.radius - strain, 0.0) * sections.es
    stretch = np.maximum(curvature * g.diameter / 2.0 - strain, 0.0)
    loads = {"P": Value(service.axial, FORCE), "M": Value(moment, MOMENT)}
    check = partial(at_most, z=g.z, combinations=names)
    net, counts = g.circumference * g.solid_share, (fabric.vertical > 0.0) | (fabric.hoop > 0.0)
    return [
        check(
            "frcm.steel_service",
            GUIDE,
            "fss ≤ 0.80 fy\nfss: steel stress in the cracked elastic ring under P and M",
            steel_stress,
            aci549_4r_13.SERVICE_STEEL_SHARE * fy,
            STRESS,
            values={**loads, "fy": Value(fy, STRESS)},
            where=plied,
        ),
        creep_rupture(
            "frcm.creep_rupture", fabric, stretch, flexure.warming, loads, z=g.z, combinations=names, where=counts
        ),
        check(
            "frcm.unstrengthened",
            f"{GUIDE}: the shell without its fabric",
            "1.2 D ≤ φPn,max",
            aci549_4r_13.UNSTRENGTHENED_DEAD * dead,
            aci318_08.most_axial_load(net * g.thickness * c.sound, net * g.thickness * sections.ratio, fc, fy),
            FORCE,
            combinations=("1.2D + 1.2T",),
            where=fabric.laid > 0.0,
        ),
    ]


def _jacket_rules(chimney: Chimney, g: Geometry, jacket: JacketState, top_zone: Mask) -> list[Check]:
    """New work meets ACI 307's limits on steel. Its one layer of hoops has the least steel of both faces."""
    t, vertical, hoop = jacket.thickness, jacket.vertical, jacket.hoop
    most_hoop_spacing = detailing.most_hoop_spacing(t, top_zone, outer=True)
    rules: list[tuple[str, str, Real, Real, Unit]] = [
        ("vertical_min_steel", "ρmin ≤ ρ", detailing.LEAST_VERTICAL_RATIO, vertical.area / t, NUMBER),
        ("vertical_max_steel", "ρ ≤ ρmax", vertical.area / t, chimney.rebar.max_vertical_ratio, NUMBER),
        ("vertical_spacing", "s ≤ smax", vertical.spacing, detailing.OUTER_VERTICAL_SPACING, SIZE),
        ("vertical_bar_size", "db,min ≤ db", detailing.LEAST_VERTICAL_BAR, vertical.smallest, SIZE),
        ("vertical_clearance", "smin ≤ s", least_spacing(vertical.diameter), vertical.spacing, SIZE),
        ("hoop_min_steel", "ρmin ≤ ρ", 2.0 * detailing.least_hoop_ratio(top_zone), hoop.area / t, NUMBER),
        ("hoop_spacing", "s ≤ smax", hoop.spacing, most_hoop_spacing, SIZE),
        ("hoop_bar_size", "db,min ≤ db", detailing.LEAST_HOOP_BAR, hoop.smallest, SIZE),
        ("hoop_clearance", "smin ≤ s", least_spacing(hoop.diameter), hoop.spacing, SIZE),
        ("cover", "cmin ≤ c", detailing.LEAST_COVER, (t - vertical.diameter) / 2.0 - hoop.diameter, SIZE),
        ("grade", "fc,min ≤ fc", detailing.LEAST_STRENGTH, jacket.fc, STRESS),
    ]
    return [
        at_most(f"jacket.{name}", "ACI 307-08 4.4", formula, demand, capacity, unit, z=g.z, where=t > 0.0, rule=True)
        for name, formula, demand, capacity, unit in rules
    ]
