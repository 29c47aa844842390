"""A second checker of certificates, in one file that can be read whole.

    python -S reference.py MODEL.mps CERTIFICATE [--tolerance T] [--relax]

It follows docs/certificate.md to the letter, in `Fraction`s, takes no shortcut, and imports nothing
of ours. It reads only the MPS that `exactlp convert` writes, and refuses whatever two readers might
take in two ways. It sets no limit on its input, so a hostile file can make it slow.

The exit status is 0 for a valid certificate, 1 for an invalid one, 2 for a file that it refuses,
3 if the memory ran out, and 4 for a fault of its own.
"""

import argparse
import bz2
import gzip
import json
import lzma
import re
import sys
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor
from typing import Any

Coefficients = dict[str, Fraction]  #: by name; a name that is absent stands for 0
AtLeast = tuple[Coefficients, Fraction]  #: the inequality a·x ≥ b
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


@dataclass
class MpsModel:
    """Minimise s·(c·x + c0) subject to the rows and the columns' bounds."""

    s: int = 1
    c: Coefficients = field(default_factory=dict)
    c0: Fraction = ZERO
    rows: dict[str, Sided] = field(default_factory=dict)
    columns: dict[str, Sided] = field(default_factory=dict)
    integers: set[str] = field(default_factory=set)

    def constraints(self) -> list[Sided]:
        """The columns' bounds, and then the rows."""
        return [*self.columns.values(), *self.rows.values()]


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
    sections, model = mps_sections(text), MpsModel()
    if "OBJSENSE" in sections:
        expect(sections["OBJSENSE"] == [["MAX"]], "MAX after OBJSENSE")
        model.s = -1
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
        if integer:
            model.integers.add(name)
    expect(not integer, "markers in pairs")
    forms = {row: {j: a for j, a in form.items() if a} for row, form in forms.items()}
    rhs, ranges = (by_row(sections.get(key, []), kinds) for key in ("RHS", "RANGES"))
    model.c, model.c0 = forms.pop(objective), -rhs.pop(objective, ZERO)
    expect(all(kinds[row] != "N" for row in rhs), "no side on a free row")
    expect(all(kinds[row] in ("G", "L") and w > 0 for row, w in ranges.items()), "plain ranges")
    for row, form in forms.items():
        b, width = rhs.get(row, ZERO), ranges.get(row)
        low, high = width and b - width, width and b + width
        sides = {"N": (None, None), "E": (b, b), "G": (b, high), "L": (low, b)}
        expect(kinds[row] in sides, f"N, E, G or L for the row {row}")
        model.rows[row] = Sided(form, *sides[kinds[row]])
    read_bounds(model, sections.get("BOUNDS", []))
    return model


def by_row(lines: list[list[str]], rows: Iterable[str]) -> Coefficients:
    """The numbers of RHS or of RANGES."""
    numbers = {row: mps_number(value, side=True) for _, row, value in lines}
    expect(len({line[0] for line in lines}) <= 1, "one set of sides, and one of ranges")
    expect(len(numbers) == len(lines) and set(numbers) <= set(rows), "known rows, each once")
    return numbers


def read_bounds(model: MpsModel, lines: list[list[str]]) -> None:
    """Set the bounds. Nothing may be left to a default on which readers differ."""
    sets = {"LO": "l", "MI": "l", "UP": "u", "PL": "u", "FX": "lu", "FR": "lu"}
    stated = dict.fromkeys(model.columns, "")
    expect(len({line[1] for line in lines}) <= 1, "one set of bounds")
    for kind, _, name, *value in lines:
        expect(kind in sets and name in stated, f"a known bound and column, not {kind} {name}")
        expect(bool(value) == (kind in ("LO", "UP", "FX")), f"a number after LO, UP or FX: {name}")
        expect(not set(sets[kind]) & set(stated[name]), f"each bound of {name} once")
        stated[name] += sets[kind]
        side = mps_number(value[0], side=True) if value else None
        if "l" in sets[kind]:
            model.columns[name].lower = side
        if "u" in sets[kind]:
            model.columns[name].upper = side
    for name, column in model.columns.items():
        expect(name not in model.integers or "u" in stated[name], f"an upper bound or PL on {name}")
        expect((column.upper or 0) >= 0 or "l" in stated[name], f"a lower bound or MI on {name}")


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
PAIRS = r"((?: [0-9]{1,18}:-?[0-9]+)*)"
STEP = rf"(split|either){PAIRS} <= (-?[0-9]+)|(lemma){PAIRS} >= (-?[0-9]+)"
STEP += rf"|(leaf) (-?[0-9]+) rows{PAIRS} facts{PAIRS}"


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
        expect(isinstance(data.get(key), list), f"a list as {key}")
        expect(all(isinstance(item, str) for item in data[key]), f"strings in {key}")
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
    keys = set().union(*shapes).intersection(data)
    if "proof" not in keys:
        keys -= {"columns", "rows"}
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


