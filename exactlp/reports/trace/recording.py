"""A run of the exact simplex, recorded by watching it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from certificates import InputError, Model
from certificates.rational import exact

from ...duality.form import require_continuous
from ...lp.entry import Method, solve_linear
from ...problem import Effort
from ...result import Result
from ...simplex import Simplex, Step
from ...simplex.vertex import TEXTBOOK_ROWS
from ...text.numerals import counted
from ...watch import Watch
from .dictionaries import Dictionary, Equation, Variable, dictionary, variables

MOST_ROWS, MOST_COLUMNS = TEXTBOOK_ROWS, 60  # with more rows, the engine is not a textbook's
MOST_STEPS = 100  #: of a longer run, these and the last dictionary are kept


@dataclass(frozen=True)
class Frame:
    """A step of the engine, and the dictionary after it."""

    step: Step
    dictionary: Dictionary
    pivots: int  #: so far, this one included
    skipped: int = 0  #: pivots just before this frame that have none of their own


@dataclass(frozen=True)
class Run:
    """The steps by which the engine came to a checked result."""

    result: Result
    method: Method
    variables: Sequence[Variable]
    frames: Sequence[Frame]

    def data(self) -> list[dict[str, object]]:
        """Plain data for JSON, with every number exact."""

        def label(k: int | None) -> str | None:
            names = self.result.model.column_names
            return (
                None if k is None else names[k] if k < len(names) else self.variables[k].label.text
            )

        def equation(found: Equation) -> dict[str, object]:
            return {key: [exact(v) for v in numbers] for key, numbers in vars(found).items()}

        return [
            {
                "phase": frame.step.phase,
                "pivots": frame.pivots,
                "entering": label(frame.step.entering),
                "leaving": label(frame.step.leaving),
                "tied": [label(k) for k in frame.step.tied],
                "epsilons": [label(k) for k in frame.dictionary.anchors],
                "nonbasic": [
                    {"name": label(d.variable), "sign": d.sign, "rest": [exact(v) for v in d.rest]}
                    for d in frame.dictionary.distances
                ],
                "objective": equation(frame.dictionary.objective),
                "basic": {label(k): equation(e) for k, e in frame.dictionary.basic.items()},
            }
            for frame in self.frames
        ]


def record(
    model: Model, watch: Watch, method: Method = "auto", effort: Effort | None = None
) -> Run:
    """Solve with the exact simplex alone, and keep its dictionaries."""
    require_continuous(model, "single run of the simplex to trace")
    rows, columns = len(model.row_names), len(model.column_names)
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise InputError(
            f"the model is too large to trace: it has {counted(rows, 'row')} and "
            f"{counted(columns, 'column')}, and a trace shows at most {MOST_ROWS} rows and "
            f"{MOST_COLUMNS} columns; leave out --trace",
            model.source.file if model.source else None,
        )
    recorder = _Recorder(model)
    result = solve_linear(model, watch, method=method, effort=effort, observer=recorder.see)
    return Run(result, method, recorder.shown, recorder.finish())


class _Recorder:
    def __init__(self, model: Model) -> None:
        self.model, self.shown = model, variables(model)
        self.frames: list[Frame] = []
        self.basic: list[int] = []  # the entering variable takes the line of the leaving one
        self.unseen: tuple[Simplex, Step] | None = None

    def see(self, engine: Simplex, step: Step) -> None:
        if not self.frames:
            self.basic = [k for k, place in enumerate(engine.vertex.places) if place == "basic"]
        elif step.entering is not None and step.leaving in self.basic:
            self.basic[self.basic.index(step.leaving)] = step.entering
        if step.leaving is None or engine.effort.exact <= MOST_STEPS:
            self.keep(engine, step)
        else:
            self.unseen = engine, step

    def keep(self, engine: Simplex, step: Step) -> None:
        pivots = engine.effort.exact
        skipped = pivots - self.frames[-1].pivots - (step.leaving is not None) if self.unseen else 0
        found = dictionary(engine, self.model, self.shown, step.phase, self.basic)
        self.frames.append(Frame(step, found, pivots, skipped))
        self.unseen = None

    def finish(self) -> list[Frame]:
        if self.unseen is not None:  # the engine still stands where its last step left it
            self.keep(*self.unseen)
        return self.frames
