"""The kinds of structure that a study can name. A new kind is one package and one entry here."""

from stackopt.evaluators._chimney import chain, model, problems, schedules, variables
from stackopt.evaluators._core.structure import Structure
from stackopt.evaluators._flare import chain as flare_chain
from stackopt.evaluators._flare import model as flare_model
from stackopt.evaluators._flare import variables as flare_variables
from stackopt.evaluators._steel_stack import chain as stack_chain
from stackopt.evaluators._steel_stack import model as stack_model
from stackopt.evaluators._steel_stack import variables as stack_variables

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
        unpriced=variables.unpriced,
        shape_limits=variables.shape_limits,
    ),
    "flare-tower": Structure(
        model=flare_model.FlareTower,
        height_key=("riser", "height"),
        evaluate=flare_chain.evaluate,
        variables=flare_variables.variables,
        sizes_exactly=flare_variables.sizes_exactly,
        for_search=flare_variables.for_search,
        schedules=flare_variables.schedules,
        problems=flare_model.tower_problems,
        shape_limits=flare_variables.shape_limits,
    ),
    "steel-stack": Structure(
        model=stack_model.SteelStack,
        height_key=("shell", "height"),
        evaluate=stack_chain.evaluate,
        variables=stack_variables.variables,
        for_search=stack_variables.for_search,
        schedules=stack_variables.schedules,
        problems=stack_model.stack_problems,
        search_problems=stack_variables.search_problems,
        shape_limits=stack_variables.shape_limits,
    ),
}
