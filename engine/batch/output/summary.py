"""The summary of a batch, as a document: the verdict, the worst members, what governs, and how the tables were read."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...base.notation import rounded
from ...base.text import Text, joined
from ...base.units import plain
from ...base.values import MISSING, OK
from ...compiled.rows.findings import why_open
from ...library.model import Check, Symbol
from ...problem.job import Checklist, Wanted, qualified
from ...rendering import document as d
from ...rendering.parts import in_part
from ...rendering.wording import code_prefix, reference, say
from ...rendering.working import check_titles, prose, quiet, status_mark, status_words
from ...trace import maths as m
from ...trace.model import FAILS, HOLDS
from ...verdict.model import INCOMPLETE
from ...verdict.ranking import BAD_INPUT
from ..inputs.intake import Intake
from ..results.tally import MOST_LISTED, CodeTally, Record, Tally, label_of
from ..results.verdicts import GOOD
from .basis import basis
from .conventions import conventions
from .notices import notices

_BRIEFLY = 12  # lines of a table, on the terminal
_LEAST_MEMBERS = 20  # in a report, even where all hold
_MOST_RESULTS = 4  # that fit beside the members

TITLE = Text("Members from a table", "Μέλη από πίνακα")
MEMBER, ROW, SHEET = Text("Member", "Μέλος"), Text("Row", "Γραμμή"), Text("Sheet", "Φύλλο")
_ROWS, _REASON = Text("Rows", "Γραμμές"), Text("Reason", "Αιτία")
_OF_MEMBERS = Text("Members: {members}. Rows: {rows}.", "Μέλη: {members}. Γραμμές: {rows}.")
_OF_ROWS = Text("Rows: {rows}.", "Γραμμές: {rows}.")
_NOT_WHOLE = Text("Incomplete: the table leaves something out.", "Ελλιπής έλεγχος: κάτι λείπει από τον πίνακα.")
_COUNTED = {
    FAILS: Text("Failing", "Δεν επαρκούν"),
    HOLDS: Text("Holding", "Επαρκούν"),
    OK: Text("Calculated", "Υπολογίστηκαν"),
    BAD_INPUT: Text("With bad input", "Με εσφαλμένα δεδομένα"),
    "not_checked": Text("Incomplete", "Με ελλιπή έλεγχο"),
}
_BAD_INPUT = Text("bad input", "εσφαλμένα δεδομένα")
_BAD_ROWS = Text("Rows that could not be worked: {count}", "Γραμμές που δεν υπολογίστηκαν: {count}")
_WORST_MEMBERS = Text("Members, worst first", "Μέλη, από το δυσμενέστερο")
_WORST_ROWS = Text("Rows, worst first", "Γραμμές, από τη δυσμενέστερη")
_DIFFERING = Text("Where the codes' verdicts differ: {count}", "Όπου διαφέρει το πόρισμα των κανονισμών: {count}")
_GOVERNS = Text("What governs", "Τι είναι καθοριστικό")
_UNMADE = Text("Not checked, or with no value", "Χωρίς έλεγχο ή χωρίς τιμή")
_UNSETTLED = Text("Open or waived", "Εκκρεμότητες και εξαιρέσεις")
_MORE = Text("… and {count} more.", "… και άλλα {count}.")
_CHECK_COUNTS = (
    Text("Rows checked", "Γραμμές"),
    Text("Failing", "Δεν επαρκούν"),
    Text("Governs", "Καθορίζει"),
    Text("Greatest", "Μέγ. λόγος"),
)
_RANGE = Text("Range, over all rows", "Εύρος, σε όλες τις γραμμές")


def summary_document(intake: Intake, tally: Tally, in_full: bool = False, every_row: bool = False) -> d.Document:
    """In full, its tables run to all that the tally has kept. `every_row` is as for `basis`."""
    most, job = MOST_LISTED if in_full else _BRIEFLY, next(iter(tally.codes.values())).job
    blocks: list[d.Block] = [_banner(intake, tally, name) for name in tally.codes]
    if cautions := tuple(notices(intake, tally)):
        blocks.append(d.Bullets(cautions))
    blocks += _bad_rows(intake, tally, most)
    for name, code in tally.codes.items():
        blocks += _unsettled(code, code_prefix(name, tally.codes), most)
    if len(tally.codes) > 1:
        blocks.append(d.Heading(_DIFFERING.fill(count=str(tally.differing))))
        blocks += _members(intake, tally, tally.differing_members[:most], tally.differing)
    wanting = sum(member["rank"] != GOOD for member in tally.worst_members)
    blocks.append(d.Heading(_WORST_MEMBERS if intake.key else _WORST_ROWS))
    blocks += _members(intake, tally, tally.worst_members[: min(most, max(wanting, _LEAST_MEMBERS))], tally.members)
    for name, code in tally.codes.items():
        blocks += _governing(code, code_prefix(name, tally.codes), most)
    blocks += (*basis(tally, every_row), *conventions(intake))
    codes = joined(" · ", (reference(code.job.rulebook.name) for code in tally.codes.values()))
    return d.Document(job.title or TITLE, tuple(blocks), codes)


def verdict(status: str) -> d.Mark:
    return d.Mark(_BAD_INPUT, d.WARNING) if status == BAD_INPUT else status_mark(status)


def place(record: Record, code: int) -> d.Line:
    """The worst row: its case or station, and where it stands in the file."""
    sheet, row, where = (record[f"{code}.{name}"] for name in ("sheet", "row", "where"))
    return d.separated(" · ", (where or "", quiet(f"{sheet}!{row}" if sheet else (ROW, f" {row}"))))


def _banner(intake: Intake, tally: Tally, name: str) -> d.Banner:
    counts: Counter[str] = tally.codes[name].members
    total = (_OF_MEMBERS if intake.key else _OF_ROWS).fill(members=str(tally.members), rows=str(tally.rows))
    order = sorted(counts, key=lambda status: (status != FAILS, status in (HOLDS, OK), status))
    words = [_COUNTED.get(status) or Text(*(each.capitalize() for each in status_words(status))) for status in order]
    said = [(word, f": {counts[status]}.") for word, status in zip(words, order, strict=True)]
    wrong = {FAILS, BAD_INPUT, MISSING} & {*counts, *tally.codes[name].rows}
    style = d.BAD if wrong else d.GOOD if set(counts) <= {HOLDS, OK} else d.WARNING
    if style == d.GOOD and tally.codes[name].verdict == INCOMPLETE:
        style, total = d.WARNING, joined(" ", (_NOT_WHOLE, total))
    return d.Banner((code_prefix(name, tally.codes), d.separated(" ", (total, *said))), style)


def _table(header: Sequence[d.Line], rows: Sequence[Sequence[d.Line]], align: str, total: int) -> Iterator[d.Block]:
    """Without its empty columns, and with a count of the rows left out."""
    yield from d.filled_table(header, rows, align)
    if total > len(rows):
        yield d.Paragraph(quiet(_MORE.fill(count=str(total - len(rows)))))


def _bad_rows(intake: Intake, tally: Tally, most: int) -> Iterator[d.Block]:
    if tally.bad:
        yield d.Heading(_BAD_ROWS.fill(count=str(tally.bad)))
        several = len(intake.table.sheets) > 1
        rows = [(row.sheet * several, str(row.row), row.label, row.reason) for row in tally.bad_rows[:most]]
        yield from _table((SHEET, ROW, MEMBER, _REASON), rows, "lrll", tally.bad)


def _unsettled(code: CodeTally, prefix: d.Line, most: int) -> Iterator[d.Block]:
    if code.standings:
        yield d.Heading((prefix, _UNSETTLED))
        rows = [
            (
                prose(each.title),
                status_words(each.status),
                d.separated(". ", (why_open(each), each.mend or ())),
                str(count or ""),
            )
            for each, count in code.standings.most_common(most)
        ]
        yield from _table(("", say("verdict"), _REASON, _ROWS), rows, "lllr", len(code.standings))


def _members(intake: Intake, tally: Tally, records: list[Record], total: int) -> Iterator[d.Block]:
    columns: list[tuple[d.Line, str, list[d.Line]]] = [
        (MEMBER, "l", [_unbroken(label_of(record)) or "—" for record in records])
        if intake.key
        else (ROW, "l", [place(record, 0) for record in records])
    ]
    alone = len(tally.codes) == 1
    for at, (name, code) in enumerate(tally.codes.items()):
        results = _results(code)
        rated = any(record[f"{at}.check"] for record in records)
        for result in list(results)[: 0 if rated else _MOST_RESULTS // len(tally.codes)]:
            ends = [(record.get(f"{at}.min.{result}"), record.get(f"{at}.max.{result}")) for record in records]
            columns.append(
                ((code_prefix(name, tally.codes), result), "r", [_range(results[result], *each) for each in ends])
            )
        findings = [_finding(record, at, code) for record in records]
        if alone:
            parts = zip(("verdict", "utilisation", "check"), "lrl", zip(*findings, strict=True), strict=False)
            columns += [(say(title), align, list(cells)) for title, align, cells in parts]
        else:
            columns.append((reference(name), "l", [d.separated(" ", finding) for finding in findings]))
    if alone and intake.key:
        columns.append((ROW, "l", [place(record, 0) for record in records]))
    header, align, cells = zip(*columns, strict=True)
    yield from _table(header, list(zip(*cells, strict=True)), "".join(align), total)


def _title(code: CodeTally, name: str, check: Check | None = None) -> d.Line:
    """Of a result or a check, with its part. `check` says which of the checks of that name is meant."""
    (part, _, bare), job = name.rpartition("."), code.job
    if not check and (symbol := _results(code).get(name)):
        return in_part(part, d.separated(" ", (prose(symbol.meaning), bare)))
    asked = [c for _, what in job.tasks if isinstance(what, Checklist) for c in what.checks if c.name == bare]
    checks = [check] if check else asked or job.rulebook.checks(bare).rules
    return in_part(part, check_titles(each for each in checks if isinstance(each, Check)) or bare)


def _finding(record: Record, at: int, code: CodeTally) -> tuple[d.Line, d.Line, d.Line]:
    status, share, check, clause = (record[f"{at}.{name}"] for name in ("status", "utilisation", "check", "clause"))
    made = code.checks[check, clause].check if check else None
    title, source = _title(code, check, made) if check else (), _source(clause, made)
    cited = d.separated(" ", (title, quiet(("[", source, "]")) if source else ()))
    return verdict(status), () if share is None else d.Meter(share, bar=False), cited


def _source(clause: str | None, check: Check | None) -> d.Line:
    """A clause of no code has no number to cite."""
    own = check and check.clause
    return reference(clause) if clause and not (own and not own.code and own.reference == clause) else ()


def _unbroken(label: str) -> str:
    return label.replace(" ", "\N{NBSP}") if len(label) < 16 else label


def _results(code: CodeTally) -> dict[str, Symbol]:
    tasks = code.job.tasks
    return {qualified(part, what.symbol.name): what.symbol for part, what in tasks if isinstance(what, Wanted)}


def _range(symbol: Symbol, low: float | None, high: float | None) -> d.Line:
    if low is None or high is None:
        return ()
    first, last = (rounded(end * plain(symbol.unit).factor / symbol.unit.factor) for end in (low, high))
    return ((m.Num(first, ""), " … ") if first != last else (), m.Num(last, symbol.unit.shown))


def _governing(code: CodeTally, prefix: d.Line, most: int) -> Iterator[d.Block]:
    if code.checks or code.governing:
        yield d.Heading((prefix, _GOVERNS))
    counts = sorted(
        code.checks.items(), key=lambda each: (-each[1].fails, -each[1].governs, -(each[1].utilisation or 0))
    )
    checks: list[Sequence[d.Line]] = [
        (
            _title(code, name, count.check),
            _source(clause, count.check),
            *map(str, (count.made, count.fails, count.governs)),
            () if count.utilisation is None else d.Meter(count.utilisation, bar=False),
        )
        for (name, clause), count in counts[:most]
    ]
    yield from _table((say("check"), say("clause"), *_CHECK_COUNTS), checks, "llrrrr", len(counts))
    results: list[Sequence[d.Line]] = []
    for name, symbol in _results(code).items():
        found = [(by, rows) for (result, by), rows in code.governing.most_common() if result == name]
        for at, (by, rows) in enumerate(found):
            own = (name, _range(symbol, *code.ranges.get(name, (None, None)))) if not at else ((), ())
            results.append((*own, reference(by) if by else "—", str(rows)))
    yield from _table((say("result"), _RANGE, say("governing_clause"), _ROWS), results, "lrlr", 0)
    if code.unmade:
        yield d.Heading((prefix, _UNMADE))
        unmade = [
            (_title(code, name), status_words(status), prose(reason), str(rows))
            for (name, status, reason), rows in code.unmade.most_common(most)
        ]
        yield from _table(("", say("verdict"), _REASON, _ROWS), unmade, "lllr", len(code.unmade))
