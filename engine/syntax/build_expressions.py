"""Lark's rules to expression nodes. Each method bears the name of a rule of the grammar."""

import re
from collections.abc import Callable
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from lark import Token

from ..base import limits
from ..base.errors import LanguageError, LimitError, RhetraError, Source, Span
from ..base.notation import read_bars, read_number
from ..base.text import Text, joined
from ..base.units import ONE, Unit, unit_named
from . import nodes as n

T = TypeVar("T")
Items = list[Any]

_OPERATORS = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "–": "-", "·": "*", "×": "*"}
_DECIMAL_COMMA = re.compile(r"\d,\d")
_ESCAPED = re.compile(r'\\(["\\])')
_NAME_PARTS = Text("Name parts of it with `let`.", "Ορίστε κομμάτια του χωριστά με `let`.")


class Tagged(NamedTuple):
    """An optional piece of a statement, under the name of its rule."""

    tag: str
    items: Items


def tagged(items: Items, tag: str) -> Items:
    for item in items:
        if type(item) is Tagged and item.tag == tag:
            return item.items
    return []


def one_tagged(items: Items, tag: str) -> Any:
    return next(iter(tagged(items, tag)), None)


def one(items: Items, kind: type[T]) -> T | None:
    for item in items:
        if isinstance(item, kind):
            return item
    return None


def label_in(items: Items) -> str | None:
    return next((str(item) for item in items if isinstance(item, Token) and item.type == "LABEL"), None)


def operator(token: str) -> str:
    return _OPERATORS.get(token, str(token))


