"""The kinds of structure that a study can name. A new kind is one package and one entry here."""

from stackopt.evaluators._chimney import chain, model, problems, schedules, variables
from stackopt.evaluators._core.structure import Structure

DEFAULT_STRUCTURE = "concrete-chimney"

STRUCTURES: dict[str, Structure] = {
    DEFAULT_STRUCTURE: Structure(
        model=model.Chimney,
        height_key=("shell", "height"),
        evaluate=chain.evaluate,
        variables=variables.variables,
        for_search=variables.for_search,
        schedules=schedules.schedules,
        problems=problems.chimney_problems,
        search_problems=variables.search_problems,
        shape_limits=variables.shape_limits,
    ),
}
