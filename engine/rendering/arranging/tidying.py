"""One step or check as it is written by hand: with no terms of zero, and only the conditions that say something."""

from collections.abc import Iterable, Sequence
from functools import partial

from ...base.values import BAR_FIELDS, OK
from ...trace import maths as m
from ...trace import model as t
from ...trace.printer import NO
from ..linear import linear
from ..shapes import flattened, is_indexed_by, is_number, pieces_of, steps_in

_NO, _ONE = m.Words(NO), m.Num("1")
_LONGEST_TERM = 48  # characters, of a candidate that shares a line with its rivals

Pair = tuple[m.Math, m.Math]  # a formula, and the same with its numbers


def tidied(step: t.Step, steps: Sequence[t.Step]) -> t.Step:
    if step.status != OK:
        return step
    facts, pieces = telling_facts(step.facts, steps), pieces_of(step.formula)
    set_aside = tuple(filter(_is_of_another_code, step.set_aside))
    bare = partial(step._replace, formula=None, substituted=None, equation=None, decisions=(), set_aside=set_aside)
    if isinstance(step.value, bool):
        return bare(facts=(), grounds=_deciding((*(facts if step.grounds else step.facts), *step.grounds), steps))
    is_a_copy = step.formula and all(isinstance(x, m.Sym | m.Qualified) for x in pieces) and not step.equation
    makes_bars = isinstance(step.formula, m.Fn) and step.formula.name in ("bars", "mesh", "layer")
    if makes_bars or (step.terse and not is_a_copy) or (step.clause and _is_a_loop(step, pieces)):
        return bare(facts=facts, terse=True)
    if isinstance(step.shown, m.Row) and step.formula and _is_read_off(step.formula):
        return bare(facts=facts, terse=True)
    kept = partial(step._replace, facts=facts, terse=False, set_aside=set_aside)
    if listed := next((decision for decision in step.decisions if decision.listed), None):
        return _among(kept(), listed._replace(candidates=_distinct(listed.candidates)))
    formula, substituted = _without_zeros(step.formula, step.substituted)
    if any(map(_is_read_off, pieces)) and not isinstance(step.shown, m.Row):
        little_left = substituted and len(steps_in(formula)) < 2
        if little_left or _reads_off(formula):  # Its numbers say it all.
            alike = isinstance(substituted, m.Fn) and set(substituted.arguments) == {step.shown}
            return bare(facts=facts, terse=True, substituted=None if alike else substituted)
    idle = formula == step.shown or (isinstance(formula, m.Fn) and set(formula.arguments) == {step.shown})
    return kept(formula=None if idle else formula, substituted=substituted, decisions=())


def tidied_check(check: t.Verdict) -> t.Verdict:
    """A side that is read off the bars is given by its numbers."""
    formula, numbers = check.formula, check.substituted
    grounds = tuple(fact._replace(formula=_read_off(fact.formula, fact.substituted)) for fact in check.grounds)
    return check._replace(formula=formula and _read_off(formula, numbers), grounds=grounds)


def _read_off(formula: m.Math, numbers: m.Math | None) -> m.Math:
    if not isinstance(formula, m.Op) or not isinstance(numbers, m.Op) or formula.operator in ("and", "or"):
        return formula
    left, right = (
        (worked.left if isinstance(worked, m.Op) and worked.operator == "=" else worked) if _reads_off(side) else side
        for side, worked in ((formula.left, numbers.left), (formula.right, numbers.right))
    )
    return formula._replace(left=left, right=right)


def telling_facts(facts: Iterable[t.Fact], steps: Sequence[t.Step]) -> tuple[t.Fact, ...]:
    telling: tuple[t.Fact, ...] = ()
    for fact in facts:  # A no has a line of its own.
        if fact.kind == "branch" and _NO not in fact.formula and _is_telling(fact, steps):
            telling += (fact._replace(routine=False),)
    return telling


def _deciding(facts: Sequence[t.Fact], steps: Sequence[t.Step]) -> tuple[t.Fact, ...]:
    """Of a yes or no: the numbers that decided it, or else the choices."""
    branches = [fact for fact in dict.fromkeys(facts) if fact.kind == "branch" and not _is_of_presence(fact)]
    branches = [fact for fact in branches if any(not steps[number].routine for number in steps_in(fact.formula))]
    affirmed = tuple(fact for fact in branches if _NO not in fact.formula)
    return telling_facts(branches, steps) or affirmed or tuple(branches)


def _is_telling(fact: t.Fact, steps: Sequence[t.Step]) -> bool:
    """Not if it repeats a choice among the givens, or says only which sign a number has."""
    if not isinstance(fact.formula, m.Op):
        return False
    named = [steps[number] for number in steps_in(fact.formula)]
    if fact.substituted:
        evident = fact.formula.operator in ("=", "!=") or any(map(_is_zero, fact.formula[1:]))
        return (
            not evident
            and not _reads_off(fact.formula)
            and not (named and all(step.routine and not step.substituted for step in named))
        )
    return any(_is_a_finding(step, steps) for step in named)


def _is_a_finding(step: t.Step, steps: Sequence[t.Step]) -> bool:
    """A yes, or a choice, that the clauses arrive at; or a no that they arrive at by numbers."""
    if step.kind != "formula" or step.routine or not isinstance(step.value, bool | str):
        return False
    return step.value is True or bool(step.table or telling_facts((*step.facts, *step.grounds), steps))


def _is_of_another_code(rule: t.SetAside) -> bool:
    return bool(rule.clause.code and rule.replaced_by and rule.replaced_by.code != rule.clause.code)


