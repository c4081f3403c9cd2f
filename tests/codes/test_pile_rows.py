"""The number of piles as a design variable."""

import numpy as np
import pytest
from support import example

from stackopt.studies._space import Space


def test_each_candidate_is_priced_with_its_own_piles():
    study = example("puerto-libertad", {"optimize.vary": {"pile_rows": {"min": 4, "max": 5}}})
    space = Space.of(study, study._search)
    bills = [
        space.structure.evaluate(design, rows.size).bill for rows, design in space.batches(np.array([[4.0], [5.0]]))
    ]
    four, five = (next(item.quantity for item in bill if item.name == "piles") for bill in bills)
    assert five / four == pytest.approx(25 / 16)
