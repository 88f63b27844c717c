"""Edits reach the sheet's text as they were meant, and the form tells what the calculation needs."""

import base64
import html

import pytest
from support import EXAMPLES, trace_of

from rhetra.library.templates import templates
from rhetra.workbench.actions import answer
from rhetra.workbench.messages import Setup

SHEAR = """\
# A comment that must survive
code EC2
concrete = C30/37
b = 300 mm        # width
d = 450 mm
A_sl = 3Φ20

find V_Rd_c
"""
PARTS = """\
code EC2
concrete = C30/37
let L = 6 m "Span"
b = (L / 20)   # from the span
under EKOS
  d = 400 mm

part one "One"
    d = 450 mm
    under EC2
        # only here
        A_sl = 3Φ20
    find V_Rd_c

part two "Two"
    d = (one.d - 50 mm) * (1 + 0)
    A_sl = 2Φ20
    find V_Rd_c
"""


def work(sheet, **edits):
    return answer(Setup(), "work", {"sheet": sheet, "edits": edits})


def fields(found):
    return {field["key"]: field for field in found["fields"]}


def test_an_edit_changes_its_value_and_nothing_else():
    assert work(SHEAR, b="35cm")["sheet"] == SHEAR.replace("300 mm        #", "35 cm         #")


@pytest.mark.parametrize(
    ("name", "typed", "line"),
    [
        ("d", "0,45m", "d = 0.45 m"),
        ("d", ".5 m", "d = 0.5 m"),
        ("N_Ed", "−120 kN", "N_Ed = -120 kN"),
        ("concrete", "c25/30", "concrete = C25/30"),
        ("member", "δοκός", "member = beam"),
        ("ductile", "ναι", "ductile = yes"),
        ("links", "2φ8/15cm", "links = 2Φ8/150"),
        ("A_sl", "2Φ16+2Φ20", "A_sl = 2Φ16+2Φ20"),
        ("masses", "390t; 200t", "masses = 390 t, 200 t"),
        ("layers", "9 cm2 @ 5 cm, 2Φ18@450mm", "layers = [layer(900mm², 50mm), 2Φ18@450mm]"),
        ("A_sl", "4\uf04620", "A_sl = 4Φ20"),
        ("links", "ΣΦ8/10", "links = 2Φ8/100"),
        ("N_Ed", "1 200 kN", "N_Ed = 1200 kN"),
        ("d", "1.5 * b", "d = 1.5 * b"),
    ],
)
def test_what_a_field_takes_is_written_so_that_the_sheet_reads_it(name, typed, line):
    found = work(SHEAR, **{name: typed})
    assert line in found["sheet"].splitlines()
    assert "unreadable" not in work(found["sheet"])


@pytest.mark.parametrize(
    "typed",
    ["3 mm", "300", "30 kN", "wide", "2 * nothing", "d * d", "1,250 m", "d # x", "d\nfind z", 'd "x"', "d when d > 0"],
)
def test_an_edit_that_cannot_be_read_stops_every_number(typed):
    found = work(SHEAR, b=typed)
    assert list(found["faults"]) == ["b"]
    assert found["sheet"] == SHEAR
    assert "html" not in found
    assert not any(field.get("standing") for field in found["fields"])
    for action in ("report", "save", "audit", "compare", "sweep", "solve"):
        refused = answer(Setup(), action, {"sheet": SHEAR, "edits": {"b": typed}, "ending": "txt"})
        assert refused["error"]["message"] == "These fields cannot be read: b."


def test_an_emptied_field_loses_its_line_and_is_asked_for():
    found = work(SHEAR, A_sl=" ")
    assert found["sheet"] == SHEAR.replace("A_sl = 3Φ20\n", "")
    assert fields(found)["A_sl"]["role"] == "needed"
    assert "html" not in found


def test_parts_and_blocks_under_a_code_are_respected():
    found = work(PARTS, **{"one.A_sl": "", "two.V_Ed": "10 kN", "d": "420 mm"})
    expected = PARTS.replace("    under EC2\n", "").replace("        A_sl = 3Φ20\n", "")
    expected = expected.replace("2Φ20\n", "2Φ20\n    V_Ed = 10 kN\n")
    assert found["sheet"] == expected.replace("under EKOS", "under EC2\n  d = 420 mm\nunder EKOS")
    assert found["lacking"] == ("one.A_sl",)


def test_formulas_stay_formulas_with_their_brackets():
    shown = fields(work(PARTS))
    assert (shown["b"]["value"], shown["two.d"]["value"]) == ("(L / 20)", "(one.d - 50 mm) * (1 + 0)")
    sheet = work(PARTS, **{"b": "L / 24", "two.d": "400 mm", "L": "7.2 m"})["sheet"]
    assert {"b = L / 24     # from the span", "    d = 400 mm", 'let L = 7.2 m "Span"'} <= set(sheet.splitlines())
    assert "L" in work(PARTS, L="")["faults"]


def test_the_title_block_is_made_or_changed():
    made = work(SHEAR, **{"sheet:job": 'The "A" \\ block', "sheet:title": "Beam 1"})["sheet"]
    changed = trace_of(work(made, **{"sheet:title": "Beam 2", "sheet:author": "Example"})["sheet"])
    assert changed.title.en == "Beam 2"
    assert {name: text.en for name, text in changed.fields} == {"job": 'The "A" \\ block', "author": "Example"}


def test_the_form_tells_how_each_name_comes_by_its_value():
    shown = fields(work(SHEAR, cement="N"))
    assert (shown["b"]["value"], shown["b"]["unit"]) == ("300", "mm")
    assert (shown["b_w"]["role"], shown["b_w"]["standing"]) == ("assumed", "300")
    assert (shown["gamma_c"]["role"], shown["gamma_c"]["standing"]) == ("parameter", "1.5")
    assert shown["V_Ed"]["role"] == "optional"  # for the check that comes with the result
    assert shown["cement"]["unused"]
    assert not shown["d"]["unused"]
    assert "zone" not in shown


