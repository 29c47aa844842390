"""The readings that a caller asks for, as one object. `certificates/readings.py` defines them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import certificates
from certificates import Model
from certificates.model import Sense
from certificates.readings import reread
from certificates.textfile import PathLike

from .conversion import Floats, require_floats


@dataclass(frozen=True)
class Reading:
    """The keywords `relax`, `sense`, `floats` and `widen` of the public functions."""

    relax: bool = False
    sense: Sense | None = None
    floats: Floats = "decimal"
    widen: object = None

    def __post_init__(self) -> None:
        require_floats(self.floats)

    def read(self, path: PathLike) -> Model:
        """The model in a file, under these readings."""
        return certificates.read(path, **self._keywords())

    def applied(self, model: Model) -> Model:
        """The model under these readings too. If it has them all, that is the same object."""
        return reread(model, **self._keywords())

    def _keywords(self) -> dict[str, Any]:
        """A file or a `Model` holds no floats, so "binary" means nothing to it."""
        return vars(self) | {"floats": "decimal" if self.floats == "binary" else self.floats}
