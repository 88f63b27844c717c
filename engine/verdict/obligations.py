"""Settles one obligation in one set of actions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..base.text import Text, joined
from ..base.values import NoValue, Outcome
from ..evaluation.records import is_missing
from ..library.model import Check, Symbol
from ..library.obligations import ELSEWHERE, GAP, Excuse, Obligation
from ..problem.job import Job
from .bench import Bench
from .model import FAILS, HOLDS, OPEN, OUTSIDE, RULED_OUT, WAIVED, Finding, Ground, Standing

_NO_CHECK = Text(
    "No check of {code} that is encoded covers this", "Κανένας κωδικοποιημένος έλεγχος του {code} δεν το καλύπτει"
)
_NOT_MADE = Text(
    "{check}: not made, since no rule for it applies here", "{check}: δεν έγινε, αφού δεν ισχύει εδώ διάταξη"
)
_BY_HAND = Text(
    'Check it by hand and add `waive {name} "your reason"`, or take another code\'s rule with `borrow {name} from …`.',
    'Ελέγξτε το με το χέρι και προσθέστε `waive {name} "αιτιολογία"`, '
    "ή πάρτε τον κανόνα άλλου κανονισμού με `borrow {name} from …`.",
)
_ADD_A_ROW = Text(
    'Add such a row to a table of `combinations`, or `waive {name} "your reason"`.',
    'Προσθέστε τέτοια γραμμή σε πίνακα `combinations`, ή `waive {name} "αιτιολογία"`.',
)
_OR_GIVE = Text("Or give `{name}` in place of {names}.", "Ή δώστε το `{name}` στη θέση των {names}.")


class Settled(NamedTuple):
    standing: Standing
    findings: list[Finding]
    excused: bool  # it needs none of its checks, and answers for the forces that it takes
    idle: bool = False  # it belongs to other combinations than this one
    contradictions: Sequence[Finding] = ()  # of the givens, by the tests of the code that it is borrowed from


@dataclass(eq=False, repr=False)
class Row:
    """What one set of actions came to."""

    bench: Bench
    findings: list[Finding] = field(default_factory=list)
    settled: dict[Obligation, Settled] = field(default_factory=dict)
    waived: list[Finding] = field(default_factory=list)  # not made, and waived by name

    @property
    def made(self) -> list[Finding]:
        return [each for each in self.findings if each.status in (HOLDS, FAILS) and not each.check.of_givens]


def settle(
    obligation: Obligation, bench: Bench, listed: Mapping[Check, Finding], waivers: Mapping[str, Text]
) -> Settled | None:
    """None if it is not owed here. `listed` holds the checks that were asked for: they count even if it is excused."""
    unknown: list[Outcome] = []
    if not _is_true(bench.truth(obligation.applies), unknown) and not unknown:
        return None
    standing = Standing(obligation.name, obligation.title, HOLDS, bench.part)
    excuse, idle = _excused(standing, obligation, bench, waivers, unknown)
    required = [
        name for line in obligation.required if _is_true(bench.truth(line.when), unknown) for name in line.names
    ]
    # A check that it does not require here still belongs to it.
    named = [name for line in obligation.required for name in line.names]
    checks = dict.fromkeys((*obligation.checks, *_checks_called(bench, named)))
    run = () if excuse else {*obligation.checks, *_checks_called(bench, required)}
    findings = list(filter(None, (bench.finding(check) if check in run else listed.get(check) for check in checks)))
    standing = standing._replace(checks=tuple(dict.fromkeys(finding.check.name for finding in findings)))
    if any(finding.status == FAILS for finding in findings):
        return Settled(standing._replace(status=FAILS), findings, bool(excuse))
    if excuse:
        made = tuple(dict.fromkeys(finding.check.name for finding in findings if finding.status == HOLDS))
        return Settled(excuse._replace(checks=made), findings, True, idle)
    return Settled(_by_its_checks(standing, obligation, bench, findings, required, waivers, unknown), findings, False)


def _is_true(outcome: Outcome, unknown: list[Outcome]) -> bool:
    unknown += [outcome] if isinstance(outcome, NoValue) else []
    return outcome is True


def _checks_called(bench: Bench, names: Iterable[str]) -> Iterator[Check]:
    return (check for name in names for check in bench.rulebook.checks(name).rules if isinstance(check, Check))


def _excused(
    standing: Standing, obligation: Obligation, bench: Bench, waivers: Mapping[str, Text], unknown: list[Outcome]
) -> tuple[Standing | None, bool]:
    """How it stands without its checks, if it can; and whether that is only for want of the right combination."""
    if obligation.name in waivers:
        return standing._replace(status=WAIVED, reason=waivers[obligation.name]), False
    elsewhere = None
    for excuse in _of_kind(obligation, ELSEWHERE):
        elsewhere = excuse if (owed := bench.truth(excuse.when)) is False else elsewhere
        _is_true(owed, unknown)
    mend = _ADD_A_ROW.fill(name=obligation.name) if elsewhere else None
    for kind in (RULED_OUT,) if elsewhere and bench.row else (OUTSIDE, RULED_OUT):
        for excuse in _of_kind(obligation, kind):
            found = _stated(standing._replace(status=kind), excuse, bench)
            record = found.ground and found.ground.record
            # The forces of a combination in which it is not owed cannot excuse it in the others.
            if not record or (_is_true(record.value, unknown) and not (elsewhere and bench.varies(record))):
                return found._replace(mend=mend if kind == OUTSIDE else None), False
    if not elsewhere:
        return None, False
    # Without a table, another part or another row of a batch may yet be that combination.
    return standing._replace(status=OPEN if bench.row else OUTSIDE, reason=elsewhere.text, mend=mend), True


def for_want_of_combinations(job: Job, standings: list[Standing]) -> Iterator[Standing]:
    """What needs another combination is open, unless a part with the same bars is checked in it."""

    def bars_of(part: str | None) -> dict[Symbol, str]:
        givens = job.givens[None] | job.givens[part]
        return {symbol: rule.value.span.text for symbol, rule in givens.items() if symbol.kind == "bars"}

    for each in standings:
        others = (x for x in standings if x.name == each.name and x.status != OUTSIDE)
        waits = each.status == OUTSIDE and each.mend and not (each.ground or job.one_of_many)
        lacks = waits and all(bars_of(other.part) != bars_of(each.part) for other in others)
        yield each._replace(status=OPEN) if lacks else each


def _of_kind(obligation: Obligation, kind: str) -> Iterator[Excuse]:
    return (excuse for excuse in obligation.excuses if excuse.kind == kind)


def _stated(standing: Standing, excuse: Excuse, bench: Bench) -> Standing:
    standing = standing._replace(reason=excuse.text, clause=excuse.clause)
    if not excuse.when:
        return standing
    record = bench.condition(excuse.when)
    return standing._replace(ground=Ground(excuse.when, record, bench.evaluator), combination=bench.row_of(record))


def _by_its_checks(
    standing: Standing,
    obligation: Obligation,
    bench: Bench,
    findings: list[Finding],
    required: list[str],
    waivers: Mapping[str, Text],
    unknown: list[Outcome],
) -> Standing:
    by_hand = _BY_HAND.fill(name=obligation.name)
    for gap in _of_kind(obligation, GAP):
        found = _stated(standing._replace(status=OPEN, mend=by_hand), gap, bench)
        if not found.ground or _is_true(found.ground.record.value, unknown):
            return found
    unmade = [each for each in findings if each.status != HOLDS and each.check.name not in waivers]
    absent = [name for name in required if name not in standing.checks and name not in waivers]
    lacks = [*(each.record.value for each in unmade), *unknown]
    reasons = [why_not_made(each) for each in unmade if not is_missing(each.record.value)]
    reasons += [each.reason for each in unknown if isinstance(each, NoValue) and not is_missing(each)]
    if not lacks:
        if waived := [waivers[name] for name in (*required, *standing.checks) if name in waivers]:
            made = any(each.status == HOLDS for each in findings)
            standing = standing if made else standing._replace(status=WAIVED, reason=waived[0])
        reasons = [_absence(bench, name) for name in absent]
        if not (reasons or findings or waived):
            reasons = [_NO_CHECK.fill(code=bench.rulebook.name)]
    if not (lacks or reasons):
        return standing
    return standing._replace(
        status=OPEN,
        reason=joined("; ", dict.fromkeys(reasons)) if reasons else None,
        mend=in_their_place(lacks) if lacks else by_hand,
        missing=names_missing(lacks),
        combination=next((each.combination for each in unmade), None),
    )


def _absence(bench: Bench, name: str) -> Text:
    if titles := [check.text for check in _checks_called(bench, [name]) if check.text]:
        return _NOT_MADE.fill(check=titles[0])
    return _NO_CHECK.fill(code=bench.rulebook.name)


def why_not_made(finding: Finding) -> Text:
    value = finding.record.value
    return value.reason if isinstance(value, NoValue) else finding.check.remedy or Text(finding.check.name)


def names_missing(outcomes: Iterable[Outcome]) -> tuple[str, ...]:
    return tuple(sorted({name for each in outcomes if isinstance(each, NoValue) for name, _ in each.wanted}))


def in_their_place(outcomes: Iterable[Outcome]) -> Text | None:
    """The values that would do instead of some that are missing."""
    wanted = sorted({pair for each in outcomes if isinstance(each, NoValue) for pair in each.wanted})
    spared: dict[str, list[str]] = {}
    for name, instead in wanted:
        if instead and [each for each, _ in wanted].count(name) == 1:
            spared.setdefault(instead, []).append(f"`{name}`")
    said = [_OR_GIVE.fill(name=name, names=", ".join(names)) for name, names in spared.items()]
    return joined(" ", said) if said else None
