"""The verdict alone, quickly enough to follow each keystroke. The report is worked afresh when the typing pauses."""

from dataclasses import replace

from ..base.errors import RhetraError
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Record
from ..library.model import Rule
from ..problem.job import Job
from ..trace.calculate import calculate
from ..trace.steps import Derivation
from .draft import Draft
from .messages import Data
from .overview import Overview

_last: list[tuple[Job, Evaluator]] = []  # the job that was last worked in full, if any was


class _Unexplained(Derivation):
    """Writes down the checks and results, and none of the steps that lead to them."""

    def derive_reads(self, record: Record) -> None:
        pass


def remember(job: Job, evaluator: Evaluator) -> None:
    _last[:] = [(job, evaluator)]


def glance(draft: Draft, lang: str) -> Data | None:
    """None where there is no verdict, or something is wrong: the full answer tells what."""
    if draft.faults:
        return None
    try:
        job, evaluator = _reworked(draft.sheet().job)
        return Overview(job, calculate(job, evaluator, _Unexplained(evaluator, job)), lang).data()
    except RhetraError:
        return None


def _reworked(job: Job) -> tuple[Job, Evaluator]:
    """The evaluator tells a changed given by its rule, so a value that is typed as before takes the rule it had."""
    if not _last or _last[0][0].rulebook is not job.rulebook:
        return job, job.evaluator()
    earlier, evaluator = _last[0]

    def same(rule: Rule, old: Rule | None) -> Rule:
        return old if old and rule.typed is not None and rule.typed == old.typed else rule

    givens = {
        key: {symbol: same(rule, earlier.givens.get(key, {}).get(symbol)) for symbol, rule in own.items()}
        for key, own in job.givens.items()
    }
    job = replace(job, givens=givens)
    return job, job.evaluator(after=evaluator, once=True)
