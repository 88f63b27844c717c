import json
import math

import pytest
from pytest import approx
from support import EXAMPLES, cli

from rhetra.analysis.api import audit
from rhetra.analysis.audit import auditor

BEAM = {"concrete": "C30/37", "b": "300 mm", "h": "500 mm", "d": "450 mm", "A_sl": "942 mm^2", "N_Ed": "0 kN"}
TOY = {"toy_x": "200 mm", "toy_y": "100 mm", "toy_grade": "G2"}


def shear_terms(b=300, d=450, steel=942):
    """EC2 (6.2a) and (6.2b) for C30/37, in MPa."""
    k = min(1 + math.sqrt(200 / d), 2)
    return 0.12 * k * (100 * min(steel / (b * d), 0.02) * 30) ** (1 / 3), 0.035 * k**1.5 * math.sqrt(30)


def bisected(test, holds_at, fails_at):
    for _ in range(60):
        middle = (holds_at + fails_at) / 2
        holds_at, fails_at = (middle, fails_at) if test(middle) else (holds_at, middle)
    return holds_at


def switches(data, result, name):
    return [(s["value"], s["to"]) for s in data["switches"] if (s["result"], s["input"]) == (result, name)]


def slopes(data, result):
    return {entry["input"]: entry["derivative"] for entry in data["sensitivities"] if entry["result"] == result}


@pytest.fixture(scope="module")
def beam():
    return audit("V_Rd_c", BEAM, "EC2").to_dict()


def test_switch_points_agree_with_bisection(beam):
    steel = bisected(lambda area: shear_terms(steel=area)[0] > shear_terms(steel=area)[1], 942, 0)
    width = bisected(lambda b: shear_terms(b=b)[0] > shear_terms(b=b)[1], 300, 3000)
    assert switches(beam, "V_Rd_c", "A_sl") == [(approx(steel, 1e-7), "EC2 (6.2b)"), (approx(2700), "EC2 6.2.2(1)")]
    assert (approx(width, 1e-7), "EC2 (6.2b)") in switches(beam, "V_Rd_c", "b")
    assert [value for value, _ in switches(beam, "V_Rd_c", "d")] == [approx(200)]  # and none past d = h


def test_derivatives_agree_with_closed_forms(beam):
    resistance, k = shear_terms()[0] * 300 * 450 / 1000, 1 + math.sqrt(200 / 450)
    found = slopes(beam, "V_Rd_c")
    assert found["A_sl"] == approx(resistance / 942 / 3)
    assert found["b"] == approx(resistance / 300 * 2 / 3)
    assert found["d"] == approx(resistance / 450 * (2 / 3 - (k - 1) / (2 * k)))


def test_a_branch_for_exactly_zero_hides_neither_slope_nor_makes_a_switch(beam):
    assert slopes(beam, "V_Rd_c")["N_Ed"] == approx(0.15 * 450 / 500)
    assert [value for value, _ in switches(beam, "V_Rd_c", "N_Ed")] == [
        approx(-shear_terms()[0] / 0.15 * 150),
        approx(0.2 * 20 * 150),
    ]


def test_the_chain_has_the_losers_and_their_margins(beam):
    top, *rest = beam["chains"]["V_Rd_c"]
    first, second = shear_terms()
    assert [(c["clause"], c["governs"], c["margin"]) for c in top["decisions"][0]["candidates"]] == [
        ("EC2 (6.2a)", True, 0),
        ("EC2 (6.2b)", False, approx(second / first - 1)),
    ]
    assert {"k_shear", "rho_l"} <= {link["name"] for link in rest if link["through"] == ["V_Rd_c"]}


def test_slopes_pass_through_a_solved_strut_angle():
    given = {"concrete": "C30/37", "steel": "B500C", "b": "250 mm", "d": "400 mm", "V_Ed": "400 kN"}
    data = audit("cot_theta", given, "EC2").to_dict()
    crushing = 250 * 360 * 0.528 * 20 / 1000
    ratio = crushing / 400
    assert slopes(data, "cot_theta")["V_Ed"] == approx(-(1 + ratio / math.sqrt(ratio**2 - 4)) / 2 * ratio / 400)
    assert [value for value, _ in switches(data, "cot_theta", "V_Ed")] == approx([crushing / 2.9, crushing / 2])


