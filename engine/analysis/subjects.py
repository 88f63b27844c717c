"""The results and checks of a job, and what they come to."""

from collections.abc import Iterator
from typing import NamedTuple

from ..base.errors import InputError
from ..base.text import Text
from ..base.units import ONE, Unit
from ..base.values import MISSING, NOT_APPLICABLE, OK, NoValue, Value
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Record
from ..library.model import Check, Ref, Symbol
from ..library.obligations import obligation, owed
from ..library.rulebook import Rulebook
from ..problem.job import Checklist, Expected, Job, Wanted, qualified
from ..problem.rows import rows_stating
from ..trace.model import Trace
from ..trace.reasons import governed_by
from ..verdict.checks import status_of, utilisation
from ..verdict.ranking import badness

Input = tuple[str | None, Symbol]  # with the part that has it
Key = tuple[str, bool]  # a name, and whether it is a check's
FEW_CHECKS, _FEW_STEPS = 8, 100  # A job with more checks is a whole member.
IMPOSSIBLE = "impossible"  # the status at a combination of inputs that `rhetra run` would refuse

_NEEDS = Text("needs {names}", "χρειάζεται: {names}")
_NO_CHECK = Text("The check does not apply", "Ο έλεγχος δεν εφαρμόζεται")


class Subject(NamedTuple):
    """A result, or the checks of one name."""

    name: str  # with its part
    part: str | None  # of a result that differs between combinations, the key of its row
    symbol: Symbol | None = None
    checks: tuple[Check, ...] = ()
    rows: tuple[str | None, ...] = ()  # the keys of the combinations that its checks are worked in, if there is a table
    lender: Rulebook | None = None  # the code that its checks are borrowed from

    @property
    def key(self) -> Key:
        return self.name, self.symbol is None

    @property
    def unit(self) -> Unit:
        return self.symbol.unit if self.symbol else ONE


class Reading(NamedTuple):
    """What a subject comes to. The value of a check is its utilisation."""

    status: str
    value: Value | None = None  # in the engine's units
    clause: str | None = None
    governed_by: str | None = None
    reason: Text | None = None


def subjects_of(job: Job, tied_checks: bool = True) -> list[Subject]:
    """The results asked for, then the checks: those asked for or owed, and those that have a result as a side."""
    wanted = [(task.part, task.what.symbol) for task in job.tasks if isinstance(task.what, Wanted)]
    lists = [(task.part, task.what) for task in job.tasks if isinstance(task.what, Checklist)]
    checks = [(part, c) for part, asked in lists for c in asked.checks if not (asked.lenient and c.of_givens)]
    lent: dict[tuple[str | None, str], Rulebook] = {}
    for part, each in ((part, each) for part, own in lists if own.lenient for each in owed(job.rulebook, own.name)):
        lender = (job.lenders.get(None, {}) | job.lenders.get(part, {})).get(each.name)
        goals = obligation(lender, each.name).goals(lender) if lender else each.goals(job.rulebook)
        checks += [(part, goal) for goal in goals if isinstance(goal, Check) and not goal.of_givens]
        lent |= {(part, goal.name): lender for goal in goals if lender and isinstance(goal, Check)}
    for part, symbol in wanted if tied_checks else ():
        beside = [other for owner, other in wanted if owner == part]
        checks += [(part, check) for check in job.rulebook.checks_on(symbol, beside)]
    if not wanted:  # A sheet that only holds a hand calculation against the clauses still has results.
        expected = [(task.part, task.what.subject) for task in job.tasks if isinstance(task.what, Expected)]
        wanted = [(part, subject.symbol) for part, subject in expected if isinstance(subject, Ref)]
    if job.combinations:
        evaluator = job.evaluator()
        wanted = [(key, symbol) for part, symbol in wanted for key in rows_stating(job, evaluator, part, symbol)]
    found = [Subject(qualified(part, symbol.name), part, symbol) for part, symbol in dict.fromkeys(wanted)]
    groups: dict[tuple[str | None, str], tuple[Check, ...]] = {}
    for part, check in dict.fromkeys(checks):
        groups[part, check.name] = (*groups.get((part, check.name), ()), check)
    for (part, name), group in groups.items():
        rows, lender = tuple(job.keys_of(part)), lent.get((part, name))
        own = tuple(check for check in group if check in lender.checks(name).rules) if lender else group
        found.append(Subject(qualified(part, name), part, None, own, rows if rows != (part,) else (), lender))
    return found


def is_long(trace: Trace) -> bool:
    """Whether its reports end with the answer, and keep the rest for request."""
    return len(trace.checks) > FEW_CHECKS or len(trace.steps) > _FEW_STEPS


def share(record: Record) -> float | None:
    """The utilisation of an evaluated check."""
    return utilisation(record.rule.value, record) if record.rule else None


def evaluate(subject: Subject, evaluator: Evaluator) -> Record | None:
    """The record of a result, or of the worst of the checks in any combination; None if no check applies."""
    if subject.symbol:
        return evaluator.record(subject.symbol, evaluator.part_frame(subject.part))
    records = [record for record in tried(subject, evaluator) if record.rule]
    return max(records, key=lambda record: badness(status_of(record), share(record)), default=None)


def tried(subject: Subject, evaluator: Evaluator) -> Iterator[Record]:
    """Each of its checks in each combination. The record of one that does not apply has no rule."""
    for frame in map(evaluator.part_frame, subject.rows or (subject.part,)):
        yield from (evaluator.check(check, frame) or frame.checks[check] for check in subject.checks)


def place_of(subject: Subject, record: Record) -> str | None:
    """The part, or the row of a table, in which this record of a subject was worked."""
    return record.frame.part if subject.rows else subject.part


def reading_of(record: Record | None) -> Reading:
    if record is None:
        return Reading(NOT_APPLICABLE, reason=_NO_CHECK)
    value, is_check = record.value, isinstance(record.rule, Check)
    clause = record.rule.clause.reference if record.rule and record.rule.clause else None
    if isinstance(value, NoValue):
        return Reading(status_of(record) if is_check else value.status, None, value.clause or clause, None, why(value))
    if is_check:
        return Reading(status_of(record), share(record), clause)
    return Reading(OK, value, clause, governed_by(record))


def greatest_item(value: Value | None) -> int | None:
    """The place of the number that speaks for a list; None for anything else."""
    sizes = [abs(item) if isinstance(item, float) else 0 for item in value] if type(value) is tuple else []
    return sizes.index(max(sizes)) if sizes else None


def why(absent: NoValue) -> Text:
    if absent.status != MISSING:
        return absent.reason
    return _NEEDS.fill(names=", ".join(sorted({name for name, _ in absent.wanted})))


def require_subjects(subjects: list[Subject]) -> list[Subject]:
    if not subjects:
        raise InputError(
            Text("No result or check is asked for.", "Δεν ζητείται κανένα αποτέλεσμα ή έλεγχος."),
            mend=Text(
                "Name a result, or add `find` or `check` to the sheet.",
                "Δώστε το όνομα ενός αποτελέσματος, ή προσθέστε `find` ή `check` στο φύλλο.",
            ),
        )
    return subjects
