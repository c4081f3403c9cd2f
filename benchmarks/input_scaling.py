"""CPU time and peak memory of reading and of checking one study, as its stations and zones grow tenfold.

Run it as `python benchmarks/input_scaling.py`. Exit status 1 means that something grew faster than the study did.
"""

import sys
import tempfile
import time
import tomllib
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

import tomli_w

import stackopt
from stackopt.studies._examples import example_texts

SIZES = ((13, 12), (130, 120), (1000, 1000))  # stations and zones: the usual, ten times that, and near the limits
REPEATS = 5
NOISE = 1.2  # of a ratio of times


def write_study(folder: Path, stations: int, zones: int, variant: int) -> Path:
    """The power-station example with its shell and bars in tables. Variants differ, so that no cache helps."""
    shares = [n / (stations - 1) for n in range(stations)]
    shell = [f"{120 * s:.6f},{10 - 4 * s + variant / 1e3:.6f},{450 - 230 * s + variant / 10:.4f}" for s in shares]
    bars = [
        f"{120 * n / zones:.6f},Ø25 @ {150 + 50 * n / zones + variant:.4f} mm,Ø20 @ 20 cm,Ø12 @ 15 cm,Ø12 @ 20 cm"
        for n in range(1, zones + 1)
    ]
    heads = "z (m),outer_diameter (m),thickness (mm)", "top (m),vertical_outer,vertical_inner,hoop_outer,hoop_inner"
    for name, head, rows in zip(("stations.csv", "bars.csv"), heads, (shell, bars), strict=True):
        (folder / name).write_text("\n".join([head, *rows]), encoding="utf-8")
    study = tomllib.loads(example_texts()["power-station"]) | {"reinforcement": "bars.csv"}
    study["shell"]["stations"] = "stations.csv"
    (folder / "study.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    return folder / "study.toml"


def milliseconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return 1e3 * (time.process_time() - start)


def megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure(folder: Path, stations: int, zones: int) -> list[float]:
    def reading(variant: int) -> Callable[[], object]:
        return partial(stackopt.load_study, write_study(folder, stations, zones, variant))

    checking = partial(stackopt.check, reading(0)())
    checking()  # imports
    return [
        min(milliseconds(reading(variant)) for variant in range(1, REPEATS + 1)),
        megabytes(reading(REPEATS + 1)),
        min(milliseconds(checking) for _ in range(REPEATS)),
        megabytes(checking),
    ]


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        figures = {size: measure(Path(folder), *size) for size in SIZES}
    print("| Stations | Zones | Reading, ms | Reading, MB | Checking, ms | Checking, MB |\n" + "|---" * 6 + "|")
    for (stations, zones), row in figures.items():
        print(f"| {stations} | {zones} | " + " | ".join(f"{figure:.1f}" for figure in row) + " |")
    return any(
        after / before > NOISE * sum(large) / sum(small)
        for small, large in pairwise(SIZES)
        for before, after in zip(figures[small], figures[large], strict=True)
    )


if __name__ == "__main__":
    sys.exit(main())
