"""A model is exact, knows whether it is still its file's, and is refused where it is not known."""

import pickle
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from hashlib import sha256

import numpy as np
import pytest

import exactlp
from certificates import InputError, Model, check, parse, read
from certificates.rational import Rational
from certificates.readings import reread
from exactlp import duality

TEXT = "max x + y\nst\n r: 3 x + 0.333333333333333 y <= 4\nbounds\n y <= 2\nend\n"
MODEL = parse(TEXT)


@pytest.mark.parametrize(
    "change",
    [
        {"columns": ({0: 1.0}, {})},
        {"columns": ({0: np.float64(1)}, {})},
        {"columns": ({0: None}, {})},
        {"costs": (1, 0.5)},
        {"costs": (1, None)},
        {"costs": np.array([1.0, 2.0])},
        {"row_upper": (4.0,)},
        {"row_lower": (-np.inf,)},
        {"lower": (0, "1")},
        {"upper": (None, np.float32(2))},
        {"constant": 0.0},
        {"widen": 1e-9},
    ],
)
def test_a_number_that_would_round_is_refused(change):
    with pytest.raises(InputError, match=f"{next(iter(change))} must be exact"):
        replace(MODEL, **change)


@pytest.mark.parametrize("index", [-1, 2, 0.0, "r", None])
def test_an_index_that_names_nothing_is_refused(index):
    with pytest.raises(InputError, match="columns name the row"):
        replace(MODEL, columns=({index: Rational(1)}, {}))
    with pytest.raises(InputError, match="integers name the column"):
        replace(MODEL, integers=frozenset([index]))


def test_other_exact_numbers_become_ours():
    big = np.int64(2**62)
    model = replace(
        MODEL, costs=[big, Fraction(1, 3)], columns=[{np.int32(0): big}, {0: 2}], integers={True}
    )
    numbers = [*model.costs, *model.columns[0].values(), *model.columns[1].values()]
    assert {type(number) for number in numbers} == {Rational}
    assert [type(i) for i in (*model.columns[0], *model.integers)] == [int, int]
    assert model.costs[0] * model.columns[0][0] == 2**124


def test_a_float_put_in_later_is_refused_by_the_checker():
    model = read("examples/diet.lp")
    model.columns[0][0] = float(model.columns[0][0])
    with pytest.raises(InputError, match="changed in place"):
        check(model, "examples/diet.cert.json")


@pytest.mark.parametrize(
    "change",
    [
        {"row_upper": (8,)},
        {"sense": "min"},
        {"integers": frozenset([0])},
        {"constant": 1},
        {"column_names": ("y", "x")},
    ],
)
@pytest.mark.parametrize("reading", [{}, {"widen": "1e-3"}, {"floats": "simplest"}])
def test_an_edited_model_is_not_its_files(change, reading, tmp_path):
    (file := tmp_path / "m.lp").write_text(TEXT)
    model = replace(read(file, **reading), **change)
    result, report = exactlp.solve(model), exactlp.report(model)
    result.save(tmp_path / "m.vipr")
    texts = [report.lean(), report.html(), (tmp_path / "m.vipr").read_text()]
    assert not any(sha256(TEXT.encode()).hexdigest() in text or "m.lp" in text for text in texts)


def test_readings_and_copies_keep_the_file():
    model = reread(MODEL, floats="simplest", widen="1e-3", sense="min", relax=True)
    for same in (model, replace(model, name="other"), replace(pickle.loads(pickle.dumps(model)))):
        assert same.source.sha256 == sha256(TEXT.encode()).hexdigest()


@dataclass(frozen=True, repr=False)
class Later(Model):
    cutoff: object = None


def later(model, **more):
    return Later(**{part.name: getattr(model, part.name) for part in fields(model)}, **more)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "use",
    [
        lambda model: check(model, "examples/diet.cert.json"),
        exactlp.solve,
        exactlp.explain,
        exactlp.report,
        lambda model: exactlp.verify(model, {"oats": 1}),
        lambda model: exactlp.write(model, "m.mps"),
        lambda model: exactlp.write(model, "m.lp"),
        duality.dual_form,
        duality.standard_form,
        lambda model: duality.bound(model, {}),
    ],
)
def test_a_new_field_is_refused_by_default(use, workdir):
    model = read("examples/diet.lp")
    use(model)
    assert not later(model).features
    with pytest.raises(InputError, match='does not support a model with "cutoff"'):
        use(later(model, cutoff=0))
