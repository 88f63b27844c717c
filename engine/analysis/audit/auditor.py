"""Audits a job."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ...base.values import NO_PROVISION, NOT_APPLICABLE
from ...evaluation.records import OTHER_PART, Record, is_missing
from ...library.model import Ref
from ...library.rulebook import Rulebook
from ...problem.job import Checklist, Job, qualified
from ...syntax import nodes as n
from ...trace.calculate import calculate
from ...trace.model import NOT_CHECKED, Step, Trace
from ...trace.steps import Derivation
from ...verdict.ranking import severity
from ..subjects import Input, Reading, Subject, place_of, require_subjects, subjects_of
from .chain import AnnexValue, Chain, annex_values, chain_of
from .inputs import Knob, knobs_of
from .probes import Probe, State
from .scales import Neighbour, Scale, scales_of
from .sensitivity import Gradients, Sensitivity
from .switches import FULL_SCAN, NEAR_SCAN, Searcher, Switch
from .turning import Turning, turnings

OPERATIONS = 5_000_000  # for finding switch points; the input that passes it is still finished
_NOT_MADE = (NOT_CHECKED, NOT_APPLICABLE, NO_PROVISION)


class Finding(NamedTuple):
    subject: Subject
    reading: Reading
    asked: bool  # and not merely a side of a check
    chain: Chain
    sensitivities: tuple[Sensitivity, ...]
    neighbours: tuple[Neighbour, ...]


class Audit(NamedTuple):
    trace: Trace
    rulebook: Rulebook
    focus: Finding | None  # the governing check; where only results are asked for, the first of them
    turnings: tuple[Turning, ...]
    searched: bool = False  # whether the rest has been worked
    findings: tuple[Finding, ...] = ()
    switches: tuple[Switch, ...] = ()
    annex_values: tuple[AnnexValue, ...] = ()
    near_only: bool = False  # The job is so long that switch points were sought only from half to double each input.
    unsearched: tuple[Knob, ...] = ()  # past the limit on operations


def audit_job(job: Job) -> Audit:
    return Auditor(job).whole


class Auditor:
    def __init__(self, job: Job) -> None:
        self._job, self._bench, self._knobs = job, Probe(job), list(knobs_of(job))
        self.trace = calculate(job, self._bench.evaluator)
        self._operations = self._bench.operations
        reported = {qualified(check.part, check.name) for check in self.trace.checks}
        self._asked = [each for each in require_subjects(subjects_of(job)) if each.symbol or each.name in reported]
        self._watched = _watched(self._bench, self._asked)
        self._gradients = Gradients(self._bench, self._knobs)
        self._scales: dict[Input, Scale] = {}
        self._described: dict[Record, Step] = {}

    @cached_property
    def first_page(self) -> Audit:
        states = [state for state, _ in self._watched]
        checks = [state for state in states if state.subject.checks]
        results = [state for state in states if state.subject.symbol and state.subject in self._asked]
        first = [qualified(check.part, check.name) for check in sorted(self.trace.checks, key=severity)[-1:]]
        governing = [state for state in checks if state.subject.name in first]
        checked = any(isinstance(task.what, Checklist) for task in self._job.tasks)
        ranked = (*governing, *results) if checked else (*results, *governing)
        focus = next((state for state in ranked if isinstance(state.reading.value, float | tuple)), None)
        slopes = {state: own.slope if (own := self._gradients.of(state.subject)) else {} for state in checks}
        found = turnings(self._bench, slopes, self._knobs)
        return Audit(self.trace, self._job.rulebook, self._finding(focus) if focus else None, tuple(found))

    @cached_property
    def whole(self) -> Audit:
        watched, knobs = self._watched, self._knobs
        near_only = self._operations * len(knobs) * 2 * len(FULL_SCAN) > OPERATIONS
        findings, switches = [self._finding(state) for state, _ in watched], list[Switch]()
        for state, inner in watched:
            switches += (s for scale in self._scales_of(state) for s in scale.switches(state, inner, near_only))
        spent, unsearched, searcher = 0, [], Searcher(self._bench, self._gradients.tape)
        for knob in _by_influence(knobs, findings):
            own = [entry for entry in watched if _may_depend(entry[0], knob)]
            if spent > OPERATIONS:
                unsearched += [knob] if own else []
                continue
            search = searcher.search(knob, own, NEAR_SCAN if near_only else FULL_SCAN)
            switches, spent = switches + search.switches, spent + search.operations
        order = {state.subject: place for place, (state, _) in enumerate(watched)}
        return self.first_page._replace(
            searched=True,
            findings=tuple(findings),
            switches=tuple(sorted(switches, key=lambda switch: order[switch.subject])),
            annex_values=tuple(annex_values(self.trace, self._bench.evaluator)),
            near_only=near_only,
            unsearched=tuple(unsearched),
        )

    def _scales_of(self, state: State) -> Iterator[Scale]:
        for given, word in scales_of(self._job, state):
            yield self._scales.get(given) or self._scales.setdefault(given, Scale(self._bench, given, word))

    def _finding(self, state: State) -> Finding:
        assert state.path is not None
        subject, asked = state.subject, state.subject in self._asked
        chain = chain_of(state.path, Derivation(self._bench.evaluator_of(subject), self._job), self._described, asked)
        slopes = self._gradients.sensitivities(subject)
        neighbours = (each for scale in self._scales_of(state) for each in scale.neighbours(state))
        return Finding(subject, state.reading, asked, chain, tuple(slopes), tuple(neighbours))


def _by_influence(knobs: list[Knob], findings: list[Finding]) -> list[Knob]:
    influence = dict.fromkeys(knobs, 0.0)
    for entry in (entry for finding in findings for entry in finding.sensitivities):
        influence[entry.knob] = max(influence[entry.knob], round(abs(entry.elasticity or 0), 6))
    return sorted(knobs, key=lambda knob: -influence[knob])


def _watched(standing: Probe, asked: list[Subject]) -> list[tuple[State, bool]]:
    """The results, those that are sides of checks, and the checks; each with whether to look inside it."""
    results = {subject: standing.state(subject) for subject in asked if subject.symbol}
    checks = []
    for state in (standing.state(subject) for subject in asked if not subject.symbol):
        if not state.record or not state.record.rule or state.reading.status in _NOT_MADE:
            continue
        part, sides = place_of(state.subject, state.record), list(_sides(state.record.rule.value))
        lent = state.subject.lender
        for side in sides:
            if isinstance(side, Ref) and (read := state.record.reads.get(side)) and _is_derived(read) and not lent:
                subject = Subject(qualified(part, side.symbol.name), part, side.symbol)
                results.setdefault(subject, standing.state(subject))
        checks.append((state, not all(isinstance(side, Ref | n.Literal) for side in sides)))
    return [*((state, True) for state in results.values()), *checks]


def _is_derived(record: Record) -> bool:
    rule = record.rule
    return not is_missing(record.value) and not (rule and (rule.typed is not None or isinstance(rule.value, n.Literal)))


def _sides(condition: n.Expr) -> Iterator[n.Expr]:
    if isinstance(condition, n.Logic):
        for operand in condition.operands:
            yield from _sides(operand)
    else:
        yield from (condition.left, condition.right) if isinstance(condition, n.Compare) else (condition,)


def _may_depend(state: State, knob: Knob) -> bool:
    """A mask does not tell which names were read in another part, nor in which part or row a name was read."""
    if state.record is None:
        return False
    mask, place = state.record.mask, place_of(state.subject, state.record)
    for key, symbol in (knob.given, *knob.twins):
        near = key is None or f"{place}.".startswith(f"{key}.") or key in state.subject.rows
        if (near and mask & state.trial.evaluator.bit(symbol)) or (key and mask & OTHER_PART):
            return True
    return False
