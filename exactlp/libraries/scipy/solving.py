"""`linprog` and `milp`: SciPy's arguments, with exact numbers and a certificate."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any, get_args

from certificates import InputError
from certificates.errors import quoted, suggestion
from certificates.model import Sense
from certificates.rational import Rational
from certificates.readings import reread

from ...basis import Basis
from ...building.conversion import Floats
from ...building.matrices import linprog_model, milp_model
from ...lp.entry import Method
from ...solver import amount, announce, solve
from .results import LinprogResult, in_linprogs_terms, in_milps_terms

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex", "simplex")
_METHODS: Mapping[str, Method] = {
    **dict.fromkeys(_SCIPY_METHODS, "auto"),
    **{method: method for method in get_args(Method)},
}
_LIMITS = ("time_limit", "mip_rel_gap")
#: SciPy's other options steer or print a search in floats, and have no effect here.
_STEERING = (
    *("maxiter", "disp", "presolve", "tol", "autoscale", "rr", "rr_method"),
    *("primal_feasibility_tolerance", "dual_feasibility_tolerance", "ipm_optimality_tolerance"),
    *("simplex_dual_edge_weight_strategy", "mip_max_nodes", "node_limit"),
    *("bland", "maxupdate", "mast", "pivot", "alpha0", "beta", "sparse", "lstsq", "sym_pos"),
    *("cholesky", "pc", "ip", "permc_spec"),
)


def linprog(
    c: object,
    A_ub: object = None,
    b_ub: object = None,
    A_eq: object = None,
    b_eq: object = None,
    bounds: object = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: object = None,
    integrality: object = None,
    *,
    exact: bool = True,
    basis: LinprogResult | Basis | None = None,
    time_limit: float | None = None,
    gap: object = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> LinprogResult:
    """Minimise c·x subject to A_ub x ≤ b_ub, A_eq x = b_eq and the bounds, exactly.

    The arguments up to `integrality` are those of `scipy.optimize.linprog`, and may hold any number
    that `rational` reads.

    Args:
        c: The costs.
        A_ub: The matrix of the inequalities.
        b_ub: Their right-hand sides.
        A_eq: The matrix of the equations.
        b_eq: Their right-hand sides.
        bounds: One (lower, upper) pair for all variables, or one for each. None or NaN is no bound.
        method: Each of SciPy's methods means "auto". Those of `solve` work too.
        callback: Must be None.
        options: Only "time_limit" and "mip_rel_gap" have an effect.
        x0: Has no effect.
        integrality: 1 for an integer variable and 0 for a continuous one, for each or for all.
        exact: If false, the result's numbers are the nearest floats, as SciPy's are floats. The
            model is still solved exactly.
        basis: Where to start, such as the result for data that has since changed.
        time_limit: As for `solve`, and the same as the option.
        gap: As for `solve`, and the same as the option "mip_rel_gap".
        relax: As for `solve`.
        sense: "max" maximises c·x.
        floats: As for `solve`.
        widen: As for `solve`.

    Returns:
        SciPy's fields, and the certificate, which has passed the checker.

    >>> result = linprog([-1, -1], A_ub=[[3, 1], [1, "7/2"]], b_ub=[1, 0.5])
    >>> result
    <LinprogResult: status 0 (optimal), fun -7/19, x [6/19, 1/19]>
    >>> result.ineqlin.marginals
    array([mpq(-5,19), mpq(-4,19)], dtype=object)
    >>> linprog([-1], A_ub=[[2]], b_ub=[5], exact=False).x
    array([2.5])
    """
    if callback is not None:
        raise InputError("linprog takes no callback; for progress, use solve(model, progress=...)")
    chosen = _METHODS.get(str(method).lower())
    if chosen is None:
        name = str(method)
        raise InputError(f"there is no method {quoted(name)}{suggestion(name, _METHODS)}")
    stated = linprog_model(
        c, A_ub, b_ub, A_eq, b_eq, bounds, integrality=integrality, floats=floats
    )
    seconds, wanted = _limits(options, time_limit, gap)
    start = basis.basis if isinstance(basis, LinprogResult) else basis
    model = reread(stated, relax=relax, sense=sense, widen=widen)
    result = solve(model, method=chosen, basis=start, time_limit=seconds, gap=wanted)
    announce(result)
    found = in_linprogs_terms(result, wanted, stated)
    return found if exact else found.floats


def milp(
    c: object,
    *,
    integrality: object = None,
    bounds: object = None,
    constraints: object = None,
    options: Mapping[str, Any] | None = None,
    exact: bool = True,
    time_limit: float | None = None,
    gap: object = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> LinprogResult:
    """Minimise c·x subject to lb ≤ A x ≤ ub, the bounds and integrality, exactly.

    The arguments up to `options` are those of `scipy.optimize.milp`.

    Args:
        c: The costs.
        integrality: 1 for an integer variable and 0 for a continuous one, for each or for all.
        bounds: A `Bounds`, or the tuple (lb, ub). The default is x ≥ 0.
        constraints: A `LinearConstraint`, the tuple (A, lb, ub), or a list of these. SciPy's
            classes round their numbers to floats, and tuples keep them exact.
        options: Only "time_limit" and "mip_rel_gap" have an effect.
        exact: As for `linprog`.
        time_limit: As for `solve`, and the same as the option.
        gap: As for `solve`, and the same as the option "mip_rel_gap". The default is 0.
        relax: As for `solve`.
        sense: "max" maximises c·x.
        floats: As for `solve`.
        widen: As for `solve`.

    Returns:
        SciPy's fields, and the certificate, which has passed the checker.

    >>> milp([-5, -4], integrality=1, constraints=([[6, 4], [1, 2]], None, [24, 6]))
    <LinprogResult: status 0 (optimal), fun -20, x [4, 0]>
    """
    stated = milp_model(
        c, integrality=integrality, bounds=bounds, constraints=constraints, floats=floats
    )
    seconds, wanted = _limits(options, time_limit, gap)
    model = reread(stated, relax=relax, sense=sense, widen=widen)
    result = solve(model, time_limit=seconds, gap=wanted)
    announce(result)
    found = in_milps_terms(result, wanted)
    return found if exact else found.floats


def _limits(
    options: Mapping[str, Any] | None, time_limit: object, gap: object
) -> tuple[float | None, Rational]:
    """The seconds and the gap, each from its keyword or its option."""
    options = {} if options is None else options
    if not isinstance(options, Mapping):
        raise InputError(f"options must be a dict, not {type(options).__name__}")
    for name in map(str, options):
        if name not in (*_LIMITS, *_STEERING):
            _object_to(name)

    def either(keyword: str, value: Any, option: str) -> Any:
        if value is not None and options.get(option) is not None:
            raise InputError(f"give {keyword} or the option {quoted(option)}, but not both")
        return options.get(option) if value is None else value

    seconds = either("time_limit", time_limit, "time_limit")
    return seconds, amount(either("gap", gap, "mip_rel_gap"), "the gap")


def _object_to(option: str) -> None:
    """Warn of an unknown option, as SciPy does. But a misspelt limit could cost hours."""
    from scipy.optimize import OptimizeWarning

    cause = f"there is no option {quoted(option)}"
    if hint := suggestion(option, _LIMITS):
        raise InputError(cause + hint)
    warnings.warn(f"{cause}, so it is ignored", OptimizeWarning, stacklevel=4)
