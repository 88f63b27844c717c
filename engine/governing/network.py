"""The part of a job's graph that its calculation went through, with the governing path marked."""

from typing import Any, NamedTuple

import networkx as nx

from ..base.units import plain
from ..base.values import OK, NoValue
from ..evaluation.evaluator import Evaluator
from ..evaluation.records import Frame, Record, is_missing
from ..graph.needs import VALUE, Need
from ..graph.network import grown
from ..library.model import Check, Ref
from ..problem.job import Expected, Job, Wanted, qualified
from ..problem.rows import rows_stating
from ..rendering.linear import linear
from ..syntax import nodes as n
from ..trace.printer import Printer, plain_value
from ..verdict.checks import status_of, utilisation
from ..verdict.judge import judge
from ..verdict.model import FAILS
from ..verdict.ranking import governing
from .path import Paths

CHECK, GIVEN, ASSUMED, DERIVED = "check", "given", "assumed", "derived"


class Network(NamedTuple):
    graph: "nx.DiGraph[str]"  # holds only plain data
    records: dict[str, Record]  # by node
    governing: list[str]  # where the governing path ends: the results asked for, and the governing check


def network_of(job: Job, lang: str = "en") -> Network:
    """A name that is worked again under other values, as in an equation, counts with the name that asks for it."""
    evaluator, ends = job.evaluator(), dict[Record, tuple[Evaluator, str | None]]()
    for part, what in job.tasks:
        asked = n.walk(what.subject) if isinstance(what, Expected) else [what]
        for symbol in (each.symbol for each in asked if isinstance(each, Wanted | Ref)):
            for key in rows_stating(job, evaluator, part, symbol):
                ends[evaluator.record(symbol, evaluator.part_frame(key))] = evaluator, key
    findings = judge(job, evaluator, guesses=False).findings
    checks = {finding.record: finding.part for finding in findings}
    evaluators = {own.root: own for own in (evaluator, *(finding.evaluator for finding in findings))}
    taken = _taken([*ends, *checks], evaluators)
    if first := governing(findings) or next((each for each in findings if each.status == FAILS), None):
        ends[first.record] = first.evaluator, first.record.frame.part
    on_path = {_standing(record) for end, (own, key) in ends.items() for record in Paths(own).of(end, key).routes()}
    whole = job.graph([record.symbol or record.rule for record in (*ends, *checks)]).network  # type: ignore[misc]
    names, graph, printer = _names(taken, checks), nx.DiGraph(), Printer(job.rulebook)  # type: ignore[var-annotated]
    for record, name in names.items():
        graph.add_node(name, **_described(record, checks.get(record), lang), governing=record in on_path)
    for read, user, data in taken.edges(data=True):
        reader, way_in = user.symbol or user.rule, data["way_in"]
        ways = whole.get_edge_data(reader, way_in.symbol, {}).get("needs", ()) if reader else ()
        way = min(ways, key=lambda way: (way.rule is not user.rule, way.role != VALUE), default=Need())
        conditions = [(linear(printer.formula(test), lang), truth) for test, truth in way.conditions]
        graph.add_edge(
            names[read],
            names[user],
            role=way.role,
            clause=way.clause.reference if way.clause else "",
            condition=" and ".join(test if truth else f"not ({test})" for test, truth in conditions),
            governing=read in on_path and user in on_path and way.role == VALUE,
        )
    return Network(graph, {name: record for record, name in names.items()}, [names[end] for end in ends])


def _standing(record: Record) -> Record:
    """A name may be worked twice to the same value. The later record stands for both."""
    return record.frame.memo.get(record.symbol, record) if record.symbol else record


def _taken(ends: list[Record], evaluators: dict[Frame, Evaluator]) -> "nx.DiGraph[Record]":
    """From each of the job's own values to what read it. An edge knows the first name on the way, its `way_in`."""
    read = grown(ends, lambda user: _reads(user, evaluators))
    inner = set(filter(_is_inner, read))
    within = nx.subgraph_view(read, filter_edge=lambda user, _: user in inner)
    taken: nx.DiGraph[Record] = nx.DiGraph()
    taken.add_nodes_from(own := [record for record in read if record not in inner])
    for user, way_in in read.edges(own):
        for needed in nx.dfs_preorder_nodes(within, way_in):
            if needed not in inner and needed is not user and not taken.has_edge(needed, user):
                taken.add_edge(needed, user, way_in=way_in)
    return taken


def _reads(record: Record, evaluators: dict[Frame, Evaluator]) -> list[Record]:
    found, evaluator = [*record.reads.values(), *record.quiet], evaluators[list(record.frame.chain())[-1]]
    for expr, root in record.values.items():  # A search keeps no records, so its equation is worked at the root.
        if isinstance(expr, n.Solve) and isinstance(expr.unknown, Ref) and isinstance(root, float):
            frame = evaluator.trial_frame(record.frame, expr.unknown.symbol, root, expr.named)
            sides = (evaluator.expression(side, frame) for side in (expr.left, expr.right))
            found += [read for side in sides for read in (*side.reads.values(), *side.quiet)]
    return [_standing(read) for read in found if _is_inner(read) or not is_missing(read.value)]


def _is_inner(record: Record) -> bool:
    """Whether it was worked under other values than the job's own."""
    return any(at.bound for at in record.frame.chain())


def _names(taken: "nx.DiGraph[Record]", checks: dict[Record, str | None]) -> dict[Record, str]:
    """In the order of evaluation. Namesakes are numbered, and a shared name goes before a clause's own."""
    names, used = dict[Record, str](), dict[str, int]()
    order = list(nx.dfs_postorder_nodes(taken.reverse(copy=False)))
    for record in sorted(order, key=lambda record: not record.symbol or bool(record.symbol.local)):
        own = record.symbol.name if record.symbol else getattr(record.rule, "name", "")
        name = qualified(checks.get(record) or record.frame.key, own)
        used[name] = used.get(name, 0) + 1
        names[record] = name if used[name] == 1 else f"{name} ({used[name]})"
    return {record: names[record] for record in order}


def _described(record: Record, part: str | None, lang: str) -> dict[str, Any]:
    rule, symbol = record.rule, record.symbol
    data: dict[str, Any] = {
        "part": part or record.frame.key or "",
        "clause": rule.clause.reference if rule and rule.clause else "",
    }
    if symbol is None:
        assert isinstance(rule, Check)
        meaning, share = rule.text.say(lang) if rule.text else "", utilisation(rule.value, record)
        return data | {"kind": CHECK, "meaning": meaning, "status": status_of(record), "utilisation": share}
    return data | {
        "kind": {"given": GIVEN, "default": ASSUMED}.get(rule.kind if rule else "", DERIVED),
        "meaning": symbol.meaning.say(lang) if symbol.meaning else "",
        "status": record.value.status if isinstance(record.value, NoValue) else OK,
        "value": plain_value(record.value, symbol.unit),
        "unit": plain(symbol.unit).pint,
    }
