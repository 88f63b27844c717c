"""Finds the checks that would vanish, and so let a member pass, just because a value was left out."""

from collections.abc import Iterator

import networkx as nx

from ..base.errors import RhetraError, Span
from ..base.text import Text
from ..graph.network import grown
from ..library.model import Ref, Symbol
from ..library.rulebook import Rulebook
from ..syntax import nodes as n

_DROPS_OUT = Text("{check} drops out when {name} is absent.", "Ο έλεγχος {check} παραλείπεται όταν λείπει το {name}.")
_MEND = Text(
    "Remove the test, so that the check asks for it; if a member may truly lack it, declare the input `optional`.",
    "Αφαιρέστε τη συνθήκη, ώστε ο έλεγχος να το ζητά· αν ένα μέλος μπορεί όντως να μην το έχει, δηλώστε το `optional`.",
)


def dropouts(rulebook: Rulebook, check: str, at: Span, when: n.Expr | None) -> Iterator[RhetraError]:
    """`when` is the condition on which the check or obligation of this name applies."""
    needed = dict(_must_be_present(rulebook, when)) if when else {}
    for symbol, span in needed.items():
        if not symbol.optional:
            elsewhere = span.source is not at.source or not at.start <= span.start < at.end
            places = [(at, ""), (span, "")] if elsewhere else span
            yield RhetraError(_DROPS_OUT.fill(check=check, name=symbol.name), places, _MEND)


def _must_be_present(rulebook: Rulebook, when: n.Expr) -> Iterator[tuple[Symbol, Span]]:
    """The names whose absence can keep a condition from holding."""

    def parts(test: tuple[n.Expr, bool]) -> list[tuple[n.Expr, bool]]:
        condition, wanted = test
        if isinstance(condition, n.Logic | n.Not):
            return [(each, wanted != isinstance(condition, n.Not)) for each in n.children(condition)]
        rules = rulebook.definition(condition.symbol).rules if isinstance(condition, Ref) else ()
        return [(rule.value, wanted) for rule in rules]

    for condition, wanted in nx.dfs_preorder_nodes(grown([(when, True)], parts)):
        if isinstance(condition, n.Available) and wanted:
            yield from ((ref.symbol, condition.span) for ref in n.walk(condition.subject) if isinstance(ref, Ref))
