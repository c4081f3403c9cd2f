"""The worked examples of two theses: weights, ring strength, temperature, hoops, openings, corbels and a footing."""

import numpy as np
import pytest
from published import barreno_2014, granados_soto

CASES = [
    pytest.param(source, name, id=f"{source.SOURCE.split()[0]}: {name}")
    for source in (barreno_2014, granados_soto)
    for name in source.FIGURES
]


@pytest.mark.parametrize(("source", "name"), CASES)
def test_published_figure(source, name):
    figure, found = source.FIGURES[name], np.asarray(source.computed()[name])
    assert found.shape == figure.expected.shape
    assert np.all(np.abs(found - figure.expected) <= figure.tolerance), f"{found} against {figure.expected}"
