"""The library once resolved: every name bound to its symbol, every dimension checked."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from ..base.cache import digest
from ..base.errors import Span
from ..base.text import Text
from ..base.units import ONE, Unit
from ..syntax import statements as s
from ..syntax.nodes import Expr, Refusal, walk


@dataclass(eq=False, repr=False)
class Symbol:
    """A shared name, or with `local` set, a name of one clause or sheet."""

    name: str
    span: Span
    kind: str = "number"  # number, truth, word, bars
    many: bool = False
    unit: Unit = ONE
    meaning: Text | None = None
    asked: bool = False  # an input: asked for when nothing gives it
    printed: dict[str, str] = field(default_factory=dict)
    plausible: tuple[float, float] | None = None
    options: tuple[s.Option, ...] = ()
    stricter: str | None = None
    whole: bool = False
    needs: tuple[str, ...] = ()
    detail: str = ""  # routine, result only: what a report may leave out
    local: "Definition | None" = None
    optional: bool = False  # a member may truly lack it, so a check may drop out without it
    action: bool = False  # a force: unless it is zero, some check must take it
    doubtful: bool = False  # its default is a guess, on which no member may pass
    trusted: bool = False  # its rule is only an estimate, so a value that is given is not held against it


@dataclass(eq=False, repr=False)
class Ref(Expr):
    """A name, bound to its symbol."""

    symbol: Symbol


@dataclass(eq=False, repr=False)
class Clause:
    """What a rule, a guard or a check is cited by."""

    span: Span
    pack: str  # the code, annex or method; "" for clauses that hold under every code
    code: str  # how it is cited: EC2, or EC2+GR for an annex
    number: str
    title: Text
    provenance: s.Provenance | None
    topics: tuple[str, ...]
    notes: tuple[s.Note, ...]
    read: Callable[[], s.ClauseText]  # A run that finds its rules resolved already need not read their text.

    @property
    def statements(self) -> tuple[s.Statement, ...]:
        return self.read().statements

    @cached_property
    def fingerprint(self) -> str:
        return digest(self.span.text)

    @cached_property
    def reference(self) -> str:
        return f"{self.code} {self.number}".strip() or self.title.en

    @cached_property
    def order(self) -> tuple[bool, str, list[int], str, str]:
        """Sorts clauses by what they are, so that nothing depends on the names or order of files."""
        digits = [int(part) for part in re.findall(r"\d{1,9}", self.number)]
        return not self.code, self.code, digits, self.number, self.title.en


@dataclass(eq=False, repr=False)
class Guard:
    """A `require`."""

    condition: Expr
    when: Expr | None
    refusal: Refusal
    clause: Clause
    label: str | None


@dataclass(eq=False, repr=False)
class Rule:
    """One formula for a name, and when it applies."""

    span: Span
    kind: str  # rule, parameter, set, default, let, limit, given, check
    value: Expr
    clause: Clause | None = None
    when: Expr | None = None  # with the clause's `applies when`
    guards: tuple[Guard, ...] = ()
    replaces: tuple[tuple[str, Span], ...] = ()
    label: str | None = None
    text: Text | None = None
    operator: str = ""
    typed: str | None = None  # a given value, as the user wrote it


@dataclass(eq=False, repr=False)
class Check(Rule):
    """A rule whose value is whether a requirement is met."""

    name: str = ""
    remedy: Text | None = None
    unless_asked: tuple[str, ...] = ()
    run_by: tuple[str, ...] = ()  # asking for one of these results runs the check
    routine: bool = False  # designs meet it exactly by choice, so while it holds the others govern before it
    of_givens: bool = False  # it tests that the givens agree, and says nothing of the member
    demanded_by: Clause | None = None  # of a check that belongs to no code: the chosen code's clause that calls for it


@dataclass(eq=False, repr=False)
class Definition:
    """All that the chosen codes say of one name."""

    rules: tuple[Rule, ...] = ()
    limits: tuple[Rule, ...] = ()
    defaults: tuple[Rule, ...] = ()
    fallback: Rule | None = None  # the vocabulary's default
    preconditions: tuple[Guard, ...] = ()  # tested before the name is derived
    validity: tuple[Guard, ...] = ()  # tested on its value, given or derived; there the name is a `Var`
    replaced_by: dict[Rule, tuple[Rule, ...]] = field(default_factory=dict)


def symbols_of(expr: Expr) -> list[Symbol]:
    """Each name in a resolved formula once, from left to right."""
    return list(dict.fromkeys(inner.symbol for inner in walk(expr) if isinstance(inner, Ref)))
