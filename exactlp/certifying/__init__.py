"""How good another solver's answer is, proved of its own point and without the exact optimum."""

from .certification import Certification

__all__ = ["Certification"]
