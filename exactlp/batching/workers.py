"""What an executor runs: hand a job to a process of our own, and watch over it.

Executors differ in what they survive. A thread cannot be stopped, and one dead process breaks a
whole `ProcessPoolExecutor`. So the work is always done in a child process, which can crash, or be
killed at the time limit, at no cost to anything else. Starting Python takes longer than most
models, so a child that has finished waits a moment for the next job of its batch.
"""

from __future__ import annotations

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from dataclasses import replace
from time import monotonic

from .work import Job, Reply

_START = (
    f"import sys; sys.path[:] = sys.argv[2:]; import {Job.__module__} as w; w.serve(sys.argv[1])"
)
_START_SECONDS = 60.0  # for a job to be taken up; its time limit begins only then
_GRACE_SECONDS = 0.3
_IDLE_SECONDS = 3.0


class _Worker:
    """A child process and its scratch folder. `timer` is what will end it, if nothing else does."""

    def __init__(self) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 - `close` closes it
        self.folder = tempfile.mkdtemp(prefix="exactlp-")
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _START, self.folder, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self.log,
                env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            )
        except BaseException:
            os.rmdir(self.folder)
            raise
        self.timer: threading.Timer | None = None
        self.used = self.expired = False

    def allow(self, seconds: float | None) -> None:
        """End the process after so long from now, or with None let it live."""
        if self.timer is not None:
            self.timer.cancel()
            self.timer.join()
        self.timer = None
        if seconds is not None:
            timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX / 2), self._expire)
            timer.daemon = True
            timer.start()
            self.timer = timer

    def _expire(self) -> None:
        self.expired = True
        self.kill()

    def kill(self) -> None:
        """End the process and remove its folder. Any thread may call this, and more than once."""
        self.process.kill()
        self.process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)

    def close(self) -> None:
        """Free everything. Only the thread that holds the worker may call this."""
        self.kill()
        self.allow(None)
        for pipe in filter(None, (self.process.stdin, self.process.stdout, self.log)):
            with suppress(OSError):
                pipe.close()

    def do(self, job: Job) -> Reply | None:
        """The reply, or None if the process had gone while it waited and another should try."""
        jobs, replies = self.process.stdin, self.process.stdout
        assert jobs is not None and replies is not None
        began = None
        try:
            self.allow(_START_SECONDS)
            pickle.dump(job, jobs)
            jobs.flush()
            while not isinstance(reply := pickle.load(replies), Reply):
                began, self.used = began or monotonic(), True
                self.allow(None if reply is None else reply + _GRACE_SECONDS)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.kill()
            if began is None and self.used:
                return None
            if began is not None and self.expired:
                reply = Reply(replace(job.record, status="limit"))
            else:
                reply = Reply(replace(job.record, error=f"{job.record.model}: {self._fate()}"))
        seconds = 0.0 if began is None else round(monotonic() - began, 4)
        return replace(reply, record=replace(reply.record, seconds=seconds))

    def _fate(self) -> str:
        code = self.process.returncode
        if self.expired:
            return "its worker did not start"
        if code < 0 and code == -signal.SIGKILL:
            return "its worker was killed, perhaps for want of memory"
        self.log.seek(0)
        last_words = self.log.read().decode(errors="replace").strip().splitlines()[-1:]
        end = f"signal {-code}" if code < 0 else f"the exit status {code}"
        return ": ".join([f"its worker ended with {end}", *last_words])


class _Pool:
    """The workers that this process has started for one batch."""

    def __init__(self) -> None:
        self.lock, self.dismissed = threading.Lock(), False
        self.idle: list[_Worker] = []
        self.busy: set[_Worker] = set()

    def take(self) -> _Worker | None:
        with self.lock:
            if self.dismissed:
                return None
            worker = self.idle.pop() if self.idle else _Worker()
            self.busy.add(worker)
            return worker

    def release(self, worker: _Worker, *, sound: bool) -> None:
        with self.lock:
            self.busy.remove(worker)
            if sound and not self.dismissed:
                worker.allow(_IDLE_SECONDS)
                self.idle.append(worker)
                return
        worker.close()

    def dismiss(self) -> None:
        with self.lock:
            self.dismissed = True
            for worker in self.busy:
                worker.kill()
            while self.idle:
                self.idle.pop().close()


_pools: dict[tuple[int, str], _Pool] = {}


def _pool(batch: str) -> _Pool:
    """The process id keeps a forked copy of us away from workers that are not its own."""
    return _pools.setdefault((os.getpid(), batch), _Pool())


def perform(job: Job) -> Reply:
    """Have a job done in a child of this process."""
    pool = _pool(job.settings.batch)
    while worker := pool.take():
        reply = None
        try:
            reply = worker.do(job)
        finally:  # after a limit, HiGHS may still be running
            spent = reply is None or reply.record.status in ("limit", "failed")
            pool.release(worker, sound=not spent)
        if reply is not None:
            return reply
    return Reply(replace(job.record, error=f"{job.record.model}: the batch was stopped"))


def dismiss(batch: str) -> None:
    """End this process's workers for a batch, busy or not, and start no more."""
    _pool(batch).dismiss()