@pytest.mark.parametrize(
    ("formula", "by_a", "by_c"),
    [
        ("solve r^3 + a * r = c between 0 and 10", -1 / 5, 1 / 5),  # the root is 1
        ("integral(a * t^2 for t from 1 to c)", 26 / 3, 18),
        ("integral(sqrt(c^2 - t^2) for t from 0 to c) + a", 1, math.pi * 3 / 2),
        ("sum([a * t^2 for t in [1, c, a] if t > 1])", 9 + 12, 12),
        ("last(cumulative(reverse(join([a, c] * c, a)))) + max(spread(a, c, 3))", 4, 9),
        ("(f with (u = a + 1)) + 10 * (f with (u = c))", 6, 60),  # Equal values are bound by unlike formulas.
        (
            "ln(a) * exp(c) + hypot(a, c) + a^c",
            math.exp(3) / 2 + 2 / 13**0.5 + 12,
            math.log(2) * (math.exp(3) + 8) + 3 / 13**0.5,
        ),
        ("cot(a * 1 rad) + atan(c) / 1 rad + abs(a - c)", -1 / math.sin(2) ** 2 - 1, 0.1 + 1),
        ("interpolated table by a, c\n  | | 0 | 4 |\n  | 1 | 0 | 4 |\n  | 5 | 0 | 20 |", 3, 2),  # a times c
        ("area(bars(a, c * 4 mm)) / 1 mm^2", 36 * math.pi, 48 * math.pi),
    ],
)
def test_slopes_through_each_form_of_the_language(sheet, formula, by_a, by_c):
    data = audit(sheet=sheet(f"let a = 2\nlet c = 3\nlet u = 0\nlet f = u^2\nlet r = {formula}\nfind r\n")).to_dict()
    assert slopes(data, "r") == approx({"a": by_a, "c": by_c}, 1e-6)


def test_items_of_lists_and_sizes_of_bars_are_inputs(sheet):
    data = audit(
        sheet=sheet("let w = [2 t, 5 t]\nlet r = sum(w * w) / 1 t\nlinks = 2Φ8/150\nfind r, Asw_s\n")
    ).to_dict()
    assert slopes(data, "r") == approx({"w[1]": 4, "w[2]": 10})
    found = {entry["input"]: entry["elasticity"] for entry in data["sensitivities"] if entry["result"] == "Asw_s"}
    assert found == approx({"links.diameter": 2, "links.spacing": -1})


def test_a_tie_in_a_list_has_a_slope_on_one_side_only(sheet):
    data = audit(sheet=sheet("let w = [2, 2, 1]\nlet r = max(w)\nfind r\n")).to_dict()
    assert {(s["input"], s["derivative"], s["one_sided"]) for s in data["sensitivities"]} == {
        ("w[1]", 1, True),
        ("w[2]", 1, True),
    }


def test_jumps_bands_and_a_window_narrower_than_the_scan(sheet):
    text = """
let x = 100 mm
let banded = table by x
  | <= 83 mm | 1 |
  | <= 412.5 mm | 2 |
  | otherwise | 7 |
let window = cases
  5  if 700 mm <= x <= 701 mm
  x / 1 mm  otherwise
let stepped = if round_down(x, 30 mm) > 140 mm then 1 else 0
find banded, window, stepped
"""
    data = audit(sheet=sheet(text)).to_dict()
    values = {name: [value for value, _ in switches(data, name, "x")] for name in data["results"]}
    assert values == {"banded": approx([83, 412.5]), "window": approx([700]), "stepped": approx([150])}


@pytest.mark.parametrize(
    ("lines", "below", "above"),
    [
        # The term that loses changes its branch at 12, and only then overtakes: 20 + 10 (x - 12) = 30.
        ("let t = if x < 12 then 20 else 20 + 10 * (x - 12)\nlet r = max(30, t)", [], [13]),
        ("let t = if x < 12 then 20 else 20 + 10 * (x - 12)\ncheck t <= 30", [], [13]),
        # The equation changes its branch at r = 2.5, where x = 2.5³ + 2.5; and its root leaves the bounds at 1 + 1.
        ("let r = solve (if r < 2.5 then r^3 else 6.25 * r) + r = x between 1 and 9", [2], [18.125]),
        ("let r = solve min(r, 20) + r = 3 * x between 1 and 99", [2 / 3], [40 / 3]),
        ("let r = table by x\n  | <= 11 | sqrt(-1) |\n  | otherwise | 2 |", [], [11]),
        ("let u = 0\nlet r = u with (u = max(30, 2 * x))", [], [15]),
        ("let r = sum([min(t * x, 24) for t in [1, 2]])", [], [12]),
        ("let r = sum([t for t in [4, 9, 11.5] if t < x]) - 20\ncheck r <= 0", [], [11.5]),
        ("let r = first t in [8, 12, 16] where t >= x", [8], [12]),
        ("let u = 0\nlet f = max(u, 21)\nlet r = f with (u = 2 * x)", [], [10.5]),
        ("let r = sqrt(x - 7)", [7], []),
        ("let r = sqrt(x - 12)", [], [12]),
        ("let t = sqrt(x - 12)\nlet r = if t is known then 1 else 2", [], [12]),
        ("let t = sum([x * i for i in range(1, 20)])\ncheck t <= 2520", [], [12]),
        ("let t = integral(x * s for s from 0 to 2)\ncheck t <= 25", [], [12.5]),
    ],
)
def test_switch_points_through_each_form_of_the_language(sheet, lines, below, above):
    data = audit(sheet=sheet(f"let x = 10\n{lines}\n" + ("" if "check" in lines else "find r\n"))).to_dict()
    name = data["checks"][0]["name"] if data["checks"] else "r"
    found = [s for s in data["switches"] if (s["result"], s["input"], s["nearest"]) == (name, "x", True)]
    assert [s["value"] for s in found if s["side"] == "below"] == approx(below, 1e-7)
    assert [s["value"] for s in found if s["side"] == "above"] == approx(above, 1e-7)


