"""The speed of the chain beside OpenSeesPy and concreteproperties, on one core.

    python -m benchmarks.speed [--examples]

With --examples it also times each bundled example from the command line, which takes some minutes.
"""

import argparse
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import openseespy.opensees as ops
from threadpoolctl import threadpool_limits

import stackopt
from benchmarks.validation import _their_ring as theirs
from stackopt.evaluators._codes.aci307_08.ring_strength import nominal_moment
from stackopt.evaluators._codes.asce7 import design_spectrum
from stackopt.evaluators._core.units import GRAVITY
from stackopt.evaluators._mechanics.ring import nominal_strength, plain_ring
from stackopt.studies._examples import example_texts
from stackopt.studies._study import saved_as, study_from

ELEMENTS, MODES, BATCH, SECTIONS, ROUNDS = 40, 10, 256, 8192, 7
PERIODS = np.geomspace(0.002, 10.0, 60)
SPECTRUM = design_spectrum(PERIODS, 0.6, 0.3)


def fastest(work: Callable[[], object], repeats: int = 7) -> float:
    """The least of several times [s]."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def mean_time(work: Callable[[], object]) -> float:
    """Over at least one second [s]."""
    start, runs = time.perf_counter(), 0
    while (elapsed := time.perf_counter() - start) < 1.0:
        work()
        runs += 1
    return elapsed / runs


def opensees_step() -> None:
    """Build the power station's bare shell, find its modes, and read each mode's spectrum forces."""
    z = np.linspace(0.0, 120.0, ELEMENTS + 1)
    outer, wall = (np.interp(z[:-1] + 1.5, (0.0, 120.0), ends) for ends in ((10.0, 6.0), (0.45, 0.22)))
    area, inertia = np.pi * wall * (outer - wall), np.pi * (outer**4 - (outer - 2.0 * wall) ** 4) / 64.0
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, level in enumerate(z.tolist()):
        ops.node(node, 0.0, level)
    ops.fix(0, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    for n, (a, i) in enumerate(zip(area.tolist(), inertia.tolist(), strict=True)):
        ops.element("elasticBeamColumn", n + 1, n, n + 1, 1e4 * a, 28e9, i, 1, "-mass", a * 24e3 / GRAVITY)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    ops.eigen(MODES)
    ops.modalProperties()
    ops.timeSeries("Path", 1, "-time", *PERIODS.tolist(), "-values", *SPECTRUM.tolist(), "-factor", GRAVITY)
    for mode in range(1, MODES + 1):
        ops.responseSpectrumAnalysis(1, 1, "-mode", mode)
        for element in range(1, ELEMENTS + 1):
            ops.eleForce(element)


def chain() -> None:
    document = tomllib.loads(example_texts()["power-station"])
    del document["optimize"]
    study = study_from(document, "power-station")
    given = tomllib.loads(saved_as(study, stackopt.check(study)._design).to_toml())
    axes = {
        "base_diameter": {"min": "8 m", "max": "12 m", "count": 32},
        "base_thickness": {"min": "350 mm", "max": "550 mm", "count": 16},
        "wind.speed": {"min": "30 m/s", "max": "50 m/s", "count": 8},
    }
    sweep = study_from({**given, "sweep": {"axes": axes}}, "sweep")
    design, evaluate = sweep._design, sweep._structure.evaluate
    base = replace(design.shell.stations[0], thickness=np.linspace(0.35, 0.55, BATCH)[:, None])
    batch = replace(design, shell=replace(design.shell, stations=(base, design.shell.stations[1])))
    jobs = {
        "OpenSeesPy, modal and spectrum step alone": (opensees_step, 1),
        "Whole chain, in a sweep of 4,096 points": (lambda: stackopt.sweep(sweep), 4096),
        f"Whole chain, in a batch of {BATCH}": (lambda: evaluate(batch, BATCH).worst(), BATCH),
        "Whole chain, alone": (lambda: evaluate(design).worst(), 1),
    }
    # In turns of like length, so that a machine whose speed drifts treats all alike.
    times = np.array([[mean_time(work) / designs for work, designs in jobs.values()] for _ in range(ROUNDS)])
    for label, seconds, rates in zip(jobs, times.T, (times[:, :1] / times).T, strict=True):
        spread = f"{np.median(rates):.2f} times OpenSeesPy's rate ({rates.min():.2f} to {rates.max():.2f})"
        print(f"{label}: {1e3 * np.median(seconds):.3f} ms a design, {spread}")


def rings() -> None:
    wall, ratio = 250.0, 0.01
    axial = 0.1 * 2.0 * np.pi * theirs.RADIUS * wall * theirs.FC * np.linspace(1.0, 0.0, SECTIONS)
    section = theirs.their_section(wall, ratio, [], replaced=True)
    reference = fastest(lambda: section.ultimate_bending_capacity(theta=0.0, n=axial[0]), 3)
    expected = section.ultimate_bending_capacity(theta=0.0, n=axial[0]).m_x / 1e3
    print(f"concreteproperties, a section already built: {reference:.2f} s")
    values = (theirs.RADIUS / 1e3, wall / 1e3, ratio, theirs.FC * 1e6, theirs.FY * 1e6, theirs.ES * 1e6)
    parts = [np.full(SECTIONS, value) for value in values]
    for label, solve in (
        ("Closed form", lambda: nominal_moment(axial, *parts).moment),
        ("Strain compatibility", lambda: nominal_strength(plain_ring(*parts), axial).moment),
    ):
        seconds, gap = fastest(solve) / SECTIONS, solve()[0] / expected - 1.0
        print(f"{label}: {1e6 * seconds:.2f} µs a section, {reference / seconds:,.0f} times its rate, {gap:+.2%} off")


def command_line(examples: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:

        def run(*arguments: str) -> None:
            done = subprocess.run([sys.executable, "-m", "stackopt", *arguments], cwd=folder, capture_output=True)
            if done.returncode:
                raise SystemExit(f"stackopt {' '.join(arguments)} ended with status {done.returncode}")

        print(f"stackopt --help: {fastest(lambda: run('--help')):.2f} s")
        for name, text in example_texts().items() if examples else ():
            command = next(word for word in ("sweep", "retrofit", "optimize") if word in tomllib.loads(text))
            run("examples", name)
            seconds = fastest(lambda: run(command, f"{name}.toml"), 1)  # noqa: B023 - called at once
            print(f"stackopt {command} {name}.toml: {seconds:.0f} s", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", action="store_true")
    wanted = parser.parse_args().examples
    with threadpool_limits(1):
        chain()
        rings()
    command_line(wanted)
