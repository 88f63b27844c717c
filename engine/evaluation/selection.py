"""Follows the rule of selection (library/selection.py) for one set of values, and notes why each rule was left."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..base.errors import ConflictError
from ..base.notation import rounded
from ..base.text import Text, joined
from ..base.values import MISSING, NO_PROVISION, NOT_APPLICABLE, OUT_OF_RANGE, NoValue, Outcome, compare
from ..library.model import Definition, Guard, Rule, Symbol
from ..library.selection import NO_CASE, Line, own_conditions, tiers, unanswered
from ..syntax import nodes as n
from .expressions import Working
from .functions import governing
from .records import absence, is_missing, missing, needed_anyway

_SILENT = Text("{code} has no provision for {name}", "Ο κανονισμός {code} δεν έχει διάταξη για το {name}")
_SEE = Text(" (see {codes})", " (βλ. {codes})")
_NONE_APPLIES = Text("No rule for {name} applies here: {why}", "Καμία διάταξη για το {name} δεν ισχύει εδώ: {why}")
_ONLY_WHEN = Text("{clause} holds when {condition}", "η {clause} ισχύει όταν {condition}")
_IMPLAUSIBLE = Text(
    "{name} comes to {value}, outside its plausible range of {low} to {high}",
    "Το {name} προκύπτει {value}, εκτός του εύλογου εύρους {low} έως {high}",
)


def derive(working: Working, symbol: Symbol, definition: Definition) -> Outcome:
    """The value of a name that is not given."""
    unmet = tested(working, definition.preconditions) if definition.preconditions else None
    if unmet and not is_missing(unmet):
        return unmet
    rules = definition.rules
    if len(rules) == 1 and not (rules[0].when or definition.limits or definition.replaced_by):
        outcome = value_of(working, rules[0])  # The commonest case: there is nothing to choose.
        working.note_taken(rules[0].span)
    else:
        outcome = _by_tiers(working, symbol, definition)
    if (symbol.asked or symbol.trusted) and is_missing(outcome) and working.record.rule:
        outcome = _or_give(outcome, symbol)
    if unmet:
        return absence((unmet, outcome)) or unmet
    return plausible(working, symbol, outcome) if symbol.asked else outcome


def _by_tiers(working: Working, symbol: Symbol, definition: Definition) -> Outcome:
    for tier in tiers(definition):
        undecided: list[tuple[Rule, NoValue]] = []
        rules, limits = applying(working, tier.rules, undecided), applying(working, tier.limits, undecided)
        if not (rules or limits or undecided):
            continue
        if len(rules) > 1:
            raise _conflict(symbol, rules)
        outcomes = {rule: value_of(working, rule) for rule in (*rules, *limits)}
        for limit in limits:
            if _says_nothing(working, limit):
                working.record.set_aside += ((limit, None),)
                working.record.rule = None
                del outcomes[limit]
        if undecided and (unknown := absence(outcome for _, outcome in undecided)):
            if is_missing(unknown) and not outcomes:
                unknown = needed_anyway(unknown, working.foresee([rule.value for rule, _ in undecided]))
            return absence((unknown, *outcomes.values())) or unknown
        if outcomes:
            return _tightest(working, outcomes, tier.tightest if limits else "")
        break
    return _unanswered(working, symbol, definition)


def applying(working: Working, lines: Sequence[Line], undecided: list[tuple[Rule, NoValue]]) -> list[Rule]:
    """The rules that apply. Those of which it cannot be told are added to `undecided`, each with why."""
    found = []
    for rule, rivals in lines:
        held = [_holds(working, rival) for rival in rivals] if rivals else []
        replacement = rivals[held.index(True)] if True in held else None
        holds = False if replacement else _holds(working, rule)
        if holds is False:
            working.record.set_aside += ((rule, replacement),)
        elif unknown := absence((holds, *held)):
            undecided.append((rule, unknown))
        else:
            found.append(rule)
    return found


def _holds(working: Working, rule: Rule) -> Any:
    if rule.when is None:
        return True
    working.clause = rule.clause
    return working.record.values[rule.when] if rule.when in working.record.values else working.value(rule.when)


def _conflict(symbol: Symbol, rules: Sequence[Rule]) -> ConflictError:
    return ConflictError(
        Text(f"Two rules for {symbol.name} both apply.", f"Δύο κανόνες για το {symbol.name} ισχύουν ταυτόχρονα."),
        [(rule.span, rule.clause.reference if rule.clause else "") for rule in rules],
        Text(
            "Give them conditions that exclude each other, or let one say that it `replaces` the other.",
            "Δώστε τους συνθήκες που αλληλοαποκλείονται, ή δηλώστε με `replaces` ποιος αντικαθιστά τον άλλον.",
        ),
    )


def value_of(working: Working, rule: Rule) -> Outcome:
    working.record.rule = rule
    unmet = tested(working, rule.guards) if rule.guards else None
    if unmet and not is_missing(unmet):
        return unmet
    working.clause = rule.clause
    outcome: Outcome = working.value(rule.value)
    return (unmet and absence((unmet, outcome))) or outcome


def tested(working: Working, guards: Sequence[Guard]) -> NoValue | None:
    """Why the ranges of validity are not known to be met; None if they are."""
    unmet = []
    for guard in guards:
        working.clause = guard.clause
        outcome = working.value(guard.when) if guard.when else True
        if outcome is True:
            working.record.guards += (guard,)
            if (outcome := working.value(guard.condition)) is False:
                return working.refusal(guard.refusal.status, guard.refusal.reason)
        unmet.append(outcome)
    return absence(unmet)


def _says_nothing(working: Working, limit: Rule) -> bool:
    conditions = own_conditions(limit)
    return bool(conditions) and all(working.record.values.get(condition) is False for condition in conditions)


def _tightest(working: Working, outcomes: dict[Rule, Any], function: str) -> Outcome:
    rules, record = tuple(outcomes), working.record
    record.candidates = rules if function else ()
    if absent := absence(outcomes.values()):
        record.rule = next((rule for rule in rules if outcomes[rule] is absent), rules[0])
        working.note_taken(record.rule.span)
        return absent
    record.rule = rules[governing(function, list(outcomes.values())) if function else 0]
    for rule in rules:
        if outcomes[rule] == outcomes[record.rule]:
            working.note_taken(rule.span)
    tightest: Outcome = outcomes[record.rule]
    return tightest


def _unanswered(working: Working, symbol: Symbol, definition: Definition) -> NoValue:
    status, rulebook = unanswered(symbol, definition), working.evaluator.rulebook
    if status == MISSING:
        return missing(frozenset({(symbol.name, "")}))
    if status == NO_PROVISION:
        library = rulebook.library
        others = sorted({library.index.headers[file].pack for file in library.files("rule", symbol.name)} - {""})
        see = _SEE.fill(codes=", ".join(others)) if others else Text("")
        return NoValue(NO_PROVISION, joined("", (_SILENT.fill(code=rulebook.name, name=symbol.name), see)))
    why = {
        _ONLY_WHEN.fill(clause=rule.clause.reference if rule.clause else symbol.name, condition=unmet.span.text): None
        for rule in (*definition.rules, *definition.limits, *definition.defaults)
        if (unmet := rule.when and _first_false(rule.when, working))
    }
    return NoValue(NOT_APPLICABLE, _NONE_APPLIES.fill(name=symbol.name, why=joined("; ", why or [NO_CASE])))


def _first_false(condition: n.Expr, working: Working) -> n.Expr | None:
    if working.record.values.get(condition) is not False:
        return None
    if isinstance(condition, n.Logic) and condition.operator == "and":
        return next(filter(None, (_first_false(operand, working) for operand in condition.operands)), None)
    return condition


def _or_give(outcome: Any, symbol: Symbol) -> NoValue:
    """Note that giving this input would do in place of what its own rule lacks."""
    lacking: NoValue = outcome
    if symbol.asked and len({name for name, _ in lacking.wanted}) > 1:
        return lacking
    return replace(lacking, wanted=frozenset((name, instead or symbol.name) for name, instead in lacking.wanted))


def implausible_item(symbol: Symbol, value: Outcome) -> float | None:
    if symbol.plausible:
        low, high = symbol.plausible
        for item in value if isinstance(value, tuple) else (value,):
            if isinstance(item, float) and (compare("<", item, low) or compare(">", item, high)):
                return item
    return None


def plausible(working: Working, symbol: Symbol, outcome: Outcome) -> Outcome:
    """A computed input must be as plausible as a typed one."""
    if (item := implausible_item(symbol, outcome)) is None or not symbol.plausible:
        return outcome
    value, low, high = (in_own_unit(symbol, number) for number in (item, *symbol.plausible))
    return working.refusal(OUT_OF_RANGE, _IMPLAUSIBLE.fill(name=symbol.name, value=value, low=low, high=high))


def in_own_unit(symbol: Symbol, value: float) -> str:
    return f"{rounded(value / symbol.unit.factor)} {symbol.unit.shown}".strip()
