"""`exactlp check`: the very command that `python -m certificates` runs."""

from certificates.command import DESCRIPTION, configure, run

__all__ = ["DESCRIPTION", "EXAMPLE", "configure", "run"]

EXAMPLE = "exactlp check examples/diet.lp examples/diet.cert.json"
