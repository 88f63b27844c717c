"""Lark's rules to statements. Each method bears the name of a rule of the grammar."""

import re
from typing import Any

from lark import Token

from ..base.errors import LanguageError, Span
from ..base.text import Text
from ..base.units import ONE, Unit
from ..base.values import OUT_OF_RANGE
from . import nodes as n
from . import statements as s
from .build_expressions import ExpressionBuilder, Items, Tagged, label_in, one, one_tagged, operator, tagged
from .optional import spelt_out

FORMAT = "1"
_EXCUSES = {"ELSEWHERE": "elsewhere", "OUTSIDE": "outside", "RULED_OUT": "ruled_out"}
_CELL = re.compile(r"\| *([^|]*?) *(?=\|)|\| *([^| ][^|]*?) *$")


def _statements(items: Items) -> tuple[s.Statement, ...]:
    return tuple(item for item in items if isinstance(item, s.Statement))


def _name_tokens(items: Items) -> list[Token]:
    return [item for item in items if isinstance(item, Token) and item.type == "NAME"]


def _names(items: Items) -> tuple[n.Name, ...]:
    return tuple(tagged(items, "names"))


def _text(items: Items) -> Text:
    return next(item for item in items if isinstance(item, Text))


class StatementBuilder(ExpressionBuilder):
    def on_clause_file(self, span: Span, items: Items) -> tuple[s.Statement, ...]:
        return spelt_out(_statements(items))

    on_sheet = on_clause_file

    def on_version(self, span: Span, items: Items) -> None:
        if items[0] != FORMAT:
            raise LanguageError(
                Text(
                    f"This release reads format {FORMAT}, not {items[0]}.",
                    f"Αυτή η έκδοση διαβάζει format {FORMAT}, όχι {items[0]}.",
                ),
                span,
                Text("Update Rhetra.", "Ενημερώστε το Rhetra."),
            )

    def on_pack(self, span: Span, items: Items) -> s.Statement:
        kind, names = str(tagged(items, "pack_kind")[0]), [str(token) for token in _name_tokens(items)]
        if len(names) > 1 and kind != "annex":
            raise LanguageError(
                Text("Only an annex is `to` a code.", "Μόνο ένα προσάρτημα δέχεται `to`."),
                span,
                Text(
                    "Write `stands on` in an indented line below.", "Γράψτε `stands on` από κάτω, σε γραμμή με εσοχή."
                ),
            )
        base = names[1] if len(names) > 1 else one_tagged(items, "stands_on")
        edition, default = one_tagged(items, "edition"), Tagged("usual", []) in items
        return s.PackLine(span, kind, names[0], base and str(base), one(items, Text), edition, default)

    # Vocabulary

    def on_symbol(self, span: Span, items: Items) -> s.Statement:
        name, shape = self.name_of(items[1]), tagged(items, "shape")
        words = [str(item) for item in shape if isinstance(item, Token)]
        options = tuple(tagged(items, "options"))
        kind = "word" if options else "bars" if "bars" in words else "truth" if "yes" in words else "number"
        asked, unit = tagged(items, "symbol_kind") == ["input"], one(shape, Unit) or ONE
        declared = s.Declaration(name.span, name.name, asked, kind, "list" in words, unit, _text(items))
        for item in items:
            if isinstance(item, Tagged) and item.tag == "printed":
                declared.printed[str(item.items[1]) if len(item.items) > 1 else ""] = item.items[0].en
                declared.printed |= {"el": item.items[0].el} if item.items[0].el else {}
        if default := tagged(items, "symbol_default"):
            declared.default = s.RuleLine(default[0].span, "default", name, default[0], text=one(default, Text))
        declared.options, declared.plausible = options, tuple(tagged(items, "plausible"))
        declared.stricter = next((str(word) for word in tagged(items, "stricter")[2:]), None)
        declared.whole = Tagged("whole", []) in items
        declared.detail = " ".join(tagged(items, "detail"))
        declared.needs = tuple(tagged(tagged(items, "needs"), "names"))
        declared.qualities = tuple(str(i.items[0]) for i in items if isinstance(i, Tagged) and i.tag == "quality")
        if gathers := tagged(items, "gathers"):
            declared.gathers = s.Gathering(_names(gathers), *map(self.name_of, gathers[1:]))
        return declared

    def on_option(self, span: Span, items: Items) -> s.Option:
        words = [str(item) for item in items if isinstance(item, Token)]
        return s.Option(words[0], tuple(words[1:]), one(items, Text))

    def on_source(self, span: Span, items: Items) -> s.Statement:
        return s.SourceLine(span, str(items[0]), str(tagged(items, "source_kind")[0]), items[2])

    def on_topic(self, span: Span, items: Items) -> s.Statement:
        return s.Topic(span, str(items[0]), items[1], _names(items), Tagged("whole", []) in items)

    def on_file_topic(self, span: Span, items: Items) -> s.Statement:
        return s.Filing(span, _names(items))

    def on_owed_by(self, span: Span, items: Items) -> s.Statement:
        return s.Filing(span, _names(items), one_tagged(items, "when"))

    def on_impossible(self, span: Span, items: Items) -> s.Statement:
        return s.Impossible(span, items[0], items[1])

    # Clauses

    def on_clause(self, span: Span, items: Items) -> s.Statement:
        return s.ClauseText(span, str(one(items, Token) or ""), _text(items), _statements(items))

    def on_applies(self, span: Span, items: Items) -> s.Statement:
        return s.Applies(span, items[0])

    def on_optional(self, span: Span, items: Items) -> s.Statement:
        return s.Optional(span, _names(items))

    def on_provenance(self, span: Span, items: Items) -> s.Statement:
        cited = tuple(item if isinstance(item, Text) else self.name_of(item) for item in items[1:])
        return s.Provenance(span, str(items[0]), cited)

    def on_note(self, span: Span, items: Items) -> s.Statement:
        return s.Note(span, items[0] == "gap", items[1])

    def _rule(self, span: Span, items: Items, kind: str) -> s.RuleLine:
        body = tagged(items, "body") or items
        value = one(body, n.Expr)
        assert value is not None
        target, when = self.name_of(_name_tokens(items)[0]), one_tagged(body, "when")
        return s.RuleLine(span, kind, target, value, when, self._replaces(body), label_in(items), one(body, Text))

    def _replaces(self, items: Items) -> tuple[n.Name, ...]:
        return tuple(self.name_of(token) for token in tagged(items, "replaces"))

    def on_rule(self, span: Span, items: Items) -> s.Statement:
        return self._rule(span, items, str(one_tagged(items, "rule_kind") or "rule"))

    def on_let(self, span: Span, items: Items) -> s.Statement:
        line = self._rule(span, items, "let")
        line.unit, line.detail = one(items, Unit), " ".join(tagged(items, "detail"))
        line.printed = one_tagged(items, "printed")
        return line

    def on_limit(self, span: Span, items: Items) -> s.Statement:
        line = self._rule(span, items, "limit")
        sign = next(item for item in items if isinstance(item, Token) and item.type == "COMPARISON")
        line.operator = operator(sign)
        if line.operator not in ("<=", ">="):
            raise LanguageError(
                Text("A limit is written with <= or >=.", "Ένα όριο γράφεται με <= ή >=."), self.span_of(sign)
            )
        return line

    def on_require(self, span: Span, items: Items) -> s.Statement:
        condition, last = next(item for item in items if isinstance(item, n.Expr)), items[-1]
        refusal = last if isinstance(last, n.Refusal) else n.Refusal(span, OUT_OF_RANGE, last)
        targets = _names(items)
        return s.Require(span, condition, targets, one_tagged(items, "when"), refusal, label_in(items))

    def on_check(self, span: Span, items: Items) -> s.Statement:
        return s.CheckLine(
            span,
            str(_name_tokens(items)[0]),
            next(item for item in items if isinstance(item, n.Expr)),
            _text(items),
            one_tagged(items, "remedy"),
            one_tagged(items, "when"),
            tuple(tagged(tagged(items, "unless"), "names")),
            self._replaces(items),
            label_in(items),
            tuple(tagged(tagged(items, "also"), "names")),
            bool(tagged(items, "detail")),
            Tagged("of_givens", []) in items,
        )

    def on_case(self, span: Span, items: Items) -> s.Statement:
        return s.Case(span, str(items[0]), items[1], tuple(tagged(items, "bindings")))

    def on_example_head(self, span: Span, items: Items) -> Tagged:
        source = self.name_of(items[1]) if items[:1] == ["from"] else None
        code = "+".join(_name_tokens(items)[bool(source) :])
        return Tagged("example_head", [source, one(items, Text), code or None])

    def on_example(self, span: Span, items: Items) -> s.Statement:
        outcomes = tuple(item for item in items if isinstance(item, s.Expect))
        for outcome in outcomes:
            outcome.within = one_tagged(items, "within")
        source, text, code = tagged(items, "example_head")
        return s.Example(span, source, text, code, tuple(tagged(items, "bindings")), outcomes)

    def on_unread_example(self, span: Span, items: Items) -> s.Statement:
        return s.Example(span, None, None, None, (), ())

    def on_expected_value(self, span: Span, items: Items) -> s.Statement:
        return s.Expect(span, self.name_of(items[0]), items[1], governed_by=items[2][1:-1] if items[2:] else None)

    def on_expected_status(self, span: Span, items: Items) -> s.Statement:
        return s.Expect(span, self.name_of(items[0]), None, str(items[1]))

    def on_panel(self, span: Span, items: Items) -> s.Panel:
        to_scale, downward, sketch, wide = (word in items for word in ("scale", "downward", "sketch", "wide"))
        return s.Panel(one(items, Text), to_scale, downward, (), sketch, wide, one_tagged(items, "when"))

    def on_mark(self, span: Span, items: Items) -> s.Mark:
        return self._mark(span, str(tagged(items, "mark_kind")[0]), items[1], items[2], items)

    def on_dimension(self, span: Span, items: Items) -> s.Mark:
        return self._mark(span, "dimension", items[0], items[0], items)

    def _mark(self, span: Span, kind: str, y: n.Expr, x: n.Expr, items: Items) -> s.Mark:
        repeat = tagged(items, "repeat")
        return s.Mark(
            kind,
            y,
            x,
            tuple(tagged(items, "span")),
            one_tagged(items, "size"),
            one_tagged(items, "when"),
            one(items, Text),
            ends=tuple(tagged(items, "ends")),
            side=str(one_tagged(items, "side") or ""),
            showing=one_tagged(items, "showing"),
            repeat=(self.name_of(repeat[0]), repeat[1]) if repeat else (),
            each_combination=any(isinstance(item, Tagged) and item.tag == "each_combination" for item in items),
        )

    def on_figure(self, span: Span, items: Items) -> s.Statement:
        panels, shown = [s.Panel()], tagged(items, "shown")
        for item in items[2:]:
            if isinstance(item, s.Panel):
                panels.append(item)
            elif isinstance(item, s.Mark):
                panels[-1].marks += (item,)
        drawn = tuple(panel for panel in panels if panel.marks)
        return s.FigureLine(span, str(items[0]), items[1], drawn, _names(shown), one_tagged(shown, "when"))

    def on_chapter(self, span: Span, items: Items) -> s.Statement:
        return s.Chapter(span, items[0], _names(items))

    # Obligations

    def on_obligation(self, span: Span, items: Items) -> s.Statement:
        return s.ObligationText(span, str(items[0]), items[1], _statements(items))

    def on_design_choice(self, span: Span, items: Items) -> s.Statement:
        traits = tuple(item[0] for item in items if isinstance(item, list))
        return s.ChoiceText(span, str(items[0]), _text(items), traits, _statements(items))

    def on_choice_trait(self, span: Span, items: Items) -> list[str]:
        return [str(items[0])]

    def on_trying(self, span: Span, items: Items) -> s.Statement:
        running = tuple(item for item in items if isinstance(item, n.Binding))
        return s.Trying(span, running, items[-1] if isinstance(items[-1], n.Expr) else None)

    def on_running(self, span: Span, items: Items) -> n.Binding:
        return self.on_binding(span, items)

    def on_setting(self, span: Span, items: Items) -> s.Statement:
        return s.Setting(span, items[0])

    def on_weighs(self, span: Span, items: Items) -> s.Statement:
        return s.Weighs(span, items[0])

    def on_excuse(self, span: Span, items: Items) -> s.Statement:
        return s.Excuse(span, _EXCUSES[items[0].type], items[1], items[2])

    def on_takes(self, span: Span, items: Items) -> s.Statement:
        return s.Takes(span, _names(items))

    def on_met_by(self, span: Span, items: Items) -> s.Statement:
        return s.MetBy(span, _names(items), one_tagged(items, "when"))

    def on_demands(self, span: Span, items: Items) -> s.Statement:
        return s.Demands(span, _names(items))

    def on_meets(self, span: Span, items: Items) -> s.Statement:
        return s.Meets(span, _names(items))

    def on_rules_out(self, span: Span, items: Items) -> s.Statement:
        return s.Excuse(span, "ruled_out", one_tagged(items, "when"), _text(items), _names(items))

    def on_gap_for(self, span: Span, items: Items) -> s.Statement:
        return s.Excuse(span, "gap", one_tagged(items, "when"), _text(items), _names(items))

    # Calc sheets

    def on_waive(self, span: Span, items: Items) -> s.Statement:
        if not _text(items).en.strip():
            raise LanguageError(
                Text("A waiver needs its reason.", "Η εξαίρεση χρειάζεται αιτιολογία."),
                span,
                Text("Say why, for whoever signs the report.", "Γράψτε τον λόγο, για όποιον υπογράφει το τεύχος."),
            )
        return s.Waive(span, _names(items), _text(items))

    def on_borrow(self, span: Span, items: Items) -> s.Statement:
        return s.Borrow(span, _names(items), "+".join(_name_tokens(items)))

    def on_combinations(self, span: Span, items: Items) -> s.Statement:
        return s.Combinations(span, tuple(map(self._cells, items)))

    def _cells(self, row: Token) -> tuple[Span, ...]:
        places = (cell.span(cell.lastindex or 0) for cell in _CELL.finditer(row))
        return tuple(Span(self._source, (row.start_pos or 0) + a, (row.start_pos or 0) + b) for a, b in places)

    def on_title_field(self, span: Span, items: Items) -> Any:
        return self.name_of(items[0]), items[1]

    def on_title_block(self, span: Span, items: Items) -> s.Statement:
        return s.TitleBlock(span, items[0], tuple(items[1:]))

    def on_sheet_code(self, span: Span, items: Items) -> s.Statement:
        return s.Choice(span, "code", "+".join(_name_tokens(items)))

    def on_sheet_annex(self, span: Span, items: Items) -> s.Statement:
        return s.Choice(span, "annex", str(items[0]))

    def on_part(self, span: Span, items: Items) -> s.Statement:
        return s.Part(span, str(items[0]), items[1], _statements(items))

    def on_layout(self, span: Span, items: Items) -> s.Statement:
        return s.Layout(span, _names(items), _statements(items))

    def on_layout_part(self, span: Span, items: Items) -> s.Statement:
        running = n.Binding(self.name_of(items[1]), items[2]) if len(_name_tokens(items)) > 1 else None
        return s.LayoutPart(span, str(items[0]), one(items, Text), running, _statements(items))

    def on_schedule(self, span: Span, items: Items) -> s.Statement:
        return s.ScheduleLine(span, str(items[0]), items[1], _names(items), _names(tagged(items, "total")))

    def on_row(self, span: Span, items: Items) -> s.Statement:
        bindings = tuple(tagged(items, "bindings"))
        return s.RowLine(span, self.name_of(items[0]), items[1], one_tagged(items, "when"), bindings)

    def on_under(self, span: Span, items: Items) -> s.Statement:
        return s.Under(span, _names(items), _statements(items))

    def on_given(self, span: Span, items: Items) -> s.Statement:
        line = self._rule(span, items, "given")
        if line.when or line.replaces:
            raise LanguageError(
                Text("A given takes no `when` or `replaces`.", "Ένα δεδομένο δεν δέχεται `when` ή `replaces`."),
                span,
                Text("Use `cases` or `if … then … else`.", "Χρησιμοποιήστε `cases` ή `if … then … else`."),
            )
        return line

    def on_vary(self, span: Span, items: Items) -> s.Statement:
        return s.Vary(span, ".".join(items[:-1]), self.span_of(items[-1]))

    def on_heading(self, span: Span, items: Items) -> s.Statement:
        return s.Prose(span, True, items[0])

    def on_prose(self, span: Span, items: Items) -> s.Statement:
        return s.Prose(span, False, items[0])

    def on_find(self, span: Span, items: Items) -> s.Statement:
        return s.Find(span, _names(items))

    def on_sheet_check(self, span: Span, items: Items) -> s.Statement:
        subjects = [item for item in items if isinstance(item, n.Expr)]
        title, remedy = one(items, Text), one_tagged(items, "remedy")
        if len(subjects) > 1 and (title or not all(isinstance(subject, n.Name) for subject in subjects)):
            raise LanguageError(
                Text(
                    "A check of your own needs a line to itself.", "Κάθε δικός σας έλεγχος γράφεται σε χωριστή γραμμή."
                ),
                span,
                Text("Join conditions with `and`.", "Ενώστε τις συνθήκες με `and`."),
            )
        if not title and isinstance(subjects[0], n.Name):
            return s.Find(span, tuple(subject for subject in subjects if isinstance(subject, n.Name)), checks=True)
        return s.CheckLine(span, subjects[0].span.text, subjects[0], title, remedy)

    def on_expect(self, span: Span, items: Items) -> s.Statement:
        return s.Expect(span, items[0], items[1], within=one_tagged(items, "within"), text=one(items, Text))
