"""The readings of a model: ways to take it other than exactly as it is written.

Each reading makes another model, and a certificate speaks of that one. So each is recorded in the
`Model`, is named in every output, and has a flag of its own. See `docs/readings.md`.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from .errors import InputError
from .formats import read_model
from .formats.simplest import doubt, simplest
from .model import Model, Sense, Side, as_relaxed, read_from
from .rational import ZERO, Rational, approximate, exact, parse_number

__all__ = ["amount", "amount_text", "doubt", "flags", "notes", "require_floats", "reread"]


def reread(
    model: Model,
    *,
    relax: bool = False,
    sense: Sense | None = None,
    floats: str = "decimal",
    widen: object = None,
) -> Model:
    """The model under further readings. Those that it already has stay, and are not applied twice.

    Args:
        model: The model, which is left as it is.
        relax: Take integer columns as continuous.
        sense: "min" or "max", in place of the model's own.
        floats: "simplest" reads a long decimal as the short number that it was rounded from.
        widen: Move each side of each row outward by this share of the row's size.

    >>> from certificates import parse
    >>> model = parse("min x \\n st \\n 0.333333333333333 x >= 1")
    >>> model = reread(model, floats="simplest", widen="1e-3")
    >>> print(model.columns[0][0], model.row_lower[0], *flags(model))
    1/3 999/1000 --floats simplest --widen 0.001
    """
    require_floats(floats)
    share = amount(widen)
    if floats == "simplest" and model.floats != "simplest":
        if model.widen:
            raise InputError('the model is already widened; ask for floats="simplest" before that')
        model = read_from(_simplified(model), model.source)
    if share and share != model.widen:
        if model.widen:
            raise InputError(
                f"the model is already widened by {amount_text(model.widen)}; "
                f"to widen it by {amount_text(share)}, start from the model as written"
            )
        model = read_from(_widened(model, share), model.source)
    if sense is not None and sense != model.sense:
        source = model.source and replace(model.source, sense=None if model.source.sense else sense)
        model = read_from(replace(model, sense=sense), source)
    return as_relaxed(model) if relax and not model.relaxed else model


def flags(model: Model) -> list[str]:
    """The command-line flags that give the model's reading of its file."""
    words = ["--relax"] if model.relaxed else []
    if model.source and model.source.sense:
        words += ["--sense", model.source.sense]
    if model.floats != "decimal":
        words += ["--floats", model.floats]
    if model.widen:
        words += ["--widen", amount_text(model.widen)]
    return words


def notes(model: Model, *, relaxed: bool | None = None) -> list[str]:
    """The readings in force, in words, for every output to print.

    `relaxed` says whether the claim at hand is about the relaxation, if the model does not decide.
    """
    found = []
    if model.relaxed if relaxed is None else relaxed:
        found.append("this is the LP relaxation: integer columns were treated as continuous")
    if model.source and (sense := model.source.sense):
        found.append(f"the objective is {sense}imised, against the file's sense (--sense {sense})")
    if model.floats == "simplest":
        found.append(
            "a long decimal that is a rounded short number is read as that number, "
            "such as 0.333333333333333 as 1/3 (--floats simplest)"
        )
    if model.widen:
        share = amount_text(model.widen)
        found.append(
            f"the sides of each row are moved outward by {share} times the row's size "
            f"(--widen {share})"
        )
    return found


def require_floats(floats: str) -> None:
    """Refuse an unknown way of reading floats. "binary" concerns Python's floats, never a file."""
    if floats not in ("decimal", "binary", "simplest"):
        raise InputError(f'floats must be "decimal" or "binary" or "simplest", not {floats!r}')


def amount(widen: object) -> Rational | None:
    """The exact value of a `widen` argument, or None for no widening. A float means its decimal."""
    if widen is None:
        return None
    try:
        share = parse_number(str(widen).strip())
    except InputError as error:
        raise InputError(f"widen must be a number such as 1e-12: {error.cause}") from None
    if share < 0:
        raise InputError(f"widen must not be negative, but is {widen}")
    return share or None


def amount_text(share: Rational) -> str:
    """An amount of widening, exactly, as a user would type it.

    >>> amount_text(Rational(1, 10**9)), amount_text(Rational(1, 3))
    ('1e-9', '1/3')
    """
    text = approximate(share, 30).replace("e-0", "e-")
    return text if parse_number(text) == share else exact(share)


def _simplified(model: Model) -> Model:
    source = model.source
    if source and source.numbers is not None:
        # The rule works on the numbers that stand in the file, before any of them are added up.
        if source.text is None:
            return replace(model, floats="simplest")
        meant = read_model(source.text, "simplest", needs_end=False)
        return replace(model, floats="simplest", **meant.numbers)
    number = cache(simplest)

    def sides(values: tuple[Side, ...]) -> tuple[Side, ...]:
        return tuple([value and number(value) for value in values])

    return replace(
        model,
        floats="simplest",
        costs=tuple(map(number, model.costs)),
        columns=tuple([{i: number(a) for i, a in column.items()} for column in model.columns]),
        row_lower=sides(model.row_lower),
        row_upper=sides(model.row_upper),
        lower=sides(model.lower),
        upper=sides(model.upper),
        constant=number(model.constant),
    )


def _widened(model: Model, share: Rational) -> Model:
    largest = [max(map(abs, row.values()), default=ZERO) for row in model.rows]

    def moved(sides: tuple[Side, ...], step: Rational) -> tuple[Side, ...]:
        pairs = zip(sides, largest, strict=True)
        return tuple([None if b is None else b + step * max(abs(b), a) for b, a in pairs])

    lower, upper = moved(model.row_lower, -share), moved(model.row_upper, share)
    return replace(model, widen=share, row_lower=lower, row_upper=upper)
