"""A flare tower to scale, each bar coloured by its utilisation."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from stackopt.evaluators._core.arrays import Array, array
from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import LENGTH, SIZE, System
from stackopt.evaluators._core.wording import utilisation_text
from stackopt.evaluators._flare.lattice import Lattice
from stackopt.evaluators._flare.model import KINDS, FlareTower
from stackopt.results._drawings.callouts import FONT, Callout, label_column
from stackopt.results._drawings.utilisation import FAILS, add_key, colours
from stackopt.results._figures import PAGE_WIDTH, amount, titled

_TURN, _TILT = np.radians(17.0), np.radians(12.0)
_ACROSS = np.array([np.cos(_TURN), np.sin(_TURN), 0.0])
_AWAY = np.array([-np.sin(_TURN), np.cos(_TURN), 0.0])
_UP = np.array([0.0, 0.0, 1.0]) + np.sin(_TILT) * _AWAY  # an oblique view, so that heights stay true
_VIEW = (6.3, 6.6)  # inches of the axes
_BODY = 3.4  # inches for the tower's width
_WIDTHS = {"leg": 2.8, "diagonal": 1.3, "ring": 2.0, "spoke": 1.6}


def bar_utilisation(result: CheckResult, lattice: Lattice) -> Array:
    """The worst of all checks on each bar of the frame: the lattice's members, then the pieces of the riser."""
    worst = dict.fromkeys((member.name for member in lattice.members), 0.0)
    riser = np.zeros(lattice.z.size - 1)
    for name, curve in result._curves.items():
        if name.partition(".")[0] in KINDS:
            for place, share in zip(curve.places, curve.utilisation, strict=True):
                worst[place] = max(worst[place], share)
        elif name.startswith("riser."):
            riser = np.maximum(riser, curve.utilisation.reshape(-1, 2).max(axis=1))
    return np.append(array(list(worst.values())), riser)


def _bars(axes: Axes, lattice: Lattice, shares: Array, riser_width: float) -> None:
    """From the back to the front."""
    ends = lattice.frame.nodes[lattice.frame.bars]
    widths = np.append([_WIDTHS[kind] for kind in lattice.kind], np.full(lattice.z.size - 1, riser_width))
    order = np.argsort(-(ends.mean(axis=1) @ _AWAY), kind="stable")
    lines = np.stack([ends @ _ACROSS, ends @ _UP], axis=-1)
    axes.add_collection(LineCollection(list(lines[order]), colors=colours(shares)[order], linewidths=widths[order]))


def _labels(flare: FlareTower, lattice: Lattice, shares: Array, system: System) -> list[Callout]:
    """Each group's section, pointing at its worst bar."""
    middles, labels = lattice.frame.nodes[lattice.frame.bars].mean(axis=1), []

    def label(bars: Array, text: str) -> None:
        bar = int(bars[shares[bars.astype(int)].argmax()])
        text, colour = f"{text}: {utilisation_text(shares[bar])}", "0.1" if shares[bar] <= 1.0 else FAILS
        labels.append(Callout(middles[bar] @ _ACROSS, middles[bar] @ _UP, text, colour))

    for group, ((_, kind), name) in enumerate(zip(flare.groups, flare.given_sections, strict=True)):
        label(array(np.flatnonzero(lattice.group == group)), f"{kind} {name}")
    wall = (amount(size, SIZE, system) for size in (flare.riser.diameter, flare.riser.thickness))
    label(array(np.arange(lattice.count, shares.size)), f"riser {' × '.join(wall)}")
    return labels


def drawings(result: CheckResult, system: System) -> list[tuple[str, Figure]]:
    flare: FlareTower = result._design
    lattice = Lattice(flare)
    shares, nodes = bar_utilisation(result, lattice), lattice.frame.nodes
    x, y = nodes @ _ACROSS, nodes @ _UP
    scale = max(np.ptp(y) * 1.1 / _VIEW[1], np.ptp(x) / _BODY)  # metres in an inch

    figure = Figure(figsize=(PAGE_WIDTH, _VIEW[1] + 0.9))
    axes = figure.add_subplot()
    left, bottom = x.min() - 0.3 * scale, y.min() - 0.35 * scale
    axes.set(xlim=(left, left + _VIEW[0] * scale), ylim=(bottom, bottom + _VIEW[1] * scale), aspect="equal", xticks=[])
    for level, panel in enumerate(flare.tower.panels, 1):
        if panel.platform:
            axes.fill(x[lattice.leg_nodes[level]], y[lattice.leg_nodes[level]], color="0.9", zorder=0.8)
    _bars(axes, lattice, shares, max(72.0 * flare.riser.diameter / scale, 3.0))
    for letter, foot in zip("ABC", lattice.leg_nodes[0], strict=True):
        axes.plot(x[foot], y[foot] - 0.04 * scale, "^", color="0.2", markersize=6)
        axes.text(x[foot], y[foot] - 0.12 * scale, letter, ha="center", va="top", fontsize=FONT + 1.0)
    levels = np.unique([*lattice.levels, lattice.z[-1]])
    axes.set_yticks(levels, [f"{LENGTH.convert(level, system):.4g}" for level in levels])
    axes.set_ylabel(titled("Level on the axis", LENGTH, system))
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    axes.grid(visible=False)
    label_column(axes, [_labels(flare, lattice, shares, system)], x.max() + 0.5 * scale, scale, 40)
    add_key(figure, [axes])
    caption = (
        "The tower, with each bar coloured by the worst of its checks, and platforms shaded. A label points at the "
        "worst bar of its group. The face A-B is parallel to x, and leg C points to −y."
    )
    return [(caption, figure)]
