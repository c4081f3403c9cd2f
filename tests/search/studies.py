"""A study that is searched in a second or two."""

from chain.chimneys import tube

SITE = {
    "wind": {"speed": "40 m/s"},
    "seismic": {"sds": 0.5, "sd1": 0.25},
    "flue": {"min_bore": "2.5 m"},
    "analysis": {"stations": 20, "modes": 4},
    "rebar.zone_height": "20 m",
    "foundation": {"width": "15 m", "thickness": "1.6 m", "depth": "2.5 m", "allowable_bearing": "300 kPa"},
}


def span(low, high, step, **more):
    return {"min": f"{low} m", "max": f"{high} m", "step": f"{step} m", **more}


VARY = {
    "base_diameter": span(3, 7, 0.1),
    "top_diameter": span(3, 5, 0.1),
    "thickness": span(0.21, 0.4, 0.01),
    "foundation_width": span(8, 18, 0.25),
}


def small_search(vary=None, changes=None, **settings):
    return tube({**SITE, "optimize": {"trials": 1, **settings, "vary": vary or VARY}, **(changes or {})})
