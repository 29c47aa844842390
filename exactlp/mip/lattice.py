"""Forms to split on where single columns get nowhere.

The region 2x - 2y = 1, a thin tube, or an equality knapsack with large weights is wide along every
axis and yet thin in some whole direction, and a few splits on that direction settle it (Lenstra,
"Integer programming with a fixed number of variables", 1983; Aardal, Hurkens and Lenstra, "Solving
a system of linear Diophantine equations with lower and upper bounds on the variables", 2000).

To find such directions, a step v is measured by how far it moves each row and column, as a share of
the range which that row or column has over the relaxation: |v|² = Σ (a·v / range)². An equation has
next to no range, and an unbounded row a huge one. Continuous columns follow the step as best they
can. LLL then gives a basis of the whole steps with the short ones first. The forms are the
coordinates in that basis, last first: the region is thinnest in those.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from certificates.model import Side
from certificates.rational import Rational

from ..linalg.floats import magnitude
from ..watch import Watch
from .context import Context
from .parameters import Parameters
from .points import Incumbent, Unbounded
from .program import Program, WholeRow
from .proof.arguments import Halfspace, Number, WholeForm, activity, negated
from .relaxation.exact import Relaxation

_HEAVY = 10_000  # with such weights, an inequality near the optimum is as thin as an equation
_MEASURED = 12_000  # variables × nonzeros, up to which each range is found by two linear programs


def may_help(program: Program, parameters: Parameters) -> bool:
    """Whether the program is small, and has wide integer columns or rows that can be thin."""
    most_integers, most_columns, most_rows = parameters.lattice_size
    if program.n > most_columns or len(program.rows) > most_rows:
        return False
    integers = [j for j in range(program.n) if program.integer[j]]
    if not 2 <= len(integers) <= most_integers:
        return False
    if any(_span(program.lower[j], program.upper[j]) > 30 for j in integers):
        return True
    for row in program.rows:
        sizes = [abs(a) for j, a in row.form.items() if program.integer[j]]
        if row.lower == row.upper and len(sizes) > 2 and max(sizes) > 1:
            return True
        if sum(size > _HEAVY for size in sizes) > 2 and _extent(program) <= _MEASURED:
            return True
    return False


def price(program: Program) -> float:
    """About how much work it is to find the forms."""
    measuring = _extent(program) ** 2 / 300 if _extent(program) <= _MEASURED else 0
    return 1000 + measuring + program.n**3 * (0.7 + _far(program) / 170) ** 2


def _far(program: Program) -> int:
    """The bits by which an equation or an endless range must stand apart from the others.

    A step that leaves k rows where they are can be as long as a determinant of order k. That
    matters only if the region is wide enough to hold it.
    """
    bits = [max(map(abs, row.form.values()), default=0).bit_length() for row in program.rows]
    widest = max(map(_span, program.lower, program.upper))
    counted = program.n if widest > 1000 else 2
    return 2 * max(bits, default=0) + sum(sorted(bits)[-counted:-2]) + program.n + 20


def _extent(program: Program) -> int:
    return (program.n + len(program.rows)) * (program.nonzeros + program.n)


def thin_forms(program: Program, context: Context) -> list[WholeForm]:
    """The forms to split on, the thinnest first."""
    from flint import fmpz_mat

    n = program.n
    forms = [{j: 1} for j in range(n)] + [row.form for row in program.rows]
    sides = [*zip(program.lower, program.upper, strict=True)]
    sides += [(row.lower, row.upper) for row in program.rows]
    spans = [_span(*pair) for pair in sides]
    if _extent(program) <= _MEASURED:
        ruler = _Ruler(_below_cutoff(program, context.incumbent), context)
        spans = [span and ruler.range(form) for form, span in zip(forms, spans, strict=True)]
        forms.append(program.cost)
        spans.append(ruler.range(program.cost))
    sizes = [magnitude(Rational(span)) for span in spans if 0 < span < inf] or [0]
    far = _far(program)
    widest, narrowest = max(sizes) + far, min(sizes) - far
    order = sorted(range(n), key=lambda j: not program.integer[j])
    weighted = []
    for form, span in zip(forms, spans, strict=True):
        size = narrowest if span == 0 else widest if span == inf else magnitude(Rational(span))
        weighted.append([form.get(j, 0) << widest - size for j in order])
    steps = fmpz_mat(weighted)
    gram = [[*map(int, row)] for row in (steps.transpose() * steps).tolist()]
    measure = fmpz_mat(_leading(gram, sum(program.integer), context.watch))
    context.watch.tick()
    _, basis = measure.lll(transform=True, rep="gram")
    coordinates = basis.inv().transpose().tolist()
    context.work += price(program)
    return [{order[j]: int(a.p) for j, a in enumerate(row) if a} for row in reversed(coordinates)]


def round_inside(program: Program, forms: Sequence[WholeForm], context: Context) -> None:
    """Offer a point from deep inside the region, where rounding the forms can break no row.

    A tree stays at the region's edge, and in a wide cone may zigzag along it for ever. This is the
    unit cube test (Bromberger and Weidenbach, "Fast cube tests for LIA constraint solving", 2016).
    """
    from flint import fmpz_mat

    integers = [j for j in range(program.n) if program.integer[j]]
    inverse = fmpz_mat([[form.get(j, 0) for form in forms] for j in integers]).inv().tolist()
    steps = [{j: int(a.p) for j, a in zip(integers, row, strict=True) if a} for row in inverse]
    tight = [r.form for r in program.rows if r.lower == r.upper and program.is_whole(r.form)]
    loose = [step for step in steps if not any(activity(form, step) for form in tight)]

    def inner(form: WholeForm, lower: Number | None, upper: Number | None) -> tuple[Side, Side]:
        margin = Rational(sum(abs(int(activity(form, v))) for v in loose) * (lower != upper), 2)
        return None if lower is None else lower + margin, None if upper is None else upper - margin

    relaxation = Relaxation(replace(program, cost={}), context)
    for k, form in enumerate([{j: 1} for j in range(program.n)] + [r.form for r in program.rows]):
        lower, upper = inner(form, relaxation.lower[k], relaxation.upper[k])
        if lower is not None and upper is not None and lower > upper:
            return
        relaxation.restrict(k, lower, upper)
    if (x := relaxation.point()) is not None:
        near = [int((2 * activity(form, x) + 1) // 2) for form in forms]
        values = {j: sum(t * v.get(j, 0) for t, v in zip(near, steps, strict=True)) for j in x}
        context.incumbent.complete(program.in_model(values))


def _leading(gram: list[list[int]], k: int, watch: Watch) -> list[list[int]]:
    """The measure of the first k columns when the others follow them: a Schur complement.

    No eigenvalue is below 1, so after scaling by n² the rounding leaves it positive definite.
    """
    scale = 4 * len(gram) ** 2
    lower = [[scale * entry for entry in row[: i + 1]] for i, row in enumerate(gram)]
    while len(lower) > k:
        watch.tick()
        last = lower.pop()
        for i, row in enumerate(lower):
            if a := last[i]:
                lower[i] = [entry - a * b // last[-1] for entry, b in zip(row, last, strict=False)]
    return [[lower[max(i, j)][min(i, j)] for j in range(k)] for i in range(k)]


def _span(lower: Number | None, upper: Number | None) -> Number | float:
    return inf if lower is None or upper is None else upper - lower


def _below_cutoff(program: Program, incumbent: Incumbent) -> Program:
    """The part of the region that is left to search. It is measured, and is in no proof."""
    if incumbent.point is None:
        return program
    most = Rational(incumbent.value) - program.offset
    row = WholeRow(program.cost, None, most, Halfspace({}, 0), Halfspace({}, 0))
    return replace(program, rows=[*program.rows, row])


class _Ruler:
    """Measures forms over one relaxation. Each linear program starts where the last ended."""

    def __init__(self, program: Program, context: Context) -> None:
        self.program, self.context = program, context
        self._basis: object = None

    def range(self, form: WholeForm) -> Number | float:
        """How far a form can vary."""
        total: Number = 0
        for cost in form, negated(form):
            relaxation = Relaxation(replace(self.program, cost=cost), self.context)
            relaxation.resume(self._basis)
            try:
                total -= activity(cost, relaxation.point() or {})
            except Unbounded:
                return inf
            self._basis = relaxation.basis()
        return total
