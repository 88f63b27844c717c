"""Keeps one record of each name for as long as nothing it depends on changes, and the frames that hold them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence

from ..base import limits
from ..base.errors import CycleError, LimitError, Span
from ..base.text import Text
from ..base.values import Outcome, Value
from ..library.model import Rule, Symbol
from ..library.rulebook import Rulebook
from ..library.scope import cycle, too_deep
from .records import OTHER_PART, Frame, Record, Touched

Givens = Mapping[Symbol, Rule]


class Recorder(ABC):
    """What the traced evaluator and the compiler share. Each says in `_value` what a name is worth."""

    def __init__(
        self,
        rulebook: Rulebook,
        givens: Mapping[str | None, Givens],
        after: "Recorder | None" = None,
        touched_by: Callable[[set[Symbol]], Touched] | None = None,
    ) -> None:
        """`givens` are by part. `after` has worked the same job with others: only what differs is worked again.

        `touched_by` asks the graph of that job. Without it, the records alone tell what differs.
        """
        self.rulebook, self._givens = rulebook, {part: dict(own) for part, own in givens.items()}
        self._bits: dict[Symbol, int] = after._bits if after else {}
        self._working: dict[tuple[Symbol, Frame], Record] = {}
        self.operations_left = limits.OPERATIONS
        self.on_taken: Callable[[Span], None] | None = None  # told of each rule, branch and term whose value is used
        self.root = self._frame_of(None, None)
        self._changed = 0
        self._touched: Touched = lambda vertex: True
        if after and after.rulebook is rulebook:
            changed = set[Symbol]()
            for part in {*givens, *after._givens}:
                if differing := self._givens.get(part, {}).items() ^ after._givens.get(part, {}).items():
                    changed.update(symbol for symbol, _ in differing)
                    self._changed |= OTHER_PART if part else 0
            self._changed |= sum(map(self.bit, changed))
            self._touched = touched_by(changed) if touched_by and changed else self._touched
            self.root.inherit(after.root, self._changed, self._touched)

    def record(self, symbol: Symbol, frame: Frame | None = None) -> Record:
        frame = frame or self.root
        return frame.known(symbol) or self._evaluate(symbol, frame)

    def is_given(self, symbol: Symbol, frame: Frame) -> bool:
        giver = frame.giver_of(symbol)
        while giver and giver.trial:
            giver = giver.parent and giver.parent.giver_of(symbol)
        return giver is not None

    def given_rules(self) -> list[Rule]:
        return [rule for givens in self._givens.values() for rule in givens.values()]

    def bit(self, symbol: Symbol) -> int:
        return self._bits.get(symbol) or self._bits.setdefault(symbol, 2 * OTHER_PART << len(self._bits))

    def symbols_in(self, mask: int) -> list[Symbol]:
        return [symbol for symbol, bit in self._bits.items() if mask & bit]

    # Frames

    def case_frame(self, parent: Frame, bound: Sequence[Record], title: Text | None) -> Frame:
        key = title, frozenset((record.symbol, record.value) for record in bound)
        if key not in parent.children:
            self._keep(parent, key, self.bound_frame(parent, bound)).title = title
        return parent.children[key]

    def trial_frame(self, parent: Frame, symbol: Symbol, value: Value, given: bool = True) -> Frame:
        """A frame, not kept, in which one name has another value."""
        record = Record(symbol, parent)
        record.value = value
        return self.bound_frame(parent, [record], given)

    def part_frame(self, part: str | None, seen_from: Frame | None = None) -> Frame:
        """The frame of a part. `support.E1` is a combination of the part `support`, and lies inside its frame."""
        parent = seen_from or self.root
        for at in parent.chain():
            parent = at.parent if at.part and at.parent else parent
        if part is None:
            return parent
        if "." in part:
            parent = self.part_frame(part.rpartition(".")[0], parent)
        if part not in parent.children:
            self._keep(parent, part, self._frame_of(parent, part))
        return parent.children[part]

    def _keep(self, parent: Frame, key: object, frame: Frame) -> Frame:
        parent.children[key] = frame
        frame.inherit(parent.earlier and parent.earlier.children.get(key), self._changed, self._touched)
        return frame

    def _frame_of(self, parent: Frame | None, part: str | None) -> Frame:
        frame = Frame(parent, sum(map(self.bit, self._givens[part])))
        frame.givens, frame.part = self._givens[part], part
        return frame

    def bound_frame(self, parent: Frame, bound: Sequence[Record], given: bool = True) -> Frame:
        if parent.depth >= limits.CASE_DEPTH:
            message = Text(
                f"A formula is worked again inside itself past the limit of {limits.CASE_DEPTH} times.",
                f"Ένας τύπος υπολογίζεται ξανά μέσα στον εαυτό του πάνω από το όριο των {limits.CASE_DEPTH} φορών.",
            )
            raise LimitError(
                message,
                mend=Text(
                    "Give the `with` a condition that ends the repetition.",
                    "Δώστε στο `with` μια συνθήκη που σταματά την επανάληψη.",
                ),
            )
        records = {record.symbol: record for record in bound if record.symbol}
        frame = Frame(parent, sum(map(self.bit, records)))
        frame.bound, frame.trial = records, not given
        return frame

    # Names

    def _evaluate(self, symbol: Symbol, frame: Frame) -> Record:
        working, key = self._working, (symbol, frame)
        if key in working:
            raise self._cycle(symbol, frame)
        if len(working) >= limits.NAME_DEPTH:
            raise too_deep(symbol.span)
        record = working[key] = Record(symbol, frame)
        record.mask = self.bit(symbol)
        try:
            record.value = self._value(symbol, record)
        finally:
            del working[key]
        while frame.parent and not frame.mask & record.mask:
            frame = frame.parent
        record.frame, frame.memo[symbol] = frame, record
        return record

    @abstractmethod
    def _value(self, symbol: Symbol, record: Record) -> Outcome:
        """Works a name in the frame of its new record."""

    def _cycle(self, symbol: Symbol, frame: Frame) -> CycleError:
        chain = list(self._working)
        links = []
        for link, at in chain[chain.index((symbol, frame)) :]:
            definition, rule = self.rulebook.definition(link), self._working[link, at].rule
            rule = rule or next(iter((*definition.rules, *definition.limits, *definition.defaults)), None)
            links.append((link.name, rule.span if rule else link.span))
        return cycle(links)
