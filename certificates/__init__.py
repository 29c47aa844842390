"""Everything that a sceptic must trust: the model, its readers, the certificate and the checker.

This package never imports `exactlp`, searches for nothing, uses no floating point, and runs on the
standard library alone. Start reading at `checker.py`.
"""

from .certificate import Certificate, Options, Status
from .certificate_files import load, loads
from .checker import check
from .errors import InputError
from .limit import limits
from .model import Model, Source
from .model_files import parse, read
from .verdict import Check, Verdict, Violation

__all__ = [
    "Certificate",
    "Check",
    "InputError",
    "Model",
    "Options",
    "Source",
    "Status",
    "Verdict",
    "Violation",
    "check",
    "limits",
    "load",
    "loads",
    "parse",
    "read",
]
