"""Lark's parser, which has each rule built as soon as it is complete, so that no tree is made and walked."""

import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from operator import itemgetter
from typing import Any

import lark
from lark import Lark, Token
from lark.grammar import Rule
from lark.load_grammar import load_grammar

from ..base.cache import store, stored
from ..base.errors import RhetraError, Source, Span
from ..base.resources import own_text
from .build_expressions import Items
from .build_statements import StatementBuilder
from .nodes import Expr

_KEY = f"lark {lark.__version__}"
_SPACES: Any = re.compile(" *").match
_SURELY_SMALL = 40  # characters, of a formula that cannot reach a limit
Callback = Callable[[Items], Any]


@cache
def parser() -> Lark:
    with suppress(Exception):  # Whatever is wrong with the entry, the tables can be built again.
        return Lark.load(io.BytesIO(stored("syntax", _KEY)))
    text = own_text("grammar", "rhetra.lark")
    grammar, _ = load_grammar(text, "rhetra.lark", [], False)  # type: ignore[no-untyped-call]
    # Lark names its rules with tokens, which are slow to compare.
    grammar.rule_defs = [(str(name), *rest) for name, *rest in grammar.rule_defs]
    made = Lark(grammar, parser="lalr", start=["clause_file", "sheet"], maybe_placeholders=False)
    made.save(saved := io.BytesIO())
    store("syntax", _KEY, saved.getvalue)
    return made


@cache
def _unbuilt() -> dict[Rule, Callback]:
    """The rules that only hand on their parts: a name climbs through every level of precedence unchanged."""
    gathering: Any = parser().parse_interactive("", start="sheet").parser_state.parse_conf.callbacks
    rules = [rule for rule in parser().rules if not rule.alias]
    inlined = {rule: gathering[rule] for rule in rules if rule.origin.name.startswith("_")}
    return inlined | {rule: itemgetter(0) for rule in rules if rule.options.expand1 and len(rule.expansion) == 1}


class Parsing(dict[Rule, Callback]):
    """One text on its way through the parser, which asks it what to do with each rule."""

    def __init__(self, source: Source, text: str, start: str) -> None:
        super().__init__(_unbuilt())
        interactive: Any = parser().parse_interactive(text, start=start)
        self._source, self._text, self._builder = source, text, StatementBuilder(source)
        self._lexer, self._state = interactive.lexer_thread, interactive.parser_state
        self._gathering, self._state.parse_conf.callbacks = self._state.parse_conf.callbacks, self
        # Where each item on the parser's stack begins, and where the last ends. Lark's `propagate_positions` is slow.
        self._starts: dict[int, int] = defaultdict(int)
        self._end = 0
        self._fault: RhetraError | None = None

    def lines(self) -> Iterator[Token]:
        """Parses a line at a time, and yields the token that ends it.

        Lark's own loop over its lexers also counts lines and columns, which doubles the time.
        """
        lexers, whole, states = self._lexer.lexer.lexers, self._lexer.state, self._state.state_stack
        at = 0
        while (at := _SPACES(self._text, at).end()) < len(self._text):
            lexer = lexers[states[-1]]
            if not (found := lexer.scanner.match(whole.text, at)):
                whole.line_ctr.feed(self._text[:at])
                next(self._lexer.lex(self._state))  # raises Lark's account of the fault
            token = str.__new__(Token, found[0])
            token.value, token.type = found
            token.start_pos, token.end_pos = at, (at := at + len(token))
            as_keyword = lexer.callback.get(token.type)
            self.feed(as_keyword(token) if as_keyword else token)
            if token.type == "_NL":
                yield token

    def feed(self, token: Any) -> None:
        self._state.feed_token(token)
        self._starts[len(self._state.value_stack) - 1], self._end = token.start_pos, token.end_pos

    def finish(self) -> Any:
        end = len(self._source.text)
        built = self._state.feed_token(Token("$END", "", end, end_pos=end), is_end=True)
        if self._fault:  # It has waited, since a slip of syntax further on may be its cause.
            raise self._fault
        return built

    def __missing__(self, rule: Rule) -> Callback:
        build = self._builder.method_for(str(rule.alias or rule.origin.name))
        self[rule] = callback = partial(self._built, build, self._gathering[rule])
        return callback

    def _built(self, build: Callable[[Span, Items], Any], gather: Callback, children: Items) -> Any:
        if self._fault:
            return None
        start = self._starts[len(self._state.value_stack)]
        span = Span(self._source, start, start + len(self._source.text[start : self._end].rstrip()))
        try:
            built = build(span, gather(children).children)
            if self._end - start > _SURELY_SMALL and isinstance(built, Expr):
                self._builder.refuse_if_too_large(built)
        except RhetraError as error:
            self._fault = error.placed(span)
            return None
        return built
