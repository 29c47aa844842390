"""A real Dask cluster on loopback. Its workers run in a folder from which no model's path leads."""

import json
import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

import exactlp
from exactlp.batching import batch
from exactlp.workers import cluster
from tests.batching.batches import (
    CLASH,
    endless,
    has_ended,
    needs_signals,
    put,
    third_of,
    until,
    working_on,
)


@contextmanager
def local_cluster(workers, elsewhere):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=elsewhere,
        ) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        client.run(os.chdir, elsewhere)
        yield client


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with local_cluster(1, str(tmp_path_factory.mktemp("workers"))) as client:
        yield client


def busy_with(client, name):
    return until(lambda: max(pid or 0 for pid in client.run(working_on, name).values()))


def test_the_command_solves_verifies_and_resumes_with_no_shared_files(client, cli):
    put("in/a.lp", third_of("1/1e15000"))
    put("in/b.lp", third_of(2))
    put("in/bad.lp", "min x +\nend\n")
    assert not any(client.run(os.path.exists, "in/a.lp").values())
    flags = "-o", "out", "--json", "--max-exponent", 20_000, "--scheduler", client.scheduler.address
    for resumed in (False, True):
        done = cli("batch", "in", *flags)
        lines = {line["model"]: line for line in map(json.loads, done.stdout.splitlines())}
        assert done.returncode == 2
        assert lines["in/a.lp"]["objective"] == "1/3" + "0" * 15000
        assert (lines["in/b.lp"]["objective"], lines["in/b.lp"]["resumed"]) == ("2/3", resumed)
        assert lines["in/bad.lp"]["error"].startswith("in/bad.lp:")
    assert exactlp.check(exactlp.read("in/b.lp"), "out/b.cert.json").valid
    done = cli("batch", "in/b.lp", put("b.sol", "x 0.5\n"), *flags)
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (1, "refuted")


def test_a_client_and_its_executor_serve_too(client, workdir):
    paths = [put("slow.lp", endless()), put("a.lp", CLASH)]
    for executor in (client, client.get_executor()):
        summary = batch(paths, "out", executor=executor, time_limit=0.7, method="dantzig")
        assert [record.status for record in summary] == ["limit", "infeasible"]
    assert client.status == "running"


def test_an_interrupt_ends_the_work_on_the_cluster(client, workdir):
    def interrupt(record):
        pids.append(busy_with(client, "slow.lp"))
        raise KeyboardInterrupt

    pids, paths = [], [put("slow.lp", endless()), put("a.lp", CLASH)]
    with pytest.raises(KeyboardInterrupt):
        batch(
            paths, "out", scheduler=client.scheduler.address, method="dantzig", progress=interrupt
        )
    assert has_ended(pids[0])


@needs_signals
def test_a_killed_dask_worker_leaves_no_process_and_its_model_is_tried_again(client, workdir):
    paths = [put("slow.lp", endless()), put("a.lp", CLASH)]
    with ThreadPoolExecutor(1) as background:
        running = background.submit(
            batch, paths, "out", scheduler=client, method="dantzig", worker_wait=600
        )
        first = busy_with(client, "slow.lp")
        until(Path("out/a.cert.json").exists)
        ((address, worker),) = client.run(os.getpid).items()
        os.kill(worker, signal.SIGKILL)
        until(lambda: has_ended(first))
        until(lambda: set(client.nthreads()) - {address})
        os.kill(busy_with(client, "slow.lp"), signal.SIGKILL)
        assert [record.status for record in running.result()] == ["failed", "infeasible"]


@pytest.mark.parametrize(
    ("stand_in", "message"),
    [(None, "cannot import exactlp"), (SimpleNamespace(__version__="0.0.1"), "has exactlp 0.0.1")],
)
def test_a_worker_without_our_version_stops_the_batch(client, cli, stand_in, message):
    def hide():
        sys.hidden = {n: sys.modules.pop(n) for n in [*sys.modules] if n.startswith("exactlp")}
        sys.modules["exactlp"] = stand_in

    def restore():
        del sys.modules["exactlp"]
        sys.modules.update(sys.hidden)

    client.run(hide)
    try:
        done = cli("batch", "examples/diet.lp", "-o", "o", "--scheduler", client.scheduler.address)
        with pytest.raises(exactlp.InputError, match=message):
            batch("examples/diet.lp", "o", executor=client.get_executor())
    finally:
        client.run(restore)
    assert (done.returncode, done.stdout, os.listdir("o")) == (2, "", [])
    assert message in done.stderr
    assert f"install exactlp {exactlp.__version__} on every worker" in done.stderr


def test_a_cluster_without_workers_stops_the_batch(cli, tmp_path):
    with local_cluster(0, str(tmp_path)) as empty:
        flags = "--scheduler", empty.scheduler.address, "--worker-wait", 0.5
        done = cli("batch", "examples/diet.lp", "-o", "out", *flags)
    assert (done.returncode, done.stdout) == (2, "")
    assert "error: the Dask cluster has had no workers for 0.5 s" in done.stderr


def test_a_scheduler_that_is_not_there_is_one_message(cli, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_PATIENCE_SECONDS", 0.3)
    with socket.socket() as ours:  # bound, so that the port is nobody else's, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        done = cli("batch", "examples/diet.lp", "-o", "out", "--scheduler", address)
    assert done.returncode == 2
    assert done.stderr.startswith(f'error: cannot reach a Dask scheduler at "{address}"')
    assert not os.path.exists("out")


def test_a_missing_extra_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = cli("batch", "examples/diet.lp", "-o", "out", "--scheduler", "unused")
    assert done.returncode == 2
    assert 'pip install ".[dask]"' in done.stderr
