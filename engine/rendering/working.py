"""One step, check or expected value, as a row of the calc pad."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ..base.text import Text
from ..base.values import OK
from ..library.model import Check
from ..trace import maths as m
from ..trace.model import FAILS, HOLDS, Candidate, ClauseUse, Closure, Fact, Step, Verdict
from ..trace.printer import NO, YES, lowered
from . import document as d
from .shapes import interleaved, is_band, is_number, is_plain, without_marks
from .wording import as_cited, reference, say, term

BRIEF, NORMAL, FULL = DETAILS = ("brief", "normal", "full")
UNCONFIRMED = "unconfirmed"

SEMICOLON = Text("; ", ", ")  # The Greek semicolon is a raised dot, which reads as a multiplication.
BETWEEN_VALUES = ";  "  # in Greek too, where a comma would be read as a decimal mark
_SYMBOL_IN_PROSE = re.compile(r"\b[^\W\d_]+_[^\W_]+(?:[_,][^\W_]+)*")
_BARS = re.compile(r"Φ\d|mm²")
_KIND_WORDS = {"default": "assumed", "set": "from_annex"}


def status_words(status: str) -> Text:
    return term("statuses", status)


def status_mark(status: str) -> d.Mark:
    return d.Mark(status_words(status), {HOLDS: d.GOOD, OK: d.GOOD, FAILS: d.BAD}.get(status, d.WARNING))


def quiet(line: d.Line) -> d.Line:
    return d.Styled(line, d.QUIET) if line else ()


@lru_cache(maxsize=1024)
def prose(text: Text | None) -> d.Line:
    """A clause's text, with the symbols in it set as symbols."""
    if text is None:
        return ()
    symbols: dict[str, d.Line] = {}

    def field(match: re.Match[str]) -> str:
        symbol = m.symbol_for(match[0])
        if len(symbol.parts[0][0].removeprefix("Δ")) > 1:  # a name to be typed, like bar_spacing
            return match[0]
        symbols[name := f"s{len(symbols)}"] = symbol
        return f"{{{name}}}"

    wording = Text(*(_SYMBOL_IN_PROSE.sub(field, version) for version in text))
    return d.sentence(wording, **symbols) if symbols else text


def meaning_of(step: Step) -> d.Line:
    """What a sheet's author wrote is left to the letter."""
    return prose(step.meaning) if step.clause else step.meaning or ()


def notes_of(step: Step) -> list[d.Line]:
    return [prose(note) if step.clause else note for note in step.notes]


def clause_name(clause: ClauseUse) -> Text:
    by_title = clause.reference == clause.title.en or (clause.research and clause.reference == clause.code)
    return clause.title if by_title else as_cited(clause.reference)


def distinct_name(clause: ClauseUse, among: Sequence[ClauseUse]) -> d.Line:
    """With its title, where another clause of the same number is confirmed differently."""
    shared = any(other.reference == clause.reference and other.provenance != clause.provenance for other in among)
    return (clause_name(clause), " (", prose(clause.title), ")") if shared else clause_name(clause)


def _flags(clause: ClauseUse | None) -> Iterator[d.Line]:
    flags = {"research": clause.research, UNCONFIRMED: clause.provenance == UNCONFIRMED} if clause else {}
    return (d.Styled(("[", say(word), "]"), d.WARNING) for word, raised in flags.items() if raised)


def cautions(clause: ClauseUse | None) -> d.Line:
    return tuple((" ", flag) for flag in _flags(clause))


def cited(clause: ClauseUse | None, label: str | None = None) -> d.Line:
    """The clause and equation number, with a caution where the clause is unconfirmed or is research."""
    names = d.separated(", ", (clause_name(clause) if clause else (), reference(label) if label else ()))
    return (names, cautions(clause)) if names else ()


def is_named_in_words(step: Step) -> bool:
    """Whether it is a choice or a yes or no, whose name says no more than its meaning. Bars are worked with."""
    return bool(step.meaning) and isinstance(step.value, bool | str) and not _BARS.search(str(step.value))


