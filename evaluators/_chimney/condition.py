"""Damage and repairs at each station, as (designs, stations) arrays."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from stackopt.evaluators._chimney.geometry import Geometry
from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.repair_model import Product, Retrofit
from stackopt.evaluators._chimney.steel import Steel, layer_by_zone
from stackopt.evaluators._codes import aci318_08, aci549_4r_13
from stackopt.evaluators._core.arrays import Array, Mask, Real, array
from stackopt.evaluators._core.bars import Layer
from stackopt.evaluators._core.inputs import LEVEL_TOLERANCE, Band
from stackopt.evaluators._mechanics.corrosion import penetration, remaining_share
from stackopt.evaluators._mechanics.mesh import Mesh

ELASTIC_RESPONSE = 1.5  # above this response factor, the base may hinge
_MOST_STEP = 0.002  # m: of the face, for plies to run across it


class Fabric(NamedTuple):
    """The plies at each station, and their product's properties."""

    laid: Array
    vertical: Array  # plies that count: developed, and on sound or grouted concrete
    hoop: Array
    stiffness: Array  # Af Ef of one ply [N/m]
    modulus: Array
    design_strain: Array
    shear_strain: Array
    creep_share: Array
    applied_hot: Mask
    mortar: Array  # thickness of all coats
    mortar_weight: Array  # N/m²
    price: Array  # per m²


class JacketState(NamedTuple):
    thickness: Array  # zero where there is none
    fc: Array
    vertical: Layer
    hoop: Layer
    developed: Mask  # where its vertical bars count


@dataclass(frozen=True, kw_only=True, eq=False)
class Condition:
    damaged: Mask  # the concrete or its bond, as found
    grouted: Mask  # damaged, and made good
    sound: Array  # share of the wall, after any grout
    bonded: Mask
    vertical_loss: Array
    hoop_loss: Array
    thinning: Array  # of bar diameters since the inspection [m]
    fabric: Fabric
    jacket: JacketState | None

    @property
    def jacket_thickness(self) -> Real:
        return self.jacket.thickness if self.jacket else 0.0

    def corroded(self, steel: Steel, lost: Array) -> Steel:
        """Mixed sizes all thin as the smallest does."""
        outer, inner = (
            layer._replace(area=layer.area * remaining_share(layer.smallest, lost, self.thinning))
            for layer in (steel.outer, steel.inner)
        )
        return Steel(outer, inner, steel.central)

    def embedded(self, steel: Steel, thickness: Array, cover: Real) -> Steel:
        """The bars that are at least partly inside the sound wall."""
        from_inside = (
            steel.depth(steel.outer, thickness, cover),
            thickness - steel.depth(steel.inner, thickness, cover),
        )
        outer, inner = (
            layer._replace(area=np.where(centre - layer.diameter / 2.0 < self.sound * thickness, layer.area, 0.0))
            for layer, centre in zip((steel.outer, steel.inner), from_inside, strict=True)
        )
        return Steel(outer, inner, steel.central)


def _spread(g: Geometry, values: Iterable[tuple[Band, Any]], elsewhere: float = 0.0) -> Array:
    """A value of each band at its stations."""
    spread = np.full(g.radius.shape, elsewhere)
    for band, value in values:
        spread[:, g.mesh.within(band.bottom, band.top)] = value
    return spread


def least_within(mesh: Mesh, values: Array, reach: float) -> Array:
    """At each station, the least value within a distance above and below."""
    nudged, centre = mesh.z + 0.5 * LEVEL_TOLERANCE * mesh.side, mesh.z + 2.0 * LEVEL_TOLERANCE * mesh.side
    order = np.maximum.accumulate(nudged)
    ends = np.column_stack([np.searchsorted(order, centre - reach), np.searchsorted(order, centre + reach)])
    return np.minimum.reduceat(np.pad(values, ((0, 0), (0, 1))), ends.ravel(), axis=-1)[:, ::2]


def _at_step(g: Geometry) -> Mask:
    """Both stations of each step in the outer face."""
    steps = (g.mesh.lengths == 0.0) & (np.abs(np.diff(g.diameter, axis=-1)) > 2.0 * _MOST_STEP)
    return np.pad(steps, ((0, 0), (0, 1))) | np.pad(steps, ((0, 0), (1, 0)))


