import json
import math

import pytest
from pytest import approx
from support import cli, value

from rhetra import RhetraError
from rhetra.analysis.api import solve
from rhetra.base.errors import MissingInputError
from rhetra.library.templates import templates

BEAM = {"concrete": "C30/37", "b": "300 mm", "A_sl": "942 mm^2"}
TOY = {"toy_x": "200 mm", "toy_y": "100 mm", "toy_grade": "G2"}


def resistance(d):
    k = min(1 + math.sqrt(200 / d), 2)
    return max(0.12 * k * (100 * min(942 / (300 * d), 0.02) * 30) ** (1 / 3), 0.035 * k**1.5 * 30**0.5) * 0.3 * d


@pytest.fixture
def solved(sheet):
    def work(formula, until, unknown="x=0..10"):
        return solve(sheet=sheet(f"let x = 1\nlet y = {formula}\nfind y\n"), unknown=unknown, until=until).to_dict()

    return work


def test_the_depth_for_a_resistance():
    givens = [f"{name}={typed}" for name, typed in BEAM.items()]
    result = cli("solve", *givens, "--for", "d", "--until", "V_Rd_c = 100kN", "--json")
    data = json.loads(result.stdout)
    assert result.exit_code == 0 and data["results"]["d"]["unit"] == "mm"
    assert resistance(data["results"]["d"]["value"]) == approx(100, 1e-10)
    assert data["results"]["V_Rd_c"]["value"] == approx(100) and len(data["steps"]) > 8


@pytest.mark.parametrize("target", [45, 60, 88.8, 100, 333])
def test_neither_the_value_nor_its_printed_rounding_fails_the_target(target):
    answer = solve(given=BEAM, unknown="d", until=f"V_Rd_c >= {target} kN")
    depth = answer.to_dict()["results"]["d"]["value"]
    assert target * (1 - 1e-13) <= resistance(depth) <= target * (1 + 1e-6)
    printed = answer.report().split("d = ")[1].split(" just")[0]
    assert value("V_Rd_c", "kN", d=printed, **BEAM) >= target


def test_steps_classes_and_bars():
    def found(unknown, until, **given):
        return solve(given=BEAM | given, unknown=unknown, until=until).to_dict()["results"][unknown.partition("=")[0]][
            "value"
        ]

    assert found("d=200..1000 mm step 50 mm", "V_Rd_c >= 80 kN") == next(
        d for d in range(200, 1000, 50) if resistance(d) >= 80
    )
    needed = 30 * (80 / resistance(450)) ** 3
    assert 35 < needed <= 40 and found("concrete", "V_Rd_c >= 80 kN", d="450 mm") == "C40/50"
    assert found("links=2Φ10/100, 2Φ8/100, 2Φ8/200, 2Φ10/200", "Asw_s >= 6 cm^2/m") == "2Φ10/200"
    assert found("A_sl=4Φ25, 2Φ16, 4Φ20", "V_Rd_c >= 80 kN", d="450 mm") == approx(400 * math.pi)


def test_steps_that_pass_and_then_fail_give_the_last(solved):
    assert solved("x", "y <= 4.5", "x=1..9 step 1")["results"]["x"]["value"] == 4


def test_every_check(toy):
    data = solve("toy", TOY, "TA", unknown="toy_load", clauses=toy).to_dict()
    assert data["results"]["toy_load"]["value"] == approx(600) and data["checks"][0]["utilisation"] <= 1
    assert data["solve"]["limited_by"] == ["toy_strength"]


def test_a_whole_number(toy):
    data = solve(given=TOY, code="TB", unknown="toy_n", until="toy_extra >= 1.3 m", clauses=toy).to_dict()
    assert data["results"]["toy_n"]["value"] == 7


def test_roots_closer_than_the_scan_are_both_found(solved):
    data = solved("(x - 4.321)^2", "y = 0.000001")
    assert data["solve"]["solutions"] == approx([4.320, 4.322]) and data["results"]["x"]["value"] == approx(4.320)
    assert solved("1 + (x - 4.321)^2", "y <= 1.000001")["solve"]["met_within"] == [approx([4.320, 4.322], 1e-5)]


def test_a_root_of_zero_and_a_level_stretch(solved):
    assert solved("x^2 - 2", "y = 0")["results"]["x"]["value"] == approx(math.sqrt(2))
    data = solved("min(x, 3.3)", "y = 3.3")
    assert data["results"]["x"]["value"] == approx(3.3) and data["solve"]["met_within"] == [approx([3.3, 10])]


def test_a_root_beside_where_the_result_ends(solved):
    assert solved("sqrt(5.05 - x)", "y = 0.01")["results"]["x"]["value"] == approx(5.0499)


@pytest.mark.parametrize("formula", ["if x < 3.7 then x else x + 2", "5 + 1 / (x - 3.7001)"])
def test_a_jump_is_not_a_root(solved, formula):
    data = solved(formula, "y = 5")
    assert data["results"]["x"]["status"] == "no_solution" and data["solve"]["jumps"] == approx([3.7], 1e-4)


def test_an_inequality_is_met_across_a_jump(solved):
    data = solved("if x <= 3.7 then x else x + 2", "y >= 5")
    assert data["results"]["x"]["value"] == approx(3.7, 1e-6) and data["results"]["y"]["value"] > 5


