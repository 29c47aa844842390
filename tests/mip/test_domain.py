"""All that propagation finds has an argument which the checker accepts."""

import random
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from exactlp.mip.domain import Domain
from exactlp.mip.implications import Alternative, Implications
from tests.mip.parts import check_lemmas, context_of, logical, program_of


def implications_of(model):
    program = program_of(model)
    domain = Domain(program, context_of(program))
    domain.undo(0)
    return Implications(domain)


def test_a_chain_of_forced_columns_takes_one_leaf():
    rows = " \n ".join(f"x{j} - x{j + 1} <= 0" for j in range(9))
    implications = implications_of(
        f"min x0 st {rows} binary {' '.join(f'x{j}' for j in range(10))}"
    )
    assert implications.of(0) == {2 * j: 1 for j in range(1, 10)}
    assert len(implications.argument(0, {18: 1}).terms) == 9


def test_a_rounded_bound_and_a_continuous_one_lead_on():
    rows = "7 a - 3 n <= 0 \n n - 2 x <= 0 \n x - 9 b <= 0"
    implications = implications_of(f"min a + n + x + b st {rows} binary a b general n")
    assert implications.of(0).items() >= {2: 3, 4: 1.5, 6: 1}.items()
    program = implications.program
    check_lemmas(replace(program, trunk=[implications.row(0, Alternative(6, 1, 0)).below]))


@given(st.integers(0, 2**32))
def test_every_implication_is_proved_and_undone(seed):
    implications = implications_of(logical(random.Random(seed), flows=3))
    domain, lemmas = implications.domain, []
    before = [*domain.bounds], [*domain._rooms]
    for literal in (k for k in range(16) if implications.is_binary(k // 2)):
        if (found := implications.of(literal)) is None:
            lemmas.append(implications.denial(literal))
        for k, value in (found or {}).items():
            lemmas.append(implications.row(literal, Alternative(k, value, domain.bounds[k])).below)
    for lemma in lemmas:
        check_lemmas(replace(domain.program, trunk=[lemma]))
    assert (domain.bounds, domain._rooms) == before