class ExpressionBuilder:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._extents: dict[n.Expr, tuple[int, int]] = {}  # depth and size

    def method_for(self, rule: str) -> Callable[[Span, Items], Any]:
        return getattr(self, f"on_{rule}", lambda span, items: Tagged(rule, items))

    def refuse_if_too_large(self, expr: n.Expr) -> tuple[int, int]:
        depth = size = 1
        for child in n.children(expr):
            inner_depth, inner_size = self._extents.get(child) or self.refuse_if_too_large(child)
            depth, size = max(depth, 1 + inner_depth), size + inner_size
        self._extents[expr] = depth, size
        if depth > limits.EXPRESSION_DEPTH:
            message = Text(
                f"This formula is nested past the limit of {limits.EXPRESSION_DEPTH} operations.",
                f"Ο τύπος ξεπερνά το όριο των {limits.EXPRESSION_DEPTH} ένθετων πράξεων.",
            )
            raise LimitError(message, expr.span, _NAME_PARTS)
        if size > limits.STATEMENT_CHARACTERS:  # The middle of a chain of comparisons counts twice.
            raise LimitError(
                Text("This formula is too large.", "Ο τύπος είναι υπερβολικά μεγάλος."), expr.span, _NAME_PARTS
            )
        return depth, size

    def span_of(self, token: Token) -> Span:
        return Span(self._source, token.start_pos or 0, token.end_pos or 0)

    def name_of(self, token: Token) -> n.Name:
        return n.Name(self.span_of(token), str(token))

    def unit_of(self, token: Token) -> Unit:
        try:
            return unit_named(str(token))
        except RhetraError as error:
            mend = Text(
                "Write * to multiply by a name, and put spaces around an operator that follows a unit.",
                "Για πολλαπλασιασμό με όνομα γράψτε *, και αφήστε κενά γύρω από τελεστή που ακολουθεί μονάδα.",
            )
            mend = joined(" ", (error.mend, mend)) if error.mend else mend
            raise LanguageError(error.message, self.span_of(token), mend) from None

    def on_text(self, span: Span, items: Items) -> Text:
        return Text(*[_ESCAPED.sub(itemgetter(1), token[1:-1]) for token in items])

    def on_names(self, span: Span, items: Items) -> Tagged:
        return Tagged("names", [self.name_of(token) for token in items])

    def on_unit_tag(self, span: Span, items: Items) -> Unit:
        return self.unit_of(items[0])

    def on_number(self, span: Span, items: Items) -> n.Expr:
        unit = self.unit_of(items[1]) if len(items) > 1 else ONE
        digits = items[0].replace(" ", "")
        return n.Literal(span, read_number(digits) * unit.factor, digits.replace(",", "."), unit)

    def on_bars(self, span: Span, items: Items) -> n.Expr:
        bars = read_bars(str(items[0]))
        assert bars is not None
        return n.Literal(span, bars)

    def on_name(self, span: Span, items: Items) -> n.Expr:
        return n.Name(span, str(items[0]))

    on_grade = on_name

    def on_no(self, span: Span, items: Items) -> n.Expr:
        return n.Name(span, "no")

    def on_part_name(self, span: Span, items: Items) -> n.Expr:
        return n.Name(span, str(items[1]), str(items[0]))

    def on_binary(self, span: Span, items: Items) -> n.Expr:
        return n.Binary(span, operator(items[1]), items[0], items[2])

    def on_minus(self, span: Span, items: Items) -> n.Expr:
        operand = items[1]
        if isinstance(operand, n.Literal) and isinstance(operand.value, float) and operand.digits[0] != "-":
            return n.Literal(span, -operand.value, f"-{operand.digits}", operand.unit)
        return n.Negate(span, operand)

    def on_compared(self, span: Span, items: Items) -> n.Expr:
        pairs = [n.Compare(span, operator(items[i]), items[i - 1], items[i + 1]) for i in range(1, len(items), 2)]
        return pairs[0] if len(pairs) == 1 else n.Logic(span, "and", tuple(pairs))

    def on_conjunction(self, span: Span, items: Items) -> n.Expr:
        return n.Logic(span, "and", tuple(items))

    def on_disjunction(self, span: Span, items: Items) -> n.Expr:
        return n.Logic(span, "or", tuple(items))

    def on_negated(self, span: Span, items: Items) -> n.Expr:
        return n.Not(span, items[-1])

    def on_is_word(self, span: Span, items: Items) -> n.Expr:
        if items[-1] in ("given", "known"):
            test = n.Available(span, items[0], str(items[-1]))
            return n.Not(span, test) if len(items) == 3 else test
        return self.on_in_words(span, items)

    def on_in_words(self, span: Span, items: Items) -> n.Expr:
        test = n.IsOneOf(span, items[0], tuple(str(token) for token in items[1:] if token.type != "NOT"))
        return n.Not(span, test) if items[1].type == "NOT" else test

    def on_inline_cases(self, span: Span, items: Items) -> n.Expr:
        return n.Cases(span, (n.Term(items[1], items[0]), n.Term(items[2])))

    def on_or_else(self, span: Span, items: Items) -> n.Expr:
        return n.Cases(span, (n.Term(items[0], n.Available(items[0].span, items[0], n.PRESENT)), n.Term(items[1])))

    def on_call(self, span: Span, items: Items) -> n.Expr:
        function, arguments = str(items[0]), _unambiguous(items[1:])
        if function in ("min", "max") and len(arguments) > 1:
            return n.Extreme(span, function, tuple(map(n.Term, arguments)), listed=False)
        return n.Call(span, function, arguments)

    def on_bracketed(self, span: Span, items: Items) -> n.Expr:
        inner: n.Expr = items[0]
        return n.WithUnit(span, inner, self.unit_of(items[1])) if len(items) > 1 else inner

    def on_in_unit(self, span: Span, items: Items) -> n.Expr:
        return n.InUnit(span, items[0], items[1])

    def on_list_of(self, span: Span, items: Items) -> n.Expr:
        return n.ListOf(span, _unambiguous(items))

    def on_bare_list(self, span: Span, items: Items) -> n.Expr:
        return n.ListOf(span, tuple(items))

    def on_each(self, span: Span, items: Items) -> n.Expr:
        variables = tuple(name.name for name in tagged(items, "names"))
        lists = tuple(items[2 : len(items) - bool(tagged(items, "term_if"))])
        if len(lists) != len(variables):
            raise LanguageError(
                Text(
                    "There must be one list for each name after `for`.",
                    "Χρειάζεται μία λίστα για κάθε όνομα μετά το `for`.",
                ),
                span,
            )
        return n.Each(span, items[0], variables, lists, one_tagged(items, "term_if"))

    def on_integral(self, span: Span, items: Items) -> n.Expr:
        return n.Integral(span, items[0], str(items[1]), items[2], items[3])

    def on_binding(self, span: Span, items: Items) -> n.Binding:
        return n.Binding(self.name_of(items[0]), items[1])

    def on_with_bindings(self, span: Span, items: Items) -> n.Expr:
        return n.With(span, items[0], tuple(tagged(items, "bindings")))

    def on_at_case(self, span: Span, items: Items) -> n.Expr:
        return n.AtCase(span, items[0], str(items[1]))

    def on_solve(self, span: Span, items: Items) -> n.Expr:
        unknown = one_tagged(items, "unknown")
        bounds, failure = tuple(tagged(items, "bracket")), one_tagged(items, "failure")
        return n.Solve(span, items[0], items[1], self.name_of(unknown) if unknown else None, bounds, failure)

    def on_first(self, span: Span, items: Items) -> n.Expr:
        return n.First(span, str(items[0]), items[1], items[2], one_tagged(items, "failure"))

    def on_no_value(self, span: Span, items: Items) -> n.Expr:
        return n.Refusal(span, "_".join(items[:-1]), items[-1])

    def on_term(self, span: Span, items: Items) -> n.Term:
        value, label = one(items, n.Expr), label_in(items)
        assert value is not None
        if label and value.span.text[:1] in "-−–":
            raise LanguageError(
                Text(
                    f"{label} could be an equation number or the start of a subtraction.",
                    f"Το {label} μπορεί να είναι αριθμός σχέσης ή αρχή αφαίρεσης.",
                ),
                span,
                Text(
                    "Put the formula after an equation number in brackets; write a number without them.",
                    "Αν είναι αριθμός σχέσης, βάλτε τον τύπο σε παρένθεση· αν είναι τιμή, γράψτε τη χωρίς παρένθεση.",
                ),
            )
        return n.Term(value, one_tagged(items, "term_if"), label, one(items, Text))

    def on_block(self, span: Span, items: Items) -> Tagged:
        kind, terms = tagged(items, "block_kind")[0], tuple(item for item in items if isinstance(item, n.Term))
        if kind != "cases":
            return Tagged("body", [n.Extreme(span, "max" if kind == "greatest" else "min", terms, True), *items])
        for term in terms[:-1]:
            if term.condition is None:
                mend = Text(
                    "Give this line its `if`, or move it to the end.",
                    "Προσθέστε `if` στη γραμμή, ή μεταφέρετέ τη στο τέλος.",
                )
                raise LanguageError(
                    Text("The lines after this one could never be used.", "Οι επόμενες γραμμές δεν θα ίσχυαν ποτέ."),
                    term.value.span,
                    mend,
                )
        return Tagged("body", [n.Cases(span, terms), *items])

    def on_table(self, span: Span, items: Items) -> Tagged:
        head = tagged(items, "table_head")
        by = tuple(item for item in head if isinstance(item, n.Expr))
        rows = [item.items for item in items if isinstance(item, Tagged) and item.tag == "table_row"]
        keys = [tuple(self._key(cell, span) for cell in rows.pop(0)[1:])] if len(by) == 2 else []
        width = len(keys[0]) if keys else 1
        if not rows or not width or any(len(row) != width + 1 for row in rows):
            raise LanguageError(
                Text(
                    f"Each row of this table needs a key and {max(width, 1)} value(s).",
                    f"Κάθε γραμμή του πίνακα χρειάζεται κλειδί και {max(width, 1)} {'τιμές' if width > 1 else 'τιμή'}.",
                ),
                span,
            )
        keys.insert(0, tuple(self._key(row[0], span) for row in rows))
        cells = tuple(tuple(_cell(cell, span) for cell in row[1:]) for row in rows)
        return Tagged("body", [n.Table(span, by, tuple(keys), cells, head[0] == "interpolated"), *items])

    def _key(self, cell: Tagged, table: Span) -> n.Key:
        values = [item for item in cell.items if isinstance(item, n.Expr)]
        span = Span(self._source, values[0].span.start, values[-1].span.end) if values else table
        match cell.tag:
            case "cell_values":
                return n.Key(span, tuple(("=", value) for value in values))
            case "cell_bound":
                return n.Key(span, ((operator(cell.items[0]), values[0]),))
            case "cell_band":
                return n.Key(span, ((">=", values[0]), ("<=", values[1])))
            case "cell_otherwise":
                return n.Key(span, ())
        raise LanguageError(
            Text("A row or column of this table has no key.", "Μια γραμμή ή στήλη του πίνακα δεν έχει κλειδί."), table
        )


def _cell(cell: Tagged, table: Span) -> n.Expr | None:
    if cell.tag == "cell_empty":
        return None
    if cell.tag != "cell_values" or len(cell.items) != 1:
        raise LanguageError(
            Text(
                "A cell of this table holds a key where one value should be.",
                "Ένα κελί του πίνακα έχει κλειδί αντί για μία τιμή.",
            ),
            table,
        )
    value: n.Expr = cell.items[0]
    return value


def _unambiguous(items: Items) -> tuple[n.Expr, ...]:
    """Refuse `1,5` where commas also separate items."""
    for item in items:
        source, start, end = item.span
        for inner in n.walk(item) if _DECIMAL_COMMA.search(source.text, start, end) else ():
            if isinstance(inner, n.Literal) and "," in inner.span.text:
                raise LanguageError(
                    Text(
                        f"{inner.span.text} could be one number or two.",
                        f"Το {inner.span.text} μπορεί να είναι ένας αριθμός ή δύο.",
                    ),
                    inner.span,
                    Text(
                        "Use a decimal point here, or put a space after the comma.",
                        "Γράψτε εδώ τα δεκαδικά με τελεία, ή αφήστε κενό μετά το κόμμα.",
                    ),
                )
    return tuple(items)