def test_a_value_that_differs_between_parts_is_not_shown_for_the_whole_sheet():
    shown = fields(work(PARTS))
    assert "v_min" not in shown
    for part, depth in (("one", 450), ("two", 400)):
        by_hand = 0.035 * (1 + (200 / depth) ** 0.5) ** 1.5 * 30**0.5
        assert float(shown[f"{part}.v_min"]["standing"]) == pytest.approx(by_hand, rel=1e-3)


def test_an_impossible_pair_is_shown_at_both_fields():
    found = work(SHEAR, h="400 mm")
    assert {key for key, field in fields(found).items() if field.get("blamed")} == {"d", "h"}
    assert "html" not in found


def test_a_choice_of_code_is_written_in_the_sheet():
    def chosen(sheet, **choice):
        return answer(Setup(), "choose", {"sheet": sheet, **choice})

    greek = chosen(SHEAR, code="EC8", annex="GR", edits={"b": "250 mm", "d": "deep"})
    assert greek["sheet"] == SHEAR.replace("code EC2", "code EC8\nannex GR").replace("300", "250")
    assert greek["edits"] == {"d": "deep"}
    assert chosen(greek["sheet"], code="EKOS", annex="GR")["sheet"] == SHEAR.replace("EC2", "EKOS").replace(
        "300", "250"
    )
    assert chosen("find f_cd", code="EKOS")["sheet"] == "code EKOS\nfind f_cd\n"


@pytest.mark.parametrize("encoding", ["cp1253", "utf-16", "utf-8-sig"])
def test_a_sheet_is_opened_in_any_encoding(encoding):
    data = base64.b64encode(SHEAR.replace("\n", "\r\n").encode(encoding)).decode()
    assert answer(Setup(), "open", {"file": {"name": "Δ1.calc", "data": data}}) == {"name": "Δ1", "sheet": SHEAR}


SHEETS = {path.stem: path.read_text(encoding="utf-8") for path in EXAMPLES.glob("*.calc")}
SHEETS |= {f"new {kind}": template.text() for kind, template in templates().items()}


@pytest.mark.parametrize("name", sorted(SHEETS))
def test_typing_every_value_of_a_sheet_again_changes_no_result(name):
    first = summary(SHEETS[name], {})
    again = {
        field["key"]: f"{field['value']} {field['unit']}"
        if field["value"][-1].isdigit() and _is_number(field)
        else field["value"]
        for field in first["fields"]
        if field["role"] == "given" and not field.get("locked")
    }
    second = summary(SHEETS[name], again)
    assert second["faults"] == {}
    assert (second.get("html"), second.get("lacking")) == (first.get("html"), first.get("lacking"))
    if "html" in first:  # Every check and result can be asked about.
        assert all(
            f'<span class="subject">{html.escape(each["name"])}</span>' in first["html"] for each in first["subjects"]
        )


def summary(sheet, edits):
    return answer(Setup(), "work", {"sheet": sheet, "edits": edits, "only": "summary"})


def _is_number(field):
    return not field.get("formula") and field["value"].replace(".", "").lstrip("-").isdigit()


def test_the_start_page_knows_the_words_of_the_site():
    starts = answer(Setup(), "catalogue", {})["starts"]
    assert [x["name"] for x in starts if x["kind"] == "template" and "τοιχίο" in x["words"]] == ["wall"]


def test_every_topic_starts_a_form():
    for start in answer(Setup(), "catalogue", {})["starts"]:
        if start["kind"] == "topic":
            found = work(answer(Setup(), "start", {"kind": "topic", "name": start["name"]})["sheet"])
            assert "error" not in found, start["name"]
            assert "html" in found or {key for key, f in fields(found).items() if f["role"] == "needed"}, start["name"]


@pytest.mark.parametrize(
    ("kind", "name", "asked", "code"),
    [
        ("topic", "beam", "EKOS", "EKOS"),
        ("topic", "beam", "", "EC2"),
        ("topic", "seismic_action", "EC2", "EC8"),
        ("topic", "seismic_action", "EKOS", "EAK"),
        ("result", "s_max", "EC2", "EC2"),
        ("result", "S_d", "EC2", "EC8"),
    ],
)
def test_a_new_sheet_is_under_a_code_that_has_something_to_say(kind, name, asked, code):
    assert f"\ncode {code}\n" in answer(Setup(), "start", {"kind": kind, "name": name, "code": asked})["sheet"]


def test_a_point_that_may_mark_thousands_is_queried_in_greek():
    greek = answer(Setup(), "work", {"sheet": SHEAR, "edits": {"N_Ed": "1.500 kN"}, "lang": "el"})
    assert "1500" in greek["faults"]["N_Ed"]["mend"] and "N_Ed" not in greek["sheet"]
    assert "N_Ed = 1.500 kN" in work(SHEAR, N_Ed="1.500 kN")["sheet"]


def test_an_unfinished_sheet_offers_the_inputs_of_each_branch_that_is_still_open():
    sheet = 'input p "P"\ninput q "Q"\ninput r "R"\nlet both = p > 1 and q > 1\nlet x = if both then r else 0\nfind x\n'
    roles = {key: field["role"] for key, field in fields(work(sheet)).items() if key in "pqr"}
    assert roles == {"p": "needed", "q": "optional", "r": "optional"}
    assert fields(work(sheet, p="2"))["q"]["role"] == "needed" and "q" not in fields(work(sheet, p="0"))
