"""How sweeps scale, measured on the whole command: start-up, exports and charts included.

    python benchmarks/sweep_scaling.py [speed] [memory] [resume] [--scale 0.1]

speed   One worker against two, on 50,000 points of the power-station example.
memory  The peak of all processes together, on 100,000 and on 1,000,000 points of a bare shell, with two workers.
resume  60,000 points on two workers, with one worker killed and then the run, against an unbroken run on one.

With no name it runs speed and memory, in about five minutes on two idle cores.
"""

import argparse
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
import tomli_w

import stackopt
from stackopt.studies._examples import example_texts

BARS = dict.fromkeys(("vertical_outer", "vertical_inner", "hoop_outer", "hoop_inner"), "16 mm @ 150 mm")
BARE_SHELL = {
    "shell": {
        "height": "90 m",
        "stations": [
            {"z": "0 %", "outer_diameter": "8 m", "thickness": "350 mm"},
            {"z": "100 %", "outer_diameter": "4 m", "thickness": "220 mm"},
        ],
    },
    "concrete": {"strength": "35 MPa"},
    "rebar": {"yield_strength": "420 MPa"},
    "reinforcement": [{"top": "100 %", **BARS}],
    "wind": {"speed": "40 m/s"},
    "analysis": {"stations": 20, "modes": 3},
}


def write_study(folder: Path, document: dict[str, Any], points: float) -> tuple[Path, int]:
    """A study of about this many points, and their number."""
    thicknesses = max(round(points / 1000), 2)
    axes = {
        "base_diameter": {"min": "6 m", "max": "12 m", "count": 40},
        "wind.speed": {"min": "30 m/s", "max": "66 m/s", "count": 25},
        "base_thickness": {"min": "250 mm", "max": "600 mm", "count": thicknesses},
    }
    path = folder / f"{thicknesses}.toml"
    path.write_text(tomli_w.dumps({**document, "sweep": {"axes": axes, "export": ["csv"]}}), encoding="utf-8")
    return path, 1000 * thicknesses


def run(
    study: Path, out: Path, workers: int, watch: Callable[[psutil.Popen], None] | None = None
) -> tuple[float, float]:
    """The wall time [s], and the peak resident memory [MB] of the command and its workers together."""
    command = [sys.executable, "-m", "stackopt", "sweep", str(study), "--out", str(out), "--workers", str(workers)]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children(recursive=True))))
                if watch:
                    watch(process)
            time.sleep(0.2)
    if process.returncode and not watch:
        raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
    return time.perf_counter() - start, peak / 1e6


def speed(folder: Path, scale: float) -> bool:
    study, points = write_study(folder, tomllib.loads(example_texts()["power-station"]), 50_000 * scale)
    one, two = (run(study, folder / f"on-{workers}", workers)[0] for workers in (1, 2))
    print(f"speed: {points:,} points take {one:.1f} s on one worker and {two:.1f} s on two: {one / two:.2f} times")
    return one / two >= 1.5


def memory(folder: Path, scale: float) -> bool:
    peaks = []
    for size in (100_000, 1_000_000):
        study, points = write_study(folder, BARE_SHELL, size * scale)
        seconds, peak = run(study, folder / str(size), 2)
        print(f"memory: {points:,} points peak at {peak:.0f} MB, in {seconds:.1f} s")
        peaks.append(peak)
    return max(peaks) < 1000.0 and peaks[1] < 1.2 * peaks[0]


def resume(folder: Path, scale: float) -> bool:
    study, points = write_study(folder, BARE_SHELL, 60_000 * scale)
    broken, killed = folder / "broken", []

    def kill(process: psutil.Popen) -> None:
        done = len(stackopt.load_run(broken).table) / points if (broken / "table").exists() else 0.0
        if done > 0.15 and not killed:
            killed.append(max(process.children(recursive=True), key=lambda child: child.cpu_times().user))
            killed[0].kill()
        elif done > 0.5:
            process.kill()

    run(study, broken, 2, kill)
    stopped = stackopt.load_run(broken)
    stored = len(stopped.table)
    run(study, broken, 2)
    run(study, folder / "whole", 1)
    same = stackopt.load_run(broken).table.equals(stackopt.load_run(folder / "whole").table)
    print(f"resume: killed at {stored:,} of {points:,} points; the tables are {'equal' if same else 'DIFFERENT'}")
    return same and bool(killed) and stored < points


def main() -> int:
    parts = {part.__name__: part for part in (speed, memory, resume)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", default=["speed", "memory"])
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the numbers of points")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    missed = []
    for name in options.parts:
        with tempfile.TemporaryDirectory() as folder:
            missed += [] if parts[name](Path(folder), options.scale) else [name]
    print(f"Targets missed: {', '.join(missed)}" if missed else "Every target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
