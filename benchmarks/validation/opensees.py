"""The beam, its modes, the response spectrum and P-Δ, against OpenSeesPy."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

from benchmarks.validation._cases import study
from benchmarks.validation._rows import PROGRAM, Row, Table, series
from stackopt import check
from stackopt.evaluators._codes.asce7 import design_spectrum

NEEDS = "openseespy.opensees"

SHELL = {
    "height": 120.0,
    "diameters": (10.0, 6.0),
    "walls": (0.45, 0.22),
    "modulus": 28e9,
    "unit_weight": 24e3,
    "top_weight": 500e3,
}
_PERIODS = np.geomspace(0.005, 5.0, 2000)


def _ours(changes: dict):
    ends = zip(("0 %", "100 %"), SHELL["diameters"], SHELL["walls"], strict=True)
    document = {
        "shell": {
            "height": f"{SHELL['height']} m",
            "stations": [{"z": z, "outer_diameter": f"{d} m", "thickness": f"{t} m"} for z, d, t in ends],
        },
        "concrete": {"strength": "35 MPa", "modulus": f"{SHELL['modulus']} Pa", "unit_weight": "24 kN/m^3"},
        "rebar": {"yield_strength": "420 MPa"},
        "attachments": [{"z": "100 %", "weight": f"{SHELL['top_weight']} N"}],
        "seismic": {"sds": 0.6, "sd1": 0.3, "importance": 1.0, "response_modification": 1.0},
        "analysis": {"modes": 5, "combination": "SRSS"},
    }
    return check(study(document, changes))


def tables() -> list[Table]:
    result, windy = _ours({}), _ours({"wind": {"speed": "40 m/s"}})
    along, seismic = windy.actions["wind_along"], result.actions["seismic"]
    spectrum = {"periods": _PERIODS.tolist(), "accelerations": design_spectrum(_PERIODS, 0.6, 0.3).tolist()}
    model = json.dumps({**SHELL, **spectrum, "z": along["z"], "wind_moment": along["moment"]})
    script = Path(__file__).with_name("_opensees_model.py")  # in a process of its own: OpenSees keeps global state
    theirs = json.loads(
        subprocess.run([sys.executable, "-P", script], input=model, capture_output=True, text=True, check=True).stdout
    )
    name = "1.2D + 1.2T + 1.6W along"
    record = next(r for r in windy.checks if r.name == "shell.flexure" and r.combination == name)
    second = (
        np.interp(record.z, theirs["z"], theirs["second_order"])
        - np.interp(record.z, along["z"], along["moment"]) * 1.6
    )
    return [
        Table(
            PROGRAM,
            "OpenSeesPy: modes, response spectrum and P-Δ",
            "A 120 m tapered shell with 500 kN at its top. OpenSees has 240 elastic beam-columns with consistent mass; "
            "stackopt has its default mesh. The spectrum is ASCE 7's with SDS = 0.6 and SD1 = 0.3, five modes and "
            "SRSS. P-Δ is under 1.2 D and 1.6 times our along-wind load, with 0.4 of the stiffness.",
            [
                Row("First period", "s", theirs["periods"][0], result.periods[0], 0.002),
                series("Period", "s", [f"mode {n}" for n in range(1, 6)], theirs["periods"], result.periods),
                Row("Seismic base shear", "kN", theirs["shear"] / 1e3, seismic["shear"][0] / 1e3),
                Row("Seismic base moment", "kN·m", theirs["moment"] / 1e3, seismic["moment"][0] / 1e3),
                Row("Seismic sway of the top", "m", theirs["sway"], seismic["deflection"]),
                Row("Sway of the top in wind", "m", theirs["wind_sway"], along["deflection"]),
                Row(
                    "Moment that P-Δ adds at the governing level",
                    "kN·m",
                    second / 1e3,
                    (record.values["Mu"].value - record.values["M1"].value) / 1e3,
                ),
            ],
        )
    ]