def test_the_bending_check_turns_where_the_stress_block_says():
    given = {"concrete": "C30/37", "steel": "B500C", "b": "300 mm", "h": "500 mm", "d": "450 mm", "A_sl": "942 mm^2"}
    data = audit("bending_resistance", given | {"M_Ed": "150 kNm"}, "EC2").to_dict()

    def resistance(b=300, steel=942):
        """The parabola and rectangle fill 17/21 of the block, and act at 99/238 of its depth."""
        force = steel * 500 / 1.15
        return force * (450 - 99 / 238 * force / (17 / 21 * b * 20)) / 1e6

    assert switches(data, "bending_resistance", "M_Ed")[0][0] == approx(resistance(), 1e-7)
    least = bisected(lambda area: resistance(steel=area) > 150, 942, 0)
    assert switches(data, "bending_resistance", "A_sl")[0][0] == approx(least, 1e-7)
    narrowest = bisected(lambda b: resistance(b) > 150, 300, 100)
    assert switches(data, "bending_resistance", "b")[0][0] == approx(narrowest, 1e-7)


def test_a_switch_at_the_end_of_an_inputs_range_is_not_judged_beyond_it(sheet):
    data = audit(sheet=sheet("T_Ed = 10 kNm\nlet r = if T_Ed > 0 kNm then 1 else 2\nfind r\n")).to_dict()
    assert [(s["value"], s["status"], s["takes_over"]) for s in data["switches"]] == [(0, "ok", "r = 2")]


def test_a_change_that_lasts_only_a_hair_is_no_switch(sheet):
    text = "let x = 1\nlet r = if x > 1.5 and x < 1.5000001 then 1 else (if x > 1.55 then 2 else 0)\nfind r\n"
    assert [value for value, _ in switches(audit(sheet=sheet(text)).to_dict(), "r", "x")] == approx([1.55])


def test_a_check_that_the_report_leaves_out_is_not_audited():
    data = audit("V_Rd_c", {name: typed for name, typed in BEAM.items() if name != "V_Ed"}, "EKOS").to_dict()
    assert data["checks"] == [] and list(data["chains"]) == ["V_Rd_c"]


def test_a_result_with_no_value_is_audited():
    data = audit("V_Rd_c", BEAM | {"concrete": "C60/75"}, "EKOS").to_dict()
    assert data["results"]["V_Rd_c"]["status"] == "out_of_range"
    assert list(data["chains"]) == ["V_Rd_c"] and data["verdict"] == "incomplete"


def test_parts_read_each_other_and_checks_are_audited(sheet):
    text = """
let q = 10 kN
part first "First"
  let own = 2
  let load = max(own * q, 15 kN)
part second "Second"
  let own = 50 kN
  check 2 * first.load <= own "Bearing"
"""
    data = audit(sheet=sheet(text)).to_dict()
    check = data["checks"][0]["name"]
    assert slopes(data, check) == approx({"q": 0.08, "first.own": 0.4, "second.own": -0.016})
    found = {(s["input"], s["side"]): (s["value"], s["status"]) for s in data["switches"] if s["nearest"]}
    assert found == {
        ("q", "below"): (approx(7.5), "holds"),
        ("q", "above"): (approx(12.5), "fails"),
        ("first.own", "below"): (approx(1.5), "holds"),
        ("first.own", "above"): (approx(2.5), "fails"),
        ("second.own", "below"): (approx(40), "fails"),
    }


def test_a_limit_that_does_not_apply_yet(toy):
    data = audit("toy_gap", TOY | {"toy_x": "400 mm"}, "TA", clauses=toy).to_dict()
    assert data["set_aside"] == [
        {"name": "toy_gap", "clause": "TA 3", "replaced_by": None, "because": ["toy_y < 300 mm: 100 mm < 300 mm"]}
    ]
    assert switches(data, "toy_gap", "toy_y") == [(approx(300), "TA (3.1), 3")]


