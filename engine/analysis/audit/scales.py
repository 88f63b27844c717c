"""Inputs that are a choice on a scale, such as a class: what the next choices give, and where a decision turns."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...problem.job import Job
from ...syntax import nodes as n
from ..subjects import Input, Reading, Subject
from .inputs import typed_givens
from .probes import Probe, State
from .switches import Switch

_LEAST_CHOICES = 3


class Neighbour(NamedTuple):
    subject: Subject
    given: Input
    word: str
    reading: Reading
    change: float | None  # as a share of the result


def scales_of(job: Job, state: State) -> Iterator[tuple[Input, str]]:
    """The given choices that pick a row of a table on the governing path."""
    tables = [choice for choice in (state.path.choices.values() if state.path else ()) if choice.kind == "row"]
    keys = [(choice.site.record, by) for choice in tables if isinstance(choice.expr, n.Table) for by in choice.expr.by]
    rules = {record.reads[by].rule for record, by in keys if by in record.reads}
    for (part, symbol), word in typed_givens(job):
        if job.givens[part][symbol] in rules and len(symbol.options) >= _LEAST_CHOICES and isinstance(word, str):
            yield (part, symbol), word


class Scale:
    def __init__(self, bench: Probe, given: Input, word: str) -> None:
        words = [option.word for option in given[1].options]
        place = words.index(word)
        self._given, self._sides = given, {-1: words[:place][::-1], 1: words[place + 1 :]}
        self._trial = cache(lambda other: bench.changed({given: other}))

    def neighbours(self, base: State) -> Iterator[Neighbour]:
        own = base.reading.value
        for word in (words[0] for words in self._sides.values() if words and isinstance(own, float)):
            reading = self._trial(word).state(base.subject).reading
            known = isinstance(reading.value, float) and isinstance(own, float) and own
            change = (reading.value - own) / abs(own) if known else None  # type: ignore[operator, arg-type]
            if reading.value != own:
                yield Neighbour(base.subject, self._given, word, reading, change)

    def switches(self, base: State, inner: bool, next_only: bool) -> Iterator[Switch]:
        """On each side, the nearest choice at which more changes than the row of a table."""
        for side, words in self._sides.items():
            before = base
            for word in words[:1] if next_only else words:
                state = self._trial(word).state(base.subject)
                difference = before.first_difference(state, rows=False) if inner else None
                if difference or base.differs(state, inner=False):
                    yield Switch(
                        base.subject, self._given, None, word, side, True, before.reading, state.reading, difference
                    )
                    break
                before = state
