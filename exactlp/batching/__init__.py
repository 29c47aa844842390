"""Many models, or models with other solvers' answers, on all cores or on a cluster.

    plan ──► dispatch ──► any executor ──► workers ──► a process of its own ──► work

A job holds the bytes of its files, and its reply the text of its certificate, so only the caller
needs to see the files.
"""

from .dispatch import batch
from .records import Record, Summary

__all__ = ["Record", "Summary", "batch"]
