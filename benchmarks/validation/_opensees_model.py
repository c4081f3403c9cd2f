"""A tapered cantilever in OpenSeesPy. JSON in and out; it uses nothing of stackopt."""

import json
import sys

import numpy as np
import openseespy.opensees as ops

GRAVITY, ELEMENTS, MODES = 9.80665, 240, 5


def build(shell: dict, z: np.ndarray, stiffness: float, transformation: str) -> np.ndarray:
    """The model. Returns the weight of each element."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, level in enumerate(z):
        ops.node(node, 0.0, level)
    ops.fix(0, 1, 1, 1)
    ops.geomTransf(transformation, 1)
    middle = (z[1:] + z[:-1]) / 2.0
    outer, wall = (np.interp(middle, (0.0, shell["height"]), shell[key]) for key in ("diameters", "walls"))
    area, inertia = np.pi * wall * (outer - wall), np.pi * (outer**4 - (outer - 2.0 * wall) ** 4) / 64.0
    for n in range(ELEMENTS):
        section = (1e4 * area[n], stiffness * shell["modulus"], inertia[n])  # stiff axially, so the modes are lateral
        mass = area[n] * shell["unit_weight"] / GRAVITY
        ops.element("elasticBeamColumn", n + 1, n, n + 1, *section, 1, "-mass", mass, "-cMass")
    ops.mass(ELEMENTS, shell["top_weight"] / GRAVITY, 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-7, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    return area * np.diff(z) * shell["unit_weight"]


def spectrum(shell: dict, z: np.ndarray) -> dict:
    build(shell, z, 1.0, "Linear")
    periods = 2.0 * np.pi / np.sqrt(ops.eigen(MODES))
    ops.modalProperties()
    ops.timeSeries("Path", 1, "-time", *shell["periods"], "-values", *shell["accelerations"], "-factor", GRAVITY)
    effects = []
    for mode in range(1, MODES + 1):
        ops.responseSpectrumAnalysis(1, 1, "-mode", mode)
        effects.append([ops.eleForce(1, 1), ops.eleForce(1, 3), ops.nodeDisp(ELEMENTS, 1)])
    shear, moment, sway = np.linalg.norm(effects, axis=0)
    return {"periods": periods.tolist(), "shear": shear, "moment": moment, "sway": sway}


def static(shell: dict, z: np.ndarray, stiffness: float, dead: float, wind: float) -> tuple[float, list[float]]:
    """The top's sway, and the moment at the foot of each element."""
    weights = build(shell, z, stiffness, "PDelta")
    down = np.append(weights[1:], 2.0 * shell["top_weight"]) / 2.0 + weights / 2.0
    shear = -np.diff(np.interp(z, shell["z"], shell["wind_moment"])) / np.diff(z)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node, (sideways, weight) in enumerate(zip(-np.diff(shear, append=0.0), down, strict=True), 1):
        ops.load(node, wind * sideways, -dead * weight, 0.0)
    if ops.analyze(1):
        raise RuntimeError("OpenSees did not converge")
    return ops.nodeDisp(ELEMENTS, 1), [abs(ops.eleForce(n + 1, 3)) for n in range(ELEMENTS)]


if __name__ == "__main__":
    given = json.load(sys.stdin)
    levels = np.linspace(0.0, given["height"], ELEMENTS + 1)
    results = spectrum(given, levels)
    results["wind_sway"] = static(given, levels, 1.0, 0.0, 1.0)[0]
    results |= {"z": levels[:-1].tolist(), "second_order": static(given, levels, 0.4, 1.2, 1.6)[1]}
    print(json.dumps(results))
