"""A trial that an audit can look inside: what each subject comes to in it, and what decided that."""

from collections.abc import Mapping
from functools import cache, cached_property, partial

from ...base.errors import RhetraError
from ...base.values import Value
from ...evaluation.evaluator import Evaluator
from ...evaluation.records import OTHER_PART
from ...governing.path import Choice, Path, Paths
from ...problem.job import Job
from ..subjects import IMPOSSIBLE, Input, Reading, Subject, place_of, reading_of
from ..trials import Trial


class Probe(Trial):
    def __init__(self, job: Job, after: Evaluator | None = None, mask: int = -1) -> None:
        """Its paths leave out what depends on no name in `mask`."""
        super().__init__(job, after, once=True)  # Replays leave each input too few trials to repay the graph.
        self.paths = cache(partial(Paths, mask=mask))
        self.state = cache(partial(State, self))

    def changed(self, changes: Mapping[Input, Value]) -> "Probe":
        mask = sum({OTHER_PART, *(self.evaluator.bit(symbol) for _, symbol in changes)})
        return Probe(self.job.with_values(changes), self.evaluator, mask)

    def forget(self) -> None:
        """Frees it without the garbage collector. An audit makes hundreds."""
        del self.state, self.paths
        self.evaluator.root.forget()


class State:
    """A subject in one trial."""

    def __init__(self, trial: Probe, subject: Subject) -> None:
        self.trial, self.subject = trial, subject
        try:
            self.record = trial.of(subject)
            self.reading = reading_of(self.record)
        except RhetraError as error:  # Rules that clash far from the job's own values must not spoil its audit.
            self.record, self.reading = None, Reading(IMPOSSIBLE, reason=error.message)

    @cached_property
    def path(self) -> Path | None:
        paths = self.trial.paths(self.trial.evaluator_of(self.subject))
        return paths.of(self.record, place_of(self.subject, self.record)) if self.record else None

    def first_difference(self, other: "State", rows: bool = True) -> tuple[Choice, Choice] | None:
        """The outermost decision that goes another way in the other."""
        theirs = other.path.choices if other.path else {}
        for key, choice in self.path.choices.items() if self.path else ():
            if key in theirs and theirs[key].taken != choice.taken and (rows or choice.kind != "row"):
                return choice, theirs[key]
        return None

    def differs(self, other: "State", inner: bool) -> bool:
        """In its status or its governing term; with `inner`, or in any decision."""
        mine, theirs = self.reading, other.reading
        outcome = (mine.status, mine.governed_by) != (theirs.status, theirs.governed_by)
        return outcome or (inner and self.first_difference(other) is not None)
