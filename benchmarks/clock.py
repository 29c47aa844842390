"""Seconds of CPU that include HiGHS, which runs in a child process."""

import resource
import sys
import time


def cpu_seconds():
    """Those of this process and its children. A child counts only once it has been ended."""
    if children := sys.modules.get("exactlp.workers.process"):
        children.dismiss()
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + usage.ru_utime + usage.ru_stime
