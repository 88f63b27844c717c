"""The verdict on the page, and the waivers, loans, combinations and designs that the form writes into the sheet."""

import base64
import random
import re

from support import EXAMPLES

from rhetra.library.templates import templates
from rhetra.workbench.actions import answer
from rhetra.workbench.messages import Setup

BEAM = templates()["beam"].text("EC2")
SHEAR = "code EC2\nconcrete = C30/37\nb = 300 mm\nd = 450 mm\nA_sl = 3Φ20\nV_Ed = 60 kN\n\nfind V_Rd_c\n"
TABLE = "name\tV_Ed [kN]\nG\t{}\nE\t{}"


def ask(action, sheet, edits=None, **more):
    return answer(Setup(), action, {"sheet": sheet, "edits": edits or {}, **more})


def glance(sheet, edits=None):
    return ask("work", sheet, edits, only="verdict")["overview"]


def fields(found):
    return {field["key"]: field for field in found["fields"]}


def test_failures_come_worst_first_and_an_open_point_names_its_field():
    found = ask("work", BEAM, {"span.V_Ed": "300 kN", "support.M_Ed": "170 kNm", "span.l_eff": ""})
    shares = [float(re.sub("<.*?>", "", each["meter"])) for each in found["overview"]["failures"]]
    assert (found["overview"]["verdict"], len(shares) > 1, shares) == ("fails", True, sorted(shares, reverse=True))
    wanted = [field for each in found["overview"]["open"] for field in each["give"]]
    assert wanted == [("span.l_eff", "Effective span", "In the span")]
    assert fields(found)["span.l_eff"]["role"] == "needed"


def test_what_is_open_is_closed_by_the_edits_that_it_offers():
    # By the sea, the bars of both parts are thicker than EKOS's table allows.
    sheet = templates()["beam"].text("EKOS").replace("environment = 2", "environment = 3\n  exposure = XS1")
    sheet = sheet.replace("35 mm", "40 mm").replace("M_char = 80 kNm", "M_char = 100 kNm")
    overview = glance(sheet)
    first, second = overview["open"]
    assert (overview["verdict"], first["lenders"][0]) == ("incomplete", ("EC2", "EC2"))
    edits = {first["borrow"]: "EC2", second["waive"]: " "}
    assert glance(sheet, edits)["verdict"] == "incomplete"  # A waiver needs its reason.
    closed = ask("work", sheet, edits | {second["waive"]: 'By hand, "p. 3" <b>'})
    assert closed["overview"]["verdict"] == "holds"
    assert {"  borrow cracking from EC2", '  waive cracking "By hand, \\"p. 3\\" <b>"'} <= set(
        closed["sheet"].split("\n")
    )
    assert "<b>" not in str(closed["overview"])
    again = fields(ask("work", closed["sheet"]))
    assert (again[first["borrow"]]["value"], again[second["waive"]]["value"]) == ("EC2", 'By hand, "p. 3" <b>')
    assert ask("work", closed["sheet"], dict.fromkeys(edits, ""))["sheet"] == sheet


def test_one_of_the_names_of_a_waiver_is_changed_alone():
    sheet = SHEAR + 'under EC2\n  waive torsion, shear "Old" el "Παλιό"\n'
    expected = 'under EC2\n  waive torsion "New"\n  waive shear "Old" el "Παλιό"\n'
    assert ask("work", sheet, {"waive:torsion": "New"})["sheet"] == SHEAR + expected
    assert ask("work", sheet, {"waive:torsion": "", "waive:shear": ""})["sheet"] == SHEAR
    wrong = {"waive:nothing": "x", "borrow:shear": "EC2\nfind d", "waive:span.shear": "x"}
    assert list(ask("work", sheet, wrong)["faults"]) == list(wrong)


def test_a_keystroke_gives_the_verdict_that_the_whole_calculation_gives():
    values = {
        "b": ["200 mm", "400 mm"],
        "concrete": ["C20/25"],
        "span.V_Ed": ["400 kN", ""],
        "support.T_Ed": ["30 kNm"],
        "support.main_bars": ["3Φ16"],
        "span.region": [""],
        "exposure": ["XD3", ""],
        "waive:shear": ["By hand"],
    }
    chance, verdicts = random.Random(1), set()
    ask("work", BEAM)
    for _ in range(6):
        edits = {key: chance.choice(values[key]) for key in chance.sample(sorted(values), 2)}
        quick = glance(BEAM, edits)  # It starts from the sheet before.
        assert quick == ask("work", BEAM, edits, only="summary")["overview"], edits
        verdicts.add(quick["verdict"])
    assert len(verdicts) > 1


def test_forces_go_into_a_table_and_back():
    made = ask("tabulate", SHEAR)["sheet"]
    assert "V_Ed =" not in made
    assert ask("work", made)["tables"][0]["rows"] == [["name", "situation", "V_Ed [kN]"], ["LC1", "", "60"]]
    wider = ask("tabulate", made, {"combinations:": TABLE.format(50, 70)}, add="b")["sheet"]
    assert "  | E    | 70        | 300    |\n" in wider
    assert "b" not in fields(ask("work", wider))
    assert sorted(ask("tabulate", wider)["sheet"].split("\n")) == sorted(SHEAR.replace("60", "50").split("\n"))


