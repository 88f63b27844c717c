"""Which names a job reaches, and how each comes by its value. The form is made from this."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..base.errors import RhetraError
from ..base.values import Outcome
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Frame, Record, is_missing
from ..graph.needs import Settled
from ..library.model import Rule, Symbol
from ..problem.job import Checklist, Expected, Job, Wanted
from ..problem.rows import rows_checked
from ..verdict.judge import judge
from ..verdict.model import Judgement
from ..verdict.obligations import names_missing

NEEDED, ASSUMED, DERIVED, OPTIONAL, PARAMETER = "needed", "assumed", "derived", "optional", "parameter"
INHERITED = "inherited"  # bars that the sheet gives to all its parts, as one of them reads them
_ROLES = {"default": ASSUMED, "parameter": PARAMETER, "set": PARAMETER}


class Reached(NamedTuple):
    part: str | None
    symbol: Symbol
    role: str
    value: Outcome | None = None  # that it has while it is not given
    general: bool = False  # and it has the same in every part


def judged(job: Job, evaluator: Evaluator) -> Judgement | None:
    """None where the calculation meets a fault. It reports that itself; the form must stand, to mend it in."""
    try:
        return judge(job, evaluator, guesses=False)
    except RhetraError:
        return None


def reached(job: Job, evaluator: Evaluator, judgement: Judgement | None) -> list[Reached]:
    """What could be given and is not, in the order in which the calculation meets it."""
    with suppress(RhetraError):
        if judgement:
            return [each for part in (None, *job.scope.parts) for each in _in_part(job, evaluator, judgement, part)]
    return list(_in_any_branch(job))


def frames_of(job: Job, evaluator: Evaluator, part: str | None) -> list[Frame]:
    return list(map(evaluator.part_frame, rows_checked(job, part)))


def asked_records(job: Job, evaluator: Evaluator, part: str | None) -> Iterator[Record]:
    """Of the results and the expected values, in every combination."""
    for what in (task.what for task in job.tasks if task.part == part):
        for frame in frames_of(job, evaluator, part):
            if isinstance(what, Wanted):
                yield evaluator.record(what.symbol, frame)
            elif isinstance(what, Expected):
                yield evaluator.expression(what.subject, frame)


def _in_part(job: Job, evaluator: Evaluator, judgement: Judgement, part: str | None) -> Iterator[Reached]:
    frames, scope, asked = frames_of(job, evaluator, part), job.scope_of(part), [*asked_records(job, evaluator, part)]
    lacks = [*(record.value for record in asked), *(lack for own, lack in judgement.lacking if own == part)]
    to_ask = _to_ask(job, evaluator, frames[0], part) if any(map(is_missing, lacks)) else {}
    lacking = {*names_missing(lacks), *(x for each in judgement.standings if each.part == part for x in each.missing)}
    mask = sum(map(evaluator.bit, {*judgement.read.get(part, ()), *filter(None, map(scope.find, lacking))}))
    # A check that does not apply still tells what would make it apply.
    for record in (*asked, *(record for frame in frames for record in frame.checks.values())):
        mask |= record.mask
    columns = {symbol for row in job.combinations.get(part, ()) for symbol in row.cells}
    for symbol in dict.fromkeys((*evaluator.symbols_in(mask), *to_ask)):
        if scope.find(symbol.name) is not symbol or symbol in columns:
            continue
        if evaluator.is_given(symbol, frames[0]):
            if symbol.kind == "bars" and symbol not in job.givens[part]:
                yield Reached(part, symbol, INHERITED, evaluator.record(symbol, frames[0]).value)
            continue
        known, *others = (frame.known(symbol) for frame in frames)
        if role := NEEDED if to_ask.get(symbol) or symbol.name in lacking else _role(symbol, known):
            value = known.value if known and all(each and each.value == known.value for each in others) else None
            yield Reached(part, symbol, role, value, bool(known and not known.frame.part))


def _to_ask(job: Job, evaluator: Evaluator, frame: Frame, part: str | None) -> dict[Symbol, bool]:
    """A calculation stops at a condition that lacks an input. The graph goes on, into each branch still open."""

    def settled(vertex: Symbol | Rule) -> Settled | None:
        with suppress(RhetraError):  # A fault means nothing in a branch that may not be taken.
            record = evaluator.record(vertex, frame) if isinstance(vertex, Symbol) else frame.checks.get(vertex)
            return record.values if record and is_missing(record.value) else None
        return None

    asked = [task.what for task in job.tasks if task.part == part]
    results = [what.symbol for what in asked if isinstance(what, Wanted)]
    lists = [what for what in asked if isinstance(what, Checklist)]
    named, of_topics = (
        [x for what in lists if what.lenient is lenient for x in what.checks] for lenient in (False, True)
    )
    return dict.fromkeys(job.graph(of_topics).to_ask(settled), False) | job.graph([*results, *named]).to_ask(settled)


def _in_any_branch(job: Job) -> Iterator[Reached]:
    """Where nothing can be worked, the graph still tells what the results and the obligations can come to need."""
    with suppress(RhetraError):
        for symbol, must in job.graph().to_ask().items():
            if job.scope.find(symbol.name) is symbol and not any(symbol in own for own in job.givens.values()):
                yield Reached(None, symbol, NEEDED if must else OPTIONAL)


def _role(symbol: Symbol, record: Record | None) -> str | None:
    if record is None or is_missing(record.value):
        return OPTIONAL if symbol.asked else None
    if record.rule and record.rule.kind in _ROLES:
        return _ROLES[record.rule.kind]
    return DERIVED if symbol.asked else None
