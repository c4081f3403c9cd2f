"""ASCE 7-16 site coefficients and spectrum, against the USGS design service."""

from benchmarks.validation._rows import PROGRAM, Row, Table, series
from stackopt.evaluators._codes.asce7 import Asce7Earthquake
from stackopt.evaluators._core.arrays import array

UNCONFIRMED = ["NCh 2369:2003: the design spectrum and its cap."]

PERIODS = (1e-9, 0.025, 0.05, 0.2, 0.5, 1.0, 2.0, 3.0)
ORDINATES = (0.604, 0.878, 1.152, 1.51, 1.248, 0.624, 0.312, 0.208)


def tables() -> list[Table]:
    code = Asce7Earthquake(
        ss=1.888, s1=0.669, edition="7-16", site_class="C", long_period=8.0, importance=1.0, response_modification=1.0
    )
    sds, sd1 = code.design_accelerations
    places = [f"{round(period, 3):g} s" for period in PERIODS]
    rows = [
        Row("SDS", "g", 1.51, sds, 0.001),
        Row("SD1", "g", 0.624, sd1, 0.001),
        series("Spectrum", "g", places, ORDINATES, code.acceleration(array(PERIODS)), 0.002),
    ]
    note = (
        "The worked response of the USGS `earthquake-design-ws` service: Ss = 1.888, S1 = 0.669, site class C. Our "
        "site coefficients are taken from the same service's tables."
    )
    return [Table(PROGRAM, "USGS: the ASCE 7-16 spectrum", note, rows)]
