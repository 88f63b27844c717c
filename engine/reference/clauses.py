"""One clause, typeset for proofreading against the code."""

from collections.abc import Iterator

from ..base.text import Text
from ..library.library import Library
from ..library.model import Ref, Rule, Symbol
from ..library.provenance import UNCONFIRMED, level_of, sources_of
from ..library.rulebook import home_rulebook
from ..rendering import document as d
from ..rendering.wording import as_cited, reference, term
from ..syntax import nodes as n
from ..syntax import statements as s
from ..trace import maths as m
from ..trace.printer import Printer
from ..trace.reasons import key_maths
from .lookup import Entry, check_title, obligation_title

Lines = tuple[d.Equation | d.Paragraph, ...]

_KINDS = {
    "parameter": Text("parameter", "παράμετρος"),
    "set": Text("set by the annex", "τιμή του προσαρτήματος"),
    "default": Text("if not given", "αν δεν δοθεί"),
    "limit": Text("limit", "όριο"),
}
_WHEN, _IF, _OTHERWISE = Text("when ", "όταν "), Text("if ", "αν "), Text("otherwise", "αλλιώς")
_REPLACES, _VALID = Text("replaces ", "αντικαθιστά: "), Text("Range of validity", "Πεδίο ισχύος")
_BLOCKS = {"min": Text("the least of", "το ελάχιστο από"), "max": Text("the greatest of", "το μέγιστο από")}
_BY_CASE, _TABULATED = Text("by case", "κατά περίπτωση"), Text("from the table", "από τον πίνακα")
_INTERPOLATED = Text("interpolated in the table", "με παρεμβολή στον πίνακα")
_PROVENANCE, _GAP = Text("Provenance: ", "Τεκμηρίωση: "), Text("Not encoded: ", "Δεν έχει κωδικοποιηθεί: ")
_RESEARCH = Text("A research method, not a code provision.", "Ερευνητική μέθοδος, όχι διάταξη κανονισμού.")
_FIGURE = Text("Figure", "Σχήμα")
_MEETS, _DEMANDS = Text("Counts toward: ", "Προσμετράται σε: "), Text("Calls for: ", "Απαιτεί: ")
_EXCUSES = {"ruled_out": Text("Not required: ", "Δεν απαιτείται: "), "gap": Text("Left open: ", "Μένει ανοικτό: ")}


def clause_title(entry: Entry) -> d.Line:
    clause = entry.clause
    return (reference(clause.reference), "  ", clause.title) if clause.code else clause.title


def level_words(level: str) -> Text:
    """As a report has them, but to stand within a sentence."""
    return Text(*(words[0].lower() + words[1:] for words in term("provenances", level)))


def provenance_mark(entry: Entry) -> d.Line:
    level = level_of(entry.clause)
    return d.Mark(level_words(level), d.WARNING) if level == UNCONFIRMED else level_words(level)


def clause_blocks(library: Library, entry: Entry, typed: bool = True) -> list[d.Block]:
    """Without `typed`, it leaves out what only a writer of sheets needs: the names to type, and its file."""
    clause = entry.clause
    is_research = clause.pack and library.packs[clause.pack].kind == "method"
    cited = as_cited(clause.reference) if clause.code and not is_research else ()
    blocks: list[d.Block] = [d.Heading(clause_title(entry) if typed else d.separated("  ", (cited, clause.title)), 2)]
    if is_research:
        blocks.append(d.Banner(_RESEARCH, d.WARNING))
    blocks += _Setter(library, entry, typed).blocks()
    for note in clause.notes:
        blocks.append(d.Paragraph((d.Mark(_GAP, d.WARNING), note.text) if note.gap else note.text))
    sources = d.separated("; ", sources_of(library, clause))
    provenance = (_PROVENANCE, provenance_mark(entry), *((" (", sources, ")") if sources else ()))
    place = f". {clause.span.source.name}:{clause.span.line}" if typed else "."
    return [*blocks, d.Paragraph(d.Styled((provenance, place), d.QUIET))]


