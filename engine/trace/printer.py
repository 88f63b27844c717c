"""An evaluated expression as display mathematics: its formula as written, and the same with numbers put in."""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from typing import Any

from ..base.notation import rounded
from ..base.text import Text
from ..base.units import ONE, Unit, plain
from ..base.values import BAR_FIELDS, Bars, NoValue, Outcome, Value, compare
from ..evaluation.functions import ITEM_BY_ITEM, OF_LISTS, OPERATORS, Undefined, apply, governing
from ..evaluation.records import Frame, Record
from ..library.model import Ref, Symbol
from ..library.rulebook import Rulebook
from ..library.symbols import option_label
from ..syntax import nodes as n
from . import maths as m
from .model import Plain

FIGURES = 4
MOST_FIGURES = 12
_READ_BACK = 6e-4  # how nearly the printed numbers must give the printed result
_MOST_TERMS = 12  # of a sum that is written out

YES, NO = Text("yes", "ναι"), Text("no", "όχι")
_FOR, _IN, _IF = Text("for", "για"), Text("in", "στο"), Text("if", "αν")
_OTHERWISE, _NOT, _FIRST = Text("otherwise", "αλλιώς"), Text("not", "όχι"), Text("first of", "πρώτο από τα")
_TABLE, _ROOT, _OR = Text("table", "πίνακας"), Text("root of", "ρίζα της"), Text("or", "ή")
AVAILABILITY = {
    ("given", True): Text("is given", "δίνεται"),
    ("given", False): Text("is not given", "δεν δίνεται"),
    ("known", True): Text("is known", "είναι γνωστό"),
    ("known", False): Text("is not known", "δεν είναι γνωστό"),
}
AVAILABILITY |= {(n.PRESENT, truth): AVAILABILITY["known", truth] for truth in (True, False)}

# What is printed, and the value that a reader would take from it; None where that is not a number.
Printed = tuple[m.Math, Any]


def shown(value: Value, unit: Unit, symbol: Symbol | None = None, figures: int = FIGURES) -> m.Math:
    if isinstance(value, tuple):
        # What rounding leaves of a zero is not worth four figures.
        floor = 1e-11 * max((abs(item) for item in value if isinstance(item, float)), default=0)
        items = (0.0 if isinstance(item, float) and abs(item) < floor else item for item in value)
        return m.Row(tuple(shown(item, unit, symbol, figures) for item in items))
    if isinstance(value, bool):
        return m.Words(YES if value else NO)
    if isinstance(value, str):
        return m.Words(option_label(symbol, value) if symbol else Text(value))
    if isinstance(value, Bars):
        return m.Words(Text(str(value), str(value).replace(".", ",")))
    return _number(value / unit.factor, unit.shown, figures)


@lru_cache(maxsize=1024)  # A value is put into many formulas.
def _number(value: float, unit: str, figures: int) -> m.Num:
    return m.Num(rounded(value, figures), unit)


@lru_cache(maxsize=2048)
def _symbol(rulebook: Rulebook, symbol: Symbol, step: int | None) -> m.Sym:
    parts, _, greek, said = _written(rulebook, symbol)
    return m.Sym(parts, step, greek, said)


@lru_cache(maxsize=1024)
def _written(rulebook: Rulebook, symbol: Symbol) -> m.Sym:
    greek = m.symbol_for(symbol.name, symbol.printed["el"]).parts if "el" in symbol.printed else ()
    printed = rulebook.printed(symbol)
    # Such a name is an English word to be typed, not a symbol.
    worded = symbol.kind in ("truth", "word") and not symbol.many and not printed
    said = lowered(symbol.meaning) if worded and symbol.meaning else None
    return m.Sym(m.symbol_for(symbol.name, printed).parts, None, greek, said)


def lowered(text: Text) -> Text:
    """For the middle of a sentence; an abbreviation keeps its capitals."""
    ordinary = (words[1:2].islower() or words[:2] in ("A ", "Η ", "Ο ") for words in text)
    return Text(*(words[:1].lower() + words[1:] if yes else words for words, yes in zip(text, ordinary, strict=True)))


def plain_value(value: Outcome, unit: Unit) -> Plain:
    if isinstance(value, NoValue):
        return None
    items = [
        item / plain(unit).factor + 0.0 if isinstance(item, float) else str(item) if isinstance(item, Bars) else item
        for item in (value if isinstance(value, tuple) else (value,))
    ]
    return tuple(items) if isinstance(value, tuple) else items[0]


def taken(expr: n.Cases, record: Record) -> n.Term | None:
    for term in expr.terms:
        if term.value in record.values:
            return term
    return None


def included(expr: n.Extreme, record: Record) -> list[n.Term]:
    return [term for term in expr.terms if term.value in record.values]


