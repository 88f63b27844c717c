"""A job with some inputs changed. Only what the changes touch is worked again."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from ..base import limits
from ..base.text import Text
from ..base.values import Value
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Record
from ..problem.job import Job
from ..verdict.judge import judge
from ..verdict.model import Judgement
from .subjects import Input, Subject, evaluate


class Trial:
    """A trial takes over what the one that it is changed from has worked by then."""

    def __init__(self, job: Job, after: Evaluator | None = None, once: bool = False) -> None:
        self.job, self.evaluator = job, job.evaluator(after, once)
        self._records: dict[Subject, Record | None] = {}
        self._lent: dict[object, Evaluator] = {}

    def changed(self, changes: Mapping[Input, Value]) -> "Trial":
        return Trial(self.job.with_values(changes), self.evaluator)

    @property
    def operations(self) -> int:
        return limits.OPERATIONS - self.evaluator.operations_left

    def evaluator_of(self, subject: Subject) -> Evaluator:
        """A check that is borrowed is worked under the code that lends it."""
        if subject.lender and subject.lender not in self._lent:
            self._lent[subject.lender] = replace(self.job, rulebook=subject.lender).evaluator(self.evaluator)
        return self._lent.get(subject.lender, self.evaluator)

    def of(self, subject: Subject) -> Record | None:
        if subject not in self._records:
            self._records[subject] = evaluate(subject, self.evaluator_of(subject))
        return self._records[subject]

    @cached_property
    def judgement(self) -> Judgement:
        """Without trying the other readings of guesses, so "holds" is still to be confirmed."""
        return judge(self.job, self.evaluator, guesses=False)

    def impossibilities(self) -> Iterator[tuple[Record, Text]]:
        """Each test of whether the givens can be true together, with what it objects."""
        for key, own in self.job.givens.items():
            for impossible in self.job.rulebook.impossibilities([symbol.name for symbol in own]):
                yield self.evaluator.expression(impossible.condition, self.evaluator.part_frame(key)), impossible.reason

    @cached_property
    def objection(self) -> Text | None:
        return next((reason for record, reason in self.impossibilities() if record.value is True), None)