def stated(step: Step) -> d.Line:
    """symbol = value, or why there is none."""
    if step.shown is None:
        return (step.symbol, ": ", no_value(step))
    if is_named_in_words(step):
        return step.shown
    return m.Op("=", step.symbol, step.shown)


def beside_its_meaning(step: Step) -> d.Line:
    """Bars are written as they are on a drawing, with no symbol."""
    return step.shown if step.shown and step.meaning and _BARS.search(str(step.value)) else stated(step)


def no_value(step: Step) -> d.Line:
    return d.separated(": ", (d.Mark(status_words(step.status), d.BAD), prose(step.reason)))


def step_block(step: Step, detail: str = NORMAL, steps: Sequence[Step] = (), tabulated: bool = False) -> d.Working:
    """`steps` are those of its trace, for what its conditions mean. A `tabulated` step has its values in a table."""
    if step.terse and detail != FULL and step.shown and (step.formula or step.decisions):
        step = step._replace(formula=None, substituted=None, equation=None, decisions=())
    remark = d.separated(" ", (() if step.status == OK else no_value(step), quiet(remarks(step, detail, steps))))
    lines: list[d.Equation | d.Paragraph] = []
    if step.equation and (step.formula or detail == FULL):
        lines.append(d.Equation((step.equation,), label=quiet(say("solve"))))
    elif step.equation:
        remark = d.separated(quiet(SEMICOLON), (quiet(d.sentence(say("by_trial"), equation=step.equation)), remark))
    for decision in (decision for decision in step.decisions if decision.listed):
        lines += (_candidate(candidate, step) for candidate in decision.candidates)
    formula, meaning = None if is_a_copy(step) else step.formula, meaning_of(step)
    if step.grounds and step.meaning:
        lines.append(d.Paragraph(d.separated("  ", (conclusion(step, steps), remark))))
        meaning = () if step.value else (meaning, term("signs", "question"))
    elif is_named_in_words(step) or (not formula and beside_its_meaning(step) == step.shown):
        outcome = _outcome(formula and _spoken(formula, steps), step.substituted, step.shown)
        lines.append(d.Paragraph(d.separated("  ", (outcome, remark))))
    else:
        if step.table and len(step.table.rows) == 1 and not is_plain(step.table.rows[0].shown):
            formula = step.table.rows[0].shown
        if tabulated and not formula:
            remark = d.separated(" ", (quiet(say("tabulated")), remark))
        result = None if tabulated else step.shown
        terms = (step.symbol, unmarked(formula, step.substituted), step.substituted, _contest(step, detail), result)
        lines.append(d.Equation(tuple(filter(None, terms)), remark=remark))
    kind = say(_KIND_WORDS[step.kind]) if step.kind == "default" or (step.kind, detail) == ("set", FULL) else ()
    source = source_of(step) if detail == FULL else code_source(step)
    return d.Working(meaning, tuple(lines), d.separated(", ", (source, kind)), step.id)


def conclusion(step: Step, steps: Sequence[Step], alone: bool = False) -> d.Line:
    """A yes or no after what decided it. A no answers the question beside it, unless it stands `alone`."""
    said: d.Line = prose(lowered(step.meaning)) if step.meaning else step.symbol
    if not step.value:
        said = (_quoted(said), ": ", NO) if alone else NO
    grounds = d.separated(", ", (fact_line(fact, steps) for fact in step.grounds))
    return d.sentence(say("therefore"), facts=grounds, conclusion=said if alone else d.Styled(said, d.STRONG))


def code_source(step: Step) -> d.Line:
    """Geometry and statics need no citation."""
    numbered = step.clause and (step.clause.code or step.label)
    return source_of(step) if numbered else d.separated(" ", _flags(step.clause))


