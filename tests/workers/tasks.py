"""Tasks for workers, in a module that is quick to import."""

import os
import time


def process_id(_report):
    return os.getpid()


def fail(_report):
    return 1 / 0


def die_unless(pid, _report):
    return pid if os.getpid() == pid else os.abort()


def hang(_report):
    time.sleep(600)
