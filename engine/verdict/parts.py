"""Judges one part of a sheet, or the sheet itself, over all its combinations."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from operator import or_

from ..base.text import Text, joined
from ..base.values import NO_PROVISION, NO_SOLUTION, NOT_APPLICABLE, OUT_OF_RANGE, NoValue
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Record, is_missing
from ..library.model import Check
from ..library.obligations import Obligation, is_whole, obligation, owed, tests_of_givens
from ..library.rulebook import Rulebook
from ..problem.job import Checklist, Combination, Job, Wanted
from ..syntax import statements as s
from .actions import Demanded
from .bench import Bench
from .checks import NO_CHECK
from .forces import forces_unanswered, meaning_of
from .model import FAILS, HOLDS, NOT_CHECKED, OPEN, OUTSIDE, WAIVED, Finding, InVain, Judgement, Standing
from .obligations import Row, Settled, in_their_place, names_missing, settle, why_not_made
from .ranking import gravity, worst

_NOT_ENCODED = Text("Not encoded: {gaps}", "Δεν έχει κωδικοποιηθεί: {gaps}")


class PartJudge:
    def __init__(
        self, job: Job, part: str | None, evaluator_of: Callable[[Rulebook], Evaluator], demanded: Demanded
    ) -> None:
        self.job, self.part, self._evaluator_of, self._demanded = job, part, evaluator_of, demanded
        self.waivers = job.waivers_in(part)
        self.lenders = job.lenders.get(None, {}) | job.lenders.get(part, {})
        tasks = {place: task.what for place, task in enumerate(job.tasks) if task.part == part}
        self.asked = {place: what for place, what in tasks.items() if isinstance(what, Checklist)}
        self.wanted = {place: what.symbol for place, what in tasks.items() if isinstance(what, Wanted)}
        self.topics = {place: what.name for place, what in self.asked.items() if what.lenient}
        duties = [(each, place) for place, topic in self.topics.items() for each in owed(job.rulebook, topic)]
        outright = {each.name for each, _ in duties if not each.partly}
        self.owed: dict[Obligation, int] = {}
        for each, place in (duty for duty in duties if not (duty[0].partly and duty[0].name in outright)):
            self.owed.setdefault(each, place)
        self._benches: dict[tuple[Rulebook, str | None], Bench] = {}

    def judge(self, into: Judgement) -> None:
        rows = [self._row(self._bench(self.job.rulebook, row)) for row in self.job.rows(self.part)]
        findings = self._governing(rows)
        standings = [*self._obligations(rows), *self._loose_ends(rows, findings)]
        for place, asked in self.asked.items():
            into.lacking += [(self.part, lack) for lack in self._lacks(asked, rows)]
            if vain := self._in_vain(asked, rows):
                into.in_vain[place] = vain
                if not any(each.status == OPEN for each in self._obligations(rows, asked)):
                    standings.append(Standing(vain.name, vain.title, OPEN, self.part, "topic", vain.reason))
        if findings or self.asked:
            standings += [*self._valueless(rows), *self._forces(rows, into)]
        into.findings += findings
        into.standings += standings
        into.topics += [self._title(name) for name in self.topics.values() if not self._is_whole()]
        read = (each for bench in self._benches.values() for each in bench.evaluator.symbols_in(bench.mask))
        taken = (x for row in rows for each, one in row.settled.items() if not one.idle for x in each.takes)
        into.read[self.part] = {*read, *(each for each in taken if not each.action)}

    def _bench(self, rulebook: Rulebook, row: Combination | None) -> Bench:
        if (key := (rulebook, row and row.key)) not in self._benches:
            self._benches[key] = Bench(self.job, self._evaluator_of(rulebook), self.part, row)
        return self._benches[key]

    def _owed_by(self, asked: Checklist) -> tuple[Obligation, ...]:
        return owed(self.job.rulebook, asked.name) if asked.lenient else ()

    def _is_whole(self) -> bool:
        return any(is_whole(self.job.rulebook, topic) for topic in self.topics.values())

    def _title(self, topic: str) -> Text:
        return line.title if (line := self.job.rulebook.library.topic(topic)) else Text(topic)

    # One set of actions

    def _row(self, bench: Bench) -> Row:
        row = Row(bench)
        listed = dict(self._listed(bench))
        found = dict.fromkeys(listed.values())
        needed: set[Finding] = set()
        for each, place in self.owed.items():
            if not (own := settle(each, bench, listed, self.waivers)):
                continue
            row.settled[each] = settled = self._borrowed(each, bench, own)
            needed.update(() if settled.excused else settled.findings)
            untrue = (x for x in settled.contradictions if not any(_says_the_same(x, other) for other in found))
            for finding in (*settled.findings, *untrue):
                finding.task = finding.task if finding in found else place
                found[finding] = None
            for finding in (*own.findings, *settled.findings):
                finding.obligation = finding.obligation or each.name
        for finding in found:
            named = finding.task in self.asked and finding.task not in self.topics
            if finding.status in (HOLDS, FAILS):
                row.findings.append(finding)
            elif finding.check.name in self.waivers:
                row.waived.append(finding)
            elif finding in needed or not finding.obligation or named:
                row.findings.append(finding)
        return row

    def _listed(self, bench: Bench) -> Iterator[tuple[Check, Finding]]:
        """The checks that were asked for, and those that come with the results that were."""
        seen: set[Check] = set()
        for place, asked in self.asked.items():
            for check in asked.checks:
                if check not in seen and (finding := bench.finding(check, named=not asked.lenient)):
                    seen.add(check)
                    finding.task = place
                    yield check, finding
        unasked = {place: asked.unasked for place, asked in self.asked.items()}
        wanted = list(self.wanted.values())
        unasked |= {place: tuple(self.job.rulebook.checks_on(x, wanted)) for place, x in self.wanted.items()}
        for place, checks in unasked.items():
            for check in checks:
                finding = None if check in seen else bench.finding(check)
                if finding and finding.status != NO_PROVISION and not is_missing(finding.record.value):
                    seen.add(check)
                    finding.task = place if place in self.asked else self._end_of_run(place)
                    yield check, finding

    def _end_of_run(self, place: int) -> int:
        """The last task before the sheet turns to another part."""
        tasks = self.job.tasks
        while (
            place + 1 < len(tasks)
            and tasks[place + 1].part == self.part
            and not isinstance(tasks[place + 1].what, s.Part)
        ):
            place += 1
        return place

    def _borrowed(self, each: Obligation, bench: Bench, own: Settled) -> Settled:
        """The lender's checks stand in for the code's own, but no borrowing hides a failure."""
        lender = self.lenders.get(each.name)
        if not lender or own.excused or own.standing.status == FAILS:
            return own
        at = self._bench(lender, bench.row)
        if not (theirs := settle(obligation(lender, each.name), at, {}, self.waivers)):
            return own
        tests = filter(None, map(at.finding, tests_of_givens(lender, each.name, self.topics[self.owed[each]])))
        untrue = [test for test in tests if test.record.value is False]
        return theirs._replace(standing=theirs.standing._replace(lender=lender.name), contradictions=untrue)

    # All of them together

    def _governing(self, rows: list[Row]) -> list[Finding]:
        groups: dict[object, list[tuple[Finding, Bench]]] = {}
        for row in rows:
            counts: Counter[object] = Counter()
            for finding in row.findings:
                key = finding.check.name, finding.check.text, finding.evaluator
                counts[key] += 1
                groups.setdefault((key, counts[key]), []).append((finding, row.bench))
        chosen = (self._of_group(group) for group in groups.values())
        return sorted(filter(None, chosen), key=lambda finding: finding.task)

    def _of_group(self, group: list[tuple[Finding, Bench]]) -> Finding | None:
        first, bench = group[0]
        if not first.check.of_givens or (first.task in self.asked and first.task not in self.topics):
            return worst(finding for finding, _ in group)
        findings = [finding for finding, at in group if not at.row or at.row.checked]
        if findings and bench.feeder_of(first.record):
            # A service force answers to the heaviest combination, not to each.
            findings = [max(findings, key=lambda finding: _forces_in(finding.record))]
        return next((finding for finding in findings if finding.record.value is False), None)

    def _obligations(self, rows: list[Row], of: Checklist | None = None) -> Iterator[Standing]:
        for each in self._owed_by(of) if of else self.owed:
            if found := [row.settled[each] for row in rows if each in row.settled]:
                standings = [one.standing for one in found if not one.idle] or [found[0].standing]
                checks = dict.fromkeys(name for one in found for name in one.standing.checks)
                missing = sorted({name for one in standings for name in one.missing})
                standing = max(standings, key=lambda standing: gravity(standing.status))
                yield standing._replace(checks=tuple(checks), missing=tuple(missing))

    def _loose_ends(self, rows: list[Row], findings: list[Finding]) -> Iterator[Standing]:
        """The checks that were not made, and for which no obligation is left open."""
        covered = {each for row in rows for one in row.settled.values() if not one.excused for each in one.findings}
        for each in findings:
            if each.status not in (HOLDS, FAILS) and each not in covered:
                value, kind = each.record.value, "givens" if each.check.of_givens else "check"
                reason = None if is_missing(value) else why_not_made(each)
                standing = self._standing(each, OPEN)._replace(kind=kind, reason=reason, mend=in_their_place([value]))
                yield standing._replace(missing=names_missing([value]))
        for each in {each.check.name: each for row in rows for each in row.waived}.values():
            if all(each.check.name != other.name for other in self.owed):
                yield self._standing(each, WAIVED)._replace(reason=self.waivers[each.check.name])

    def _standing(self, finding: Finding, status: str) -> Standing:
        name, title = finding.check.name, finding.check.text or Text(finding.check.name)
        return Standing(name, title, status, self.part, "check", checks=(name,), combination=finding.combination)

    def _concerned(self, asked: Checklist, rows: list[Row]) -> list[Finding]:
        checks = [check for check in asked.checks if not (asked.lenient and check.of_givens)]
        return list(filter(None, (row.bench.finding(check, not asked.lenient) for row in rows for check in checks)))

    def _lacks(self, asked: Checklist, rows: list[Row]) -> list[NoValue]:
        """A check asked for by name needs its inputs, and a topic those of one check at least."""
        found = [
            each
            for each in self._concerned(asked, rows)
            if not {each.check.name, each.obligation} & {*self.waivers, *self.lenders}
        ]
        lacks = [each.record.value for each in found if is_missing(each.record.value)]
        refused = not asked.lenient or (len(lacks) == len(found) and not self._pulled_in(asked, rows))
        return [lack for lack in lacks if refused and isinstance(lack, NoValue)]

    def _pulled_in(self, asked: Checklist, rows: list[Row]) -> bool:
        """Whether any check was made for the topic's obligations."""
        settled = (row.settled.get(each) for row in rows for each in self._owed_by(asked))
        return any(finding.status != NOT_CHECKED for one in settled if one for finding in one.findings)

    def _in_vain(self, asked: Checklist, rows: list[Row]) -> InVain | None:
        if self._concerned(asked, rows) or asked.name in self.waivers:
            return None
        statuses = {each.status for each in self._obligations(rows, asked)}
        idle = any(one.idle for row in rows for each, one in row.settled.items() if each in self._owed_by(asked))
        if self._pulled_in(asked, rows) or ((idle or statuses - {OUTSIDE}) and OPEN not in statuses):
            return None
        rulebook, status = self.job.rulebook, NOT_APPLICABLE if asked.checks else NO_PROVISION
        clauses = rulebook.clauses_with_gaps(asked.name) if asked.lenient and not asked.checks else []
        clauses = [each for each in clauses if rows[0].bench.truth(rulebook.scope(each).when(None)) is not False]
        gaps = [note.text for each in clauses for note in each.notes if note.gap]
        gaps += [each.reason for each in self._obligations(rows, asked) if each.clause and each.reason and not gaps]
        reason = _NOT_ENCODED.fill(gaps=joined(" ", gaps)) if gaps else NO_CHECK[status].fill(code=rulebook.name)
        return InVain(
            asked.name, self._title(asked.name) if asked.lenient else Text(asked.name), status, self.part, reason
        )

    def _valueless(self, rows: list[Row]) -> Iterator[Standing]:
        """A result that cannot be worked may be the very sign of failure."""
        for symbol in dict.fromkeys(self.wanted.values()):
            values = (row.bench.evaluator.record(symbol, row.bench.frame).value for row in rows)
            lacks = [
                each for each in values if isinstance(each, NoValue) and each.status in (NO_SOLUTION, OUT_OF_RANGE)
            ]
            if lacks:
                yield Standing(symbol.name, meaning_of(symbol), OPEN, self.part, "result", lacks[0].reason)

    def _forces(self, rows: list[Row], into: Judgement) -> Iterator[Standing]:
        bearing = {symbol for row in rows for each in row.settled for symbol in each.takes}
        results = (row.bench.evaluator.record(x, row.bench.frame) for row in rows for x in self.wanted.values())
        made = (each.record for row in rows for each in row.made if each.evaluator is row.bench.evaluator)
        felt = reduce(or_, (record.mask for record in (*results, *made)), 0)
        for symbol, record, standing in forces_unanswered(rows, self._demanded):
            if symbol.name in self.waivers:
                yield standing._replace(status=WAIVED, reason=self.waivers[symbol.name], mend=None)
            elif self._is_whole() or symbol in bearing:
                yield standing
            elif not felt & rows[0].bench.evaluator.bit(symbol):
                into.left_aside.append(record)


def _says_the_same(one: Finding, other: Finding) -> bool:
    return (one.check.name, one.record.value) == (other.check.name, other.record.value)


def _forces_in(record: Record) -> float:
    forces = (read.value for read in record.reads.values())
    return sum(abs(value) for value in forces if isinstance(value, float))
