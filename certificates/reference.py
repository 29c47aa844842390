"""A second checker of certificates, in one file that can be read whole.

    python -S reference.py MODEL.mps CERTIFICATE [--tolerance T] [--relax]

It follows docs/certificate.md to the letter, in `Fraction`s, takes no shortcut, and imports nothing
of ours. It reads only the MPS that `exactlp convert` writes, and refuses whatever two readers might
take in two ways. It sets no limit on its input, so a hostile file can make it slow.

The exit status is 0 for a valid certificate, 1 for an invalid one, 2 for a file that it refuses,
3 if the memory ran out, and 4 for a fault of its own.
"""

import argparse
import gzip
import json
import re
import sys
import zlib
from collections import defaultdict
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

Coefficients = dict[str, Fraction]  #: by name; a name that is absent stands for 0
AtLeast = tuple[Coefficients, Fraction]  #: the inequality a·x ≥ b
Box = dict[tuple[str, bool], Fraction]  #: finite bounds, by column and whether they are the lower
ZERO, ONE = Fraction(0), Fraction(1)


class RefusedError(Exception):
    """A file does not follow its format."""


class InvalidError(Exception):
    """A check fails. The argument is the check's name in docs/certificate.md."""


def expect(condition: object, what: str) -> None:
    """Refuse the input unless the condition holds."""
    if not condition:
        raise RefusedError(f"expected {what}")


def check(name: str, condition: object) -> None:
    """The certificate is invalid unless the condition holds."""
    if not condition:
        raise InvalidError(name)


@dataclass
class Sided:
    """lower ≤ a·x ≤ upper, where None is infinite. A column's bounds have the one coefficient 1."""

    a: Coefficients
    lower: Fraction | None = None
    upper: Fraction | None = None

    def side(self, sign: Fraction) -> Fraction | None:
        """The lower side for a positive sign, and the upper for a negative one."""
        return self.lower if sign > 0 else self.upper

    def halves(self) -> list[AtLeast]:
        """Each finite side as an inequality."""
        sides = [(s, b) for s, b in ((1, self.lower), (-1, self.upper)) if b is not None]
        return [({j: s * a for j, a in self.a.items()}, s * b) for s, b in sides]


@dataclass
class MpsModel:
    """Minimise s·(c·x + c0) subject to the rows and the columns' bounds."""

    s: int = 1
    c: Coefficients = field(default_factory=dict)
    c0: Fraction = ZERO
    rows: dict[str, Sided] = field(default_factory=dict)
    columns: dict[str, Sided] = field(default_factory=dict)
    integers: set[str] = field(default_factory=set)

    def sides(self) -> list[AtLeast]:
        """Every finite side of a column or a row."""
        return [half for c in (*self.columns.values(), *self.rows.values()) for half in c.halves()]


def dot(a: Coefficients, x: Coefficients) -> Fraction:
    """a·x."""
    return sum((value * x.get(name, ZERO) for name, value in a.items()), ZERO)


def mps_number(text: str, *, side: bool = False) -> Fraction:
    """A decimal or a fraction."""
    pattern = r"-?[0-9]+(/0*[1-9][0-9]*|(\.[0-9]+)?(e[-+]?[0-9]{1,5})?)|-?\.[0-9]+"
    expect(re.fullmatch(pattern, text), f"a number, not {text!a}")
    value = Fraction(text)
    expect(not side or "e" not in text or abs(value) < 10**20, f"a finite side, not {text}")
    return value


def mps_sections(text: str) -> dict[str, list[list[str]]]:
    """The words on each line of each section."""
    order = ["NAME", "OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"]
    widths = {"OBJSENSE": [1], "ROWS": [2], "BOUNDS": [3, 4], "NAME": [], "ENDATA": []}
    sections: dict[str, list[list[str]]] = {}
    section = ""
    for number, line in enumerate(text.replace("\r\n", "\n").rstrip("\n").split("\n"), 1):
        words, where = [word for word in line.split(" ") if word], f"on line {number} of the model"
        if not section and line.startswith("*"):
            # Other programs name themselves here, or even the sense, and mean their own dialect.
            expect(re.match(r"\* [a-z]", line), f"a comment that exactlp writes {where}")
            continue
        expect(words and line.isprintable(), f"words and spaces {where}")
        if line.startswith(" "):
            if fixed := re.fullmatch(" (..) (.{8})  (.{8})  (.*)", line.ljust(24)):
                words = [word.strip() for word in fixed.groups() if word.strip()]  # with spaces
            expect(section and len(words) in widths.get(section, [3]), f"other fields {where}")
            sections[section].append(words)
        else:
            section = words[0]
            expect(section in order and (section == "NAME" or not words[1:]), f"a section {where}")
            order = order[order.index(section) + 1 :]
            sections[section] = []
    expect({"NAME", "ROWS", "COLUMNS", "ENDATA"} <= set(sections), "NAME, ROWS, COLUMNS and ENDATA")
    return sections


