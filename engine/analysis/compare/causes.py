"""Why a result differs between two codes, and how much of the difference each cause explains.

The first code is turned into the second one name at a time, each name after those it needs. What each turn does
to a result is that cause's effect, so the effects add up to the whole difference.
"""

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from ...base.errors import RhetraError
from ...evaluation.evaluator import Evaluator
from ...evaluation.records import OTHER_PART, Frame, Record
from ...library.model import Definition, Ref, Rule, Symbol
from ...library.rulebook import Rulebook
from ...problem.job import Job
from ...trace.model import Step
from ...trace.steps import Derivation
from ..subjects import Key, Reading, Subject, evaluate, greatest_item, reading_of

_NEGLIGIBLE = 1e-11

Givens = dict[str | None, dict[Symbol, Rule]]  # by part
Pair = tuple[Step | None, Step | None]  # one name under each code


class Cause(NamedTuple):
    """Usually one name. Names are taken together where turning one alone leaves the result without a value."""

    steps: tuple[Pair, ...]  # none for the wording of a check itself
    effect: float  # in the engine's units


class Difference(NamedTuple):
    item: int | None  # of a list, the greatest is explained
    total: float
    causes: tuple[Cause, ...]


class _Logged(Evaluator):
    """Remembers every name that it works, each after those it needs, in loops and equations too."""

    def __init__(self, job: Job) -> None:
        super().__init__(job.rulebook, job.givens)
        self.worked: dict[Symbol, dict[str | None, Record]] = {}

    def record(self, symbol: Symbol, frame: Frame | None = None) -> Record:
        record = super().record(symbol, frame)
        by_part = self.worked.setdefault(symbol, {})
        part = record.frame.key
        # The last trial of an equation is at its root; a value outside any trial or case is better still.
        if part not in by_part or by_part[part].frame.bound:
            by_part[part] = record
        return record

    def step(self, symbol: Symbol | None, part: str | None) -> Step | None:
        records = self.worked.get(symbol, {}) if symbol else {}
        record = records.get(part) or next(iter(records.values()), None)
        return Derivation(self).described(record) if record else None


class _Mixed(Rulebook):
    """The first code, with some names as the second has them."""

    def __init__(self, first: Rulebook, second: Rulebook) -> None:
        super().__init__(first.library, first.packs)
        self._first, self._second = first, second
        self.turned: set[Symbol] = set()

    def definition(self, symbol: Symbol) -> Definition:
        return (self._second if symbol in self.turned else self._first).definition(symbol)

    def checks(self, name: str) -> Definition:
        return self._first.checks(name)


class _Halfway(Evaluator):
    """A sheet may give a name under one code alone. Whether it `is given` is then answered as the asking rule's code
    would answer, though the value stays for the rules that still need it."""

    def __init__(
        self, rulebook: _Mixed, givens: Givens, second: Givens, after: "_Halfway | None", turned: Symbol
    ) -> None:
        super().__init__(rulebook, givens, after)
        self._changed |= self.bit(turned) | OTHER_PART
        self.root.inherit(after.root if after else None, self._changed, self._touched)
        self._turned, self._second, self._asking = rulebook.turned, second, list[Symbol]()

    def record(self, symbol: Symbol, frame: Frame | None = None) -> Record:
        self._asking += [] if symbol.local else [symbol]
        try:
            return super().record(symbol, frame)
        finally:
            self._asking = self._asking if symbol.local else self._asking[:-1]

    def is_given(self, symbol: Symbol, frame: Frame) -> bool:
        if symbol.local or not (self._asking and self._asking[-1] in self._turned):
            return super().is_given(symbol, frame)
        bound = any(symbol in at.bound and not at.trial for at in frame.chain())
        return bound or any(symbol in self._second.get(at.part, ()) for at in frame.chain())


