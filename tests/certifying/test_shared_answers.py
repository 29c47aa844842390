"""Real files of eleven solvers."""

import re

import exactlp
from tests.shared_data import each_row
from tests.verification.test_shared_answers import FOLDER, read


@each_row(
    "solutions/index.tsv",
    lambda row: row["kind"] == "solution" and not re.search("clash|runaway|dual", row["file"]),
)
def test_every_file_is_certified_at_the_accuracy_of_its_digits(row):
    coarse = row["digits"].isdigit() and int(row["digits"]) < 8
    accuracy = 1e-4 if coarse else None
    model, path = read(FOLDER / row["model"]), FOLDER / row["file"]
    found = exactlp.certify(model, path, tolerance=accuracy, gap=accuracy)
    assert found.verdict == ("refuted" if row["file"].startswith("xpress/blend") else "certified")
    assert found.cautions == ()
