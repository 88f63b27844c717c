"""The hunt for false passes. hunt.py says how to run it at length."""

import json
import re
from itertools import pairwise

import pytest
from members.hunt import (
    ACTIONS,
    CODES,
    LIBRARY,
    LONG,
    SUITED,
    TEMPLATES,
    Sheet,
    amount,
    chance,
    holds,
    sheets_of,
    some,
    verdict_of,
    within,
)
from support import cli

from rhetra.library.obligations import is_whole, obligation, owed
from rhetra.problem.givens import value_in

MEMBERS = [kind for kind, template in TEMPLATES.items() if "\nmember = " in template.source]
PLAIN = [sheet for sheet in SUITED if "+" not in sheet.code]
# A building and a joint have no actions of their own, and are overloaded through these.
LOADS = [*ACTIONS, *map(LIBRARY.symbol, ("masses", "N_above", "N_below"))]
SHEARS = ["V_Ed", "V_Ed_z", "T_Ed"]


# Every code alone is tried each time, and a sample of the annexes.
@pytest.mark.parametrize("sheet", PLAIN + some([each for each in SUITED if each not in PLAIN], 12, "annexes"), ids=str)
def test_a_template_holds_as_written_with_no_waiver(sheet):
    judgement = sheet.judged()
    assert [(each.name, each.reason) for each in judgement.standings if each.status in ("open", "waived")] == []
    assert judgement.verdict == "holds"


@pytest.mark.parametrize("kind", TEMPLATES)
def test_a_template_gives_every_code_the_same_actions(kind):
    under_a_code = re.findall(r"(?m)^( *)under \w+\n((?:\1 +.*\n)*)", TEMPLATES[kind].text())
    names = {name for _, lines in under_a_code for name in re.findall(r"(?m)^ *(\w+) = [\d-]", lines)}
    assert not {name for name in names if LIBRARY.symbol(name).unit.shown in ("kN", "kNm")}


def passes_unexcused(sheet, part, action, value):
    """It holds, and the report does not rule this force out in print."""
    given = {within(part, action.name): value}
    if verdict_of(judgement := sheet.reworked(given)) != "holds":
        return False
    rulebook = sheet.job().rulebook
    ruled_out = [each for each in judgement.standings if each.kind == "obligation" and each.status == "ruled_out"]
    return not any(action in obligation(rulebook, each.name).takes for each in ruled_out) and sheet.passes(given)


def extremes(action):
    return [amount(action, bound) for bound in action.plausible if bound]


@pytest.mark.parametrize("kind", TEMPLATES)
def test_no_member_holds_under_an_enormous_action(kind):
    passes = []
    for sheet in sheets_of(kind, 1, "enormous"):
        rulebook = sheet.job().rulebook
        parts = [part for part, topic in sheet.checklists() if is_whole(rulebook, topic)]
        given = {name.split(".")[-1] for _, name, _ in sheet.givens()}
        actions = [each for each in ACTIONS if each.name in given] + some(ACTIONS, 3, sheet)
        cases = [
            (part, action, value) for part in parts for action in dict.fromkeys(actions) for value in extremes(action)
        ]
        for part, action, value in some(cases, 4, sheet):
            if passes_unexcused(sheet, part, action, value):
                passes.append(f"{sheet}: {within(part, action.name)} = {value}")
    assert not passes


@pytest.mark.parametrize("kind", MEMBERS)
def test_no_topic_holds_under_an_enormous_action_that_bears_on_it(kind):
    passes = []
    for whole in some(sheets_of(kind, 1, "topics"), 3, kind):
        part = whole.checklists()[0][0]
        rulebook = whole.job().rulebook
        listed = {each.name for each in whole.reworked({}).standings}
        duties = [(topic, each) for topic in whole.topics() for each in owed(rulebook, topic) if each.name in listed]
        cases = [(topic, action) for topic, each in duties for action in each.takes if action.action]
        for topic, action in some([case for case in dict.fromkeys(cases) if extremes(case[1])], 6, whole):
            sheet = whole.checking(topic)
            if passes_unexcused(sheet, part, action, extremes(action)[-1]):
                passes.append(f"{sheet}, check {topic}: {action.name}")
    assert not passes


def overloads(sheet):
    """Each action of the sheet, doubled again and again."""
    for part, givens in sheet.job().givens.items():
        for load in (each for each in LOADS if each in givens and givens[each].typed):
            items = value if isinstance(value := value_in(givens[load]), tuple) else (value,)
            doubled = [", ".join(amount(load, item * 2**power) for item in items) for power in range(1, 8)]
            yield within(part, load.name), doubled


def overloaded(sheet, name, values):
    """Twice the first of these under which the member fails."""
    failing = (more for value, more in pairwise(values) if verdict_of(sheet.reworked({name: value})) == "fails")
    return next(({name: value} for value in failing), None)


