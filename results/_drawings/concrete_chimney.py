"""A concrete chimney to scale: its elevation, and its section at the governing level."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle, Wedge
from matplotlib.ticker import MaxNLocator

from stackopt.evaluators._chimney.geometry import Geometry, corbel_levels
from stackopt.evaluators._chimney.model import Chimney, Zone
from stackopt.evaluators._chimney.repair_model import Damage, Repair
from stackopt.evaluators._chimney.shortening import shortened
from stackopt.evaluators._core.arrays import Real
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.checks import CheckRecord
from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import ANGLE, FORCE, LENGTH, SIZE, System, Unit
from stackopt.results._drawings.callouts import FONT, Callout, label_column
from stackopt.results._figures import PAGE_HEIGHT, PAGE_WIDTH, amount, titled

_CONCRETE: dict[str, Any] = {"facecolor": "0.78", "edgecolor": "0.1", "linewidth": 0.6}
_LINING, _DAMAGE, _REPAIR, _BARS, _GOVERNS = "#c98f5b", "#b3540a", "#0b6e75", "#1f3f8a", "#cf222e"
_BODY = 2.0  # inches of paper for the widest part of the elevation
_PILE_SHOWN = 0.04  # of the height: piles are broken off there
_AXIS = 0.55  # inches for the scale of levels


def drawings(result: CheckResult, system: System) -> list[tuple[str, Figure]]:
    sheet = _Sheet(result, system)
    return [sheet.elevation(), sheet.section()]


def _layers(zone: Zone, way: str) -> dict[str, Bars]:
    faces = {face: getattr(zone, f"{way}_{face}") for face in ("outer", "central", "inner")}
    return {face: bars for face, bars in faces.items() if bars is not None}


def _zone_text(zone: Zone) -> str:
    def line(way: str) -> str:
        faces = _layers(zone, way)
        if len(faces) == 2 and faces["outer"] == faces["inner"]:
            return f"{faces['outer']}, each face"
        return " / ".join(map(str, faces.values())) + (f", {next(iter(faces))}" if len(faces) == 1 else "")

    return f"V {line('vertical')}\nH {line('hoop')}"


def damage_text(damage: Damage) -> str:
    found = [
        f"{damage.sound_wall:.0%} of the wall sound" * bool(damage.sound_wall < 1.0),
        f"{damage.vertical_steel_loss:.0%} of verticals lost" * bool(damage.vertical_steel_loss),
        f"{damage.hoop_steel_loss:.0%} of hoops lost" * bool(damage.hoop_steel_loss),
        "hoops unbonded" * (not damage.hoops_bonded),
        "corroding" * bool(damage.corrosion_rate),
    ]
    return f"{damage.name or 'damage'}: {', '.join(filter(None, found)) or 'none'}"


def repair_text(repair: Repair, system: System) -> str:
    parts = ["grout"] if repair.grout else []
    if repair.vertical_plies or repair.hoop_plies:
        parts.append(f"{repair.frcm} plies: {repair.vertical_plies} V, {repair.hoop_plies} H")
    if repair.jacket:
        parts.append(f"jacket {amount(float(repair.jacket.thickness), SIZE, system)}")
    return "; ".join(parts)


class _Sheet:
    """Drawn in metres. Only the labels and the scales are in the study's units."""

    def __init__(self, result: CheckResult, system: System) -> None:
        self.result, self.system = result, system
        self.whole: Chimney = result._design
        cut = self.whole.retrofit.shorten_to if self.whole.retrofit else None
        self.chimney = self.whole if cut is None else shortened(self.whole, cut)
        self.g = Geometry.of(self.chimney, 1)
        self.outer = self.g.diameter[0] / 2.0
        self.inner = self.outer - self.g.thickness[0]
        on_shell = [r for r in result.checks if r.name.startswith(("shell.", "opening.")) and r.combination]
        spanning = [r for r in on_shell if r.name in result._curves and np.ptp(result._curves[r.name].z) > 0.0]
        self.critical: CheckRecord = max(spanning or result.checks, key=lambda record: record.utilisation)

    def text(self, value: Real, unit: Unit = LENGTH) -> str:
        return amount(float(value), unit, self.system)

    def radius(self, z: Any) -> Any:
        return np.interp(z, self.g.z, self.outer)

    # The elevation

    def elevation(self) -> tuple[str, Figure]:
        footing, top = self.chimney.foundation, self.whole.shell.height
        bottom = -float(footing.thickness) - _PILE_SHOWN * top * bool(footing.piles) if footing else 0.0
        width = max(2.0 * self.outer.max(), float(footing.width) if footing else 0.0)
        scale = max((top - bottom) / (PAGE_HEIGHT - 0.7), width / _BODY)  # metres to an inch
        height = min(max((top - bottom) / scale + 0.7, 4.5), PAGE_HEIGHT)
        figure = Figure(figsize=(PAGE_WIDTH, height), layout="none")  # type: ignore[arg-type]
        axes = figure.add_axes((_AXIS / PAGE_WIDTH, 0.0, 1.0 - _AXIS / PAGE_WIDTH, 1.0))
        half, middle = (PAGE_WIDTH - _AXIS) * scale / 2.0, (top + bottom) / 2.0
        axes.set(xlim=(-half, half), ylim=(middle - height * scale / 2.0, middle + height * scale / 2.0))
        self._level_scale(axes, top)

        left = [[*self._body(axes), *self._footing(axes, width)], list(self._damage(axes)), list(self._fittings(axes))]
        right = [[self._governing(axes)], list(self._repairs(axes)), list(self._zones(axes))]
        stations = [
            Callout(
                -float(s.outer_diameter) / 2.0,
                s.z,
                f"Ø {self.text(s.outer_diameter)}, wall {self.text(s.thickness, SIZE)}",
            )
            for s in self.chimney.shell.stations
        ]
        edge = width / 2.0 + 0.3 * scale
        characters = int((half - edge) / scale * 72.0 / (0.6 * FONT))
        complete = label_column(axes, [*left, stations], -edge, scale, characters)
        complete &= label_column(axes, right, edge, scale, characters)
        notes = {
            "Elevation, cut on the axis, to scale. V: vertical; H: hoop; outer / inner face.": True,
            "Openings are as seen from azimuth 0, dashed if behind.": self.chimney.openings,
            "Damage, shown on the left, and repairs, on the right, run all round.": self.chimney.damage
            or self.chimney.repairs,
            "There is no room for every label: see the schedules.": not complete,
        }
        return " ".join(note for note, applies in notes.items() if applies), figure

    def _level_scale(self, axes: Axes, top: float) -> None:
        factor = LENGTH.shown(self.system).factor
        ticks = [
            t for t in MaxNLocator(12, steps=[1, 2, 5, 10]).tick_values(0.0, top / factor) if t * factor <= top * 1.001
        ]
        axes.set_yticks([tick * factor for tick in ticks], [f"{tick:g}" for tick in ticks], fontsize=8)
        axes.set_ylabel(titled("Level above the footing", LENGTH, self.system), fontsize=8)
        axes.set_xticks([])
        axes.grid(visible=False)
        axes.spines[["top", "right", "bottom"]].set_visible(False)
        axes.spines["left"].set_bounds(0.0, top)

    def _body(self, axes: Axes) -> Iterator[Callout]:
        g, lining = self.g, self.chimney.built_lining
        bore = g.bore[0] / 2.0
        axes.fill_betweenx(g.z, -self.outer, self.outer, color="0.965", linewidth=0.0)
        axes.plot([0.0, 0.0], [0.0, g.z[-1]], "-.", color="0.6", linewidth=0.4)
        for side in (-1.0, 1.0):
            axes.fill_betweenx(g.z, side * bore, side * (bore + g.lining[0]), color=_LINING, linewidth=0.0)
            axes.fill_betweenx(g.z, side * self.inner, side * self.outer, **{**_CONCRETE, "facecolor": "0.45"})
            if lining and lining.corbels:
                size = (-side * float(lining.corbels.projection), -float(lining.corbels.depth))
                for z in corbel_levels(self.chimney):
                    axes.add_patch(Rectangle((side * np.interp(z, g.z, self.inner), z), *size, color="0.2", lw=0.0))
        if lining and g.lining.any():
            lined = g.z[g.lining[0] > 0.0]
            z = float(lined[0] + 0.62 * (lined[-1] - lined[0]))
            thickness = "" if lining.thickness is None else f", {self.text(lining.thickness, SIZE)}"
            yield Callout(-float(np.interp(z, g.z, bore)), z, f"lining{thickness}, {lining.type}")
        if self.whole is not self.chimney:
            above = [(s.z, float(s.outer_diameter) / 2.0) for s in self.whole.shell.stations if s.z > g.z[-1]]
            levels, radii = np.array([(g.z[-1], self.outer[-1]), *above]).T
            axes.plot([*-radii, *radii[::-1]], [*levels, *levels[::-1]], "--", color="0.4", linewidth=0.6)
            yield Callout(-radii[-1], levels[-1], f"taken down to {self.text(g.z[-1])}", _REPAIR)

    def _footing(self, axes: Axes, width: float) -> Iterator[Callout]:
        footing = self.chimney.foundation
        if footing is None:
            axes.plot([-0.6 * width, 0.6 * width], [0.0, 0.0], color="0.1", linewidth=1.0)
            return
        size, thickness = float(footing.width), float(footing.thickness)
        axes.add_patch(Rectangle((-size / 2.0, -thickness), size, thickness, **_CONCRETE))
        ground = float(footing.depth) - thickness
        for side in (-1.0, 1.0):
            start = float(self.radius(ground)) if ground > 0.0 else size / 2.0
            axes.plot([side * start, side * 0.56 * width], [ground, ground], color="#6b5b3e", linewidth=1.0)
        if piles := footing.piles:
            diameter, stub = float(piles.diameter), min(_PILE_SHOWN * self.whole.shell.height, float(piles.length))
            centres = piles.line(footing.shape) * float(piles.spacing(footing))
            for centre in centres:
                axes.add_patch(Rectangle((centre - diameter / 2.0, -thickness), diameter, -stub, **_CONCRETE))
            each = f"Ø {self.text(diameter)} × {self.text(piles.length)}"
            count = piles.layout(footing.shape)[0].size
            yield Callout(centres[0], -thickness - stub / 2.0, f"{count} piles, {each}, shown cut short")
        text = f"footing: {footing.shape}, {self.text(size)} × {self.text(thickness)}"
        yield Callout(-size / 2.0, -thickness / 2.0, f"{text}\nunderside {self.text(footing.depth)} below ground")

    def _fittings(self, axes: Axes) -> Iterator[Callout]:
        for n, opening in enumerate(self.chimney.openings):
            radius, middle = float(self.radius(opening.bottom)), opening.bottom + opening.height / 2.0
            half = np.arcsin(min(float(opening.width) / (2.0 * radius), 1.0))
            across = radius * np.sin(opening.azimuth + np.linspace(-half, half, 9))
            front = np.cos(opening.azimuth) >= -1e-9
            look: dict[str, Any] = {"facecolor": "white" if front else "none", "linestyle": "-" if front else "--"}
            corner = (across.min(), opening.bottom)
            axes.add_patch(Rectangle(corner, np.ptp(across), opening.height, ec="0.1", lw=0.7, zorder=3, **look))
            size = f"{self.text(opening.width)} × {self.text(opening.height)}"
            where = f"sill {self.text(opening.bottom)}, azimuth {self.text(opening.azimuth, ANGLE)}"
            yield Callout(across.min(), middle, f"{self.chimney.opening_name(n)}: {size}\n{where}")
        for item in self.chimney.attachments:
            radius = float(self.radius(item.z))
            for side in (-1.0, 1.0):
                axes.plot([side * radius, side * 1.25 * radius], [item.z, item.z], color="0.1", linewidth=1.2)
            yield Callout(-1.25 * radius, item.z, f"{item.name or 'attachment'}: {self.text(item.weight, FORCE)}")

    def _band(self, axes: Axes, zone: Damage | Repair, side: float, **look: Any) -> tuple[float, float]:
        """Shade one half of the shell between two levels. Returns a point on its edge."""
        z = np.linspace(zone.bottom, zone.top, 9)
        axes.fill_betweenx(z, 0.0, side * self.radius(z), linewidth=0.5, zorder=2, **look)
        return side * float(self.radius(z[4])), float(z[4])

    def _span(self, zone: Damage | Repair) -> str:
        return f"{LENGTH.convert(zone.bottom, self.system):.4g} to {self.text(zone.top)}"

    def _damage(self, axes: Axes) -> Iterator[Callout]:
        for damage in self.chimney.damage:
            point = self._band(axes, damage, -1.0, facecolor=(_DAMAGE, 0.15), edgecolor=_DAMAGE, hatch="////")
            yield Callout(*point, f"{self._span(damage)}, {damage_text(damage)}", _DAMAGE)

    def _repairs(self, axes: Axes) -> Iterator[Callout]:
        for repair in self.chimney.repairs:
            if not (text := repair_text(repair, self.system)):
                continue
            shade = min(0.15 + 0.15 * max(repair.vertical_plies, repair.hoop_plies), 0.8)
            point = self._band(axes, repair, 1.0, facecolor=(_REPAIR, shade), edgecolor=_REPAIR)
            if repair.jacket:
                z = np.linspace(repair.bottom, repair.top, 9)
                for side in (-1.0, 1.0):
                    face = side * self.radius(z)
                    axes.fill_betweenx(z, face, face + side * float(repair.jacket.thickness), color=_REPAIR, lw=0.3)
            yield Callout(*point, f"{self._span(repair)}: {text}", _REPAIR)

    def _zones(self, axes: Axes) -> Iterator[Callout]:
        zones = self.chimney.reinforcement
        tops = np.array([zone.top for zone in zones])
        axes.hlines(tops, -self.radius(tops), self.radius(tops), color=_BARS, linewidth=0.4)
        for bottom, zone in zip([0.0, *tops], zones, strict=False):
            middle = (bottom + zone.top) / 2.0
            yield Callout(float(self.radius(middle)), middle, _zone_text(zone), _BARS)

    def _governing(self, axes: Axes) -> Callout:
        z, reach = self.critical.z, 1.4 * float(self.radius(self.critical.z))
        axes.plot([-reach, reach], [z, z], color=_GOVERNS, linewidth=1.1, zorder=4)
        return Callout(reach, z, f"Section A–A at {self.text(z)}", _GOVERNS)

    # The section

    def _station(self) -> int:
        """At a change of bars or wall two stations share the level: the one that is more used."""
        distance = np.abs(self.g.z - self.critical.z)
        stations = np.flatnonzero(distance == distance.min())
        curve = self.result._curves.get(self.critical.name)
        uses = curve.utilisation[curve.z == self.critical.z] if curve else np.zeros(0)
        return int(stations[uses.argmax() if uses.size == stations.size else 0])

    def section(self) -> tuple[str, Figure]:
        at = self._station()
        figure = Figure(figsize=(PAGE_WIDTH, 3.2), layout="none")  # type: ignore[arg-type]
        self._ring(figure.add_axes((0.0, 0.0, 3.2 / PAGE_WIDTH, 1.0)), at)
        self._wall(figure.add_axes((3.3 / PAGE_WIDTH, 0.0, 3.7 / PAGE_WIDTH, 1.0)), at)
        return (
            f"Section A–A at {self.text(self.critical.z)}, where {self.critical.name} governs the shell, and a piece "
            "of its wall, straightened, with the outer face on the right. Each is to scale.",
            figure,
        )

    def _zone_at(self, zones: tuple[Any, ...], at: int) -> Any:
        return next((zone for zone in zones if self.g.mesh.within(zone.bottom, zone.top)[at]), None)

    def _ring(self, axes: Axes, at: int) -> None:
        g, outer, inner = self.g, self.outer[at], self.inner[at]
        repair = self._zone_at(self.chimney.repairs, at)
        jacket = float(repair.jacket.thickness) if repair and repair.jacket else 0.0
        bore, lining, reach = g.bore[0, at] / 2.0, g.lining[0, at], 1.22 * (outer + jacket)
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
        axes.set_axis_off()
        for radius, width, look in (
            (outer + jacket, jacket, {"color": _REPAIR, "linewidth": 0.0}),
            (bore + lining, lining, {"color": _LINING, "linewidth": 0.0}),
            (outer, outer - inner, _CONCRETE),
        ):
            if 0.0 < width < radius:
                axes.add_patch(Wedge((0.0, 0.0), radius, 0.0, 360.0, width=width, **look))
        lines = [f"outer Ø {self.text(2.0 * outer)}", f"wall {self.text(outer - inner, SIZE)}"]
        lines += [f"bore Ø {self.text(2.0 * bore)}"]
        for n in np.flatnonzero(g.opening_at[:, 0, at]).tolist():
            centre = np.degrees(g.azimuths[n]) - 90.0  # azimuth 0 faces the reader of the elevation
            half = np.degrees(np.nan_to_num(g.half_angles[n, 0, at], nan=np.pi / 2.0))
            axes.add_patch(Wedge((0.0, 0.0), 1.02 * (outer + jacket), centre - half, centre + half, fc="white", lw=0.0))
            lines.append(f"{self.chimney.opening_name(n)[:20]}: {self.text(self.chimney.openings[n].width)}")
        axes.text(0.0, 0.0, "\n".join(lines[:7]), ha="center", va="center", fontsize=FONT + 1.0)
        axes.text(0.0, -0.92 * reach, "azimuth 0", ha="center", va="center", fontsize=FONT)

    def _wall(self, axes: Axes, at: int) -> None:
        """The inner face is at x = 0."""
        thickness, cover = float(self.g.thickness[0, at]), float(self.chimney.shell.cover)
        damage, repair = self._zone_at(self.chimney.damage, at), self._zone_at(self.chimney.repairs, at)
        jacket = float(repair.jacket.thickness) if repair and repair.jacket else 0.0
        scale = max((thickness + jacket) / 1.2, 0.36)  # metres to an inch
        length = 2.7 * scale
        axes.set(xlim=(-0.1 * scale, 3.6 * scale), ylim=(-0.25 * scale, 2.95 * scale))
        axes.set_axis_off()
        axes.add_patch(Rectangle((0.0, 0.0), thickness, length, **{**_CONCRETE, "facecolor": "0.88"}))
        axes.text(thickness / 2.0, -0.12 * scale, self.text(thickness, SIZE), ha="center", va="center", fontsize=FONT)
        labels = [Callout(thickness, 0.04 * length, f"cover {self.text(cover, SIZE)}")]
        if damage:
            sound = float(damage.sound_wall) * thickness
            axes.add_patch(Rectangle((sound, 0.0), thickness - sound, length, fc="none", ec=_DAMAGE, hatch="///", lw=0))
            labels.append(Callout(thickness, 0.97 * length, damage_text(damage), _DAMAGE))
        if repair and (text := repair_text(repair, self.system)):
            plies = 0.03 * scale * bool(repair.vertical_plies or repair.hoop_plies)
            axes.add_patch(Rectangle((thickness, 0.0), jacket or plies, length, color=_REPAIR, alpha=0.6, lw=0.0))
            labels.append(Callout(thickness + jacket, 0.15 * length, text, _REPAIR))
        zone = self.chimney.reinforcement[int(self.g.zone[at])]
        labels += self._bars(axes, zone, at, cover, length)
        label_column(axes, [labels], thickness + jacket + 0.3 * scale, scale, 34)

    def _bars(self, axes: Axes, zone: Zone, at: int, cover: float, length: float) -> Iterator[Callout]:
        thickness, hoops = float(self.g.thickness[0, at]), _layers(zone, "hoop")

        def across(face: str, depth: float, offset: float) -> float:
            return {"outer": thickness - depth, "inner": depth, "central": thickness / 2.0 + offset}[face]

        for (face, bars), share in zip(hoops.items(), (0.3, 0.42), strict=False):
            x = across(face, cover + bars.diameter / 2.0, bars.diameter)
            axes.add_patch(Rectangle((x - bars.diameter / 2.0, 0.0), bars.diameter, length, color="0.35", lw=0.0))
            yield Callout(x, share * length, f"hoop, {face}: {bars}")
        for (face, bars), share in zip(_layers(zone, "vertical").items(), (0.8, 0.6), strict=False):
            x = across(face, cover + hoops.get(face, Bars()).diameter + bars.diameter / 2.0, 0.0)
            spacing = float(bars.layer(self.g.circumference[0, at]).spacing)
            y = np.arange(spacing / 2.0, length - bars.diameter, spacing) if bars.groups else np.zeros(0)
            if y.size:
                sizes = np.resize([group.size.diameter for group in bars.groups], y.size)
                centres = np.column_stack([np.full(y.size, x), y])
                dots = EllipseCollection(
                    sizes, sizes, 0.0, units="xy", offsets=centres, offset_transform=axes.transData
                )
                dots.set_color(_BARS)
                axes.add_collection(dots, autolim=False)
            named = y[np.abs(y - share * length).argmin()] if y.size else share * length
            yield Callout(x, float(named), f"vertical, {face}: {bars}", _BARS)
