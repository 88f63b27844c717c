"""Frames, which say what is given, and records, which say how a value was reached."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ..base.text import Text
from ..base.values import MISSING, NoValue, Outcome
from ..library.model import Guard, Rule, Symbol
from ..syntax import nodes as n

Touched = Callable[[Symbol | Rule], bool]  # whether the graph says that a change can touch a name or a check

OTHER_PART = 1  # the bit of a mask that says that a name of another part was read
_UNWORDED = Text("")


class Frame:
    """The givens of a sheet, of a part, or of one `with` or `at`, on top of those of its parent."""

    __slots__ = (
        "bound", "checks", "children", "depth", "earlier", "givens", "mask", "memo", "parent", "part", "title", "trial",
    )  # fmt: skip

    def __init__(self, parent: "Frame | None", mask: int) -> None:
        self.parent = parent
        self.mask = mask  # one bit for each name given here
        self.depth: int = parent.depth + 1 if parent else 0
        self.givens: dict[Symbol, Rule] = {}  # formulas, evaluated in the frame that asks
        self.bound: dict[Symbol, Record] = {}  # values, evaluated in the parent
        self.memo: dict[Symbol, Record] = {}
        self.checks: dict[Rule, Record] = {}  # with no `rule` if the check does not apply
        self.earlier: Frame | None = None  # the same frame before some givens were changed
        self.children: dict[Any, Frame] = {}
        self.part: str | None = None
        self.title: Text | None = None
        self.trial = False  # holds a guess at a name's own value, which does not count as given

    def chain(self) -> Iterator["Frame"]:
        frame: Frame | None = self
        while frame:
            yield frame
            frame = frame.parent

    def giver_of(self, symbol: Symbol) -> "Frame | None":
        """The nearest frame in which a name is given."""
        frame: Frame | None = self
        while frame and symbol not in frame.bound and symbol not in frame.givens:
            frame = frame.parent
        return frame

    def known(self, symbol: Symbol) -> "Record | None":
        """The record of a name that holds here, if it has been worked."""
        frame: Frame | None = self
        hidden = 0  # the names given between this frame and the one looked in
        while frame:
            record = frame.memo.get(symbol)
            if record and not record.mask & hidden:
                return record
            hidden |= frame.mask
            frame = frame.parent
        return None

    @property
    def key(self) -> str | None:
        """Of the part or the row that it lies in."""
        return next((at.part for at in self.chain() if at.part), None)

    def inherit(self, earlier: "Frame | None", changed: int, touched: Touched) -> None:
        """Takes over each record that the graph leaves untouched, or whose own branch read nothing that changed."""
        if earlier:  # The mask is asked first only because it is the quicker.
            self.earlier = earlier
            self.memo = {x: record for x, record in earlier.memo.items() if not (record.mask & changed and touched(x))}
            self.checks = {x: made for x, made in earlier.checks.items() if not (made.mask & changed and touched(x))}

    def forget(self) -> None:
        """Frames and their records refer to each other. Parted, they are freed without the garbage collector."""
        for child in self.children.values():
            child.forget()
        self.memo.clear()
        self.checks.clear()
        self.children.clear()


class Record:
    """One evaluation of a name, a check or a lone expression."""

    __slots__ = (
        "behind", "candidates", "frame", "guards", "mask", "quiet", "reads", "rule", "set_aside", "symbol", "value",
        "values",
    )  # fmt: skip

    def __init__(self, symbol: Symbol | None, frame: Frame) -> None:
        self.symbol = symbol
        self.frame = frame  # the outermost frame in which this value holds
        self.value: Outcome = False
        self.rule: Rule | None = None  # the one whose value it has
        self.candidates: tuple[Rule, ...] = ()  # with limits, all that applied
        self.set_aside: tuple[tuple[Rule, Rule | None], ...] = ()  # each with the rule that replaced it, if one did
        self.guards: tuple[Guard, ...] = ()  # those tested
        self.values: dict[n.Expr, Outcome] = {}  # of every node evaluated outside a loop
        self.reads: dict[n.Expr, Record] = {}  # for each `Ref` among them
        self.quiet: dict[Record, None] = {}  # read inside a loop
        self.behind: tuple[Record, ...] = ()  # evaluations that only guide a numerical method
        self.mask = 0  # one bit for each name that the value depends on, however indirectly

    def all_read(self) -> tuple["Record", ...]:
        return *self.reads.values(), *self.quiet, *self.behind


def absence(outcomes: Iterable[Outcome]) -> NoValue | None:
    """Why something made of these has no value: the first refusal, or else all that is missing."""
    absent = []
    for outcome in outcomes:  # Called for nearly every node, where a comprehension would cost a call more.
        if type(outcome) is NoValue:
            absent.append(outcome)
    if len(absent) < 2:
        return absent[0] if absent else None
    refusal = next((outcome for outcome in absent if outcome.status != MISSING), None)
    return refusal or missing(frozenset().union(*(outcome.wanted for outcome in absent)))


def missing(wanted: frozenset[tuple[str, str]]) -> NoValue:
    return NoValue(MISSING, _UNWORDED, None, wanted)


def is_missing(outcome: Outcome) -> bool:
    return isinstance(outcome, NoValue) and outcome.status == MISSING


def needed_anyway(undecided: NoValue, branches: Iterable[Outcome]) -> NoValue:
    """What a condition lacks, with what every branch that has a value would lack too."""
    wants = [
        branch.wanted if isinstance(branch, NoValue) else frozenset()
        for branch in branches
        if not isinstance(branch, NoValue) or branch.status == MISSING
    ]
    if not wants:
        return undecided
    shared = set.intersection(*({name for name, _ in wanted} for wanted in wants))
    return missing(undecided.wanted | {want for want in wants[0] if want[0] in shared})
