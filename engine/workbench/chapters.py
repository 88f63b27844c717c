"""Under which heading the form asks for a name: the chapter of the report that is the first to need it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..base.text import Text
from ..evaluation.evaluator import Evaluator
from ..library.model import Rule, Symbol, symbols_of
from ..library.obligations import owed
from ..problem.job import Checklist, Job, Wanted
from ..rendering.arranging.chapters import is_detailing
from ..rendering.wording import say
from ..syntax import statements as s
from ..verdict.model import FAILS, HOLDS, OPEN, Finding, Judgement
from .reach import frames_of

_FEW_OBLIGATIONS, _FEW_READERS = 3, 2


class Chapter(NamedTuple):
    rank: int
    title: Text


_GENERAL, _OTHER = Text("General data", "Γενικά δεδομένα"), Text("Other data", "Λοιπά δεδομένα")


def topics_in(job: Job) -> frozenset[str]:
    return frozenset(task.what.name for task in job.tasks if isinstance(task.what, Checklist) and task.what.lenient)


def is_long(job: Job) -> bool:
    """Whether it checks a member in many ways. A shorter job is read in the order of its sheet."""
    return len({each for topic in topics_in(job) for each in owed(job.rulebook, topic)}) > _FEW_OBLIGATIONS


def is_same_kind(symbol: Symbol, named: Symbol) -> bool:
    """All the bars stay together, and so do all the forces and moments."""
    is_force = symbol.action or (symbol.asked and symbol.unit.dimension == named.unit.dimension)
    return symbol.kind == named.kind == "bars" or (named.action and is_force)


class Chapters:
    """Those of a job that `evaluator` has judged, each with the names that it reads.

    The sheet's own headings and the opening chapters lead: the rest builds on them. The ways of failing stand side
    by side, so a name that many of them read, and no leading chapter, belongs to none and is asked for first.
    """

    def __init__(self, job: Job, evaluator: Evaluator, judgement: Judgement) -> None:
        self._job, self._evaluator, self._judgement = job, evaluator, judgement
        self._named: dict[Symbol, Text] = {}
        self._leading, self._ways, self._unwritten = (defaultdict[Text, set[Symbol]](set) for _ in range(3))
        self._detailing: set[Symbol] = set()
        self._deciding: Counter[Symbol] = Counter()  # for each choice, how many obligations are owed by it
        members = {part for part, what in job.tasks if isinstance(what, Checklist) and what.lenient}
        heading = None
        for at, (part, what) in enumerate(job.tasks):
            findings = [each for each in judgement.findings if each.task == at]
            if isinstance(what, s.Part):
                heading = None if what.name in members else what.title
            elif isinstance(what, s.Prose):
                heading = what.text if what.heading else heading
            elif heading:
                asked = [what.symbol] if isinstance(what, Wanted) else []
                self._leading[heading] |= self._read_for(part, asked) | _read_by(findings)
            elif isinstance(what, Checklist) and what.lenient:
                self._add_member(part, what.name, findings)
        titles = dict.fromkeys((_GENERAL, *self._leading, *self._ways, say("detailing"), *self._unwritten, _OTHER))
        self._chapters = {title: Chapter(rank, title) for rank, title in enumerate(titles)}

    def of(self, symbol: Symbol) -> Chapter:
        return self._chapters[next(self._claims(symbol))]

    def _claims(self, symbol: Symbol) -> Iterator[Text]:
        """The strongest first."""
        yield from [_GENERAL] * (self._deciding[symbol] > _FEW_READERS)
        yield from [self._named[symbol]] if symbol in self._named else ()
        yield from (title for named, title in self._named.items() if is_same_kind(symbol, named))
        yield from (title for title, read in self._leading.items() if symbol in read)
        for chapters in (self._ways, {say("detailing"): self._detailing}, self._unwritten):
            readers = [title for title, read in chapters.items() if symbol in read]
            yield from [_GENERAL] if len(readers) > _FEW_READERS else readers
        yield _OTHER

    def _add_member(self, part: str | None, topic: str, findings: list[Finding]) -> None:
        rulebook = self._job.rulebook
        for line in rulebook.chapters() if len(owed(rulebook, topic)) > _FEW_OBLIGATIONS else ():
            named = [symbol for name in line.names if (symbol := rulebook.library.symbol(name.name))]
            self._named |= dict.fromkeys(named, line.title)
            self._leading[line.title] |= self._read_for(part, named)
        written = {x.name for x in self._judgement.standings if x.part == part and x.status in (HOLDS, FAILS, OPEN)}
        for each in owed(rulebook, topic):
            conditions = self._read_for(part, symbols_of(each.applies) if each.applies else ())
            self._deciding.update(symbol for symbol in conditions if symbol.kind in ("word", "truth"))
            own = [finding for finding in findings if finding.obligation == each.name]
            read = self._read_for(part, each.goals(rulebook)) | _read_by(own)
            if is_detailing(each.name, [(finding.check.name, finding.routine) for finding in own]):
                self._detailing |= read
            else:  # One that is ruled out has no chapter, until a value is given that brings it in.
                (self._ways if each.name in written else self._unwritten)[each.title] |= read
        self._detailing |= self._read_for(part, self._job.rulebook.topic_checks(topic))

    def _read_for(self, part: str | None, goals: Iterable[Symbol | Rule]) -> set[Symbol]:
        """By those of the goals that were worked. A check that does not apply has read why it does not."""
        frames = {holder for frame in frames_of(self._job, self._evaluator, part) for holder in frame.chain()}
        mask = 0
        for goal in goals:
            mask |= self._evaluator.bit(goal) if isinstance(goal, Symbol) else 0
            for frame in frames:
                record = frame.memo.get(goal) if isinstance(goal, Symbol) else frame.checks.get(goal)
                mask |= record.mask if record else 0
        return set(self._evaluator.symbols_in(mask))


def _read_by(findings: Iterable[Finding]) -> set[Symbol]:
    return {symbol for each in findings for symbol in each.evaluator.symbols_in(each.record.mask)}