def broken(constraint: Sided, value: Fraction) -> Iterator[Fraction]:
    """The sides that a value is beyond."""
    if constraint.lower is not None and value < constraint.lower:
        yield constraint.lower
    if constraint.upper is not None and value > constraint.upper:
        yield constraint.upper


def check_point(model: MpsModel, x: Coefficients) -> None:
    """The point is feasible, and whole in the integer columns."""
    for constraint in model.constraints():
        check("primal feasibility", not list(broken(constraint, dot(constraint.a, x))))
    check("integrality", all(x.get(name, ZERO).denominator == 1 for name in model.integers))


def check_ray(model: MpsModel, ray: Coefficients) -> None:
    """The ray moves toward no finite side, and improves the objective."""
    for constraint in model.constraints():
        change = dot(constraint.a, ray)
        check("ray feasibility", change == 0 or constraint.side(-change) is None)
    check("improvement", model.s * dot(model.c, ray) < 0)


def violation(model: MpsModel, given: Coefficients) -> tuple[Coefficients, Fraction]:
    """The point of an `answer` with its integer columns rounded, and its relative violation V."""
    x = given | {j: Fraction(floor(given.get(j, ZERO) + ONE / 2)) for j in model.integers}
    found = [abs(x[j] - given.get(j, ZERO)) / 10 for j in model.integers]
    for constraint in model.constraints():
        terms, value = constraint.a.items(), dot(constraint.a, x)
        whole = all(j in model.integers and a.denominator == 1 for j, a in terms)
        sizes = [max(abs(a * x.get(j, ZERO)), min(ONE, abs(a))) for j, a in terms]
        for b in broken(constraint, value):
            found.append(abs(value - b) / (1 if whole and b % 1 == 0 else max([abs(b), *sizes])))
    return x, max(found, default=ZERO)


def pointed(
    model: MpsModel, c: Coefficients, y: Coefficients, s: int
) -> list[tuple[Sided, Fraction, Fraction, bool]]:
    """For each nonzero multiplier: its constraint, itself, its side, and if that is a column's."""
    d = defaultdict(Fraction, c)
    for row, multiplier in y.items():
        for j, a in model.rows[row].a.items():
            d[j] -= multiplier * a
    found = []
    for constraints, multipliers in ((model.columns, d), (model.rows, y)):
        for name, v in multipliers.items():
            if v:
                if (side := constraints[name].side(s * v)) is None:
                    raise InvalidError("dual feasibility")
                found.append((constraints[name], v, side, multipliers is d))
    return found


def check_duality(model: MpsModel, claim: dict[str, Any]) -> None:
    """`optimal`, `bound` and `approximation`. Their point has been checked."""
    s, terms = model.s, pointed(model, model.c, claim["dual"], model.s)
    bound = model.c0 + sum(v * side for _, v, side, _ in terms)
    if claim["status"] == "optimal":
        check("strong duality", bound == claim["objective"])
    else:
        check("bound", bound == claim["bound"])
    if "ratio" in claim:
        check(
            "ratio", claim["ratio"] > 0 and s * (claim["objective"] - claim["ratio"] * bound) <= 0
        )
    if "alpha" in claim:
        alpha, beta = claim["alpha"], claim["beta"]
        check("relaxed slackness", alpha >= 1 and beta >= 1)
        for constraint, v, side, is_column in terms:
            if (value := dot(constraint.a, claim["primal"])) != side:
                cost = dot(constraint.a, model.c)
                excess = cost - alpha**s * (cost - v) if is_column else value - beta**s * side
                check("relaxed slackness", s * excess <= 0)


def sparse(text: str, count: int) -> dict[int, Fraction]:
    """The nonzero pairs of a step, whose positions must be below `count`."""
    pairs = [[int(word) for word in pair.split(":")] for pair in text.split()]
    expect(len({k for k, _ in pairs}) == len(pairs), "no position twice")
    check("proof", all(k < count for k, _ in pairs))
    return {k: Fraction(value) for k, value in pairs if value}


