"""Load combinations of the CFE manual, C.1.2, without live load, snow or hail."""

from stackopt.evaluators._codes.loads import Combination, CombinationSet

_WINDS = (("wind_along", "W along"), ("wind_combined", "W along and across"))
_LIGHTEST = 1.0  # 1.1 on the least unit weight of concrete, which is 2.2 where the greatest is 2.4

CFE = CombinationSet(
    strength=(
        Combination("1.5D + 1.0T", 1.5, 1.0),
        *(
            Combination(f"{dead}D + 0.5T + 1.3{label}", dead, 0.5, action, 1.3)
            for action, label in _WINDS
            for dead in (_LIGHTEST, 1.1)
        ),
        Combination("1.25D + 0.5T + 1.25E", 1.25, 0.5, "seismic", 1.25),
    ),
    service=(
        Combination("D", 1.0),
        *(Combination(f"D + {label}", 1.0, 0.0, action, 1.0) for action, label in (*_WINDS, ("seismic", "E"))),
    ),
    ring=Combination("0.5T + 1.3W", 0.0, 0.5, "wind_ring", 1.3),
)
