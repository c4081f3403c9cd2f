"""The two published chimneys as `check` finds them, beside the redesigns that `optimize` found."""

from pathlib import Path

import stackopt
from benchmarks.validation._cases import checked, example
from benchmarks.validation._manual import figure
from benchmarks.validation._rows import REDESIGNED, Listing
from stackopt.evaluators._core.result import CheckResult, worst_by_name

FOLDER = Path(__file__).with_name("redesigned")
_CAUSES = {
    "guatemala-46m": (
        "**The published design fails.** Its base shear is only UBC 1997's lower bound, and the whole rule asks for "
        "24 % more. That overloads the shell and the soil. Both mats of the footing are also short of the least steel. "
        "The redesign is cheaper because its footing is thinner and may lift off in part, which the author did not "
        "allow, and because a slimmer shell draws less force under this legacy method. It has not been checked "
        "against a response spectrum."
    ),
    "puerto-libertad": (
        "**The published design fails.** The thesis never checks the shell with the vertical earthquake acting "
        "upward, which governs bending. It accepts piles below its own safety factor, and hoops and diagonals "
        "below the minimum. It does not check shear in the shell or the cap, or room for laps. Its seismic sway is "
        "also three times its own limit; the example does not impose that limit, on either design."
    ),
}


def search() -> None:
    """Run `optimize` on both examples, and keep each best design."""
    for name in _CAUSES:
        found = stackopt.optimize(example(name))
        if not found.feasible:
            raise RuntimeError(f"optimize found no passing design for {name}")
        (FOLDER / f"{name}.toml").write_text(found.best_study, encoding="utf-8", newline="\n")


def _column(result: CheckResult) -> list[str]:
    design, failing = result._design, [record for record in worst_by_name(result.checks) if not record.passed]
    base, top, footing = design.shell.stations[0], design.shell.stations[-1], design.foundation
    piles = f", on {footing.piles.layout(footing.shape)[0].size} piles" if footing.piles else ""
    return [
        "passes" if result.passed else "**fails**",
        f"{result.max_utilisation:.2f}",
        ", ".join(f"`{record.name}` {record.utilisation:.2f}" for record in failing) or "none",
        figure(round(result.cost["total"], -3)),
        figure(round(result.quantities["concrete"])),
        figure(round(result.quantities["steel"] / 1e3, 1)),
        f"{base.outer_diameter:.2f} to {top.outer_diameter:.2f}",
        f"{base.thickness * 1e3:.0f} to {top.thickness * 1e3:.0f}",
        f"{footing.width:.2f} × {footing.thickness:.2f}{piles}",
    ]


def tables() -> list[Listing]:
    labels = ["Verdict", "Greatest utilisation", "Failing checks", "Cost, USD at the default prices"]
    labels += ["Concrete with the foundation, m³", "Steel, t", "Outer diameter, m", "Wall, mm", "Footing, m"]
    listings = []
    for name, causes in _CAUSES.items():
        redesign = stackopt.check(FOLDER / f"{name}.toml")
        if not redesign.passed:
            raise RuntimeError(f"the redesign of {name} no longer passes; run with --redesign")
        note = (
            f"{causes}\n\nThe redesign is the best that `stackopt optimize {name}.toml` found. It is kept in "
            "`benchmarks/validation/redesigned/` and rechecked here; `--redesign` searches again."
        )
        cells = list(zip(labels, _column(checked(name)), _column(redesign), strict=True))
        listings.append(Listing(REDESIGNED, name, note, ["", "As published", "Redesigned"], cells))
    return listings