class _Turning:
    def __init__(self, first: Job, second: Job) -> None:
        self._first, self._second = first, second
        self._rulebook = _Mixed(first.rulebook, second.rulebook)
        self._givens = {part: dict(own) for part, own in first.givens.items()}
        self._last: _Halfway | None = None
        self.twins: dict[Symbol, Symbol] = {}  # Each job has its own copy of the sheet's names.
        for part, own in second.givens.items():
            self._givens.setdefault(part, {}).update({symbol: rule for symbol, rule in own.items() if symbol.local})
            for symbol in second.scope_of(part).own_symbols() if part in first.givens else ():
                self.twins |= {symbol: twin} if (twin := first.scope_of(part).find(symbol.name)) else {}

    def differs(self, symbol: Symbol) -> bool:
        if symbol.local and symbol not in self.twins:
            return False
        return _wording(self._first, self.twins.get(symbol, symbol)) != _wording(self._second, symbol)

    def turn(self, symbol: Symbol) -> None:
        if twin := self.twins.get(symbol):
            for part, givens in self._givens.items():
                if part in self._first.givens and twin in self._first.scope_of(part).own_symbols():
                    givens[twin] = Rule(symbol.span, "given", Ref(symbol.span, symbol))
            return
        self._rulebook.turned.add(symbol)
        for part, givens in self._givens.items():
            givens.pop(symbol, None)
            givens |= {symbol: rule} if (rule := self._second.givens.get(part, {}).get(symbol)) else {}

    def readings(self, subjects: list[Subject], turned: Symbol) -> Iterator[Reading | None]:
        """Only what rests on the name just turned is worked again."""
        self._last = evaluator = _Halfway(self._rulebook, self._givens, self._second.givens, self._last, turned)
        for subject in subjects:
            try:
                yield reading_of(evaluate(subject, evaluator))
            except RhetraError:  # Half of one code and half of another may loop or clash.
                yield None


def _wording(job: Job, symbol: Symbol) -> Hashable:
    """Where all that gives a name its value is written."""
    definition = job.rulebook.definition(symbol)
    rules = (*definition.rules, *definition.limits, *definition.defaults)
    guards = (*definition.preconditions, *definition.validity)
    givens = frozenset((part, own[symbol].span) for part, own in job.givens.items() if symbol in own)
    return tuple(rule.span for rule in rules), tuple(guard.condition.span for guard in guards), givens


def differences(first: Job, second: Job, pairs: list[tuple[Subject, Subject]]) -> dict[Key, Difference]:
    """For each subject that is a number under both codes."""
    logs = _Logged(first), _Logged(second)
    accounts = []
    for pair in pairs:
        start, end = (reading_of(evaluate(subject, log)).value for subject, log in zip(pair, logs, strict=True))
        item = greatest_item(start)
        if (a := _number(start, item)) is not None and (b := _number(end, item)) is not None:
            accounts.append(_Account(pair, item, a, b))
    turning = _Turning(first, second)
    changing = [symbol for symbol in logs[1].worked if turning.differs(symbol)]
    shared = [symbol for symbol in changing if turning.twins.get(symbol, symbol) in logs[0].worked]
    for symbol in set(changing) - set(shared):  # What only the second code uses counts with the name that needs it.
        turning.turn(symbol)
    for symbol in shared:
        turning.turn(symbol)
        for account, reading in zip(accounts, turning.readings([a.pair[0] for a in accounts], symbol), strict=True):
            account.enter([symbol], _number(reading and reading.value, account.item))

    def steps(symbol: Symbol, part: str | None) -> Pair:
        return logs[0].step(turning.twins.get(symbol, symbol), part), logs[1].step(symbol, part)

    found = {}
    for account in accounts:
        own, part = account.pair[1].symbol, account.pair[1].part
        account.enter([own] if own else [], account.end)
        causes = (Cause(tuple(steps(s, part) for s in symbols), effect) for symbols, effect in account.entries)
        found[account.pair[0].key] = Difference(account.item, account.end - account.start, tuple(causes))
    return found


class _Account:
    """The running value of one subject."""

    def __init__(self, pair: tuple[Subject, Subject], item: int | None, start: float, end: float) -> None:
        self.pair, self.item, self.start, self.end = pair, item, start, end
        self.entries: list[tuple[list[Symbol], float]] = []
        self._value, self._waiting = start, list[Symbol]()

    def enter(self, symbols: list[Symbol], value: float | None) -> None:
        self._waiting = list(dict.fromkeys((*self._waiting, *symbols)))
        if value is None:
            return
        if abs(value - self._value) > _NEGLIGIBLE * max(abs(self.start), abs(self.end)):
            self.entries.append((self._waiting, value - self._value))
            self._value = value
        self._waiting = []


def _number(value: Any, item: int | None) -> float | None:
    if item is not None:
        value = value[item] if type(value) is tuple and item < len(value) else None
    return value if isinstance(value, float) else None
