"""Load combinations and strength-reduction factors of ACI 307-08, chapter 5."""

from stackopt.evaluators._codes.loads import Combination, CombinationSet

PHI_VERTICAL = 0.80  # on the moment only: the axial load is not divided by it
PHI_HOOP = 0.90

_LATERAL = (("wind_along", 1.6, "W along"), ("wind_combined", 1.4, "W along and across"), ("seismic", 1.0, "E"))

ACI_307_08 = CombinationSet(
    strength=(
        Combination("1.4D", 1.4),
        *(
            Combination(f"{dead}D + 1.2T + {factor}{label}", dead, 1.2, action, factor)
            for action, factor, label in _LATERAL
            for dead in (0.9, 1.2)
        ),
    ),
    service=(
        Combination("D", 1.0),
        *(Combination(f"D + {label}", 1.0, 0.0, action, 1.0) for action, _, label in _LATERAL),
    ),
    ring=Combination("1.2T + 1.4W", 0.0, 1.2, "wind_ring", 1.4),
)