def test_no_solution_says_what_stands_in_the_way():
    answer = solve(given=BEAM | {"h": "500 mm"}, unknown="d", until="V_Rd_c = 100 kN")
    result = answer.to_dict()["results"]["d"]
    assert not answer.ok and (result["status"], result["value"]) == ("no_solution", None)
    assert f"{resistance(500):.4g} kN" in result["reason"] and "less than" in result["reason"]


def test_the_end_of_the_range_is_no_answer(solved):
    result = solved("x", "y <= 50")["results"]["x"]
    assert result["value"] is None and "no limit" in result["reason"]


def test_an_input_of_one_part_for_a_result_of_another(sheet):
    path = sheet('part p "P"\n  let x = 2\n  let y = x^2\npart q "Q"\n  let x = 5\n  let z = x * p.y\n  find z\n')
    assert solve(sheet=path, unknown="p.x", until="q.z = 45").to_dict()["results"]["p.x"]["value"] == approx(3)


def test_lacking_inputs_are_asked_for():
    with pytest.raises(MissingInputError) as caught:
        solve(given={"b": "300 mm"}, unknown="d", until="V_Rd_c = 100 kN")
    assert set(caught.value.names) == {"A_sl", "concrete"}


@pytest.mark.parametrize(
    ("unknown", "until", "said"),
    [
        ("d", "V_Rd_c = 100 mm", "Cannot compare"),
        ("d", "V_Rd_x = 100 kN", "Nothing is called"),
        ("d", "V_Rd_c = ", "not a condition"),
        ("d", 'V_Rd_c > 0 "a"\nlet x = 1', "not a condition"),
        ("d", "V_Rd_c", "must be a condition"),
        ("d", (), "no check"),
        ("V_Ed", "rho_l >= 1 %", "does not depend"),
        ("links", "Asw_s >= 5 cm^2/m", "Say which values"),
        ("d=1..2 mm", "V_Rd_c = 100 kN", "not plausible"),
    ],
)
def test_bad_questions(unknown, until, said):
    with pytest.raises(RhetraError, match=said):
        solve(given=BEAM | {"d": "450 mm"}, unknown=unknown, until=until)


def test_results_are_read_by_name_as_from_a_run():
    answer = solve("V_Rd_c", BEAM, unknown="d", until="V_Rd_c = 100 kN")
    assert resistance(answer["d"].m_as("mm")) == approx(100)
    assert answer["V_Rd_c"].m_as("kN") == approx(100)
    assert "d" in answer and "h" not in answer
    with pytest.raises(RhetraError, match="not asked for"):
        answer["h"]
    with pytest.raises(RhetraError, match="No value of d"):
        solve("V_Rd_c", BEAM, unknown="d=200..300 mm", until="V_Rd_c = 900 kN")["d"]


@pytest.fixture
def with_a_second_check(toy, tmp_path):
    def folders(check):
        text = (
            f'code TA\ntopic toy\ninput toy_more [kN] "More"\nclause 9 "More"\n  check toy_second: {check} "Second"\n'
        )
        (tmp_path / "more.clause").write_text(text, encoding="utf-8")
        return [toy, tmp_path]

    return folders


def test_a_value_at_which_the_verdict_is_incomplete_is_not_said_to_hold(with_a_second_check):
    answer = solve("toy", TOY, "TA", unknown="toy_load", clauses=with_a_second_check("toy_more <= toy_R"))
    assert answer["toy_load"].m_as("kN") == approx(600) and (answer.verdict, answer.ok) == ("incomplete", False)
    assert "not shown to hold" in " ".join(answer.report().split()) and "just meets" not in answer.report()


@pytest.mark.parametrize(
    "check", ["toy_more <= toy_R when toy_load > 200 kN", "sqrt(1 - toy_load / 200 kN) <= 5"], ids=["input", "value"]
)
def test_the_limit_is_where_a_check_can_no_longer_be_made(with_a_second_check, check):
    answer = solve("toy", TOY, "TA", unknown="toy_load", clauses=with_a_second_check(check))
    assert answer["toy_load"].m_as("kN") == approx(200) and answer.verdict == "holds"
    assert answer.to_dict()["solve"]["limited_by"] == ["toy_second"]


def test_every_combination_must_hold(toy, sheet):
    table = "combinations\n  | name | toy_load |\n  | A | 300 kN |\n  | B | 900 kN |\n  | C | 600 kN |\n"
    path = sheet(f"code TA\ntoy_x = 200 mm\ntoy_y = 100 mm\ntoy_grade = G2\n{table}check toy\n")
    answer = solve(sheet=path, unknown="toy_y", clauses=toy)
    assert answer["toy_y"].m_as("mm") == approx(900 / (1.5 * 20 * 0.2)) and answer.ok


def test_an_equation_is_shown_in_its_unknown(toy):
    answer = solve(given=TOY, code="TA", unknown="toy_y", until="toy_R = 900 kN", clauses=toy)
    assert "toy_R[kN] = 6 · toy_y" in answer.report()


def test_a_limit_of_the_member_goes_before_one_of_its_givens(sheet):
    # Punching: 0.6625 MPa × 4251.5 mm × 211 mm / 1.15. Under 55 kN the reaction no longer agrees with the moments.
    slab = sheet(templates()["flat-slab"].text())
    assert solve(sheet=slab, unknown="V_Ed")["V_Ed"].to("kN").magnitude == approx(516.8, rel=1e-3)
