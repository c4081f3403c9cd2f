"""Site coefficients Fa and Fv of ASCE 7, by edition, as the USGS design service tabulates them (public domain)."""

import numpy as np

from stackopt.evaluators._core.arrays import Array, Real, array

_SS = (0.25, 0.50, 0.75, 1.00, 1.25, 1.50)
_S1 = (0.10, 0.20, 0.30, 0.40, 0.50, 0.60)
_UP_TO_2010 = {
    "A": ((0.8,), (0.8,)),
    "B": ((1.0,), (1.0,)),
    "C": ((1.2, 1.2, 1.1, 1.0, 1.0), (1.7, 1.6, 1.5, 1.4, 1.3)),
    "D": ((1.6, 1.4, 1.2, 1.1, 1.0), (2.4, 2.0, 1.8, 1.6, 1.5)),
    "E": ((2.5, 1.7, 1.2, 0.9, 0.9), (3.5, 3.2, 2.8, 2.4, 2.4)),
}
_OF_2016 = {
    "A": ((0.8,), (0.8,)),
    "B": ((0.9,), (0.8,)),
    "C": ((1.3, 1.3, 1.2), (1.5, 1.5, 1.5, 1.5, 1.5, 1.4)),
    "D": ((1.6, 1.4, 1.2, 1.1, 1.0), (2.4, 2.2)),
    "E": ((2.4, 1.7, 1.3), (4.2,)),
}


def site_coefficients(edition: str, site_class: str | None, ss: Real, s1: Real) -> tuple[Array, Array]:
    """Fa and Fv, from the mapped accelerations [g]. An unknown site is class D. Tables 11.4-1 and 11.4-2."""
    short, long = (_OF_2016 if edition == "7-16" else _UP_TO_2010)[site_class or "D"]
    least = 1.2 if edition == "7-16" and site_class is None else 0.0
    fa, fv = np.interp(ss, _SS[: len(short)], short), np.interp(s1, _S1[: len(long)], long)
    return array(np.maximum(fa, least)), array(fv)


def needs_site_study(edition: str, site_class: str | None, ss: Real, s1: Real) -> bool:
    """Whether the tables give no coefficient. ASCE 7-16, 11.4.8, without its exceptions."""
    soft = edition == "7-16" and (site_class or "D") in "DE" and (s1 >= 0.2 or (site_class == "E" and ss >= 1.0))
    return bool(site_class == "F" or soft)