def leaf_value(
    model: MpsModel,
    goal: Coefficients,
    y: Coefficients,
    z: dict[int, Fraction],
    facts: list[AtLeast],
) -> Fraction:
    """The V of a leaf. `goal` is already multiplied by the leaf's weight."""
    check("proof", all(multiplier >= 0 for multiplier in z.values()))
    terms = [(m, model.rows[i].a, model.rows[i].side(m)) for i, m in y.items()]
    terms += [(m, *facts[f]) for f, m in z.items()]
    r, value = defaultdict(Fraction, goal), ZERO
    for multiplier, form, side in terms:
        check("proof", side is not None)
        value += multiplier * (side or ZERO)
        for j, a in form.items():
            r[j] -= multiplier * a
    in_force = {j: [model.columns[j].side(r[j])] for j in r if r[j]}
    for form, b in facts:
        for j, a in form.items() if len(form) == 1 else ():
            if j in in_force and a * r[j] > 0:
                in_force[j].append(b / a)
    for j, bounds in in_force.items():
        products = [r[j] * bound for bound in bounds if bound is not None]
        check("proof", products)
        value += max(products)
    return value


def tree_bounds(model: MpsModel, claim: dict[str, Any]) -> list[Fraction]:
    """The bounds on the objective that the leaves give."""
    columns, rows, bounds = claim["columns"], claim["rows"], []
    objective = {j: model.s * cost for j, cost in model.c.items()}
    # The subtrees still to come, the next one last: the facts of each, and the lemma it must prove.
    waiting: list[tuple[list[AtLeast], AtLeast | None]] = [([], None)]
    for step in claim["proof"]:
        check("proof", waiting)
        facts, lemma = waiting.pop()
        kind, *parts = [part for part in re.split(STEP, step)[1:-1] if part is not None]
        if kind == "leaf":
            weight = int(parts[0])
            check("proof", weight >= 0)
            goal = {j: weight * a for j, a in (lemma[0] if lemma else objective).items()}
            y = {rows[i]: m for i, m in sparse(parts[1], len(rows)).items()}
            value = leaf_value(model, goal, y, sparse(parts[2], len(facts)), facts)
            if weight == 0:
                check("proof", value > 0)
            elif lemma:
                check("proof", value >= weight * lemma[1])
            else:
                bounds.append(model.c0 + model.s * value / weight)
            continue
        a = {columns[j]: value for j, value in sparse(parts[0], len(columns)).items()}
        k = Fraction(parts[1])
        at_most = ({j: -value for j, value in a.items()}, -k)
        if kind == "lemma":
            waiting += [([*facts, (a, k)], lemma), (facts, (a, k))]
        elif kind == "either":
            waiting += [([*facts, (a, k)], lemma), ([*facts, at_most], lemma)]
        else:
            check("proof", kind == "split" and set(a) <= model.integers)
            waiting += [([*facts, (a, k + 1)], lemma), ([*facts, at_most], lemma)]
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
        check_point(model, x)
    if x is not None and "objective" in claim:
        stated = claim["objective"] == model.c0 + dot(model.c, x)
        check("strong duality" if status == "optimal" else "objective", stated)
    if "ray" in claim:
        check_ray(model, claim["ray"])
    if "dual" in claim:
        check_duality(model, claim)
    if "farkas" in claim:
        terms = pointed(model, {}, claim["farkas"], 1)
        check("contradiction", sum(v * side for _, v, side, _ in terms) > 0)
    if "crossed" in claim:
        kind, name = claim["crossed"]
        if (crossed := (model.rows if kind == "row" else model.columns).get(name)) is None:
            raise InvalidError("names")
        lower, upper = crossed.lower, crossed.upper
        check("crossed sides", lower is not None and upper is not None and lower > upper)
    if "proof" in claim:
        bounds, claimed = tree_bounds(model, claim), claim.get("bound", claim.get("objective"))
        if claimed is None:
            check("contradiction", not bounds)
        else:
            check("bound", all(model.s * (bound - claimed) >= 0 for bound in bounds))


def read_file(path: str) -> str:
    """The text of a file in UTF-8, plain or packed."""
    with open(path, "rb") as file:
        data = file.read()
    for mark, packing in ((b"\x1f\x8b", gzip), (b"BZh", bz2), (b"\xfd7zXZ", lzma)):
        if data.startswith(mark):
            return str(packing.decompress(data), "utf-8-sig")
    return data.decode("utf-8-sig")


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
    except (RefusedError, OSError, EOFError, ValueError, zlib.error, lzma.LZMAError) as error:
        print(f"error: {str(error)!a}", file=sys.stderr)
        return 2
    except Exception as error:
        print(f"nothing is claimed: {error!a}", file=sys.stderr)
        return 3 if isinstance(error, MemoryError) else 4
    return 0


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    sys.exit(main())
