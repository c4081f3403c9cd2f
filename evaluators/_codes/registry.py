"""The load codes that a study can name. A new code is one module and one line here."""

from stackopt.evaluators._codes import asce7, nch2369, spectrum_table
from stackopt.evaluators._codes.aci307_08 import combinations, wind
from stackopt.evaluators._codes.loads import CombinationSet

WIND_CODES: dict[str, type] = {
    "aci307-08": wind.Aci307Wind,
}
SEISMIC_CODES: dict[str, type] = {
    "asce7": asce7.Asce7Earthquake,
    "nch2369": nch2369.Nch2369Earthquake,
    "table": spectrum_table.TabulatedEarthquake,
}
COMBINATION_SETS: dict[str, CombinationSet] = {
    "aci307-08": combinations.ACI_307_08,
    "aci307-08+nch3171": combinations.WITH_NCH_3171,
}
