"""The givens for which the code, or the library, has no rule. Each is marked at its own field."""

from collections.abc import Iterable

from ..base.text import Text, joined
from ..base.values import NO_PROVISION, OUT_OF_RANGE, NoValue
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Record
from ..graph.network import grown
from ..problem.job import Job, qualified
from ..rendering.wording import reference, term
from ..syntax import nodes as n
from ..verdict.model import OPEN, Judgement
from .reach import asked_records

_MOST_BLAMED = 3  # Where more givens share the blame, marking them would point to none.
_BECAUSE = Text("{subject}: {reason}")


def unsupported(job: Job, evaluator: Evaluator, judgement: Judgement) -> dict[str, Text]:
    """The reason, by the key of the field."""
    keys = {rule: qualified(job.place_of(at)[0], x.name) for at, own in job.givens.items() for x, rule in own.items()}
    causes: list[tuple[Iterable[Record], Text]] = []
    asked = (record for part in (None, *job.scope.parts) for record in asked_records(job, evaluator, part))
    for record in _origins([*asked, *(finding.record for finding in judgement.findings)]):
        assert isinstance(record.value, NoValue)
        guard = record.guards[-1] if record.guards and record.values.get(record.guards[-1].condition) is False else None
        reads = _read_by(guard.condition, record) if guard else list(record.reads.values())
        source = guard.clause if guard else record.rule and record.rule.clause
        subject = joined(
            ", ", (term("statuses", record.value.status), *([reference(source.reference)] if source else []))
        )
        causes.append((reads, _BECAUSE.fill(subject=subject, reason=record.value.reason)))
    for each in judgement.standings:
        if each.status == OPEN and each.ground and each.reason:  # a rule that is not encoded
            causes.append((each.ground.record.reads.values(), _BECAUSE.fill(subject=each.title, reason=each.reason)))
    found: dict[str, Text] = {}
    for reads_of_it, reason in causes:
        givens = {x for x in grown(reads_of_it, Record.all_read) if x.rule and x.rule.typed is not None}
        # Beside a quantity, a choice only says where the rule applies.
        givens = {record for record in givens if not isinstance(record.value, str | bool)} or givens
        blamed = {keys[record.rule] for record in givens if record.rule in keys}
        found = dict.fromkeys(blamed if len(blamed) <= _MOST_BLAMED else (), reason) | found
    return found


def _origins(records: list[Record]) -> list[Record]:
    """Those among all that they read in which a refusal arises, and is not merely handed on."""
    refused = [x for x in records if isinstance(x.value, NoValue) and x.value.status in (OUT_OF_RANGE, NO_PROVISION)]
    handed_on = grown(refused[::-1], lambda record: [x for x in record.all_read() if x.value == record.value])
    return [record for record, causes in handed_on.out_degree if not causes]


def _read_by(condition: n.Expr, record: Record) -> list[Record]:
    """A `require` that tests a name's own value reads that name, and so whatever it is made of."""
    inner = list(n.walk(condition))
    own = [record] if any(isinstance(each, n.Var) for each in inner) else []
    return [*own, *(record.reads[each] for each in inner if each in record.reads)]
