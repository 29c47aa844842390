"""A folder with all that an auditor needs, who has only Python."""

from .contents import write_bundle
from .folder import require_free

__all__ = ["require_free", "write_bundle"]
