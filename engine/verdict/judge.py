"""The verdict on a job: holds, fails or incomplete."""

from collections.abc import Mapping

from ..base.errors import InputError, RhetraError
from ..evaluation.evaluator import Evaluator
from ..library.model import Symbol
from ..library.rulebook import Rulebook
from ..problem.consistency import refuse_impossible
from ..problem.job import Job
from .actions import Demanded, demanded
from .forces import once_for_the_member, parts_unchecked
from .guesses import OUTCOMES, readings
from .model import HOLDS, INCOMPLETE, Judgement
from .obligations import for_want_of_combinations
from .parts import PartJudge
from .stated import Unstated, contradicted, insisted_on, unstated


def judge(
    job: Job,
    evaluator: Evaluator | None = None,
    guesses: bool = True,
    demanded: Demanded = demanded,
    lenders: Mapping[Rulebook, Evaluator] | None = None,
) -> Judgement:
    """`evaluator` is one of this very job. With `guesses`, a member that holds is tried under its other readings.

    The array path passes evaluators that only know outcomes, for `lenders` too, and its own `demanded`.
    """
    evaluator = evaluator or job.evaluator()
    evaluators = {**(lenders or {}), job.rulebook: evaluator}

    def evaluator_of(rulebook: Rulebook) -> Evaluator:
        if rulebook not in evaluators:
            evaluators[rulebook] = job.under(rulebook).evaluator()
        return evaluators[rulebook]

    judgement = Judgement()
    for part in dict.fromkeys(task.part for task in job.tasks):
        PartJudge(job, part, evaluator_of, demanded).judge(judgement)
    judgement.standings = list(for_want_of_combinations(job, once_for_the_member(job, judgement.standings)))
    judgement.standings += (*parts_unchecked(job), *insisted_on(job)) if judgement.findings else ()
    if guesses and judgement.verdict == HOLDS:
        _try_other_readings(job, evaluator, judgement)
        _try_without_stated_values(job, evaluator, judgement)
    return judgement


def _try_other_readings(job: Job, evaluator: Evaluator, judgement: Judgement) -> None:
    doubted: set[object] = set()
    for reading in list(readings(job, evaluator, judgement)):
        if doubted.intersection(reading.changes):
            continue
        other = job.with_values(reading.changes)
        reworked = other.evaluator(after=evaluator, once=True)
        try:
            refuse_impossible(other, reworked)
        except InputError:
            continue  # The other givens rule this reading out.
        if doubt := reading.doubts.get(_verdict_on(other, reworked)):
            doubted.update(reading.changes)
            judgement.standings.append(doubt)


def _try_without_stated_values(job: Job, evaluator: Evaluator, judgement: Judgement) -> None:
    def passes(kept: Symbol) -> bool:
        return _verdict_without(unstated(job, evaluator, kept)) == HOLDS

    other = unstated(job, evaluator)
    if other and (verdict := _verdict_without(other)) != HOLDS:
        judgement.standings += contradicted(job, evaluator, other.worked, OUTCOMES[verdict], passes)


def _verdict_without(other: Unstated | None) -> str:
    if not other:
        return HOLDS
    try:
        refuse_impossible(other.job, other.evaluator)
        return _verdict_on(other.job, other.evaluator)
    except RhetraError:
        return INCOMPLETE


def _verdict_on(job: Job, evaluator: Evaluator) -> str:
    found = judge(job, evaluator, guesses=False)
    return INCOMPLETE if found.lacking else found.verdict or HOLDS
