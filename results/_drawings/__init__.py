"""Drawings to scale, a module for each kind of structure."""

from importlib import import_module
from importlib.util import find_spec

from matplotlib.figure import Figure

from stackopt.evaluators._core.result import CheckResult
from stackopt.evaluators._core.units import System


def drawings(structure: str, result: CheckResult, system: System) -> list[tuple[str, Figure]]:
    """Captioned drawings from the module named after the structure; none if it has no module."""
    module = f"{__name__}.{structure.replace('-', '_')}"
    return import_module(module).drawings(result, system) if find_spec(module) else []
