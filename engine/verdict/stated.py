"""The values that a sheet states although its other givens suffice to work them. No member holds on those alone."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..base.errors import CycleError, RhetraError
from ..base.text import Text
from ..base.values import NO_SOLUTION, NoValue, Outcome
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Frame
from ..library.model import Rule, Symbol, symbols_of
from ..library.rulebook import Rulebook
from ..problem.consistency import as_written
from ..problem.job import Job
from ..syntax import nodes as n
from .forces import meaning_of
from .model import OPEN, WAIVED, Standing

Worked = dict[tuple[str | None, Symbol], Outcome]  # by the key of a set of actions

_CONTRADICTED = Text(
    "It is given as {stated}, but the code and the other givens make it {worked}, and the member then {outcome}",
    "Δίνεται {stated}, αλλά από τον κανονισμό και τα άλλα δεδομένα προκύπτει {worked}, και τότε το μέλος {outcome}",
)
_NO_VALUE = Text("unattainable", "ανέφικτο")
_INSIST = Text(
    'Remove it, or correct the other givens. If your value is the better one, add `waive {name} "your reason"`.',
    'Αφαιρέστε το, ή διορθώστε τα άλλα δεδομένα. Αν η τιμή σας ισχύει, προσθέστε `waive {name} "αιτιολογία"`.',
)


class Unstated(NamedTuple):
    """A job without the values that it can work for itself."""

    job: Job
    evaluator: Evaluator
    worked: Worked
    judged: Evaluator  # of the job as it was stated


def unstated(job: Job, evaluator: Evaluator, kept: Symbol | None = None) -> Unstated | None:
    """None if it states no such value. All go together, since one may hide another, as f_cd hides f_ck."""
    found = Unstated(job, evaluator, {}, evaluator)
    for symbol, keys in claims_in(job).items():
        if symbol is not kept and not (trial := _without(found, symbol, keys)).worked.keys() <= found.worked.keys():
            able = [key for key in keys if (key, symbol) in trial.worked]
            trial = trial if able == keys else _without(found, symbol, able)
            found = trial if trial.worked.keys() > found.worked.keys() else found
    return found if found.worked else None


def claims_in(job: Job) -> dict[Symbol, list[str | None]]:
    """The stated names that are open to doubt, each with the sets of actions in which it is."""
    claims = {
        symbol: [key for key in _keys(job) if (rule := _given(job, key, symbol)) and _is_claim(job, key, symbol, rule)]
        for symbol in stated_in(job)
    }
    return {symbol: keys for symbol, keys in claims.items() if keys}


def stated_in(job: Job) -> list[Symbol]:
    """The names given for which some clause has a rule."""
    symbols = dict.fromkeys(symbol for own in job.givens.values() for symbol in own)
    return [each for each in symbols if has_rule(job, each)]


def has_rule(job: Job, symbol: Symbol) -> bool:
    plain = symbol.local or (symbol.action and symbol.asked) or symbol.trusted
    return bool(not plain and job.rulebook.library.files("rule", symbol.name) and _rulebook_for(job, symbol))


def _keys(job: Job) -> list[str | None]:
    """Of each set of actions. A sheet whose parts do all its checking is not one itself."""
    parts = [part for part in job.givens if part and job.place_of(part)[1] is None]
    return [
        key for part in (*([None] if not parts or job.checks_in(None) else []), *parts) for key in job.keys_of(part)
    ]


def _given(job: Job, key: str | None, symbol: Symbol) -> Rule | None:
    places = (key, job.place_of(key)[0], None)
    return next((job.givens[at][symbol] for at in places if symbol in job.givens[at]), None)


def _is_claim(job: Job, key: str | None, symbol: Symbol, rule: Rule) -> bool:
    """It is not if the sheet insists on it, if a layout works it, or if it is handed on from another part."""
    if symbol.name in job.waivers_in(job.place_of(key)[0]) or rule in job.laid_givens:
        return False
    return not any(isinstance(each, n.InPart) and symbol in symbols_of(each.body) for each in n.walk(rule.value))


def _rulebook_for(job: Job, symbol: Symbol) -> Rulebook | None:
    """The job's own code if that can work the name, or else one from which it borrows."""
    definitions = ((each, each.definition(symbol)) for each in job.rulebooks())
    return next((each for each, said in definitions if any(map(_works, (*said.rules, *said.limits)))), None)