def test_a_cell_governs_or_is_marked():
    made = ask("tabulate", SHEAR)["sheet"]
    failure = glance(made, {"combinations:": "name\tV_Ed (kN)\nG\t50\nE\t1 200"})["failures"][0]
    assert "(E)" in failure["title"]
    for typed in ("5 mm", "1 | 2", "5 # 0"):
        found = ask("work", made, {"combinations:": TABLE.format(50, typed)})
        assert (found["faults"]["combinations:"]["cell"], "html" in found) == ((2, 1), False)
    unread = ask("work", made, {"combinations:": "name\tsituation\tV_g [kN]\nG\t\t5\nS\tfrequent\t7"})
    assert unread["error"]["cells"] == {"combinations:": (2, 2)}


def test_an_input_that_no_rule_covers_is_marked_at_its_field():
    def marked(sheet, edits):
        return {key for key, field in fields(ask("work", sheet, edits, only="summary")).items() if field.get("doubt")}

    assert marked(BEAM, {"h": "250 mm"}) == set()  # The steel yields in service, which is no one input's doing.
    assert marked(SHEAR.replace("EC2", "EKOS"), {"concrete": "C70/85"}) == {"concrete"}
    assert marked(templates()["flat-slab"].text("EKOS"), {"M_col_1": "50 kNm"}) == {"M_col_1"}


def test_a_cause_that_leaves_many_obligations_open_is_told_once():
    points = glance(templates()["beam"].text("EKOS"), {"concrete": "C70/85"})["open"]
    (point,) = [each for each in points if each["title"] == "EKOS covers concrete from C12/15 to C50/60"]
    assert "Shear" in point["html"] and "Bending" in point["html"]


def test_a_design_fills_the_form_or_says_what_is_in_the_way():
    slab = templates()["slab"].text("EC2")
    weak = {key: "Φ6/400" for key in fields(ask("work", slab)) if key.endswith("main_bars")}
    assert glance(slab, weak)["verdict"] == "fails"
    designed = ask("design", slab, weak, anew="steel")
    assert glance(slab, weak | designed["edits"])["verdict"] == "holds"
    assert "Fixed by" in designed["html"]
    kept = ask("design", slab, weak | {"distribution_bars": ""})  # The bars that are given stay.
    assert (kept["edits"], "In the way" in kept["html"]) == ({}, True)


def test_a_formula_and_the_graph_are_shown():
    assert "V_Rd_c" in [each["name"] for each in ask("work", SHEAR)["derivable"]]
    assert "The branches as" in ask("derive", SHEAR, subject="V_Rd_c", keep="d")["html"]
    assert "<svg" in ask("graph", SHEAR)["html"]


def test_the_parts_of_a_layout_follow_its_givens_and_can_be_edited():
    sheet = templates()["continuous-beam"].text("EC2")
    edits = {"span_3.main_bars": "4Φ20", "waive:span_1.deflection": "By hand", "spans": "5 m; 5 m; 4 m"}
    found = ask("work", sheet, edits | {"support_2.main_bars": "", "support_2.links": ""}, only="summary")
    assert "part support_2" not in found["sheet"]
    assert '\npart span_3 "Span 3" el "Άνοιγμα 3"\n  main_bars = 4Φ20\n' in found["sheet"]
    assert [each["key"] for each in found["overview"]["excused"]] == ["waive:span_1.deflection"]
    assert fields(found)["span_2.main_bars"]["standing"] == "3Φ18"
    assert {field["part"] for field in found["fields"]} <= {part["name"] for part in found["parts"]}


def test_a_borrowed_check_is_audited_under_the_code_that_lends_it():
    sheet = templates()["beam"].text("EKOS")
    sheet = sheet.replace("member = beam", "member = beam\nexposure = XC3\nborrow cracking from EC2")
    ways = glance(sheet)["ways"][-1]["rows"]
    (cracks,) = [row for row in ways if row["title"] == "Width of cracks"]
    assert "EC2 7.3" in ask("audit", sheet, subject=cracks["subject"])["html"]


def test_a_building_asks_for_what_its_sheet_lacks():
    home = EXAMPLES / "building"
    sheet = ask("start", "", kind="building", name="own")["sheet"]
    export = {"name": "saf.xlsx", "data": base64.b64encode((home / "saf.xlsx").read_bytes()).decode()}
    cases, edits = {"Dead": "G", "Live": "Q", "EX": "Ex", "EY": "Ey"}, {"occupancy": ""}
    (name,) = ask("building", sheet, edits, export=export, cases=cases)["lacking"]
    assert (name, fields(ask("work", sheet, edits, lacking=name))[name]["role"]) == ("occupancy", "needed")
