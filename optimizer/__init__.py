"""Search a design space against any batched evaluator. It knows no structures.

The names in `__all__` are public; everything else is private.
"""

from stackopt.optimizer._problem import Candidate, Choice, Problem, Range, Scores
from stackopt.optimizer._search import Outcome, search

__all__ = ["Candidate", "Choice", "Outcome", "Problem", "Range", "Scores", "search"]
