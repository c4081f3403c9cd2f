"""Design optimization and parametric studies for industrial chimneys.

These names, and those of `stackopt.optimizer.__all__`, are the public interface. A name that starts with an
underscore is private, and so is everything under it.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stackopt.results._run_folder import load_run
    from stackopt.studies._check import check
    from stackopt.studies._optimize import optimize
    from stackopt.studies._retrofit import retrofit
    from stackopt.studies._study import load_study
    from stackopt.studies._sweep import sweep

__all__ = ["check", "load_run", "load_study", "optimize", "retrofit", "sweep"]

_HOMES = {
    "check": "studies._check",
    "load_run": "results._run_folder",
    "load_study": "studies._study",
    "optimize": "studies._optimize",
    "retrofit": "studies._retrofit",
    "sweep": "studies._sweep",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that `stackopt --help` does not wait for SciPy."""
    if name not in _HOMES:
        raise AttributeError(f"module 'stackopt' has no attribute {name!r}")
    return getattr(import_module(f"stackopt.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