def test_annex_values_classes_and_sides_of_checks(toy):
    data = audit("toy", TOY | {"toy_load": "240 kN", "toy_y": "40 mm"}, "TA", "TN", clauses=toy).to_dict()
    assert [(v["name"], v["value"], v["recommended"], v["clause"]) for v in data["annex_values"]] == [
        ("toy_k", 1.2, 1.5, "TA+TN 1")
    ]
    assert switches(data, "toy_R", "toy_x") == [(approx(100_000 / (1.2 * 20 * 40)), "TA (1.1b)")]
    assert switches(data, "toy_R", "toy_grade") == [("G1", "TA (1.1b)")]
    assert [(s["value"], s["status"]) for s in data["switches"] if s["input"] == "toy_load"] == [(approx(192), "holds")]
    assert {n["choice"]: n["change"] for n in data["neighbours"] if n["result"] == "toy_R"}["G3"] == approx(0.5)


def test_work_that_is_cut_short_is_owned_up_to(monkeypatch):
    monkeypatch.setattr(auditor, "OPERATIONS", 1)
    answer = audit("V_Rd_c", BEAM, "EC2")
    sought = answer.to_dict()["switches_sought"]
    assert (
        sought["range"] == "half to double" and {"d", "A_sl"} <= set(sought["not_for"]) and "b" not in sought["not_for"]
    )
    assert "limit on work" in answer.report("md")


def test_the_command_on_a_sheet(tmp_path):
    result = cli("audit", EXAMPLES / "beam.calc", "--json", "--lang", "el", "-o", tmp_path / "audit.html")
    data = json.loads(result.stdout)
    assert result.exit_code == 0 and data["results"]["V_Rd_c"]["governed_by"] == "EC2 (6.2a)"
    assert switches(data, "web_crushing", "V_Ed")[0][0] == approx(250 * 450 * 0.528 * 20 / 2 / 1000)
    assert "Σημεία αλλαγής" in (tmp_path / "audit.html").read_text(encoding="utf-8")


def test_the_data_of_a_switch_within_one_clause_says_what_takes_over():
    switches = audit("V_Rd_c", BEAM).to_dict()["switches"]
    capped = next(switch for switch in switches if (switch["input"], switch["in"]) == ("b", "rho_l"))
    assert capped["takes_over"] == "ρ_l = 0.02"
    assert capped["value"] == approx(942 / (0.02 * 450))


def turns(data):
    return {each["input"]: (each["value"], each["verdict"]) for each in data["verdict_turns"]}


def test_the_nearest_changes_that_turn_the_verdict(toy):
    # The resistance is 2 MPa · (x + 100 mm) · 10 · y = 600 kN. Each point is rounded outward to three figures.
    holds = audit("toy", TOY | {"toy_load": "485 kN"}, "TA", clauses=toy).to_dict()
    assert turns(holds) == {"toy_y": (approx(80.7, 2e-3), "fails"), "toy_load": (601, "fails"), "toy_x": (142, "fails")}
    fails = audit("toy", TOY | {"toy_load": "745 kN"}, "TA", clauses=toy).to_dict()
    assert turns(fails) == {"toy_y": (125, "holds"), "toy_load": (599, "holds"), "toy_x": (273, "holds")}


def test_a_change_that_mends_a_check_but_leaves_another_unmade_does_not_hold(sheet):
    text = "let x = 5\ncheck x <= 4\ncheck sqrt(x - 4.5) <= 9\n"
    assert turns(audit(sheet=sheet(text)).to_dict()) == {"x": (approx(3.99), "incomplete")}


def test_the_combination_that_governs_is_audited(toy, sheet):
    text = "code TA\ntoy_x = 200 mm\ntoy_y = 100 mm\ntoy_grade = G2\ncheck toy\n"
    text += "combinations\n  | name | toy_load |\n  | A | 200 kN |\n  | B | 450 kN |\n"
    data = audit(sheet=sheet(text), clauses=toy).to_dict()
    assert slopes(data, "toy_strength") == approx({"B.toy_load": 1 / 600, "toy_y": -0.0075, "toy_x": -0.0025})
    assert switches(data, "toy_strength", "A.toy_load")[0][0] == approx(600)


def test_a_whole_member_has_a_first_page(tmp_path):
    cli("new", "beam", "--code", "EC8", "-o", tmp_path / "beam.calc")
    report = audit(sheet=tmp_path / "beam.calc").report()
    assert len(report.splitlines()) < 110 and "Switch points" not in report
    assert all(title in report for title in ("What governs", "matter most", "turn the verdict", "--detail full"))
