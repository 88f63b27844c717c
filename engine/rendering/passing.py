"""Steps that run on in a line, where a row of the calc pad for each would be more than they are worth."""

from collections.abc import Callable, Iterator, Sequence

from ..base.values import OK
from ..trace import maths as m
from ..trace import model as t
from ..trace.printer import lowered
from . import document as d
from . import working as w
from .shapes import flattened, is_plain, pieces_of, steps_in, without_marks
from .wording import say
from .writers.runs import plain_text
from .writers.widths import text_width

_MOST_IN_A_ROW = 12
_SHARES = (0.275, 0.64, 0.085)  # of the table of limits
_LINE = 49  # ems of plain text, which are about as wide as a line of the working once it is set


def needs_no_working(step: t.Step) -> bool:
    """A constant, a value read from a table or off the bars, or one that equals another."""
    worked = step.substituted or step.equation or step.decisions or step.grounds or step.status != OK
    looked_up = step.table and (len(step.table.rows) > 1 or not all(is_plain(row.shown) for row in step.table.rows))
    numbers = isinstance(step.shown, m.Row) and any(isinstance(item, m.Num) for item in step.shown.items)
    return not (worked or looked_up or numbers)


def statements(steps: Sequence[t.Step], among: Sequence[t.Step]) -> Iterator[d.Paragraph | d.Working]:
    """Each with its meaning and its source. One alone takes no more room as a row."""
    if len(steps) == 1:
        yield w.step_block(steps[0] if w.is_a_copy(steps[0]) else _unread(steps[0]), w.NORMAL, among)
        return
    for start in range(0, len(steps), _MOST_IN_A_ROW):
        said = (_statement(step, among) for step in steps[start : start + _MOST_IN_A_ROW])
        yield d.Paragraph((d.separated(". ", said), "."), small=True)


def _statement(step: t.Step, among: Sequence[t.Step]) -> d.Line:
    meaning = d.separated(": ", (w.meaning_of(step), _worked(step)))
    return (d.Anchor(step.id), meaning, w.in_brackets(step, w.remarks(step, w.NORMAL, among)))


def run_on(title: d.Line, steps: Sequence[t.Step], among: Sequence[t.Step]) -> Iterator[d.Working]:
    """Under one title, in place of their meanings."""
    for start in range(0, len(steps), _MOST_IN_A_ROW):
        lines = _packed([_in_a_line(step, among) for step in steps[start : start + _MOST_IN_A_ROW]])
        yield d.Working(w.quiet(title), tuple(map(d.Paragraph, lines)))


def values_only(steps: Sequence[t.Step]) -> Iterator[d.Working]:
    bare = [step._replace(formula=None, substituted=None, decisions=(), facts=(), grounds=()) for step in steps]
    return run_on(say("where"), bare, ())


def _packed(pieces: Sequence[d.Line]) -> tuple[d.Line, ...]:
    """As many to a line as will fit it whole."""
    lines: list[d.Line] = []
    between, so_far = plain_text(w.BETWEEN_VALUES, "en"), ""
    for piece in pieces:
        text = plain_text(piece, "en") if len(pieces) > 1 else ""
        if lines and text_width(longer := so_far + between + text) <= _LINE:
            lines[-1], so_far = (lines[-1], w.BETWEEN_VALUES, piece), longer
        else:
            lines, so_far = [*lines, piece], text
    return tuple(lines)


def _in_a_line(step: t.Step, among: Sequence[t.Step], flagged: bool = True) -> d.Line:
    said = _worked(step)
    if step.grounds:
        said = w.conclusion(step, among, alone=True)
    elif step.meaning and said == step.shown:
        said = (w.prose(lowered(step.meaning)), ": ", said)
    reasons = w.remarks(step._replace(notes=()), w.NORMAL, among)
    return (
        d.Anchor(step.id),
        said,
        w.quiet((" (", reasons, ")")) if reasons else (),
        w.cautions(step.clause) if flagged else (),
    )


def with_rivals_in_line(step: t.Step) -> t.Step:
    """The candidates of a least or greatest as one formula, in place of a line for each."""
    for decision in (decision for decision in step.decisions if decision.listed):
        formula = m.Fn(decision.function, tuple(each.formula for each in decision.candidates))
        numbers = m.Fn(decision.function, tuple(each.substituted or each.shown for each in decision.candidates))
        formula, numbers = flattened(formula, numbers)
        return step._replace(formula=formula, substituted=numbers, decisions=())
    return step


def _unread(step: t.Step) -> t.Step:
    """Without a formula that has no numbers to put in it, such as the diameter of the links."""
    symbolic = any(isinstance(piece, m.Sym) for piece in pieces_of(step.formula))
    return step._replace(formula=None) if symbolic and not step.substituted else step


def _worked(step: t.Step) -> d.Line:
    if step.shown is None or w.beside_its_meaning(step) == step.shown:
        return w.beside_its_meaning(step)
    step = _unread(with_rivals_in_line(step))
    formula, numbers = step.formula, step.substituted
    if step.table and len(step.table.rows) == 1 and not is_plain(step.table.rows[0].shown):
        numbers = step.table.rows[0].shown
    chain: m.Math = step.symbol
    for term in filter(None, (formula, numbers, step.shown)):
        chain = m.Op("=", chain, without_marks(term))
    return chain


def limits_table(
    stretches: Sequence[Sequence[t.Item]], among: Sequence[t.Step], anew: Callable[[t.Step], t.Step], met: set[object]
) -> d.Table:
    """A row for each limit: its working, and then its inequality. `met` gathers those that have been shown."""
    rows, repeated = list[tuple[d.Line, ...]](), list[d.Line]()
    for *items, check in stretches:
        assert isinstance(check, t.Verdict)
        if not items and check.status == t.HOLDS and (check.name, check.substituted) in met:
            repeated.append(w.prose(lowered(check.title)))
            continue
        met.add((check.name, check.substituted))
        compared = set(steps_in(check.formula))  # whose values stand in the inequality
        steps = [x for x in items if isinstance(x, t.Step) and not (x.id in compared and _is_a_bare_value(x))]
        concluded = isinstance(check.formula, m.Sym) and any(x.grounds and x.id in compared for x in steps[-1:])
        found = () if concluded else w.inequality(check) or w.as_found(check, among)
        said = d.separated(". ", (found, w.prose(check.reason)))
        anchors = tuple(d.Anchor(item.id) for item in items if isinstance(item, t.Step) and item not in steps)
        lines = [_in_a_line(anew(step), among, not w.cautions(check.clause)) for step in steps]
        working = d.Stack(_packed((*lines, (anchors, said)) if said else (*lines[:-1], (anchors, *lines[-1:]))))
        title = d.separated(" ", (w.verdict_title(check), w.quiet(_in_row(check)), w.quiet(w.code_cited(check))))
        share = () if check.utilisation is None else d.Meter(check.utilisation, bar=False)
        failing = d.separated(" ", (w.status_mark(check.status), share))
        rows.append((title, working, d.Mark(share, d.GOOD) if check.status == t.HOLDS else failing))
    if repeated:
        rows.append((say("met_above"), d.separated(w.SEMICOLON, repeated), d.Mark((), d.GOOD)))
    return d.Table((say("limit"), say("working"), say("ratio")), tuple(rows), "llr", shares=_SHARES)


def _in_row(check: t.Verdict) -> str:
    return f"({check.combination})" if check.combination else ""


def _is_a_bare_value(step: t.Step) -> bool:
    return needs_no_working(step) and not (step.table or step.facts or w.is_a_copy(step) or _unread(step).formula)
