"""exactlp as the solver inside PuLP, Pyomo and CVXPY.

Each back end fills in the library's own status, values and duals, as the nearest floats, and keeps
the exact `Result`. A name is imported when it is first used, so only the library that it serves
has to be installed.
"""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .cvxpy import CvxpySolver
    from .pulp import PulpSolver
    from .pyomo import register_pyomo

__all__ = ["CvxpySolver", "PulpSolver", "register_pyomo"]

_LIBRARIES = {"CvxpySolver": "cvxpy", "PulpSolver": "pulp", "register_pyomo": "pyomo"}
_OLDEST = {"cvxpy": "1.6", "pulp": "2.9", "pyomo": "6.8.2"}


def _load(name: str) -> object:
    library = _LIBRARIES.get(name)
    if library is None:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    cause = f"{name} needs the package {library}, which is not installed"
    failure: ImportError = ModuleNotFoundError(cause, name=library)
    if find_spec(library) is not None:
        try:
            return getattr(import_module(f".{library}", __name__), name)
        except (ImportError, AttributeError) as error:
            cause = f"{name} needs {library} {_OLDEST[library]} or later, in working order: {error}"
            failure = ImportError(cause, name=library)

    # One line may import all three names, so a missing library is an error only when it is needed.
    def missing(*args: Any, **keywords: Any) -> None:
        raise failure

    return missing


if not TYPE_CHECKING:  # or type checkers would accept any name
    __getattr__ = _load


def __dir__() -> list[str]:
    return __all__
