"""The rules in force for a choice of code, annex and method."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from ..base.errors import ConflictError, CycleError, InputError, LanguageError, Span, UnknownNameError
from ..base.text import Text, did_you_mean
from ..syntax import nodes as n
from ..syntax import statements as s
from .library import Library, declared_twice
from .memory import remembered
from .model import Check, Clause, Definition, Guard, Rule, Symbol, symbols_of
from .resolver import Resolver
from .scope import Scope
from .shelf import CHAPTERS, JUDGING, run_by

R = TypeVar("R", bound=Rule)
COMMON = "common"


class Impossibility(NamedTuple):
    condition: n.Expr
    reason: Text
    symbols: tuple[Symbol, ...]


class Figure(NamedTuple):
    name: str
    title: Text
    panels: tuple[s.Panel, ...]
    when: n.Expr | None = None  # of showing it unasked


class Rulebook:
    def __init__(self, library: Library, chosen: tuple[s.PackLine, ...]) -> None:
        self.library = library
        self.name = "+".join(pack.name for pack in chosen)
        self.packs = (*standing_on(library, chosen[0]), *chosen[1:])  # the code first, then those under it
        self._pack_names = {"", *(pack.name for pack in self.packs)}
        self.answers: dict[Hashable, Any] = {}
        self._checked: set[int] = set()

    def holds(self, file: int, role: str = "", name: str = "") -> bool:
        """Whether a file's rules are in force. A method that was not chosen still answers for its own names."""
        header = self.library.index.headers[file]
        if header.pack in self._pack_names:
            return header.to in self._pack_names
        homes = self.library.files(role, name) if header.kind == "method" else ()
        return bool(homes) and all(self.library.index.headers[home].pack == header.pack for home in homes)

    def is_under(self, block: s.Under) -> bool:
        """Whether a sheet's `under` block names a code, annex or method that is in force."""
        return any(self.library.find_pack(code.name) in self.packs for code in block.codes)

    def in_force(self, lines: Iterable[s.Statement]) -> Iterator[s.Statement]:
        """A sheet's statements, with each `under` block opened or left out."""
        for line in lines:
            if not isinstance(line, s.Under):
                yield line
                continue
            for code in line.codes:
                self.library.pack(code.name, ("code", "annex", "method"), code.span)  # refuses a misspelt one
            yield from self.in_force(line.statements) if self.is_under(line) else ()

    @remembered
    def scope(self, clause: Clause) -> Scope:
        scope = Scope(self.library, clause=clause)
        scope.check_all()
        return scope

    def definition(self, symbol: Symbol) -> Definition:
        return symbol.local or self._define(symbol)

    def validity(self, symbol: Symbol) -> tuple[Guard, ...]:
        """The tests of a name's value. They are all that a given needs, so its rules stay unread."""
        return () if symbol.local else self._guards(symbol, True)

    @remembered
    def _guards(self, symbol: Symbol, on_value: bool) -> tuple[Guard, ...]:
        return tuple(
            self.scope(clause).guard(line, symbol if on_value else None)
            for clause, line in self._lines("guard", symbol.name, "symbol")
            if isinstance(line, s.Require) and symbol.name in (target.name for target in line.targets)
            if self._means(clause, symbol) and _mentions(line.condition, symbol.name) == on_value
        )

    def _means(self, clause: Clause, symbol: Symbol) -> bool:
        return self.library.symbol(symbol.name, clause.span.source) is symbol

    def check_file(self, file: int) -> None:
        """Resolve everything that a file says, if it is in force, so that no misspelt name in it is passed over."""
        if file in self._checked or not self.holds(file):
            return
        for place, line in enumerate(self.library.statements(file)):
            if isinstance(line, s.Declaration) and (symbol := self.library.symbol(line.name, line.span.source)):
                self.definition(symbol)
            elif isinstance(line, s.Topic):
                self.included_topics(line.name)
            elif isinstance(line, s.Filing):
                self._check_filing(line)
            elif isinstance(line, s.Optional | s.Chapter):
                self._check_line(Scope(self.library, source=line.span.source), line)
            elif isinstance(line, s.Case):
                Scope(self.library, source=line.span.source).case(line.name, line.span)
            elif isinstance(line, s.Impossible):
                self._impossibility(file, place)
        for clause in self.library.clauses(file):
            for line in clause.statements:
                self._check_line(self.scope(clause), line)
        self._checked.add(file)

    def _check_filing(self, line: s.Filing) -> None:
        for topic in line.topics:
            self.included_topics(topic.name, topic.span)

    def _check_line(self, scope: Scope, line: s.Statement) -> None:
        if isinstance(line, s.RuleLine) and line.kind != "let":
            if scope.symbol(line.target).local:
                raise _also_a_let(line.target)
            self.definition(scope.symbol(line.target))
        elif isinstance(line, s.Require):
            for target in line.targets:
                if scope.symbol(target).local:
                    raise LanguageError(
                        Text(
                            "`require … for` takes shared names, not a `let`.",
                            "Το `require … for` δέχεται κοινά ονόματα, όχι όσα ορίζονται με `let`.",
                        ),
                        target.span,
                    )
                self.definition(scope.symbol(target))
        elif isinstance(line, s.CheckLine):
            self.checks(line.name)
        elif isinstance(line, s.Optional | s.Chapter):
            for name in line.names:
                scope.symbol(name)
        elif isinstance(line, s.FigureLine):
            self.figure(line.name)
            for name in line.shown_with:
                if not self.library.files("check", name.name):
                    scope.symbol(name)
        elif isinstance(line, s.Filing):
            self._check_filing(line)

    @remembered
    def checks(self, name: str) -> Definition:
        """The checks of one name, as the `rules` of a definition."""
        checks = tuple(
            self.scope(clause).check(line)
            for clause, line in self._lines("check", name, "check")
            if isinstance(line, s.CheckLine) and line.name == name
        )
        demanding = {clause.pack: clause for clause, _ in self._lines("demands", name, "check")}
        for check in (check for check in checks if check.clause and not check.clause.code):
            check.demanded_by = next((demanding[pack.name] for pack in self.packs if pack.name in demanding), None)
        return Definition(checks, replaced_by=self._replacements(name, checks))

    @remembered
    def topic_checks(self, name: str) -> Sequence[Check]:
        """The checks filed under a topic and under those it includes."""
        found: dict[Rule, None] = {}
        for topic in self.included_topics(name):
            for clause, line in self._lines("filed", topic, "topic"):
                if isinstance(line, s.CheckLine):
                    found |= {check: None for check in self.checks(line.name).rules if check.clause is clause}
        # A check that replaces one of these belongs with them, wherever it is filed.
        for check in list(found):
            assert isinstance(check, Check)
            found |= dict.fromkeys(self.checks(check.name).replaced_by.get(check, ()))
        return [check for check in found if isinstance(check, Check)]

    @remembered
    def clauses_with_gaps(self, name: str) -> Sequence[Clause]:
        """The clauses of a topic that are nothing but a gap. Others state theirs wherever they are used."""
        found = {
            clause: None
            for topic in self.included_topics(name)
            for clause, line in self._lines("filed", topic, "topic")
            if isinstance(line, s.Note) and line.gap
        }
        return [clause for clause in found if not any(map(_calculates, clause.statements))]

    def included_topics(self, name: str, at: Span | None = None) -> list[str]:
        topics, pending = [], [(name, at)]
        while pending:
            current, span = pending.pop(0)
            if current not in topics:
                if not (topic := self.library.topic(current)):
                    mend = did_you_mean(current, self.library.names("topic"))
                    raise UnknownNameError(
                        Text(f"No topic is called {current}.", f"Δεν υπάρχει θέμα {current}."), span, mend
                    )
                topics.append(current)
                pending[:0] = [(inner.name, inner.span) for inner in topic.includes]
        return topics

    def checks_on(self, symbol: Symbol, asked: Collection[Symbol] = ()) -> list[Check]:
        """The checks that run by themselves when this result is asked for, among all those `asked`."""
        run = () if symbol.local else self._checks_on(symbol)
        return [check for check in run if not any(other.name in check.unless_asked for other in asked)]

    @remembered
    def _checks_on(self, symbol: Symbol) -> Sequence[Check]:
        names = {
            line.name: None
            for _, line in self._lines("checked", symbol.name, "symbol")
            if isinstance(line, s.CheckLine) and symbol.name in run_by(line)
        }
        checks = (check for name in names for check in self.checks(name).rules)
        return [check for check in checks if isinstance(check, Check) and symbol.name in check.run_by]

    @remembered
    def figure(self, name: str) -> Figure | None:
        found = [
            (clause, line)
            for clause, line in self._lines("figure", name, "figure")
            if isinstance(line, s.FigureLine) and line.name == name
        ]
        if len(found) > 1:
            raise declared_twice(name, found[0][1].span, found[1][1].span)
        if not found:
            return None
        scope, line = self.scope(found[0][0]), found[0][1]
        return Figure(name, line.title, scope.panels(line), scope.when(line.when) if line.shown_with else None)

    def figures_shown_with(self, name: str) -> Sequence[s.FigureLine]:
        """The figures that a report sets, unasked, beside a value or a check of this name."""
        return self._figures_shown_with(name) if self.library.files("drawn", name) else ()

    @remembered
    def _figures_shown_with(self, name: str) -> Sequence[s.FigureLine]:
        lines = (line for _, line in self._lines("drawn", name, "symbol") if isinstance(line, s.FigureLine))
        return [line for line in lines if any(each.name == name for each in line.shown_with)]

    @remembered
    def chapters(self) -> Sequence[s.Chapter]:
        files = filter(self.holds, self.library.files(*CHAPTERS))
        lines = (line for file in files for line in self.library.shelf(file).about(CHAPTERS))
        return [line for line in lines if isinstance(line, s.Chapter)]

    def impossibilities(self, names: Sequence[str], given: Collection[str] | None = None) -> list[Impossibility]:
        """The `impossible` statements that mention any of these names.

        With `given`, all the names that are, those that could not be evaluated are passed over unparsed.
        """
        found = {
            each.condition: each
            for file, mentioned, inputs in self.library.index.impossibles
            if (given is None or all(name in given for name in inputs)) and self.holds(file)
            for name in names
            if name in mentioned
            for each in self._impossibilities(file, name)
        }
        return list(found.values())

    @remembered
    def _impossibilities(self, file: int, name: str) -> Sequence[Impossibility]:
        return [self._impossibility(file, place) for place in self.library.shelf(file).places(("impossible", name))]

    @remembered
    def _impossibility(self, file: int, place: int) -> Impossibility:
        line = self.library.shelf(file).statements[place]
        assert isinstance(line, s.Impossible)
        condition = Resolver(Scope(self.library, source=line.span.source)).condition(line.condition)
        return Impossibility(condition, line.reason, tuple(symbols_of(condition)))

    def printed(self, symbol: Symbol) -> str | None:
        for pack in self.packs:
            if pack.name in symbol.printed:
                return symbol.printed[pack.name]
        return symbol.printed.get("")

    def _lines(self, role: str, name: str, declared_as: str) -> Iterator[tuple[Clause, s.Statement]]:
        files = [file for file in self.library.files(role, name) if self.holds(file, declared_as, name)]
        if role == "filed":  # Of a topic we ask only for its checks and gaps, so its other files stay unread.
            files = [file for file in files if file in self.library.files(*JUDGING)]
        clauses = [clause for file in files for clause in self.library.clauses(file, (role, name))]
        for clause in sorted(clauses, key=lambda clause: clause.order):
            yield from ((clause, line) for line in clause.statements)

    @remembered
    def _define(self, symbol: Symbol) -> Definition:
        rules: list[Rule] = []
        for clause, line in self._lines("rule", symbol.name, "symbol"):
            defines = isinstance(line, s.RuleLine) and line.kind != "let" and line.target.name == symbol.name
            if isinstance(line, s.RuleLine) and defines and self._means(clause, symbol):
                if self.scope(clause).find(symbol.name) is not symbol:
                    raise _also_a_let(line.target)
                rules.append(self.scope(clause).rule(line, symbol))
        limits = tuple(rule for rule in rules if rule.kind == "limit")
        for limit in limits:
            if limit.operator != limits[0].operator or symbol.kind != "number" or symbol.many:
                places = [(limits[0].span, ""), (limit.span, "")]
                raise ConflictError(
                    Text(
                        f"The limits of {symbol.name} must bound one number from one side.",
                        f"Τα όρια του {symbol.name} πρέπει να αφορούν έναν αριθμό και να είναι όλα άνω ή όλα κάτω.",
                    ),
                    places,
                )
        declaration = self.library.declared(s.Declaration, symbol.name, symbol.span.source)
        return Definition(
            tuple(rule for rule in rules if rule.kind not in ("limit", "default")),
            limits,
            tuple(rule for rule in rules if rule.kind == "default"),
            Scope(self.library, source=symbol.span.source).rule(declaration.default, symbol)
            if declaration and declaration.default
            else None,
            self._guards(symbol, False),
            self.validity(symbol),
            self._replacements(symbol.name, rules),
        )

    def _replacements(self, name: str, rules: Sequence[R]) -> dict[Rule, tuple[Rule, ...]]:
        replaced_by: dict[Rule, tuple[Rule, ...]] = {}
        for rule in rules:
            others = [other for other in rules if other.clause is not rule.clause]
            targets = [other for other in others if rule.kind == "set" and other.kind == "parameter"]
            if rule.kind == "set" and not targets:
                mend = Text(
                    "Write a rule that `replaces` the clause.",
                    "Γράψτε κανόνα που αντικαθιστά τη διάταξη, με `replaces`.",
                )
                raise LanguageError(
                    Text(
                        f"{name} is not a parameter, so it cannot be set.",
                        f"Το {name} δεν είναι παράμετρος, άρα δεν ορίζεται με `set`.",
                    ),
                    rule.span,
                    mend,
                )
            for reference, span in rule.replaces:
                cited = [other for other in others if other.clause and cites(reference, other.clause)]
                code = reference.split()[0]
                if not cited and (code in (*self._pack_names, COMMON) or code.split("+")[0] not in self.library.packs):
                    known = ", ".join(other.clause.reference for other in others if other.clause)
                    mend = Text(f"Clauses that have: {known or 'none'}.", f"Διατάξεις που έχουν: {known or 'καμία'}.")
                    raise UnknownNameError(
                        Text(
                            f"{reference} has no rule for {name}.",
                            f"Η διάταξη {reference} δεν έχει κανόνα για το {name}.",
                        ),
                        span,
                        mend,
                    )
                targets += cited
            for target in targets:
                if target in replaced_by.get(rule, ()):
                    raise ConflictError(
                        Text(
                            f"Two rules for {name} replace each other.",
                            f"Δύο κανόνες για το {name} αντικαθιστούν ο ένας τον άλλον.",
                        ),
                        [(rule.span, ""), (target.span, "")],
                    )
                replaced_by[target] = (*replaced_by.get(target, ()), rule)
        return replaced_by


