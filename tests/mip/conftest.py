import highspy
import pytest


@pytest.fixture(autouse=True)
def own_scheduler():
    """A thread's first run of HiGHS fixes its number of workers, and a run with another fails.

    The search has a thread of its own, but these tests also run its parts in the main one.
    """
    highspy.Highs.resetGlobalScheduler(True)
    yield
    highspy.Highs.resetGlobalScheduler(True)