def read_mps(text: str) -> MpsModel:
    """The model in an MPS file. The first row is the objective."""
    sections = mps_sections(text)
    model = MpsModel(-1 if "OBJSENSE" in sections else 1)
    expect(sections.get("OBJSENSE", [["MAX"]]) == [["MAX"]], "MAX after OBJSENSE")
    kinds = {name: kind for kind, name in sections["ROWS"]}
    expect(len(kinds) == len(sections["ROWS"]), "each row once")
    expect(kinds and sections["ROWS"][0][0] == "N", "the objective as the first row")
    objective = sections["ROWS"][0][1]
    forms: dict[str, Coefficients] = {name: {} for name in kinds}
    integer, last = False, None
    for name, row, value in sections["COLUMNS"]:
        if row == "'MARKER'":
            expect(value == ("'INTEND'" if integer else "'INTORG'"), "markers in pairs")
            integer, last = not integer, None
            continue
        expect(name == last or name not in model.columns, f"the entries of {name} in one run")
        expect(row in forms and name not in forms[row], f"a known row, once, not {row} in {name}")
        forms[row][name], last = mps_number(value), name
        model.columns[name] = Sided({name: ONE}, ZERO)
        model.integers.update([name] * integer)
    expect(not integer, "markers in pairs")
    forms = {row: {j: a for j, a in form.items() if a} for row, form in forms.items()}
    lists = [sections.get(key, []) for key in ("RHS", "RANGES", "BOUNDS")]
    rhs, ranges = ({row: mps_number(b, side=True) for _, row, b in lines} for lines in lists[:2])
    for lines, rows in zip(lists, (rhs, ranges), strict=False):
        expect(len({line[0] for line in lines}) <= 1, "one set of sides, and one of ranges")
        expect(len(rows) == len(lines) and set(rows) <= set(kinds), "known rows, each once")
    model.c, model.c0 = forms.pop(objective), -rhs.pop(objective, ZERO)
    expect(all(kinds[row] != "N" for row in rhs), "no side on a free row")
    expect(all(kinds[row] in ("G", "L") and w > 0 for row, w in ranges.items()), "plain ranges")
    for row, form in forms.items():
        b, width = rhs.get(row, ZERO), ranges.get(row)
        low, high = width and b - width, width and b + width
        sides = {"N": (None, None), "E": (b, b), "G": (b, high), "L": (low, b)}
        expect(kinds[row] in sides, f"N, E, G or L for the row {row}")
        model.rows[row] = Sided(form, *sides[kinds[row]])
    # No bound may be left to a default on which readers differ.
    sets = {"LO": "l", "MI": "l", "UP": "u", "PL": "u", "FX": "lu", "FR": "lu"}
    stated = dict.fromkeys(model.columns, "")
    expect(len({line[1] for line in lists[2]}) <= 1, "one set of bounds")
    for kind, _, name, *given in lists[2]:
        expect(kind in sets and name in stated, f"a known bound and column, not {kind} {name}")
        expect(bool(given) == (kind in ("LO", "UP", "FX")), f"a number after LO, UP or FX: {name}")
        expect(not set(sets[kind]) & set(stated[name]), f"each bound of {name} once")
        stated[name] += sets[kind]
        side = mps_number(given[0], side=True) if given else None
        for which in sets[kind]:
            setattr(model.columns[name], "lower" if which == "l" else "upper", side)
    for name, column in model.columns.items():
        expect(name not in model.integers or "u" in stated[name], f"an upper bound or PL on {name}")
        expect((column.upper or 0) >= 0 or "l" in stated[name], f"a lower bound or MI on {name}")
    return model