def cites(reference: str, clause: Clause) -> bool:
    """Whether `EC2 6.2` names this clause, or one that it is part of."""
    own = f"{clause.code or COMMON} {clause.number}"
    return own.startswith(reference) and (own[len(reference) :] or " ")[0] in " .("


def _also_a_let(target: n.Name) -> LanguageError:
    message = Text("{name} is also a `let` of this clause.", "Το {name} ορίζεται και με `let` σε αυτή τη διάταξη.")
    return LanguageError(message.fill(name=target.name), target.span)


def _calculates(line: s.Statement) -> bool:
    return isinstance(line, s.CheckLine) or (isinstance(line, s.RuleLine) and not isinstance(line.value, n.Refusal))


def _mentions(expr: n.Expr, name: str) -> bool:
    return any(isinstance(inner, n.Name) and inner.name == name for inner in n.walk(expr))


def standing_on(library: Library, code: s.PackLine) -> list[s.PackLine]:
    stack = [code]
    while base := stack[-1].base:
        if (below := library.pack(base, ("code",), stack[-1].span)) in stack:
            raise CycleError(
                Text(f"{below.name} stands on itself.", f"Ο κανονισμός {below.name} βασίζεται στον εαυτό του."),
                below.span,
            )
        stack.append(below)
    return stack