def lighter(bars):
    """The same bars, two sizes thinner."""
    return re.sub(r"Φ(\d+)", lambda size: f"Φ{max(int(size[1]) - 4, 6)}", bars)


@pytest.mark.parametrize("kind", TEMPLATES)
def test_a_failing_member_is_not_saved_by_less_steel_or_by_saying_less(kind):
    saved = []
    for sheet in sheets_of(kind, 1, "saying less"):
        loads = [load for name, values in some(overloads(sheet), 1, sheet) if (load := overloaded(sheet, name, values))]
        for index, other, _ in some(sheet.givens(), 4, sheet):
            less = sheet.without(index)
            saved += [f"{sheet}, {load}: without {other}" for load in loads if other not in load and less.passes(load)]
        for _, other, bars in some([each for each in sheet.givens() if "Φ" in each[2]], 2, sheet):
            thinner = [{**load, other: lighter(bars)} for load in loads]
            saved += [f"{sheet}, {given}" for given in thinner if sheet.passes(given)]
    assert not saved


@pytest.mark.parametrize("kind", some(TEMPLATES, 3, "stating"))
def test_a_failing_member_is_not_saved_by_stating_what_can_be_worked(kind):
    saved = []
    for sheet in some(sheets_of(kind, 1, "stating"), 1, kind):
        for name, values in some(overloads(sheet), 1, sheet):
            judgements = ((value, sheet.reworked({name: value})) for value in values)
            value, failed = next(((x, each) for x, each in judgements if each and each.verdict == "fails"), (0, None))
            for other, better in some(worked_values(failed) if failed else (), 4, sheet, name):
                if sheet.passes({name: value, other: better}):
                    saved.append(f"{sheet}, {name} = {value}: {other} = {better}")
    assert not saved


def worked_values(judgement):
    """Each number that a rule works for a failing check, or for what that reads, at half and at twice its value."""
    found = {}
    for finding in (each for each in judgement.findings if each.status == "fails"):
        sides = finding.record.reads.values()
        for read in (*sides, *(inner for side in sides for inner in side.reads.values())):
            symbol = read.symbol
            worked = read.rule and read.rule.kind in ("rule", "limit") and isinstance(read.value, float)
            if worked and not (symbol.local or symbol.trusted or symbol.action):
                found |= {(within(finding.part, symbol.name), amount(symbol, read.value * k)): 0 for k in (0.5, 2)}
    return list(found)


@pytest.mark.parametrize("kind", MEMBERS)
def test_a_member_does_not_hold_without_one_of_its_main_actions(kind):
    for sheet in sheets_of(kind, 1, "main actions"):
        main = {"N_Ed", "M_Ed", "M_02", "N_col", "m_Ed_x", "m_Ed_y"}
        # The capacity shear of a ductile member stands in for a V_Ed that is left out.
        main |= set() if "capacity_links" in {each.check.name for each in sheet.reworked({}).findings} else {"V_Ed"}
        for index, name, _ in (each for each in sheet.givens() if each[1].split(".")[-1] in main):
            assert not sheet.without(index).passes({}), f"{sheet} without {name}"


def column_both_ways(code, seed):
    """A column as it stands, and turned by 90 degrees with its bars and its forces."""
    pick = chance("column", code, seed).choice
    planes = []
    for _ in range(2):
        side, moment = pick([350, 400, 500, 600]), pick([0, 30, 80, 160, 260])
        planes.append(
            (side, pick([3, 4]), moment, moment * pick([-1, -0.5, 0.5, 1]), pick([0, 40, 120, 300]), pick([3, 4, 6]))
        )
    bar, link, force = pick([18, 20, 25]), pick(["Φ8/100", "Φ10/100", "Φ12/80"]), pick([200, 800, 1500, 2200])
    for (h, n_h, M_02, M_01, V, l_0), (b, n_b, M_02_z, M_01_z, V_z, l_0_z) in (planes, planes[::-1]):
        yield {
            "b": f"{b} mm", "h": f"{h} mm", "perimeter_bars": f"{2 * (n_b + n_h) - 4}Φ{bar}", "bars_b": n_b,
            "links": f"{n_b}{link}", "legs_b": n_h, "l_close_prov": "2.8 m", "N_Ed": f"{force} kN",
            "M_02": f"{M_02} kNm", "M_01": f"{M_01} kNm", "V_Ed": f"{V} kN", "l_0_col": f"{l_0} m",
            "M_02_z": f"{M_02_z} kNm", "M_01_z": f"{M_01_z} kNm", "V_Ed_z": f"{V_z} kN", "l_0_z": f"{l_0_z} m",
        }  # fmt: skip


