"""Slack form (N, B, A, b, c, v), and the pivot that leads from one to the next.

    maximise  z = v + Σ c[j]·x[j]   where   x[i] = b[i] - Σ A[i][j]·x[j]  for i in B,   x ≥ 0

Sums run over j in N. This is the simplex method's state for working by hand: the caller chooses
the pivots. Each slack form is the model itself, rewritten, so its coefficients are proofs: those
of the slack variables in z are dual values, and those in a row that cannot be met are Farkas's.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from certificates import Certificate, InputError, Status
from certificates.errors import printable, quoted, suggestion
from certificates.model import Sense
from certificates.rational import ONE, ZERO, Rational, exact

from ..building.conversion import Floats
from ..building.readings import Reading
from ..inputs import model_of
from ..result import Result
from ..text.views import Viewable
from ..writers.lp import signed_terms
from ..writers.renaming import Names
from .form import paired, require_continuous
from .standard import StandardForm, standard_form

_Line = Mapping[str, Rational]


@dataclass(frozen=True, repr=False)
class SlackForm(Viewable):
    """A dictionary over named variables. It never changes: `pivot` makes a new one.

    `A[i]` and `c` have an entry for every name in N, zeros too, so this is for small models.

    >>> form = slack_form("examples/prices.lp")
    >>> form.N, form.B, form.floats.b
    (('x1', 'x2', 'x3'), ('r1', 'r2'), {'r1': 1.0, 'r2': 3.0})
    """

    N: tuple[str, ...]
    B: tuple[str, ...]
    A: Mapping[str, _Line]
    b: _Line
    c: _Line
    v: Rational
    _standard: StandardForm = field(compare=False)
    _row_of: Mapping[str, str] = field(compare=False)  #: for each slack variable

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _data(self) -> dict[str, object]:
        return {key: getattr(self, key) for key in ("N", "B", "A", "b", "c", "v", "feasible")}

    def _lines(self) -> Iterator[str]:
        z = Names(self.N + self.B).fresh("z")
        lines = {z: (self.v, self.c)}
        lines |= {i: (self.b[i], {j: -a for j, a in self.A[i].items()}) for i in self.B}
        width = max(len(printable(name)) for name in lines)
        for name, (constant, line) in lines.items():
            terms = [(exact(constant), ONE), *((printable(j), line[j]) for j in self.N if line[j])]
            numerals = {abs(a): exact(abs(a)) for a in line.values()}
            yield f"{printable(name):>{width}} = {' '.join(signed_terms(terms, numerals))}"

    @property
    def feasible(self) -> bool:
        """Whether the basic solution, with every variable in N at 0, is feasible."""
        return all(value >= 0 for value in self.b.values())

    def pivot(self, entering: str, leaving: str) -> SlackForm:
        """Solve the row of `leaving` for `entering`, and substitute that everywhere.

        >>> from exactlp import parse
        >>> slack_form(parse("max 3 x + y \\n st \\n cap: 2 x + y <= 4")).pivot("x", "cap")
        z = 6 - 3/2 cap - 1/2 y
        x = 2 - 1/2 cap - 1/2 y
        """
        for role, name, own, other in (
            ("enter", entering, self.N, self.B),
            ("leave", leaving, self.B, self.N),
        ):
            if name in other:
                state = "basic" if other is self.B else "nonbasic"
                raise InputError(f"{quoted(name)} cannot {role}: it is {state} already")
            if name not in own:
                hint = suggestion(str(name), own)
                raise InputError(f"there is no variable {quoted(str(name))}{hint}")
        element = self.A[leaving][entering]
        if not element:
            raise InputError(f"{quoted(entering)} is not in the row of {quoted(leaving)}")
        N = tuple(leaving if j == entering else j for j in self.N)
        B = tuple(entering if i == leaving else i for i in self.B)
        row = {j: self.A[leaving].get(j, ONE) / element for j in N}
        level = self.b[leaving] / element

        def substituted(line: _Line) -> _Line:
            return {j: line.get(j, ZERO) - line[entering] * row[j] for j in N}

        A = {i: row if i == entering else substituted(self.A[i]) for i in B}
        b = {i: level if i == entering else self.b[i] - self.A[i][entering] * level for i in B}
        v = self.v + self.c[entering] * level
        return replace(self, N=N, B=B, A=A, b=b, c=substituted(self.c), v=v)

    def point(self) -> dict[str, Rational]:
        """The basic solution, as a point of the original model.

        >>> from exactlp import parse
        >>> slack_form(parse("max x \\n st \\n cap: 2 x <= 3")).pivot("x", "cap").point()
        {'x': mpq(3,2)}
        """
        return self._standard.point(self._of_columns(self.b))

    def multipliers(self) -> dict[str, Rational]:
        """The dual values of this basis, for the rows of the original model.

        >>> from exactlp import parse
        >>> slack_form(parse("max x \\n st \\n cap: 2 x <= 3")).pivot("x", "cap").multipliers()
        {'cap': mpq(1,2)}
        """
        return self._standard.multipliers(self._of_rows(self.c))

    def result(self) -> Result | None:
        """The checked result for the original model, or None if more pivots are needed.

        >>> from exactlp import parse
        >>> start = slack_form(parse("max x \\n st \\n cap: 2 x <= 3"))
        >>> start.result(), start.pivot("x", "cap").result()
        (None, <Result: optimal, objective 3/2>)
        """
        proof = self._proof()
        return None if proof is None else self._standard.recover(proof)

    def _proof(self) -> Certificate | None:
        for i in self.B:
            if self.b[i] < 0 and all(a >= 0 for a in self.A[i].values()):
                return Certificate(Status.INFEASIBLE, farkas=self._of_rows({**self.A[i], i: ONE}))
        if not self.feasible:
            return None
        point, rising = self._of_columns(self.b), [j for j in self.N if self.c[j] > 0]
        for j in rising:
            if all(self.A[i][j] <= 0 for i in self.B):
                ray = self._of_columns({j: ONE, **{i: -self.A[i][j] for i in self.B}})
                return Certificate(Status.UNBOUNDED, primal=point, ray=ray)
        return None if rising else paired(self._standard.model, point, self._of_rows(self.c))

    def _of_columns(self, values: _Line) -> dict[str, Rational]:
        return {name: value for name, value in values.items() if name not in self._row_of}

    def _of_rows(self, line: _Line) -> dict[str, Rational]:
        return {row: -line[slack] for slack, row in self._row_of.items() if slack in line}


def slack_form(
    model: object,
    *,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> SlackForm:
    """The first slack form of a model: its standard form, maximised, with every slack basic.

    A slack variable has the name of its row. For a model that minimises, z is minus its objective.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        relax: As for `exactlp.solve`.
        sense: As for `exactlp.solve`.
        floats: As for `exactlp.solve`.
        widen: As for `exactlp.solve`.

    Returns:
        The dictionary. It prints as one would write it, and `pivot` makes the next one.

    >>> from exactlp import parse
    >>> slack_form(parse("max 3 x + y \\n st \\n cap: 2 x + y <= 4 \\n low: y >= 1"))
      z = 0 + 3 x + y
    cap = 4 - 2 x - y
    low = -1 + y
    """
    model = model_of(model, Reading(relax, sense, floats, widen))
    require_continuous(model, "slack form")
    standard = standard_form(model, "max")
    model, N = standard.model, standard.model.column_names
    taken = Names(N + model.row_names)
    B = tuple(taken.fresh(f"{r}_slack") if r in model.column_index else r for r in model.row_names)
    A = {
        slack: {name: row.get(j, ZERO) for j, name in enumerate(N)}
        for slack, row in zip(B, model.rows, strict=True)
    }
    b = {slack: side or ZERO for slack, side in zip(B, model.row_upper, strict=True)}
    c, row_of = dict(zip(N, model.costs, strict=True)), dict(zip(B, model.row_names, strict=True))
    return SlackForm(N, B, A, b, c, model.constant, standard, row_of)