def in_brackets(step: Step, *asides: d.Line) -> d.Line:
    """Its source, to follow it in a line of text."""
    numbered = step.clause and (step.clause.code or step.label)
    said = d.separated(SEMICOLON, (*asides, source_of(step) if numbered else ()))
    return (quiet((" (", said, ")")) if said else (), () if numbered else cautions(step.clause))


def code_cited(check: Verdict) -> d.Line:
    numbered = check.clause and (check.clause.code or check.label)
    return cited(check.clause, check.label) if numbered else d.separated(" ", _flags(check.clause))


def source_of(step: Step) -> d.Line:
    """The clause, and the number of the equation that governs."""
    winners = (c for decision in step.decisions if decision.decisive for c in decision.candidates if c.governs)
    return cited(step.clause, step.label or next((winner.label for winner in winners if winner.label), None))


def same_symbol(math: m.Math | None, symbol: m.Sym) -> bool:
    return isinstance(math, m.Sym) and math.parts == symbol.parts


def _outcome(formula: m.Math | None, substituted: m.Math | None, shown: m.Math | None) -> d.Line:
    worked = d.separated(": ", (formula or (), substituted or ()))
    return d.separated(" → ", (worked, d.Styled(shown, d.STRONG) if shown else ()))


def unmarked(formula: m.Math | None, numbers: m.Math | None) -> m.Math | None:
    """Which term governs is a fact about the numbers, so it is marked among them if they are shown."""
    return without_marks(formula) if formula and numbers else formula


def _contest(step: Step, detail: str) -> m.Math | None:
    """min(2.1, 2.0): the values of the terms, under a list of them or where the result does not tell them."""
    decision, call = next((each for each in step.decisions if each.decisive), None), step.substituted
    if decision is None:
        return None
    candidates = decision.candidates
    winner = next((place for place, candidate in enumerate(candidates) if candidate.governs), None)
    values = m.Fn(decision.function, tuple(candidate.shown for candidate in candidates), winner)
    if decision.listed:
        return None if step.formula else values
    if not isinstance(call, m.Fn) or (call.name, len(call.arguments)) != (decision.function, len(candidates)):
        return None
    worked = (candidate for candidate, term in zip(candidates, call.arguments, strict=True) if not is_number(term))
    return values if any(detail == FULL or not candidate.governs for candidate in worked) else None


def _candidate(candidate: Candidate, step: Step) -> d.Equation:
    terms = (
        candidate.formula,
        candidate.substituted,
        None if candidate.formula == candidate.shown else candidate.shown,
    )
    foreign = cited(candidate.clause) if candidate.clause != step.clause else ()
    label = d.separated(" ", ("▸" if candidate.governs else "•", reference(candidate.label) if candidate.label else ()))
    remark = quiet(d.separated(SEMICOLON, (prose(candidate.text), foreign)))
    return d.Equation(tuple(filter(None, terms)), label if candidate.governs else quiet(label), remark, nested=True)


def _quoted(line: d.Line) -> d.Line:
    return (Text("“", "«"), line, Text("”", "»"))


def _winner(step: Step) -> Iterator[d.Line]:
    candidates = [c for each in step.decisions if each.listed for c in each.candidates]
    labels = [candidate.label for candidate in candidates]
    for candidate in (c for c in candidates if c.governs):
        label = candidate.label if labels.count(candidate.label) == 1 else None
        if label or candidate.text:
            name = reference(label) if label else _quoted(prose(candidate.text))
            yield d.sentence(say("governs"), term=name)


def remarks(step: Step, detail: str, steps: Sequence[Step]) -> d.Line:
    everything = detail == FULL or step.status != OK
    said = [*_winner(step), *notes_of(step), *_equal_to(step), *_looked_up(step, steps, detail)]
    said += _reasons(step.facts, everything, steps)
    for aside in step.set_aside:
        name = cited(aside.clause, aside.label)
        if aside.replaced_by and aside.replaced_by != aside.clause and (detail == FULL or step.kind != "set"):
            said.append(d.sentence(say("replaces"), clause=name, other=clause_name(aside.replaced_by)))
        elif detail == FULL and aside.clause != step.clause:
            reasons = _reasons(aside.facts, True, steps)
            said.append(d.separated(", ", (d.sentence(say("set_aside"), clause=name), *reasons)))
    return d.separated(SEMICOLON, dict.fromkeys(said))


