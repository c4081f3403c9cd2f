"""A steel stack to scale, coloured by the utilisation of its shell."""

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from stackopt.evaluators._core.arrays import Array
from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import FORCE, LENGTH, SIZE, System
from stackopt.evaluators._core.wording import utilisation_text
from stackopt.evaluators._steel_stack.model import SteelStack
from stackopt.results._drawings.callouts import Callout, label_column
from stackopt.results._drawings.utilisation import FAILS, add_key, colours
from stackopt.results._figures import PAGE_WIDTH, amount, titled

_VIEW = (6.3, 6.2)  # inches of the axes
_BODY = 3.0  # inches for the widest part


def shell_utilisation(result: CheckResult) -> tuple[Array, list[str]]:
    """For each element, the worst of the checks that run along the height, and its name."""
    along = {n: c.utilisation for n, c in result._curves.items() if n.startswith("shell.") and c.z.size > 1}
    shares = np.array([np.maximum(share[:-1], share[1:]) for share in along.values()])
    names = [name.removeprefix("shell.") for name in along]
    return shares.max(axis=0), [names[row] for row in shares.argmax(axis=0)]


def _label(x: float, y: float, text: str, share: float) -> Callout:
    return Callout(x, y, f"{text} {utilisation_text(share)}", "0.1" if share <= 1.0 else FAILS)


def _worst(result: CheckResult, part: str) -> float:
    return max(record.utilisation for record in result.checks if record.name.startswith(part))


def drawings(result: CheckResult, system: System) -> list[tuple[str, Figure]]:
    stack: SteelStack = result._design
    shell, footing, z = stack.shell, stack.foundation, result._z
    shares, names = shell_utilisation(result)
    radius, depth = float(shell.diameter) / 2.0, float(footing.thickness) if footing else 0.0
    reach = max(1.6 * radius, float(footing.width) / 2.0 if footing else 0.0)
    scale = max((shell.height + depth) * 1.08 / _VIEW[1], 2.0 * reach / _BODY)  # metres in an inch

    figure = Figure(figsize=(PAGE_WIDTH, _VIEW[1] + 0.9))
    axes = figure.add_subplot()
    left, bottom = -reach - 0.5 * scale, -depth - 0.3 * scale
    axes.set(xlim=(left, left + _VIEW[0] * scale), ylim=(bottom, bottom + _VIEW[1] * scale), aspect="equal", xticks=[])
    real = np.flatnonzero(np.diff(z) > 0.0)
    strips = [[(-radius, z[n]), (radius, z[n]), (radius, z[n + 1]), (-radius, z[n + 1])] for n in real]
    axes.add_collection(PolyCollection(strips, color=colours(shares[real]), linewidths=0.3))

    labels, tops = [], [0.0, *(course.top for course in shell.courses)]
    for low, course in zip(tops, shell.courses, strict=False):
        axes.add_patch(Rectangle((-radius, low), 2.0 * radius, course.top - low, fill=False, linewidth=0.7))
        inside = real[np.abs((z[real] + z[real + 1]) - (low + course.top)) < course.top - low]
        worst = inside[shares[inside].argmax()]
        text = f"plate {amount(float(course.plate), SIZE, system)}: {names[worst]}"
        labels.append(_label(radius, (low + course.top) / 2.0, text, shares[worst]))
    if stack.anchors:
        labels.append(_label(radius, 0.0, f"{stack.anchors.count} anchor bolts:", _worst(result, "anchors.")))
    if footing:
        share, half = _worst(result, "foundation."), float(footing.width) / 2.0
        axes.add_patch(Rectangle((-half, -depth), 2.0 * half, depth, fc=tuple(colours(share)), ec="0.1", lw=0.7))
        sizes = " × ".join(amount(size, LENGTH, system) for size in (2.0 * half, depth))
        labels.append(_label(half, -depth / 2.0, f"footing, {footing.shape}, {sizes}:", share))
    extras = []
    for item in stack.attachments:
        axes.plot([-1.6 * radius, 1.6 * radius], [item.z] * 2, color="0.3", linewidth=1.5, zorder=0.8)
        text = f"{item.name or 'attachment'}, {amount(float(item.weight), FORCE, system)}"
        extras.append(Callout(1.6 * radius, item.z, text, "0.4"))

    axes.set_yticks(tops, [f"{LENGTH.convert(top, system):.4g}" for top in tops])
    axes.set_ylabel(titled("Level", LENGTH, system))
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    axes.grid(visible=False)
    label_column(axes, [labels, extras], reach + 0.5 * scale, scale, 48)
    add_key(figure, [axes])
    caption = (
        f"The stack, {amount(2.0 * radius, LENGTH, system)} in diameter, to scale. Each level is coloured by the worst "
        "of stress, buckling, fatigue and ovalling."
    )
    return [(caption, figure)]