def choose_rulebook(library: Library, code: str, annex: str | None = None, at: Span | None = None) -> Rulebook:
    """The rulebook for `EC2`, `EC2+GR` or `EC8+strut`."""
    first, *others = (name.strip() for name in code.split("+"))
    chosen = [library.pack(first, ("code",), at), *(library.pack(name, ("annex", "method"), at) for name in others)]
    chosen += [library.pack(annex, ("annex",), at)] if annex else []
    rulebook = _rulebook(library, tuple(dict.fromkeys(chosen)))
    for pack in chosen[1:]:
        if pack.kind == "annex" and not annex_applies(library, pack.name, chosen[0].name):
            raise InputError(
                Text(
                    f"The annex {pack.name} says nothing of {chosen[0].name}.",
                    f"Το προσάρτημα {pack.name} δεν αφορά τον κανονισμό {chosen[0].name}.",
                ),
                at,
                Text("Leave the annex out.", "Αφαιρέστε το προσάρτημα."),
            )
    return rulebook


def home_rulebook(library: Library, file: int) -> Rulebook:
    """A rulebook in which a file's rules are in force."""
    header = library.index.headers[file]
    if header.kind == "code":
        return choose_rulebook(library, header.pack)
    base = header.to or (header.pack and library.packs[header.pack].base)
    base = base or next(pack.name for pack in library.packs.values() if pack.default)
    return choose_rulebook(library, "+".join(filter(None, (base, header.pack))))


def annex_applies(library: Library, annex: str, code: str) -> bool:
    stack = {pack.name for pack in standing_on(library, library.pack(code.split("+")[0].strip(), ("code",)))}
    name = library.pack(annex, ("annex",)).name
    served = {header.to for header in library.index.headers if header.pack == name and header.to}
    return not served or bool(served & stack)


@remembered
def _rulebook(library: Library, chosen: tuple[s.PackLine, ...]) -> Rulebook:
    return Rulebook(library, chosen)