def is_a_copy(step: Step) -> bool:
    formula = step.formula.subject if isinstance(step.formula, m.Qualified) else step.formula
    return (
        isinstance(formula, m.Sym)
        and formula.step is not None
        and not step.equation
        and step.shown is not None
        and not step.grounds
    )


def _equal_to(step: Step) -> Iterator[d.Line]:
    if step.formula and is_a_copy(step):
        yield (
            say("as_above")
            if same_symbol(step.formula, step.symbol)
            else d.sentence(say("equal_to"), other=step.formula)
        )


def _looked_up(step: Step, steps: Sequence[Step], detail: str) -> Iterator[d.Line]:
    if not step.table:
        return
    keys = (_key(key, steps, detail) for key in step.table.by)
    yield d.sentence(say("from_table"), keys=d.separated(", ", keys))
    rows = step.table.rows
    if len(rows) > 1:
        corners = (("(", d.separated(", ", row.keys), " → ", row.shown, ")") for row in rows)
        yield d.sentence(say("interpolated"), rows=d.separated(", ", corners))
    elif detail == FULL and (bands := [key for row in rows for key in row.keys if is_band(key)]):
        yield d.sentence(say("table_row"), keys=d.separated(", ", bands))


def _key(key: m.Math, steps: Sequence[Step], detail: str) -> d.Line:
    if not isinstance(key, m.Op) or not (meaning := _in_words(key.left, steps)):
        return without_marks(key)
    speaks = isinstance(key.right, m.Words) and len(key.right.text.en) > 2 and key.right.text != YES  # as C30/37 does
    return key.right if detail != FULL and speaks else (lowered(meaning), ": ", key.right)


def _in_words(math: m.Math, steps: Sequence[Step]) -> Text | None:
    """The meaning of a symbol that is better said than shown."""
    if not isinstance(math, m.Sym) or math.step is None or math.step >= len(steps):
        return None
    return steps[math.step].meaning if is_named_in_words(steps[math.step]) else None


def _spoken(math: m.Math, steps: Sequence[Step]) -> m.Math:
    """A condition, with the meaning of each choice or yes or no in place of its name."""
    if isinstance(math, m.Op):
        return m.Op(math.operator, _spoken(math.left, steps), _spoken(math.right, steps))
    meaning = _in_words(math, steps)
    return math._replace(said=lowered(meaning)) if meaning and isinstance(math, m.Sym) else math


def _reasons(facts: Sequence[Fact], everything: bool, steps: Sequence[Step]) -> Iterator[d.Line]:
    for fact in (fact for fact in facts if fact.kind == "root"):
        yield d.sentence(say("balances"), equation=fact.formula)
    for kind, wording in (("branch", "since"), ("validity", "valid")):
        chosen = [
            fact for fact in facts if fact.kind == kind and (everything or not (fact.routine or kind != "branch"))
        ]
        if chosen:
            yield d.sentence(say(wording), facts=d.separated(", ", (fact_line(fact, steps) for fact in chosen)))


def fact_line(fact: Fact, steps: Sequence[Step]) -> d.Line:
    formula = fact.formula
    if isinstance(formula, m.Op) and (meaning := _in_words(formula.left, steps)):
        said = _quoted(lowered(meaning)) if formula.right == m.Words(NO) else lowered(meaning)
        return said if formula.right == m.Words(YES) else (said, ": ", formula.right)
    together, formula = interleaved(formula, fact.substituted), _spoken(formula, steps)
    return together or ((formula, " (", fact.substituted, ")") if fact.substituted else formula)


