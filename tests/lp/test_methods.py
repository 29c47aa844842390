"""What HiGHS is asked to do depends on the model's shape and on what HiGHS says of itself."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import exactlp
from exactlp.highs import instance
from exactlp.lp import methods
from tests.generated import planted


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        ((300, 500, 3_000), []),
        ((100_000, 150_000, 350_000), []),
        ((2_000, 5_000, 70_000), ["ipx"]),
        ((400, 120_000, 800_000), ["ipx"]),
        ((4_000, 100_000, 600_000), ["ipx"]),
        ((36, 87_000, 600_000), []),
        ((19_000, 27_000, 1_000_000), ["simplex", "ipx"]),
    ],
)
def test_the_shape_decides(shape, expected):
    assert [options.get("solver", "simplex") for options in methods.trials(*shape)] == expected


def test_a_simplex_that_runs_out_of_iterations_gives_way(monkeypatch):
    brief, interior = methods.trials(19_000, 27_000, 1_000_000)
    trials = [{**brief, "simplex_iteration_limit": 10}, interior]
    monkeypatch.setattr(methods, "trials", lambda *_: trials)
    runs, real = [], methods.guess_basis

    def recorded(*arguments, **options):
        guess = real(*arguments, **options)
        runs.append((options.get("solver", "simplex"), guess.status))
        return guess

    monkeypatch.setattr(methods, "guess_basis", recorded)
    model, optimum = planted(1, 150, 200)
    assert exactlp.solve(model).objective == optimum
    assert runs[:2] == [("simplex", "limit"), ("ipx", "optimal")]


def test_rules_of_presolve_are_found_by_name():
    log = (
        "   Rule  9 (set bit  9 =     512): Column stuffing\n"
        "   Rule 17 (set bit 17 =  131072): Dual-fixing probing\n"
        "   Rule  3 (bit    8): Dual fixing\n"
    )
    assert instance.slow_rules(log) == 512 + 8
    assert instance.slow_rules("a release that lists nothing") == 0


def test_the_installed_highs_lists_both_rules():
    with ThreadPoolExecutor(1) as fresh:  # another test may have given this thread a scheduler
        assert instance.slow_rules(fresh.submit(instance.presolve_log).result()).bit_count() == 2