@pytest.mark.parametrize("code", [code for code in CODES if code.split("+")[0] in TEMPLATES["column"].codes])
def test_a_column_turned_with_its_forces_keeps_its_verdict(code):
    sheet = Sheet("column", code, TEMPLATES["column"].text())
    for seed in range(40 if LONG else 1):
        standing, turned = column_both_ways(code, seed)
        assert verdict_of(sheet.reworked(standing)) == verdict_of(sheet.reworked(turned)), standing


def utilisations(judgement):
    """Of each check, and the greatest of all."""
    made = {(x.part, x.check.name): x.utilisation for x in judgement.findings if x.utilisation and not x.routine}
    unmade = any(each.status == "not_checked" for each in judgement.findings)
    return made if unmade else {**made, "all": max(made.values(), default=0)}


def falls(sheet, name, values, beside):
    found = [(value, each) for value in values if (each := sheet.reworked({**beside, name: value}))]
    for (_, before), (value, after) in pairwise(found):
        then, now = utilisations(before), utilisations(after)
        fallen = [key for key in then if key in now and now[key] < then[key] - 1e-6]
        if fallen or (before.verdict == "fails" and after.verdict != "fails"):
            yield f"{sheet}, {beside}: {name} = {value}: {fallen or after.verdict}"


@pytest.mark.parametrize("kind", MEMBERS)
def test_utilisation_never_falls_as_a_shear_or_torsion_rises(kind):
    found = []
    for sheet in sheets_of(kind, 1, "rising"):
        cases = [(part, name, {}) for part, _ in sheet.checklists() for name in SHEARS]
        if kind in ("beam", "column"):
            cases += [(part, name, {within(part, "T_Ed"): "10 kNm"}) for part, name, _ in cases if name != "T_Ed"]
        for part, name, beside in some(cases, 1, sheet, at_length=10):
            steps = 24 if LONG else 6
            start = chance(sheet, name).uniform(4, 8)
            values = [f"{start * 400 ** (step / steps):.1f} {LIBRARY.symbol(name).unit.shown}" for step in range(steps)]
            found += falls(sheet, within(part, name), values, beside)
    assert not found


@pytest.mark.parametrize("code", [code for code in CODES if code in ("EKOS", "EAK", "EC8")])
@pytest.mark.parametrize("diagonals", some(["0 mm^2", "2Φ12", "3Φ20"], 1, "diagonals"))
def test_utilisation_never_falls_where_a_reversing_shear_comes_to_need_diagonals(code, diagonals):
    beside = {"support.zeta_shear": -1, "support.A_s_diagonal": diagonals, "support.T_Ed": "10 kNm"}
    beside |= {"ductility": "DCH"} if code == "EC8" else {}
    values = [f"{shear} kN" for shear in range(150, 560, 40)]
    assert not list(falls(Sheet("beam", code, TEMPLATES["beam"].text()), "support.V_Ed", values, beside))


@pytest.mark.parametrize("kind", some(TEMPLATES, 3, "reworked"))
def test_a_member_reworked_is_judged_as_it_is_afresh(kind):
    for sheet in sheets_of(kind, 1, "reworked"):
        name, values = chance(sheet, "load").choice(list(overloads(sheet)))
        less = sheet.without(chance(sheet, "line").choice(list(sheet.givens()))[0])
        reworked, afresh = less.reworked({name: values[0]}), less.judged({name: values[0]})
        assert verdict_of(reworked) == verdict_of(afresh)
        assert not afresh or utilisations(reworked) == pytest.approx(utilisations(afresh))


@pytest.mark.parametrize("kind", some(MEMBERS, 1, "batch"))
def test_batch_agrees_with_run(kind, tmp_path):
    for sheet in some(filter(holds, sheets_of(kind, 1, "batch")), 1, kind):
        scale = chance(sheet, "batch").choice
        job = sheet.job()
        forces = {
            (within(part, each.name), each): value
            for part, givens in job.givens.items()
            for each in ACTIONS
            if each in givens and isinstance(value := value_in(givens[each]), float)
        }
        rows = [
            {
                name: amount(each, value * scale([1] * len(forces) + [1.1, 2, 5]))
                for (name, each), value in forces.items()
            }
            for _ in range(12 if LONG else 4)
        ]
        lines = [",".join(rows[0]), *(",".join(row.values()) for row in rows)]
        (tmp_path / "forces.csv").write_text("\n".join(lines), encoding="utf-8")
        (tmp_path / "sheet.calc").write_text(sheet.text, encoding="utf-8")
        done = cli("batch", tmp_path / "forces.csv", tmp_path / "sheet.calc", "--code", sheet.code, "--json")
        assert done.stdout, done.stderr
        for row, batched in zip(rows, json.loads(done.stdout)["rows"], strict=True):
            verdict = verdict_of(sheet.reworked(row))
            assert (batched["status"] == "holds", batched["status"] == "fails") == (
                verdict == "holds",
                verdict == "fails",
            ), (sheet.code, row)