def _is_of_presence(fact: t.Fact) -> bool:
    return isinstance(fact.formula, m.Phrase)


def _is_a_loop(step: t.Step, pieces: Iterable[m.Math]) -> bool:
    """A list built item by item, or a search through one: words of the language, and not mathematics."""
    one_number = step.substituted and isinstance(step.shown, m.Num)  # An item is then put in as its number.
    words = ("join", "spread", "range", *(() if one_number else ("item",)))
    return any(isinstance(x, m.Phrase) or (isinstance(x, m.Fn) and x.name in words) for x in pieces)


def _reads_off(formula: m.Math | None) -> bool:
    return any(map(_is_read_off, pieces_of(formula)))


def _is_read_off(math: m.Math) -> bool:
    """Whether a person reads its value off the bars, or off a list whose items have no symbol."""
    if not isinstance(math, m.Fn):
        return False
    return math.name in (*BAR_FIELDS, "last") or (math.name == "item" and not is_indexed_by(*math.arguments))


def _distinct(candidates: Sequence[t.Candidate]) -> tuple[t.Candidate, ...]:
    found: dict[str, t.Candidate] = {}
    for candidate in candidates:
        formula, substituted = _without_zeros(candidate.formula, candidate.substituted)
        assert formula is not None
        formula = candidate.shown if _is_read_off(formula) and not substituted else formula
        if (written := linear(formula)) not in found or candidate.governs:
            found[written] = candidate._replace(formula=formula, substituted=substituted)
    return tuple(each for each in found.values() if each.governs or each.value)


def _among(step: t.Step, decision: t.Decision) -> t.Step:
    """Short candidates stand side by side in one min or max."""
    candidates = decision.candidates
    if len(candidates) > 1 and any(len(linear(each.substituted or each.shown)) > _LONGEST_TERM for each in candidates):
        return step._replace(decisions=(decision,))
    place, winner = next((place, each) for place, each in enumerate(candidates) if each.governs)
    step = step._replace(decisions=(), label=step.label or winner.label)
    if len(candidates) == 1:
        return step._replace(formula=winner.formula, substituted=winner.substituted)
    formula = m.Fn(decision.function, tuple(each.formula for each in candidates), place)
    numbers = (each.substituted or (each.formula if is_number(each.formula) else each.shown) for each in candidates)
    formula, substituted = flattened(formula, formula._replace(arguments=tuple(numbers)))
    return step._replace(formula=formula, substituted=None if substituted == formula else substituted)


def _without_zeros(formula: m.Math | None, substituted: m.Math | None) -> tuple[m.Math | None, m.Math | None]:
    if formula is None or substituted is None:
        return formula, substituted
    formula, substituted = _pruned(formula, substituted)
    return formula, None if is_number(substituted) or substituted == formula else substituted


def _pruned(formula: m.Math, numbers: m.Math) -> Pair:
    if type(numbers) is m.Num and type(formula) is not m.Fn:
        return formula, numbers
    if _is_read_off(formula) and is_number(numbers):
        return numbers, numbers
    if isinstance(formula, m.Op) and isinstance(numbers, m.Op) and formula.operator == numbers.operator:
        left, right = _pruned(formula.left, numbers.left), _pruned(formula.right, numbers.right)
        emptied = formula.operator == "*" and right[0] == _ONE != formula.right
        if emptied or (formula.operator in "+-" and _is_zero(right[1])):
            return left
        if formula.operator in "+-" and _is_zero(left[1]):
            return right if formula.operator == "+" else (m.Neg(right[0]), m.Neg(right[1]))
        return m.Op(formula.operator, left[0], right[0]), m.Op(formula.operator, left[1], right[1])
    if isinstance(formula, m.Fn) and isinstance(numbers, m.Fn) and formula.name == numbers.name:
        if len(formula.arguments) == len(numbers.arguments):
            pairs = list(map(_pruned, formula.arguments, numbers.arguments))
            if numbers.governing is not None and len(pairs) == 2 and _is_zero(pairs[1 - numbers.governing][1]):
                return pairs[numbers.governing]
            written, worked = zip(*pairs, strict=True)
            return flattened(formula._replace(arguments=written), numbers._replace(arguments=worked))
    elif isinstance(formula, m.WithUnit) and isinstance(numbers, m.WithUnit):
        inner = _pruned(formula.operand, numbers.operand)
        return formula._replace(operand=inner[0]), numbers._replace(operand=inner[1])
    elif isinstance(numbers, m.Op) and numbers.operator in "+-":  # a sum that is written out
        return formula, _without_idle_terms(_pruned(numbers, numbers)[1])
    return formula, numbers


def _without_idle_terms(total: m.Math) -> m.Math:
    """Such as the moment of a layer that lies on the axis: F · (200 mm − 200 mm)."""
    if not isinstance(total, m.Op) or total.operator != "+":
        return total
    match total.right:
        case m.Op("*", _, m.Op("-", m.Num() as one, other)) if one == other:
            return _without_idle_terms(total.left)
    return total._replace(left=_without_idle_terms(total.left))


def _is_zero(math: object) -> bool:
    match math:
        case m.Num():
            return not float(math.digits)
        case m.Neg() | m.WithUnit():
            return _is_zero(math.operand)
        case m.Op():
            return math.operator in "*/^" and (_is_zero(math.left) or (math.operator == "*" and _is_zero(math.right)))
        case m.Fn(name="cos" | "cot", arguments=(m.Num("90", "°"),)):
            return True
        case m.Fn(name="abs" | "sqrt" | "sin" | "tan"):
            return _is_zero(math.arguments[0])
    return False
