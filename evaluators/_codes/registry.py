"""The load codes that a study can name. A new code is one module and one line here."""

from stackopt.evaluators._codes import asce7, nch2369, peru, spectrum_table, ubc97_static
from stackopt.evaluators._codes.aci307_08 import combinations, wind
from stackopt.evaluators._codes.cfe.combinations import CFE
from stackopt.evaluators._codes.cfe.seismic import CfeEarthquake
from stackopt.evaluators._codes.cfe.wind import CfeWind
from stackopt.evaluators._codes.en1991_1_4.wind import En1991Wind
from stackopt.evaluators._codes.loads import CombinationSet

WIND_CODES: dict[str, type] = {
    "aci307-08": wind.Aci307Wind,
    "cfe-2008": CfeWind,
    "en1991-1-4": En1991Wind,
}
SEISMIC_CODES: dict[str, type] = {
    "asce7": asce7.Asce7Earthquake,
    "cfe-2015": CfeEarthquake,
    "e030": peru.E030Earthquake,
    "nch2369": nch2369.Nch2369Earthquake,
    "rnc-1987": peru.RncEarthquake,
    "table": spectrum_table.TabulatedEarthquake,
    "ubc97-static": ubc97_static.Ubc97StaticEarthquake,
}
COMBINATION_SETS: dict[str, CombinationSet] = {
    "aci307-08": combinations.ACI_307_08,
    "aci307-08+nch3171": combinations.WITH_NCH_3171,
    "cfe": CFE,
}
DEFAULT_COMBINATIONS = "aci307-08"  # for a code that names none of its own
