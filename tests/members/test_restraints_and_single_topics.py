"""Facts that a plain sheet may leave out, and rules that a single topic owes. Comments work each case."""

import pytest

import rhetra

MATERIALS = "concrete=C25/30; steel=B500C; d_g=16 mm; c_nom=35 mm; "
COLUMN = (
    "member=column; b=350 mm; h=350 mm; exposure=XC1; perimeter_bars=4Φ20; links=2Φ8/200; region=normal; l_cl=3 m; "
    "phi_ef=1.5; N_Ed=1200 kN; "
)
ENDS = "M_02=40 kNm; M_01=-20 kNm; V_Ed=20 kN; "
TWISTED = "member=beam; b=300 mm; h=600 mm; main_bars=3Φ25; compression_bars=2Φ16; A_sl_torsion_prov=8Φ16; "
RIB = (
    "member=slab; b=600 mm; b_w=150 mm; h=350 mm; h_f=30 mm; main_bars=2Φ12; distribution_bars=Φ6/200; exposure=XC1; "
    "environment=1; l_eff=4 m; span_system=simple; M_Ed=14 kNm; V_Ed=14 kN; M_char=10 kNm; M_qp=8 kNm; "
)


def run(name, given, code="EC2"):
    return rhetra.run([name], dict(pair.strip().split("=") for pair in (MATERIALS + given).split(";")), code)


def having(calc, status):
    return {check["name"] for check in calc.to_dict()["checks"] if check["status"] == status}


@pytest.mark.parametrize("restraints", ["braced=no", "braced=no; k_end_1=0.1", "braced=yes; k_end_2=0.1"])
@pytest.mark.parametrize(("topic", "forces"), [("column", ENDS), ("bending", "M_Ed=40 kNm; ")])
def test_an_absent_restraint_is_not_taken_as_rigid(topic, forces, restraints):
    calc = run(topic, COLUMN + forces + restraints)
    assert calc.verdict == "incomplete" and "length_stated" in having(calc, "not_checked")


def test_a_swaying_column_is_judged_by_its_restraints():
    soft = COLUMN + ENDS + "braced=no; k_end_1=0.6; k_end_2=0.6"
    assert run("l_0_col", soft)["l_0_col"].m_as("m") == pytest.approx(6)  # 3 m × √(1 + 10 × 0.36 / 1.2)
    assert run("column", soft.replace("0.6", "0.1")).verdict == "holds"


@pytest.mark.parametrize("code", ["EC2", "EKOS"])
def test_a_redistributed_share_is_checked_in_a_section(code):
    # x = 1257 × 435 / (0.81 × 250 × 16.7) = 162 mm or more, so δ ≥ 0.44 + 1.25 × 162 / 447 = 0.89.
    section = "member=beam; b=250 mm; h=500 mm; main_bars=4Φ20; links=2Φ8/200; redistributed=30 %"
    assert having(run("redistribution", section, code), "fails") == {"moment_redistribution"}


@pytest.mark.parametrize("code", ["EC2", "EKOS", "EC2_2023"])
def test_torsion_alone_limits_the_spacing_of_its_links(code):
    # An eighth of the perimeter is 225 mm, and of the centre line about 170 mm.
    assert "torsion_link_spacing" in having(run("torsion", TWISTED + "T_Ed=30 kNm; links=2Φ12/400", code), "fails")
    assert run("torsion", TWISTED + "T_Ed=30 kNm; V_Ed=0; links=2Φ12/125", code).verdict == "holds"


def test_a_twisted_beam_needs_links_even_if_it_does_not_crack():
    # It cracks at 2 × 200 × 500 × 100 × 1.2 = 24 kNm.
    assert having(run("torsion", TWISTED + "T_Ed=20 kNm"), "not_checked") == {"beam_links"}


@pytest.mark.parametrize("code", ["EC2", "EKOS"])
def test_a_slab_of_t_section_owes_the_rules_of_ribs(code):
    assert "ribs_described" in having(run("slab", RIB + "ductile=no", code), "not_checked")
    assert "topping" in having(run("slab", RIB + "rib_spacing=600 mm", code), "fails")  # 30 mm against 50 mm


def test_a_characteristic_tension_asks_for_the_lasting_one():
    with pytest.raises(rhetra.RhetraError, match="N_qp"):
        run("cracking", "b=300 mm; h=500 mm; main_bars=3Φ20; links=2Φ8/200; exposure=XC3; M_qp=80 kNm; N_char=-400 kN")
