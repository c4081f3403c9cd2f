"""Load combinations and strength-reduction factors of ACI 307-08, chapter 5."""

from stackopt.evaluators._codes.loads import Combination, CombinationSet

PHI_VERTICAL = 0.80  # on the moment only: the axial load is not divided by it
PHI_HOOP = 0.90


def _combinations(seismic: float) -> CombinationSet:
    lateral = (("wind_along", 1.6, "W along"), ("wind_combined", 1.4, "W along and across"), ("seismic", seismic, "E"))
    return CombinationSet(
        strength=(
            Combination("1.4D", 1.4),
            *(
                Combination(f"{dead}D + 1.2T + {factor}{label}", dead, 1.2, action, factor)
                for action, factor, label in lateral
                for dead in (0.9, 1.2)
            ),
        ),
        service=(
            Combination("D", 1.0),
            *(Combination(f"D + {label}", 1.0, 0.0, action, 1.0) for action, _, label in lateral),
        ),
        ring=Combination("1.2T + 1.4W", 0.0, 1.2, "wind_ring", 1.4),
    )


ACI_307_08 = _combinations(seismic=1.0)
WITH_NCH_3171 = _combinations(seismic=1.4)  # Chile's earthquake is at service level (Martínez Salazar, 2016)
