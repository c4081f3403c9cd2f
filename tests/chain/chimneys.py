"""Chimneys for the tests: a plain tube, and legal but awkward ones drawn at random."""

import numpy as np
from support import document

from stackopt.studies._reading.document import with_value
from stackopt.studies._study import study_from

LININGS = ("none", "bonded", "insulated", "unventilated-gap", "ventilated-gap")
SHAPES = ("circle", "octagon", "square")


def station(z, diameter, thickness):
    return {"z": f"{z:.6g} m", "outer_diameter": f"{diameter:.6g} m", "thickness": f"{thickness:.6g} m"}


def opening(bottom, height, width, azimuth=0.0, **bars):
    sizes = {"bottom": bottom, "height": height, "width": width}
    return {**{key: f"{value:.6g} m" for key, value in sizes.items()}, "azimuth": f"{azimuth:.6g} deg", **bars}


def zone(top="100 %", **changes):
    """Bars that meet every rule in the tube, its top included."""
    vertical, hoop = "20 mm @ 200 mm", "12 mm @ 125 mm"
    bars = {"vertical_outer": vertical, "vertical_inner": vertical, "hoop_outer": hoop, "hoop_inner": hoop}
    return {key: value for key, value in {"top": top, **bars, **changes}.items() if value is not None}


def tube(changes=None):
    """A uniform shell, 60 m by 5 m with a 300 mm wall, with only the required sections."""
    parts = {
        "shell": {"height": "60 m", "stations": [station(0, 5, 0.3), station(60, 5, 0.3)]},
        "concrete": {"strength": "28 MPa", "unit_weight": "24 kN/m^3", "modulus": "25 GPa"},
        "rebar": {"yield_strength": "420 MPa"},
    }
    for key, value in (changes or {}).items():
        parts = with_value(parts, key, value)
    return study_from(parts, "tube.toml")


def _shell(random, height, base, wall):
    top, thin = base * random.uniform(0.65, 1.0), max(0.21, wall * random.uniform(0.4, 1.0))
    z, between = height * random.uniform(0.2, 0.7), base + (top - base) * random.uniform(0.3, 0.8)
    middle = [[], [station(z, between, wall)], [station(z, between, wall), station(z, between, thin)]]
    stations = [station(0, base, wall), *middle[random.integers(3)], station(height, top, thin)]
    return {"height": f"{height:g} m", "stations": stations}


def _lining(random, kind, height):
    lining = {"type": kind, "unit_weight": "19 kN/m^3", "conductivity": "1.1 W/(m*K)"}
    if random.random() < 0.3:
        lining["zones"] = [{"top": "30 %", "thickness": "200 mm"}, {"top": "70 %", "thickness": "110 mm"}]
    else:
        lining["thickness"] = "115 mm"
    if kind != "bonded":
        lining["gap"] = "100 mm"
    if kind == "insulated":
        lining |= {"insulation_conductivity": "0.1 W/(m*K)", "insulation_unit_weight": "2 kN/m^3"}
    if random.random() < 0.7:
        lining["corbels"] = {"spacing": f"{min(height / 2, 12):g} m", "projection": "300 mm", "depth": "350 mm"}
    return lining


def random_chimney(seed):
    """From 8 m to 300 m tall, with steps, openings side by side, and weights at the base and the top."""
    random = np.random.default_rng(seed)
    height = round(float(np.exp(random.uniform(np.log(8), np.log(300)))), 1)
    base = max(height / random.uniform(9, 15), 2.4)
    wall, example = max(0.22, base / random.uniform(18, 28)), document()
    level = float(random.choice([0.0, height / 10]))
    parts = {
        "units": str(random.choice(["SI", "US", "MKS"])),
        "shell": _shell(random, height, base, wall),
        "concrete": {"strength": f"{random.choice([25, 35, 50])} MPa"},
        "rebar": {"yield_strength": "420 MPa", "catalogue": str(random.choice(["metric", "US"]))},
        "openings": [
            opening(level, base * random.uniform(0.2, 0.45), base * random.uniform(0.08, 0.25), azimuth)
            for azimuth in (0, 100, 215)[: random.integers(4)]
        ],
        "attachments": [
            {"z": z, "weight": f"{random.uniform(1, 30) * base:.0f} kN"}
            for z in ("0 %", "100 %", "50 %")[: random.integers(4)]
        ],
        "lining": _lining(random, LININGS[seed % 5], height),
    }
    optional = {
        "thermal": example["thermal"],
        "wind": {"speed": f"{random.uniform(28, 55):.1f} m/s"},
        "seismic": {"sds": round(sds := random.uniform(0.1, 0.9), 2), "sd1": round(sds / 2, 2)},
        "foundation": {
            "shape": SHAPES[seed % 3],
            "width": f"{base * random.uniform(2.2, 2.9):.1f} m",
            "thickness": f"{base * random.uniform(0.25, 0.35):.2f} m",
            "depth": f"{base * random.uniform(0.2, 0.6):.2f} m",
            "allowable_bearing": "800 kPa",
        },
    }
    return study_from(parts | {name: part for name, part in optional.items() if random.random() < 0.85}, "random.toml")