POINT, TREE = "objective primal", "columns rows proof"
#: For each status, the sets of keys that it may have.
KEYS = {
    "optimal": [f"{POINT} dual"],
    "infeasible": ["farkas", "crossed"],
    "unbounded": ["primal ray"],
    "bound": ["bound dual", f"bound dual {POINT}"],
    "approximation": [f"bound dual ratio {POINT}", f"bound dual ratio {POINT} alpha beta"],
    "answer": [POINT, f"{POINT} bound {TREE}"],
    "integer-optimal": [f"{POINT} {TREE}"],
    "integer-infeasible": [TREE],
    "integer-unbounded": ["primal ray"],
    "integer-bound": [f"bound {TREE}", f"bound {TREE} {POINT}"],
}
AT, WHOLE, PAIRS = "[0-9]{1,18}", "(-?[0-9]+)", "((?: [0-9]{1,18}:-?[0-9]+)*)"
STEP = rf"(split|either){PAIRS} <= {WHOLE}|(lemma){PAIRS} >= {WHOLE}|(symmetry)((?: {AT}:{AT})*)"
STEP += rf"|(leaf) {WHOLE} rows{PAIRS} facts{PAIRS}|(mirror) ({AT}) by ({AT})"
STEP += rf"|(dominated){PAIRS} >= {WHOLE} along{PAIRS}"


def read_certificate(text: str) -> dict[str, Any]:
    """The status and its keys, with each number as a fraction."""

    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        expect(len(dict(pairs)) == len(pairs), "no key twice")
        return dict(pairs)

    data = json.loads(text, object_pairs_hook=members, parse_constant=lambda _: expect(0, "JSON"))
    expect(isinstance(data, dict) and data.get("format") == "exactlp-certificate", "a certificate")
    expect(type(data.get("version")) is int and data["version"] in (1, 2), "version 1 or 2")
    status, compact = data.get("status"), data["version"] == 2
    expect(isinstance(status, str) and status in KEYS, "a known status")

    def strings(key: str) -> list[str]:
        expect(
            type(data.get(key)) is list and {*map(type, data[key])} <= {str}, f"strings in {key}"
        )
        return list(data[key])

    def natural(digits: str) -> int:
        expect(re.fullmatch("[0-9]+" + "|0x[0-9a-f]+" * compact, digits), "the digits of a number")
        return int(digits, 16 if digits.startswith("0x") else 10)

    listed = {f"#{k}": natural(q) for k, q in enumerate(strings("denominators") if compact else [])}

    def number(given: Any) -> Fraction:
        expect(isinstance(given, str), "a number as a string")
        top, slash, bottom = given.partition("/")
        q = 1 if not slash else listed[bottom] if bottom in listed else natural(bottom)
        expect(q > 0, "a positive denominator")
        return Fraction(-natural(top[1:]) if top.startswith("-") else natural(top), q)

    shapes = [set(shape.split()) for shape in KEYS[status]]
    keys = set().union(*shapes).intersection(data if "proof" in data else {*data} - {*TREE.split()})
    expect(keys in shapes, f"the keys {' or '.join(KEYS[status])}")
    claim: dict[str, Any] = {"status": status}
    for key in keys:
        if key in ("columns", "rows", "proof"):
            claim[key] = strings(key)
            expect(key == "proof" or len(set(claim[key])) == len(claim[key]), "no name twice")
        elif key in ("primal", "dual", "farkas", "ray"):
            expect(isinstance(data[key], dict), f"an object as {key}")
            claim[key] = {name: number(value) for name, value in data[key].items()}
        elif key == "crossed":
            expect(isinstance(data[key], dict), "an object as crossed")
            named = [(kind, data[key][kind]) for kind in ("row", "column") if kind in data[key]]
            expect(len(named) == 1 and isinstance(named[0][1], str), "one row or one column")
            claim[key] = named[0]
        else:
            claim[key] = number(data[key])
    expect(all(re.fullmatch(STEP, step) for step in claim.get("proof", [])), "steps in the proof")
    return claim