class _Setter:
    def __init__(self, library: Library, entry: Entry, typed: bool) -> None:
        rulebook = home_rulebook(library, entry.file)
        self.clause, self.scope = entry.clause, rulebook.scope(entry.clause)
        self.library, self.printer, self.typed = library, Printer(rulebook), typed

    def blocks(self) -> Iterator[d.Block]:
        formula = self.printer.formula
        for line in self.clause.statements:
            if isinstance(line, s.RuleLine):
                self.printer.record.symbol = symbol = self.scope.symbol(line.target)
                yield from self._rule(symbol, self.scope.rule(line, symbol))
            elif isinstance(line, s.CheckLine):
                check = self.scope.check(line)
                lines: Lines = (d.Equation((formula(check.value),)), *self._conditions(check))
                yield d.Working(d.Styled(line.title or line.name, d.STRONG), lines, self._source(line.label, line.name))
            elif isinstance(line, s.Require):
                guard = self.scope.guard(line)
                when = (_WHEN, formula(guard.when)) if guard.when else ()
                reason = d.Paragraph(d.Styled((_OTHERWISE, ": ", line.refusal.reason), d.QUIET))
                yield d.Working(
                    _VALID, (d.Equation((formula(guard.condition),), remark=when), reason), line.label or ()
                )
            elif isinstance(line, s.Case):
                bindings = self.scope.case(line.name, line.span)[1]
                yield d.Working(line.title, tuple(d.Equation((formula(b.target), formula(b.value))) for b in bindings))
            elif isinstance(line, s.FigureLine):
                yield d.Working(_FIGURE, (d.Paragraph(line.title),), self._source(None, line.name))
            elif isinstance(line, s.Demands):
                yield d.Paragraph(
                    (_DEMANDS, d.separated("; ", [check_title(self.library, x.name) for x in line.checks]))
                )
            elif isinstance(line, s.Meets):
                yield d.Paragraph((_MEETS, self._obligations(line)))
            elif isinstance(line, s.Excuse):
                condition = self.scope.when(line.when)
                lines = (d.Paragraph(line.text), *([d.Paragraph((_WHEN, formula(condition)))] if condition else ()))
                yield d.Working((_EXCUSES[line.kind], self._obligations(line)), lines)

    def _obligations(self, line: s.Meets | s.Excuse) -> d.Line:
        return d.separated("; ", [obligation_title(self.library, each.name) for each in line.obligations])

    def _conditions(self, rule: Rule) -> Iterator[d.Paragraph]:
        if rule.when:
            yield d.Paragraph((_WHEN, self.printer.formula(rule.when)))
        if rule.replaces:
            yield d.Paragraph((_REPLACES, d.separated(", ", (as_cited(cited) for cited, _ in rule.replaces))))

    def _rule(self, symbol: Symbol, rule: Rule) -> Iterator[d.Block]:
        value, subject = rule.value, self.printer.symbol(symbol)
        terms = value.terms if isinstance(value, n.Cases) or (isinstance(value, n.Extreme) and value.listed) else ()
        if isinstance(value, n.Table):
            head: m.Math = m.Words(_INTERPOLATED if value.interpolated else _TABULATED)
        elif terms:
            head = m.Words(_BLOCKS[value.function] if isinstance(value, n.Extreme) else _BY_CASE)
        else:
            head = self._value(value)
        stated = (m.Op(rule.operator, subject, head),) if rule.operator else (subject, head)
        remark = rule.text if rule.text and rule.kind != "let" else ()
        lines: Lines = (
            d.Equation(stated, remark=remark),
            *(self._term(t, value) for t in terms),
            *self._conditions(rule),
        )
        source = self._source(rule.label, "" if symbol.local else symbol.name, _KINDS.get(rule.kind))
        yield d.Working(symbol.meaning or (), lines, source)
        if isinstance(value, n.Table):
            yield self._table(value, subject)

    def _value(self, expr: n.Expr) -> m.Math:
        return m.Words(expr.reason) if isinstance(expr, n.Refusal) else self.printer.formula(expr)

    def _term(self, case: n.Term, block: n.Expr) -> d.Equation:
        last: d.Line = _OTHERWISE if isinstance(block, n.Cases) else ()
        condition = (_IF, self.printer.formula(case.condition)) if case.condition else last
        remark = d.separated(": ", [condition, case.text or ()])
        return d.Equation((self._value(case.value),), case.label or (), remark, nested=True)

    def _table(self, table: n.Table, subject: m.Math) -> d.Table:
        ways = [
            [key_maths(self.printer, key, by.symbol if isinstance(by, Ref) else None) for key in keys]
            for keys, by in zip(table.keys, table.by, strict=True)
        ]
        corner = d.separated(" \\ ", [self.printer.formula(by) for by in table.by])
        rows = tuple(
            (key, *(self._value(cell) if cell else "—" for cell in cells))
            for key, cells in zip(ways[0], table.cells, strict=True)
        )
        return d.Table((corner, *(ways[1] if len(ways) > 1 else [subject])), rows)

    def _source(self, label: str | None, name: str, kind: Text | None = None) -> d.Line:
        return d.separated(" ", [label or (), d.Styled(name, d.CODE) if name and self.typed else (), kind or ()])
