"""The ready-made member checks, through their templates."""

import json
import re

import pytest
from support import cli, trace_of

from rhetra.library.templates import templates
from rhetra.trace.model import Verdict

TEMPLATES = templates()


def verdicts(sheet, **given):
    return [item for item in trace_of(sheet, given=given).items if isinstance(item, Verdict)]


def named(found, status):
    return {verdict.name for verdict in found if verdict.status == status}


@pytest.mark.parametrize(
    ("kind", "code", "written", "spoiled", "failing"),
    [
        ("beam", "EC2", "M_Ed = 110 kNm", "M_Ed = 180 kNm", {"bending_resistance"}),
        ("beam", "EC2", "links = 2Φ8/200", "links = 2Φ10/400", {"link_spacing"}),
        ("beam", "EC2", "exposure = XC3", "exposure = XS2", {"nominal_cover"}),
        ("beam", "EC8", "links = 2Φ8/100", "links = 2Φ8/150", {"link_spacing"}),
        (
            "beam",
            "EC8",
            "compression_bars = 3Φ16",
            "compression_bars = 2Φ16",
            {"reverse_least_steel"},
        ),
        ("beam", "EC8", "steel = B500C", "steel = B500A", {"steel_ductility"}),
        ("beam", "EC8", "V_g = 70 kN", "V_g = 600 kN", {"capacity_links", "links_required"}),
        ("beam", "EAK", "through_top = 2Φ16", "through_top = 3Φ10", {"through_bars"}),
        ("slab", "EC2", "Φ8/250", "Φ10/420", {"distribution_spacing"}),
        ("slab", "EC2", "l_eff = 4.5 m", "l_eff = 14 m", {"span_to_depth"}),
        ("slab", "EKOS", "main_bars = Φ10/150", "main_bars = Φ10/210", {"main_bar_spacing"}),
        ("ribbed-slab", "EC2", "h_f = 70 mm", "h_f = 45 mm", {"topping"}),
        ("flat-slab", "EC2", "V_Ed = 420 kN", "V_Ed = 650 kN", {"punching_concrete"}),
        ("flat-slab", "EKOS", "m_Ed_y = 110", "m_Ed_y = 150", {"bending_y"}),
        ("column", "EC2", "4Φ10/100", "4Φ10/250", {"link_spacing"}),
        ("column", "EC2", "# l_0_z = 3.2 m", "l_0_z = 16 m", {"bending_across", "buckling_both_ways"}),
        ("column", "EC8", "ductility = DCM", "ductility = DCH", {"close_length"}),
        ("beam", "EC2", "compression_bars = 3Φ16", "compression_bars = 7Φ16", {"compression_clearance"}),
        ("ribbed-slab", "EC2", "b = rib_spacing", "b = 1 m", {"one_rib"}),
        ("footing", "EC2", "bars_x = Φ14/150", "bars_x = Φ25/450", {"main_bar_spacing"}),
        ("column", "EC8", "q_0 = 3.9", "q_0 = 6.75", {"confinement"}),
        ("column", "EC8", "12Φ18", "12Φ14", {"least_steel"}),
        ("column", "EAK", "4Φ10/100", "4Φ10/110", {"link_spacing"}),
        ("column", "EAK", "N_Ed = 1200 kN", "N_Ed = 2700 kN", {"axial_load", "confinement"}),
        ("wall", "EC2", "web_vertical = Φ10/200", "web_vertical = Φ8/200", {"web_steel"}),
        ("wall", "EC8", "3Φ10/90", "3Φ10/120", {"boundary_hoop_spacing"}),
        ("wall", "EC8", "l_c = 600 mm", "l_c = 440 mm", {"boundary_length"}),
        ("wall", "EAK", "3Φ10/90", "3Φ8/90", {"confinement"}),
        ("footing", "EC2", "bars_x = Φ14/150", "bars_x = Φ12/160", {"least_steel_x"}),
        ("footing", "EKOS", "bars_y = Φ14/150", "bars_y = Φ14/160", {"main_bar_spacing"}),
        ("joint", "EC8", "beam_top_bars = 4Φ14", "beam_top_bars = 2Φ20", {"beam_bar_diameter"}),
        ("building", "EC8", "300 MN/m", "100 MN/m", {"damage_limitation"}),
    ],
)
def test_a_spoiled_input_fails_the_checks_it_should(kind, code, written, spoiled, failing):
    sheet = TEMPLATES[kind].text(code)
    assert written in sheet
    assert named(verdicts(sheet.replace(written, spoiled)), "fails") == failing


