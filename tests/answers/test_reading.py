import gc
from contextlib import suppress

import pytest

import exactlp
from exactlp.answers.reading import read_answer


@pytest.mark.parametrize("running", [True, False])
@pytest.mark.parametrize("text", ["oats 7\n", "Model status\nOptimal\n"], ids=["whole", "cut"])
def test_reading_leaves_the_garbage_collector_as_it_was(tmp_path, running, text):
    model, path = exactlp.parse("min oats\nst\noats >= 7\nend"), tmp_path / "answer.sol"
    path.write_text(text)
    (gc.enable if running else gc.disable)()
    try:
        with suppress(exactlp.InputError):
            read_answer(path, model)
        assert gc.isenabled() == running
    finally:
        gc.enable()


@pytest.mark.parametrize("name", ["c.json", "c.json.gz"])
@pytest.mark.parametrize("kind", ["", "general \n z"])
def test_a_compact_certificate_is_an_answer(tmp_path, name, kind):
    text = "max x + y + z \n st \n 30011 x + 17 y <= 40009 \n 13 x + 70001 y <= 50021 \n 2 z <= 3\n"
    model, path = exactlp.parse(text + kind), tmp_path / name
    exactlp.solve(model).save(path, compact=True)
    assert exactlp.verify(model, path).verdict == "exact"
    assert not exactlp.verify(exactlp.parse(text.replace("40009", "50009") + kind), path)