class Printer:
    """Prints the expressions of one record, or else bare formulas. `step_of` gives the step that a record became."""

    def __init__(
        self, rulebook: Rulebook, record: Record | None = None, step_of: Callable[[Record], int | None] = lambda _: None
    ) -> None:
        self.rulebook, self.record, self.step_of = rulebook, record or Record(None, Frame(None, 0)), step_of
        self._figures = 0  # none: symbols, not numbers
        self._place: int | None = None  # the item of each list that is being written out
        self._done: dict[tuple[n.Expr, int, int | None], Printed] = {}  # Each of nested candidates holds the next.

    def symbol(self, symbol: Symbol, step: int | None = None) -> m.Sym:
        return _symbol(self.rulebook, symbol, step)

    def formula(self, expr: n.Expr) -> m.Math:
        return self.printed(expr, 0)[0]

    def substituted(self, expr: n.Expr) -> m.Math:
        """With as many figures as a reader needs to arrive at the result."""
        wanted = self.record.values.get(expr)
        for figures in range(FIGURES, MOST_FIGURES + 1):
            math, value = self.printed(expr, figures)
            if reads_back(value, wanted):
                return math
        return self.printed(expr, FIGURES)[0]  # A sum that closes to zero never reads back exactly.

    def printed(self, expr: n.Expr, figures: int) -> Printed:
        saved, self._figures = self._figures, figures
        printed = self._print(expr)
        self._figures = saved
        return printed

    def number(self, value: Any, unit: Unit, symbol: Symbol | None = None) -> Printed:
        if isinstance(value, tuple) and self._place is not None:
            value = value[self._place]
        math = shown(value, unit, symbol, self._figures or FIGURES)
        return math, float(math.digits) * unit.factor if isinstance(math, m.Num) else None

    def _print(self, expr: n.Expr) -> Printed:
        if type(expr) is not n.Extreme:
            return _PRINTERS[type(expr)](self, expr)
        if (key := (expr, self._figures, self._place)) not in self._done:
            self._done[key] = self._Extreme(expr)
        return self._done[key]

    def _known(self, expr: n.Expr) -> Any:
        """The value to put in for `expr`; None where its symbol stays."""
        value = self.record.values.get(expr) if self._figures else None
        stays = isinstance(value, NoValue) or (isinstance(value, tuple) and self._place is None)
        return None if stays else value

    def _combined(self, math: m.Math, function: Callable[..., Any], operands: Sequence[Printed]) -> Printed:
        if not self._figures:
            return math, None
        values = [value for _, value in operands]
        try:
            return math, None if None in values else apply(function, values)
        except Undefined:
            return math, float("nan")

    # One method for each kind of node

    def _Literal(self, expr: n.Literal) -> Printed:
        if expr.digits == "pi":
            return m.symbol_for("pi"), expr.value
        if isinstance(expr.value, float) and expr.digits:
            return m.Num(expr.digits.lower().replace("e+", "e"), expr.unit.shown), expr.value
        return self.number(expr.value, expr.unit, self.record.symbol)

    def _Var(self, expr: n.Var) -> Printed:
        if (value := self._known(expr)) is not None:
            return self.number(value, expr.unit)
        own = self.record.symbol
        return self.symbol(own) if own and own.name == expr.name else m.symbol_for(expr.name), None

    def _Ref(self, expr: Ref) -> Printed:
        read = self.record.reads.get(expr) or self._read_in_loop(expr.symbol)
        if not read or not self._figures or isinstance(read.value, NoValue):
            return self.symbol(expr.symbol, self.step_of(read) if read else None), None
        if isinstance(read.value, tuple) and self._place is None:
            return self.symbol(expr.symbol, self.step_of(read)), None
        typed = read.rule.value if read.rule else None
        if isinstance(typed, n.ListOf) and self._place is not None:
            typed = typed.items[self._place]
        if isinstance(typed, n.Literal) and isinstance(typed.value, float) and typed.digits:
            return self._Literal(typed)
        return self.number(read.value, expr.symbol.unit, expr.symbol)

    def _read_in_loop(self, symbol: Symbol) -> Record | None:
        """The record of a name read inside a loop, if it is the same on every turn."""
        reads = [read for read in self.record.quiet if read.symbol is symbol]
        return reads[0] if len(reads) == 1 and self.step_of(reads[0]) is not None else None

    def _Binary(self, expr: n.Binary) -> Printed:
        left, right = operands = self._print(expr.left), self._print(expr.right)
        math = m.Op(expr.operator, left[0], right[0])
        return self._combined(math, OPERATORS[expr.operator], operands) if self._figures else (math, None)

    def _Negate(self, expr: n.Negate) -> Printed:
        operand = self._print(expr.operand)
        return self._combined(m.Neg(operand[0]), lambda x: -x, [operand])

    def _Compare(self, expr: n.Compare) -> Printed:
        left, right = operands = self._print(expr.left), self._print(expr.right)
        return self._combined(
            m.Op(expr.operator, left[0], right[0]), lambda a, b: compare(expr.operator, a, b), operands
        )

    def _Logic(self, expr: n.Logic) -> Printed:
        inner = (
            x.operands if isinstance(x, n.Logic) and x.operator == expr.operator == "and" else (x,)
            for x in expr.operands
        )
        printed = [self._print(operand)[0] for operands in inner for operand in operands]
        operands = [each for at, each in enumerate(printed) if expr.operator != "and" or each not in printed[:at]]
        return reduce(lambda left, right: m.Op(expr.operator, left, right), operands), None

    def _Not(self, expr: n.Not) -> Printed:
        operand = self._print(expr.operand)[0]
        if isinstance(expr.operand, n.Available):
            words = m.Words(AVAILABILITY[expr.operand.test, False])
            return m.Phrase((self.formula(expr.operand.subject), words)), None
        if isinstance(operand, m.Sym):
            return m.Op("=", operand, m.Words(NO)), None
        if isinstance(operand, m.Op) and operand.operator == "=":
            return operand._replace(operator="!="), None
        return m.Qualified(m.Words(_NOT), (operand,)), None

    def _IsOneOf(self, expr: n.IsOneOf) -> Printed:
        symbol = expr.subject.symbol if isinstance(expr.subject, Ref) else None
        words = [m.Words(option_label(symbol, word) if symbol else Text(word)) for word in expr.words]
        subject = self._print(expr.subject)[0]
        either = m.Phrase(tuple(piece for word in words for piece in (m.Words(_OR), word))[1:])
        return m.Op("=", subject, words[0] if len(words) == 1 else either), None

    def _Available(self, expr: n.Available) -> Printed:
        return m.Phrase((self.formula(expr.subject), m.Words(AVAILABILITY[expr.test, True]))), None

    def _Call(self, expr: n.Call) -> Printed:
        value = self._known(expr)
        if value is not None and expr.function in ("sum", "min", "max") and (terms := self._written_out(expr)):
            return terms
        if value is not None and expr.function in (*BAR_FIELDS, *OF_LISTS):
            return self.number(value, expr.unit)
        arguments = [self._print(argument) for argument in expr.arguments]
        math = m.Fn(expr.function, tuple(argument for argument, _ in arguments))
        if expr.function == "tridiagonal":
            return _as_equations(*math.arguments), None
        if expr.function in (*BAR_FIELDS, *OF_LISTS, "bars", "mesh", "layer"):
            return math, None
        return self._combined(math, ITEM_BY_ITEM[expr.function], arguments)

    def _written_out(self, expr: n.Call) -> Printed | None:
        items = self.record.values[expr.arguments[0]]
        if not isinstance(items, tuple) or not 0 < len(items) <= _MOST_TERMS:
            return None
        saved, terms = self._place, []
        for self._place in range(len(items)):
            terms.append(self._print(expr.arguments[0]))
        self._place = saved
        maths = [term for term, _ in terms]
        math = reduce(_added, maths) if expr.function == "sum" else m.Fn(expr.function, tuple(maths))
        return self._combined(math, lambda *values: OF_LISTS[expr.function](values), terms)

    def _Cases(self, expr: n.Cases) -> Printed:
        if term := taken(expr, self.record):
            return self._print(term.value)
        pieces: list[m.Math] = []
        for term in expr.terms:
            ending = (m.Words(_IF), self.formula(term.condition)) if term.condition else (m.Words(_OTHERWISE),)
            pieces.append(m.Phrase((self._print(term.value)[0], *ending)))
        return m.Fn("", tuple(pieces)), None

    def _Extreme(self, expr: n.Extreme) -> Printed:
        terms = included(expr, self.record) or expr.terms
        arguments = [self._print(term.value) for term in terms]
        if len(arguments) == 1:
            return arguments[0]
        values = [value for term in terms if isinstance(value := self.record.values.get(term.value), float)]
        scalar = isinstance(self.record.values.get(expr), float)
        math = m.Fn(expr.function, tuple(a for a, _ in arguments), governing(expr.function, values) if scalar else None)
        return self._combined(math, min if expr.function == "min" else max, arguments)

    def _Table(self, expr: n.Table) -> Printed:
        if (value := self._known(expr)) is not None:
            return self.number(value, expr.units[-1])
        return m.Qualified(m.Words(_TABLE), tuple(map(self.formula, expr.by))), None

    def _Refusal(self, expr: n.Refusal) -> Printed:
        return m.Words(Text("—")), None

    def _InUnit(self, expr: n.InUnit) -> Printed:
        if (value := self._known(expr)) is not None:
            return self.number(value, ONE)
        operand = self._print(expr.operand)
        if isinstance(operand[0], m.Num) and operand[1] is not None:
            return self.number(operand[1] / expr.unit.factor, ONE)
        return m.InUnit(operand[0], expr.unit.shown), None

    def _WithUnit(self, expr: n.WithUnit) -> Printed:
        operand = self._print(expr.operand)
        return self._combined(m.WithUnit(operand[0], expr.unit.shown), lambda x: x * expr.unit.factor, [operand])

    def _ListOf(self, expr: n.ListOf) -> Printed:
        if self._place is not None:
            return self._print(expr.items[self._place])
        return m.Row(tuple(self._print(item)[0] for item in expr.items)), None

    def _Each(self, expr: n.Each) -> Printed:
        if (value := self._known(expr)) is not None:
            return self.number(value, expr.unit)
        pieces = [self._print(expr.body)[0]]
        for name, items in zip(expr.variables, expr.lists, strict=True):
            pieces += [m.Words(_FOR), m.symbol_for(name), m.Words(_IN), self._print(items)[0]]
        pieces += [m.Words(_IF), self._print(expr.condition)[0]] if expr.condition else []
        return m.Row((m.Phrase(tuple(pieces)),)), None

    def _Integral(self, expr: n.Integral) -> Printed:
        body, low, high = (self._print(part)[0] for part in (expr.body, expr.low, expr.high))
        return m.Integral(body, m.symbol_for(expr.variable), low, high), None

    def _Solve(self, expr: n.Solve) -> Printed:
        if (value := self._known(expr)) is not None and isinstance(expr.unknown, Ref):
            return self.number(value, expr.unknown.symbol.unit)
        return m.Phrase((m.Words(_ROOT), m.Op("=", self.formula(expr.left), self.formula(expr.right)))), None

    def _First(self, expr: n.First) -> Printed:
        if (value := self._known(expr)) is not None:
            return self.number(value, expr.unit)
        return m.Phrase((m.Words(_FIRST), self.formula(expr.options))), None

    def _With(self, expr: n.With) -> Printed:
        if self._figures and expr in self.record.values:
            return self._print(expr.body)
        if expr.title:
            return m.Qualified(self.formula(expr.body), (m.Words(expr.title),)), None
        return m.Qualified(self.formula(expr.body), tuple(map(self._binding, expr.bindings))), None

    def _binding(self, binding: n.Binding) -> m.Math:
        assert isinstance(binding.target, Ref)
        target, formula = self.symbol(binding.target.symbol), self.formula(binding.value)
        bound = self.record.values.get(binding.target)
        says_nothing = isinstance(binding.value, n.Var) or (
            isinstance(formula, m.Sym) and formula.parts == target.parts
        )
        if isinstance(binding.value, n.Literal) and isinstance(binding.value.value, str):
            formula = shown(binding.value.value, ONE, binding.target.symbol)
        elif says_nothing and bound is not None and not isinstance(bound, NoValue):
            formula = shown(bound, binding.target.symbol.unit, binding.target.symbol)
        return m.Op("=", target, formula)

    def _InPart(self, expr: n.InPart) -> Printed:
        if self._known(expr) is not None:
            return self._print(expr.body)
        return m.Qualified(self.formula(expr.body), (m.Words(expr.title or Text(expr.part)),)), None


_PRINTERS: dict[type[n.Expr], Callable[[Printer, n.Expr], Printed]] = {
    kind: getattr(Printer, f"_{kind.__name__}")
    for kind in n.Expr.__subclasses__()
    if hasattr(Printer, f"_{kind.__name__}")
}


def _as_equations(*lists: m.Math) -> m.Math:
    *factors, right = lists
    unknowns = (m.Sym((("x", place),)) for place in ("j−1", "j", "j+1"))
    terms: list[m.Math] = [m.Op("*", *term) for term in zip(factors, unknowns, strict=True)]
    return m.Fn("tridiagonal", (m.Op("=", reduce(_added, terms), right),))


def _added(total: m.Math, term: m.Math) -> m.Math:
    if isinstance(term, m.Num) and term.digits.startswith("-"):
        return m.Op("-", total, term._replace(digits=term.digits[1:]))
    return m.Op("+", total, term)


def reads_back(value: Any, wanted: Any) -> bool:
    if value is None or not isinstance(wanted, float | bool):
        return True
    return bool(value == wanted if isinstance(wanted, bool) else abs(value - wanted) <= _READ_BACK * abs(wanted))