def _works(rule: Rule | None) -> bool:
    """A default is the user's to replace. A parameter is the code's, or its annex's."""
    return rule is not None and rule.kind in ("rule", "limit", "parameter", "set")


def _without(before: Unstated, symbol: Symbol, keys: list[str | None]) -> Unstated:
    """Its `worked` lacks whatever can then not be worked."""
    job = before.job.with_values({})
    kept = {key: rule for key in _keys(job) if key not in keys and (rule := _given(job, key, symbol))}
    for own in job.givens.values():
        own.pop(symbol, None)
    for key, rule in kept.items():
        job.givens[key][symbol] = rule
    trial = Unstated(job, job.evaluator(after=before.evaluator, once=True), {}, before.judged)
    for key, each in (*before.worked, *((key, symbol) for key in keys)):
        rulebook = _rulebook_for(job, each) or job.rulebook
        evaluator = trial.evaluator if rulebook is job.rulebook else job.under(rulebook).evaluator()
        cases = None if each.asked else before.judged.part_frame(key)
        frames = _with_cases(evaluator, evaluator.part_frame(key), cases)
        values = (_worked(evaluator, each, frame) for frame in frames)
        if (value := next((x for x in values if x is not None), None)) is not None:
            trial.worked[key, each] = value
    return trial


def _with_cases(evaluator: Evaluator, frame: Frame, judged: Frame | None) -> Iterator[Frame]:
    """Then the cases that the checks have entered, since a mesh has a resistance only along each of its bars."""
    yield frame
    for case in list(judged.children.values()) if judged else ():
        if case.bound:
            yield from _with_cases(evaluator, evaluator.case_frame(frame, list(case.bound.values()), case.title), case)


def _worked(evaluator: Evaluator, symbol: Symbol, frame: Frame) -> Outcome | None:
    try:
        record = evaluator.record(symbol, frame)
    except CycleError:  # Two names that each follow from the other cannot both go.
        return None
    except RhetraError as error:
        return NoValue(NO_SOLUTION, error.message)
    able = record.value.status == NO_SOLUTION if isinstance(record.value, NoValue) else _works(record.rule)
    return record.value if able else None


def contradicted(
    job: Job, evaluator: Evaluator, worked: Worked, outcome: Text, passes: Callable[[Symbol], bool]
) -> Iterator[Standing]:
    """One for each name that is to blame. `passes` tells whether its stated value alone lets the member hold."""
    stated = {(key, symbol): evaluator.record(symbol, evaluator.part_frame(key)).value for key, symbol in worked}
    differing = [place for place in worked if stated[place] != worked[place]] or list(worked)
    enough = set(filter(passes, {symbol for _, symbol in differing}))
    blamed = [(key, symbol) for key, symbol in differing if symbol in enough or not enough]
    for symbol, key in {symbol: key for key, symbol in reversed(blamed)}.items():
        ours, (part, row) = worked[key, symbol], job.place_of(key)
        reason = _CONTRADICTED.fill(
            stated=as_written(symbol, stated[key, symbol]),
            worked=_NO_VALUE if isinstance(ours, NoValue) else as_written(symbol, ours),
            outcome=outcome,
        )
        mend = _INSIST.fill(name=symbol.name)
        yield Standing(symbol.name, meaning_of(symbol), OPEN, part, "guess", reason, mend, combination=row)


def insisted_on(job: Job) -> Iterator[Standing]:
    for part, waivers in job.waivers.items():
        for symbol in (each for each in stated_in(job) if each.name in waivers):
            yield Standing(symbol.name, meaning_of(symbol), WAIVED, part, "givens", waivers[symbol.name])