def closure_block(closure: Closure) -> d.Working:
    return d.Working(say("closure"), (d.Paragraph((closure.formula, ":  ", closure.substituted)),))


def verdict_title(verdict: Verdict) -> d.Line:
    return prose(verdict.title) if verdict.clause else verdict.title


def check_titles(checks: Iterable[Check]) -> d.Line:
    """Of the checks of one name, where it is not known which of them applies."""
    titles = ((prose(check.text) if check.clause else check.text) or check.name for check in checks)
    return d.separated(" / ", dict.fromkeys(titles))


def verdict_advice(verdict: Verdict) -> d.Line:
    """Why a check was not made, or what to do about its failure."""
    names = d.separated(", ", (d.Styled(name, d.CODE) for name in verdict.missing))
    remedy = prose(verdict.remedy) if verdict.clause else verdict.remedy or ()
    return d.separated(". ", (prose(verdict.reason), remedy, d.sentence(say("lacks"), names=names) if names else ()))


def inequality(verdict: Verdict) -> m.Math | None:
    """With the sign that is true of its numbers."""
    required, found = verdict.formula, verdict.substituted
    if not isinstance(required, m.Op) or not isinstance(found, m.Op) or required.operator in ("and", "or"):
        return None
    return interleaved(required._replace(operator=found.operator), found)


def as_found(verdict: Verdict, steps: Sequence[Step]) -> d.Line:
    """A condition that is not one inequality: what is required, and then what was found."""
    if grounds := [fact for fact in verdict.grounds if not isinstance(fact.formula, m.Phrase)]:
        return d.separated(BETWEEN_VALUES, (fact_line(fact, steps) for fact in grounds))
    required, found = (_spoken(each, steps) if each else () for each in (verdict.formula, verdict.substituted))
    if isinstance(required, m.Sym) or required == found or not found:
        return required
    match required, found:
        case m.Op("=", choice, allowed), m.Op(right=m.Words() as chosen):
            return (choice, ": ", chosen, quiet((" (", lowered(say("required")), " ", allowed, ")")))
    return (required, " (", found.right if isinstance(found, m.Op) and isinstance(found.right, m.Words) else found, ")")


def verdict_block(verdict: Verdict, detail: str = NORMAL, steps: Sequence[Step] = ()) -> d.Working:
    rated = verdict.utilisation
    share = () if rated is None else ("(", d.Meter(rated, bar=False), ")")
    outcome = d.separated(" ", (d.Styled(status_mark(verdict.status), d.STRONG), share))
    reasons = quiet(d.separated(SEMICOLON, _reasons(verdict.facts, detail == FULL, steps)))
    required, found = verdict.formula, verdict.substituted
    lines: list[d.Equation | d.Paragraph] = []
    if isinstance(required, m.Sym) and _in_words(required, steps):
        condition = (quiet(say("required")), " ", lowered(_in_words(required, steps) or Text("")))
        lines.append(d.Paragraph(d.separated("  ", (condition, outcome, reasons))))
    elif together := inequality(verdict):
        lines.append(d.Equation((together,), remark=d.separated("  ", (outcome, reasons))))
    elif (verdict.status == HOLDS or verdict.grounds) and detail != FULL:
        lines.append(d.Paragraph(d.separated("  ", (as_found(verdict, steps), outcome, reasons))))
    else:
        lines += [d.Equation((_spoken(required, steps),), quiet(say("required")), reasons)] if required else []
        lines.append(d.Equation((_spoken(found, steps),), remark=outcome) if found else d.Paragraph(outcome))
    if verdict.reason:  # A remedy, or what is missing, is in the summary.
        lines.append(d.Paragraph(prose(verdict.reason)))
    title = (
        d.Styled(verdict_title(verdict), d.STRONG),
        quiet(f" ({verdict.combination})") if verdict.combination else (),
    )
    return d.Working(
        title, tuple(lines), cited(verdict.clause, verdict.label) if detail == FULL else code_cited(verdict)
    )