def violation(model: MpsModel, given: Coefficients) -> tuple[Coefficients, Fraction]:
    """The point of an `answer` with its integer columns rounded, and its relative violation V."""
    x = given | {j: Fraction((given.get(j, ZERO) + ONE / 2) // 1) for j in model.integers}
    found = [abs(x[j] - given.get(j, ZERO)) / 10 for j in model.integers]
    for form, b in model.sides():
        whole = b % 1 == 0 and all(j in model.integers and a % 1 == 0 for j, a in form.items())
        sizes = [max(abs(a * x.get(j, ZERO)), min(ONE, abs(a))) for j, a in form.items()]
        if dot(form, x) < b:
            found.append((b - dot(form, x)) / (1 if whole else max([abs(b), *sizes])))
    return x, max(found, default=ZERO)


def pointed(model: MpsModel, c: Coefficients, y: Coefficients, s: int) -> list[Any]:
    """For each nonzero multiplier: its constraint, itself, its side, and if that is a column's."""
    d = defaultdict(Fraction, c)
    for row, multiplier in y.items():
        for j, a in model.rows[row].a.items():
            d[j] -= multiplier * a
    found = [(model.columns[j], v, True) for j, v in d.items() if v]
    found += [(model.rows[i], v, False) for i, v in y.items() if v]
    check("dual feasibility", all(line.side(s * v) is not None for line, v, _ in found))
    return [(line, v, line.side(s * v), is_column) for line, v, is_column in found]


def check_duality(model: MpsModel, claim: dict[str, Any]) -> None:
    """`optimal`, `bound` and `approximation`. Their point has been checked."""
    s, terms = model.s, pointed(model, model.c, claim["dual"], model.s)
    bound = model.c0 + sum(v * side for _, v, side, _ in terms)
    name, key = ("strong duality", "objective") if claim["status"] == "optimal" else ("bound",) * 2
    check(name, bound == claim[key])
    if (ratio := claim.get("ratio")) is not None:
        check("ratio", ratio > 0 and s * (claim["objective"] - ratio * bound) <= 0)
    if "alpha" in claim:
        alpha, beta = claim["alpha"], claim["beta"]
        check("relaxed slackness", alpha >= 1 and beta >= 1)
        for constraint, v, side, is_column in terms:
            if (value := dot(constraint.a, claim["primal"])) != side:
                cost = dot(constraint.a, model.c)
                excess = cost - alpha**s * (cost - v) if is_column else value - beta**s * side
                check("relaxed slackness", s * excess <= 0)


def pairs_in(text: str, items: Any) -> dict[Any, int]:
    """The pairs of a step, with each position replaced by the item that stands there."""
    pairs = [[int(word) for word in pair.split(":")] for pair in text.split()]
    expect(len({k for k, _ in pairs}) == len(pairs), "no position twice")
    check("proof", all(k < len(items) for k, _ in pairs))
    return {items[k]: value for k, value in pairs}


def sparse(text: str, items: Any) -> dict[Any, Fraction]:
    """The same, without the zeros."""
    return {item: Fraction(value) for item, value in pairs_in(text, items).items() if value}


@dataclass
class Node:
    """What is in force at one place in a tree. `assumed` has the assumptions, by their numbers."""

    box: Box
    facts: list[AtLeast] = field(default_factory=list)
    assumed: dict[int, AtLeast] = field(default_factory=dict)
    symmetries: list[dict[str, str]] = field(default_factory=list)
    lemma: AtLeast | None = None  #: the goal, unless that is the objective

    def gaining(self, a: Coefficients, b: Fraction, *, assumed: bool = False) -> "Node":
        """The place with one more fact."""
        new = {(j, v > 0): b / v for j, v in a.items() if len(a) == 1 and not holds(self.box, a, b)}
        more = self.assumed | {len(self.facts): (a, b)} if assumed else self.assumed
        return replace(self, box=self.box | new, facts=[*self.facts, (a, b)], assumed=more)


def holds(box: Box, a: Coefficients, b: Fraction) -> bool:
    """Whether a·x ≥ b throughout these bounds."""
    finite = all((j, v > 0) in box for j, v in a.items())
    return finite and sum(v * box[j, v > 0] for j, v in a.items()) >= b


def image(to: dict[str, str], a: Coefficients, b: Fraction) -> AtLeast:
    """An inequality with each coefficient moved to the image of its column."""
    return {to.get(j, j): value for j, value in a.items()}, b


def leaf_value(model: MpsModel, goal: Coefficients, y: Coefficients, z: Any, at: Node) -> Fraction:
    """The V of a leaf. `goal` is already multiplied by the leaf's weight."""
    terms = [(m, model.rows[i].a, model.rows[i].side(m)) for i, m in y.items()]
    terms += [(m, *at.facts[f]) for f, m in z.items()]
    r, value = defaultdict(Fraction, goal), ZERO
    for multiplier, form, side in terms:
        check("proof", side is not None)
        value += multiplier * (side or ZERO)
        for j, a in form.items():
            r[j] -= multiplier * a
    check(
        "proof", all(m >= 0 for m in z.values()) and all((j, r[j] > 0) in at.box for j in r if r[j])
    )
    return value + sum(r[j] * at.box[j, r[j] > 0] for j in r if r[j])


def without_loss(model: MpsModel, columns: list[str], at: Node, kind: str, *parts: str) -> Node:
    """The place below a `symmetry`, a `mirror` or a `dominated` step."""
    check("proof", at.lemma is None)
    if kind == "symmetry":
        listed = pairs_in(parts[0], range(len(columns)))
        check("proof", set(listed) == set(listed.values()))
        to, whole = {columns[j]: columns[k] for j, k in listed.items()}, model.integers
        for j, k in to.items():
            check("proof", replace(model.columns[j], a={k: ONE}) == model.columns[k])
            check("proof", model.c.get(j, 0) == model.c.get(k, 0) and (j in whole) == (k in whole))
        rows = [half for row in model.rows.values() for half in row.halves()]
        check("proof", all(image(to, *half) in rows for half in rows))
        return replace(at, symmetries=[*at.symmetries, to])
    if kind == "mirror":
        f, s = map(int, parts)
        check("proof", f < len(at.facts) and s < len(at.symmetries))
        twins = [image(at.symmetries[s], *fact) for e, fact in at.assumed.items() if e <= f]
        check("proof", all(twin in at.assumed.values() or holds(at.box, *twin) for twin in twins))
        return at.gaining(*image(at.symmetries[s], *at.facts[f]))
    a, b, r = sparse(parts[0], columns), Fraction(parts[1]), sparse(parts[2], columns)
    stops = {j: at.box[j, r[j] < 0] for j in r if (j, r[j] < 0) in at.box}
    check("proof", stops and model.s * dot(model.c, r) <= 0)
    for form, side in (*model.sides(), *at.assumed.values()):
        check("proof", dot(form, r) >= 0 or holds(at.box, form, side))
    for j, bound in stops.items():
        in_steps = j in model.integers and abs(r[j]) == 1 and bound % 1 == 0
        check("proof", in_steps or model.integers.isdisjoint(r))
        check("proof", holds(at.box | {(j, True): bound, (j, False): bound}, a, b))
    return at.gaining(a, b, assumed=True)


def tree_bounds(model: MpsModel, claim: dict[str, Any]) -> list[Fraction]:
    """The bounds on the objective that the leaves give."""
    columns, bounds, objective = claim["columns"], [], {j: model.s * c for j, c in model.c.items()}
    own = [half for column in model.columns.values() for half in column.halves()]
    waiting = [Node({(j, v > 0): b / v for a, b in own for j, v in a.items()})]  # the next is last
    for step in claim["proof"]:
        check("proof", waiting)
        at = waiting.pop()
        kind, *parts = [part for part in re.split(STEP, step)[1:-1] if part is not None]
        if kind == "leaf":
            weight, y = int(parts[0]), sparse(parts[1], claim["rows"])
            goal = {j: weight * a for j, a in (at.lemma[0] if at.lemma else objective).items()}
            value = leaf_value(model, goal, y, sparse(parts[2], range(len(at.facts))), at)
            check("proof", weight > 0 or (weight == 0 and value > 0))
            check("proof", not (weight and at.lemma) or value >= weight * at.lemma[1])
            bounds += [model.c0 + model.s * value / weight] if weight and not at.lemma else []
        elif kind == "lemma":
            a, b = sparse(parts[0], columns), Fraction(parts[1])
            waiting += [at.gaining(a, b), replace(at, lemma=(a, b))]
        elif kind in ("split", "either"):
            a, k = sparse(parts[0], columns), Fraction(parts[1])
            check("proof", kind == "either" or set(a) <= model.integers)
            first = at.gaining({j: -value for j, value in a.items()}, -k, assumed=True)
            waiting += [at.gaining(a, k + (kind == "split")), first]
        else:
            waiting.append(without_loss(model, columns, at, kind, *parts))
    check("proof", not waiting)
    return bounds


def check_claim(model: MpsModel, claim: dict[str, Any], tolerance: Fraction, relax: bool) -> None:
    """Return only if the certificate is valid."""
    status = claim["status"]
    if status.startswith("integer-"):
        expect(not (relax and model.integers), "no --relax for a claim about the integer program")
    elif relax and status != "approximation":
        model.integers = set()
    elif status not in ("answer", "approximation"):
        expect(not model.integers, "--relax, as this claim can only be about the relaxation")
    for key in ("primal", "ray", "columns"):
        check("names", all(name in model.columns for name in claim.get(key, ())))
    for key in ("dual", "farkas", "rows"):
        check("names", all(name in model.rows for name in claim.get(key, ())))

    x = claim.get("primal")
    if status == "answer":
        x, relative = violation(model, claim["primal"])
        check("violation", relative <= tolerance)
    elif x is not None:
        check("primal feasibility", all(dot(a, x) >= b for a, b in model.sides()))
        check("integrality", all(x.get(j, ZERO) % 1 == 0 for j in model.integers))
    if x is not None and "objective" in claim:
        stated = claim["objective"] == model.c0 + dot(model.c, x)
        check("strong duality" if status == "optimal" else "objective", stated)
    if "ray" in claim:
        check("ray feasibility", all(dot(a, claim["ray"]) >= 0 for a, _ in model.sides()))
        check("improvement", model.s * dot(model.c, claim["ray"]) < 0)
    if "dual" in claim:
        check_duality(model, claim)
    if "farkas" in claim:
        terms = pointed(model, {}, claim["farkas"], 1)
        check("contradiction", sum(v * side for _, v, side, _ in terms) > 0)
    if "crossed" in claim:
        kind, name = claim["crossed"]
        lines = model.rows if kind == "row" else model.columns
        check("names", name in lines)
        lower, upper = lines[name].lower, lines[name].upper
        check("crossed sides", lower is not None and upper is not None and lower > upper)
    if "proof" in claim:
        bounds, claimed = tree_bounds(model, claim), claim.get("bound", claim.get("objective"))
        check("contradiction", claimed is not None or not bounds)
        check("bound", all(model.s * (bound - (claimed or ZERO)) >= 0 for bound in bounds))


def read_file(path: str) -> str:
    """The text of a file in UTF-8, plain or packed with gzip."""
    with open(path, "rb") as file:
        data = file.read()
    return str(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data, "utf-8-sig")


def main(argv: list[str] | None = None) -> int:
    """Print one line, and return the exit status."""
    parser = argparse.ArgumentParser(description="Check a certificate against an MPS file.")
    parser.add_argument("model", help="an MPS file that `exactlp convert` wrote")
    parser.add_argument("certificate")
    parser.add_argument("--tolerance", default="1e-6", help="for the point of an `answer`")
    parser.add_argument("--relax", action="store_true", help="treat integer columns as continuous")
    args = parser.parse_args(argv)
    try:
        tolerance = mps_number(args.tolerance.lower())
        expect(0 <= tolerance < 1, "a tolerance of at least 0 and less than 1")
        model, claim = (
            read_mps(read_file(args.model)),
            read_certificate(read_file(args.certificate)),
        )
        check_claim(model, claim, tolerance, args.relax)
        numbers = [f", {key} {claim[key]}" for key in ("objective", "bound") if key in claim]
        print(f"VALID    {claim['status']}{''.join(numbers)}")
    except InvalidError as error:
        print(f"INVALID  {error}")
        return 1
    except (RefusedError, OSError, EOFError, ValueError, zlib.error) as error:
        print(f"error: {str(error)!a}", file=sys.stderr)
        return 2
    except Exception as error:
        print(f"nothing is claimed: {error!a}", file=sys.stderr)
        return 3 if isinstance(error, MemoryError) else 4
    return 0


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    sys.exit(main())