def _fabric(chimney: Chimney, g: Geometry, substrate: Mask) -> Fabric:
    products = {product.name: product for product in chimney.frcm}
    plied = [(repair, products[repair.frcm]) for repair in chimney.repairs if repair.frcm]

    def of_product(value: Any) -> Array:
        return _spread(g, ((repair, value(product)) for repair, product in plied))

    def developed(product: Product) -> Array:
        """Plies end at the base, the top, each opening and each step in the face, and wherever their number drops."""
        plies = _spread(g, ((repair, repair.vertical_plies) for repair, used in plied if used is product))
        plies = plies * substrate * ~(g.opening_at.any(axis=0) | _at_step(g))
        reach, mesh = product.development_length, g.mesh
        return least_within(mesh, plies, reach) * mesh.within(reach, mesh.height - reach)

    laid = _spread(g, ((repair, np.maximum(repair.vertical_plies, repair.hoop_plies)) for repair, _ in plied))
    vertical = sum(map(developed, products.values()), np.zeros_like(laid)) if plied else laid
    if chimney.seismic is not None:
        hinges = array(getattr(chimney.seismic, "response_modification", np.inf)) > ELASTIC_RESPONSE
        vertical = np.where(hinges & (np.insert(g.z[:-1], 0, 0.0) < g.diameter[:, :1]), 0.0, vertical)
    mortar = np.where(laid > 0.0, (laid + 1.0) * of_product(lambda p: p.mortar_thickness), 0.0)
    price = of_product(lambda p: p.first_ply_price) + (laid - 1.0) * of_product(lambda p: p.extra_ply_price)
    return Fabric(
        laid=laid,
        vertical=vertical,
        hoop=_spread(g, ((repair, repair.hoop_plies) for repair, _ in plied)) * substrate * ~g.opening_at.any(axis=0),
        stiffness=of_product(lambda p: p.fibre_area * p.modulus),
        modulus=of_product(lambda p: p.modulus),
        design_strain=of_product(lambda p: aci549_4r_13.design_strain(p.ultimate_strain, p.strain_deviation)),
        shear_strain=of_product(lambda p: aci549_4r_13.shear_strain(p.ultimate_strain, p.strain_deviation)),
        creep_share=of_product(lambda p: aci549_4r_13.CREEP_SHARE[p.fibre]),
        applied_hot=of_product(lambda p: p.applied == "hot") > 0.0,
        mortar=mortar,
        mortar_weight=mortar * of_product(lambda p: p.mortar_unit_weight),
        price=np.where(laid > 0.0, price, 0.0),
    )


def _jacket(chimney: Chimney, g: Geometry) -> JacketState | None:
    zones = sorted(((r, r.jacket) for r in chimney.repairs if r.jacket), key=lambda zone: zone[0].top)
    if not zones:
        return None
    shell = chimney.concrete.strength
    fc = _spread(g, ((r, shell if j.concrete_strength is None else j.concrete_strength) for r, j in zones), np.nan)
    index = g.mesh.zone([*(repair.top for repair, _ in zones), np.inf])
    vertical, hoop = (
        layer_by_zone([*(getattr(jacket, way) for _, jacket in zones), None], index, g) for way in ("vertical", "hoop")
    )
    anchorage = aci318_08.development_length(vertical.diameter, fc, chimney.rebar.yield_strength)
    return JacketState(
        thickness=_spread(g, ((repair, jacket.thickness) for repair, jacket in zones)),
        fc=fc,
        vertical=vertical,
        hoop=hoop,
        developed=np.append(g.z[1:], g.z[-1]) + anchorage <= zones[-1][0].top,
    )


def condition_of(chimney: Chimney, g: Geometry) -> Condition | None:
    """None for a new chimney with no plies."""
    if not (chimney.standing or chimney.repairs):
        return None
    settings = chimney.retrofit or Retrofit()

    def found(name: str, elsewhere: float = 0.0) -> Array:
        return _spread(g, ((zone, getattr(zone, name)) for zone in chimney.damage), elsewhere)

    sound, bonded, rate = found("sound_wall", 1.0), found("hoops_bonded", 1.0) > 0.0, found("corrosion_rate")
    damaged = (sound < 1.0) | ~bonded
    grouted = damaged & (_spread(g, ((repair, repair.grout) for repair in chimney.repairs)) > 0.0)
    jacket = _jacket(chimney, g)
    if settings.corrosion_rate_after_repair is not None:
        repaired = grouted | (jacket.thickness > 0.0 if jacket else False)
        rate = np.where(repaired & (rate > 0.0), settings.corrosion_rate_after_repair, rate)
    return Condition(
        damaged=damaged,
        grouted=grouted,
        sound=np.where(grouted, 1.0, sound),
        bonded=bonded | grouted,
        vertical_loss=found("vertical_steel_loss"),
        hoop_loss=found("hoop_steel_loss"),
        thinning=settings.pitting_factor * penetration(rate, settings.age),
        fabric=_fabric(chimney, g, grouted | ~damaged),
        jacket=jacket,
    )
