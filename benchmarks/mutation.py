"""Break the checker in one small way at a time, and list the breaks that no test notices.

    python benchmarks/mutation.py [--only tree.py scope.py] [--functions REGEX] [pytest's arguments]

A mutant is a function with one operator, number or condition changed, or one statement left out.
It runs in a forked process, against the tests that call that function, the quickest first. Each
survivor has to be read: it is either a gap in the tests, or a change that alters no verdict.
"""

from __future__ import annotations

import argparse
import ast
import gc
import os
import re
import resource
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from types import CodeType, FunctionType

import pytest
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parent.parent
FILES = """checker conditions answer terms vector certificate_files reference integer/tree
    integer/scope integer/forms integer/shortcut integer/steps integer/proof integer/sieve
    integer/spool integer/generality"""
TESTS = """integer test_checker.py test_answer.py test_conformance.py test_certificate_files.py
    test_long_numbers.py"""
#: The plain tests must do without these.
SLOW = "altered_proofs or neighbouring or memory or they_agree"
SWAPS = {
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Add,),
    ast.Div: (ast.Mult, ast.FloorDiv),
    ast.FloorDiv: (ast.Mult,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
}
OPPOSITES = {"min": "max", "max": "min", "lower": "upper", "upper": "lower"}


def changes(node: ast.AST) -> Iterator[tuple[str, object]]:
    """Each field of a node that can be changed, with a new value for it."""
    if isinstance(node, ast.Compare):
        for k, op in enumerate(node.ops):
            for other in SWAPS[type(op)]:
                yield "ops", [*node.ops[:k], other(), *node.ops[k + 1 :]]
    elif isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        yield from (("op", other()) for other in SWAPS.get(type(node.op), ()))
    elif isinstance(node, ast.UnaryOp):
        yield "operand", ast.UnaryOp(node.op, node.operand)
    elif isinstance(node, ast.Constant) and isinstance(node.value, int):
        yield "value", not node.value if isinstance(node.value, bool) else node.value + 1
    elif isinstance(node, ast.If | ast.IfExp):
        yield from (("test", ast.Constant(truth)) for truth in (False, True))
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in OPPOSITES:
        yield "id", OPPOSITES[node.id]
    elif isinstance(node, ast.Attribute) and node.attr in OPPOSITES:
        yield "attr", OPPOSITES[node.attr]
    for field in ("body", "orelse") if isinstance(node, ast.stmt) else ():
        for k, line in enumerate(lines := getattr(node, field, [])):
            idle = isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant)
            if isinstance(line, ast.Expr | ast.Assign | ast.AugAssign | ast.Delete) and not idle:
                yield field, [*lines[:k], ast.Pass(), *lines[k + 1 :]]


def mutants(path: Path, chosen: str) -> Iterator[tuple[str, CodeType, str]]:
    """Each mutant of a file: its function's name, its code, and what was changed."""
    module = ast.parse(path.read_text(encoding="utf-8"))
    for outer in module.body:
        for function in outer.body if isinstance(outer, ast.ClassDef) else [outer]:
            if not isinstance(function, ast.FunctionDef):
                continue
            name = function.name if function is outer else f"{outer.name}.{function.name}"
            if not re.search(chosen, name):
                continue
            before = ast.unparse(function).splitlines()
            for node in [function, *(n for line in function.body for n in ast.walk(line))]:
                for field, value in list(changes(node)):
                    kept = getattr(node, field)
                    setattr(node, field, value)
                    after = ast.unparse(function).splitlines()
                    code = compile(ast.fix_missing_locations(deepcopy(module)), path, "exec")
                    setattr(node, field, kept)
                    pairs = ((a, b) for a, b in zip(before, after, strict=False) if a != b)
                    old, new = next(pairs, ("", ""))
                    yield name, inner(code, name), f"- {old.strip()}\n  + {new.strip()}"


def inner(code: CodeType, name: str) -> CodeType:
    """The code of a function or method within that of its module."""
    for part in name.split("."):
        code = next(c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == part)
    return code


class Mutator:
    """A pytest plugin that runs the collected tests once as they are, and then on each mutant."""

    def __init__(self, files: list[Path], chosen: str) -> None:
        self.files, self.chosen = files, chosen
        #: For each function, by file and name: the tests that call it, with their seconds.
        self.callers: defaultdict[tuple[str, str], dict[pytest.Item, float]] = defaultdict(dict)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        """Print the survivors of each file, and its counts."""
        for item in session.items:
            self.observe(item)
        everything = {item: s for tests in self.callers.values() for item, s in tests.items()}
        if not self.survives(passes, passes.__code__, everything):
            pytest.exit("the tests fail when they are run again with no mutation", 1)
        live = [f for f in gc.get_objects() if isinstance(f, FunctionType)]
        functions = {(f.__code__.co_filename, f.__code__.co_qualname): f for f in live}
        for path in self.files:
            tried = survived = 0
            for name, code, change in mutants(path, self.chosen):
                tried, key = tried + 1, (str(path), name)
                if self.survives(functions[key], code, self.callers[key]):
                    survived += 1
                    print(f"{path.name}: {name}\n  {change}", flush=True)
            print(f"{path.name}: {survived} of {tried} mutants survive\n", flush=True)
        return True

    def observe(self, item: pytest.Item) -> None:
        """Run a test, and note what it calls."""
        called, start = set(), time.process_time()
        sys.settrace(lambda frame, *_: called.add(frame.f_code))
        passed = passes(item)
        sys.settrace(None)
        if not passed:
            pytest.exit(f"{item.nodeid} fails with no mutation", 1)
        for code in called:
            self.callers[code.co_filename, code.co_qualname][item] = time.process_time() - start

    @staticmethod
    def survives(function: FunctionType, code: CodeType, tests: dict[pytest.Item, float]) -> bool:
        """Whether all the tests pass with this code. An endless loop is a failure."""
        if child := os.fork():
            return os.waitpid(child, 0)[1] == 0
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (int(2 * sum(tests.values())) + 2,) * 2)
            resource.setrlimit(resource.RLIMIT_AS, (2**31,) * 2)
            function.__code__ = code
            os._exit(not all(map(passes, sorted(tests, key=tests.__getitem__))))
        finally:
            os._exit(1)


def passes(item: pytest.Item) -> bool:
    """Whether a test passes."""
    return not any(report.failed for report in runtestprotocol(item, log=False))


def main() -> int:
    """Run the mutants of the chosen files."""
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--only", nargs="+", metavar="FILE", help="such as tree.py")
    parser.add_argument("--functions", default="", metavar="REGEX", help="such as Tree.value")
    args, tests = parser.parse_known_args()
    files = [ROOT / "certificates" / f"{name}.py" for name in FILES.split()]
    files = [path for path in files if not args.only or path.name in args.only]
    mutator = Mutator(files, args.functions)
    tests = tests or [str(ROOT / "tests" / "certificates" / name) for name in TESTS.split()]
    return pytest.main(["-qs", "--tb=no", "-k", f"not ({SLOW})", *tests], [mutator])


if __name__ == "__main__":
    sys.exit(main())