@pytest.mark.parametrize(
    ("kind", "code", "left_out", "unchecked"),
    [
        ("beam", "EC2", "M_Ed", "bending_resistance"),
        ("beam", "EC2", "links", "link_spacing"),
        ("beam", "EC2", "M_qp", "crack_width"),
        ("beam", "EC8", "q_0", "ductile_steel"),
        ("beam", "EAK", "V_g", "capacity_links"),
        ("slab", "EKOS", "distribution_bars", "distribution_steel"),
        ("column", "EC8", "ductility", "axial_load"),
        ("column", "EKOS", "environment", "nominal_cover"),
        ("wall", "EC8", "end_hoops", "confinement"),
        ("footing", "EC2", "N_col", "bending_x"),
    ],
)
def test_a_check_that_lacks_an_input_says_which(kind, code, left_out, unchecked):
    sheet = re.sub(rf"^ *({left_out} =|find) .*\n", "", TEMPLATES[kind].text(code), flags=re.MULTILINE)
    sheet = re.sub(r"^( *)under \w+\n(?!\1 )", "", sheet, flags=re.MULTILINE)
    lacking = [each for each in verdicts(sheet) if each.status == "not_checked" and each.name == unchecked]
    assert lacking
    assert all(each.missing for each in lacking)


@pytest.mark.parametrize(
    ("kind", "gained"),
    [
        ("beam", {"ductile_steel", "compression_steel", "capacity_links"}),
        ("column", {"axial_load", "confinement", "held_bars", "capacity_links"}),
        ("wall", {"confinement", "held_bars", "capacity_links"}),
    ],
)
@pytest.mark.parametrize(("plain", "seismic"), [("EC2", "EC8"), ("EKOS", "EAK")])
def test_a_member_gains_its_seismic_checks(kind, gained, plain, seismic):
    before = named(verdicts(TEMPLATES[kind].text(plain), ductile="no"), "holds")
    after = named(verdicts(TEMPLATES[kind].text(seismic)), "holds")
    assert gained <= after - before


def test_a_slender_column_does_not_pass_on_its_first_order_moment():
    sheet = re.sub(r"(?m)^M_0(1|._z) .*\n", "", TEMPLATES["column"].text("EC2")).replace("M_02 =", "M_Ed =")
    given = {"l_0_col": "10 m", "l_0_z": "2.8 m"}
    assert "slender_bending" in named(verdicts(sheet, **given), "fails")
    assert not named(verdicts(sheet, **given, second_order_included="yes"), "fails")


@pytest.mark.parametrize("kind", ["beam", "column", "wall"])
def test_a_template_passes_in_the_low_ductility_class(kind):
    sheet = TEMPLATES[kind].text("EC8").replace("ductility = DCM", "ductility = DCL")
    assert trace_of(sheet.replace("q_0 = ", "q = 1.5  # ")).ok  # DCL allows no q over 1.5


@pytest.mark.parametrize("kind", ["beam", "slab", "ribbed-slab", "flat-slab", "column", "wall", "footing"])
def test_a_member_check_says_what_it_leaves_out(kind):
    assert trace_of(TEMPLATES[kind].text("EC2")).left_out


def test_a_limit_of_detailing_governs_only_when_it_fails(tmp_path):
    concentric = TEMPLATES["footing"].text("EC2").replace("M_col_1 = 200", "M_col_1 = 0")
    (sheet := tmp_path / "footing.calc").write_text(concentric, encoding="utf-8")
    said = " ".join(cli("run", sheet, "c_nom=40mm").stdout.split())
    assert "40 mm ≥ 40 mm 1.00" in said and "apart from limits of detailing: Shear across" in said
    (table := tmp_path / "loads.csv").write_text("Name,N_col [kN],c_nom [mm]\nA,700,40\nB,1400,40\nC,700,35\n")
    done = json.loads(cli("batch", table, sheet, "M_col_1=0kNm", "--json").stdout)
    light, heavy, bare = done["rows"]
    assert (bare["check"], bare["status"]) == ("nominal_cover", "fails")
    assert 2 * light["utilisation"] == pytest.approx(heavy["utilisation"]) and heavy["utilisation"] < 1
