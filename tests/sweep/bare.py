"""A bare 60 m shell in wind, which is quick to check."""

from support import example

from stackopt.studies._study import study_from

STATIONS = [
    {"z": "0 %", "outer_diameter": "5 m", "thickness": "300 mm"},
    {"z": "100 %", "outer_diameter": "3 m", "thickness": "220 mm"},
]
SHELL = {
    "shell": {"height": "60 m", "stations": STATIONS},
    "concrete": {"strength": "35 MPa"},
    "rebar": {"yield_strength": "420 MPa", "zone_height": "30 m"},
    "wind": {"speed": "40 m/s"},
    "analysis": {"stations": 20, "modes": 3},
}
DIAMETERS = {"base_diameter": {"min": "3 m", "max": "6 m", "step": "250 mm"}}
WINDS = {"wind.speed": ["30 m/s", "70 m/s"]}


def bare(**sections):
    return study_from({**SHELL, **sections}, "bare.toml")


def swept(axes, /, **keys):
    """The bare shell with a sweep. Keys that are not of [sweep] go at the top of the study."""
    top = {name: keys.pop(name) for name in ("optimize", "units", "name", "attachments") if name in keys}
    return bare(**top, sweep={"axes": axes, "charts": [], **keys})


def power_station(axes, /, **keys):
    return example(changes={"sweep": {"axes": axes, "charts": [], **keys}})


def written(study, folder):
    (folder / "study.toml").write_text(study.to_toml(), encoding="utf-8")
    return folder / "study.toml"
