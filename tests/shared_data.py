"""The public models and solver files that may lie beside the checkout, in ../shared."""

import csv
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def table(name):
    """The rows of a TSV file under ../shared. With none, tests that take them are skipped."""
    path = SHARED / name
    if not path.exists():
        return []
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def each_row(name, keep=lambda row: True):
    """Parametrises a test with `row`."""
    rows = [row for row in table(name) if keep(row)]
    return pytest.mark.parametrize("row", rows, ids=[row["file"] for row in rows])
