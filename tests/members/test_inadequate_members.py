"""Inadequate members that once held, and adequate ones that once failed. Comments work each case."""

import re

import pytest

import rhetra
from rhetra.library.templates import templates

TEMPLATES = templates()
ALL = ("EC2", "EKOS", "EC2_2023")
SEISMIC = ("EC8", "EAK")
THICK = "h=1.5 m; bars_x=Φ20/125; bars_y=Φ20/125"
LIFTING = "L_x=7 m; L_y=2.5 m; h=500 mm; c_1=600 mm; c_2=600 mm; N_col=400 kN; M_col_1=1150 kNm; "
QUAKE = "N_G=300 kN; N_E=600 kN; M_E=50 kNm; M_R0=60 kNm; q=3.5; M_col_1=100 kNm; "


@pytest.fixture
def worked(tmp_path):
    """A template, with givens replaced or left out, and lines added."""

    def work(kind, code, given, without="", added=""):
        text = TEMPLATES[kind].text()
        for name in without.split():
            text = re.sub(rf"(?m)^ *{name} = .*\n", "", text)
        text = re.sub(r"(?m)^under .*\n(?! )", "", text)
        (tmp_path / "member.calc").write_text(text + added, encoding="utf-8")
        pairs = dict(pair.strip().split("=") for pair in given.split(";") if pair)
        return rhetra.run(given=pairs, code=code, sheet=tmp_path / "member.calc")

    return work


def still_open(calc):
    return {each["name"].split(".")[-1] for each in calc.obligations if each["status"] == "open"}


# fmt: off
ONCE_HELD = [
    # 4Φ16 are 804 mm², and 2Φ8/200 are 5.03 cm²/m.
    ("A_sl", "beam", ALL, "span.A_sl=2000 mm^2; span.M_Ed=250 kNm; span.M_char=170 kNm"),
    ("Asw_s", "beam", ["EC2"], "span.Asw_s=20 cm^2/m; span.V_Ed=300 kN"),
    # λ = 18 m / 130 mm = 139.
    ("slender", "column", ["EC2"], "l_cl=9 m; l_0_col=18 m; slender=no"),
    # At most 300 + 2 × 0.2 × 5400 = 2460 mm can act.
    ("flange_acts", "beam", ALL, "span.b=4000 mm; span.b_w=300 mm; span.h_f=100 mm"),
    ("closed_links", "beam", ["EC2", "EKOS"], "span.links=1Φ12/150"),
    # At 45° the struts carry 450 × 0.9 × 396 × 0.528 × 20 / 2 = 847 kN each way, and the resultant is 919 kN.
    ("crushing_both_ways", "column", ["EC2"], "V_Ed=650 kN; V_Ed_z=650 kN; links=4Φ12/75"),
    # (6.63): 3 × 20 MPa × 250² mm² = 3750 kN.
    ("column_bearing", "footing", ["EC2"], "c_1=250 mm; c_2=250 mm; N_col=4500 kN; " + THICK),
    ("mesh_bending", "footing", ["EC2", "EKOS"], "role=pile_cap"),
    # 300 kN and 86 kN of own weight, against at least 1.44 × 600 kN upwards.
    ("seismic_overturning", "footing", ["EC8"], QUAKE + "ductility=DCM"),
    ("seismic_overturning", "footing", ["EAK"], QUAKE + "ductile=yes"),
    ("end_resistances_agree", "beam", ["EC8"], "support.M_R1=20 kNm; support.M_R2=20 kNm"),
    # 22 kNm need about 22 / (0.95 × 0.145 × 435) = 367 mm².
    ("steel_needed_agrees", "slab", ["EC2", "EC2_2023"], "span.A_s_needed=220 mm^2"),
    # The column strip has about 420 / 8 = 52 kNm/m.
    ("strip_moments_agree", "flat-slab", ["EC2", "EKOS"], "m_Ed_x=5 kNm/m; m_Ed_y=5 kNm/m"),
    ("strip_moments_agree", "flat-slab", ALL, "m_Ed_y=0 kNm/m"),
    ("strip_moments_agree", "flat-slab", ["EC8"], "m_Ed_x=11 kNm/m"),
    ("strip_moments_agree", "flat-slab", ["EC2"], "position=edge; V_Ed=200 kN; M_col_1=40 kNm; m_Ed_y=20 kNm/m"),
    ("strip_moments_agree", "flat-slab", ["EC2"], "position=edge; V_Ed=200 kN; M_col_1=40 kNm; m_Ed_x=0 kNm/m"),
    # 110 kNm/m go with a reaction of several hundred kN.
    ("reaction_agrees", "flat-slab", ["EC2", "EKOS"], "V_Ed=42 kN"),
    # Φ16 in C30/37 need about 570 mm with good bond, and 570 / 0.7 = 815 mm at the top of the beam.
    ("bond_agrees", "beam", ["EC2"], "support.bond=good; support.stress=tension; support.l_bd_prov=600 mm"),
    # With e = 2.9 m the heel hangs: 70 kNm/m over 0.5² / 6 m³/m are 1.7 MPa, against 0.8 × 1.35 MPa.
    ("heel_uncracked", "footing", ["EC2"], LIFTING + "bars_x=Φ25/100; bars_y=Φ16/150; l_upturn=350 mm"),
    # A bar at 45° lies along the cracks of the reversed shear.
    ("square_links", "beam", SEISMIC, "support.alpha_w=45 deg"),
    ("elastic_moments", "column", ["EC2"], "delta_redist=0.9"),
    ("sway_moment_given", "flat-slab", ["EC2", "EC2_2023"], "braced=no"),
    # 0.9 × 0.36 g is over 0.25 g, and 0.36 g is no low seismicity.
    ("vertical_component", "beam", ["EC8"], "carries_column=yes; zone=Z3"),
    ("low_ductility_site", "beam", ["EC8"], "ductility=DCL; zone=Z3"),
    ("ductile_grade", "column", ["EKOS", "EAK"], "steel=B500A"),
    ("no_soft_storey", "building", ["EC8"], "stiffnesses=200 MN/m, 1500 MN/m, 1500 MN/m, 1500 MN/m"),
    ("no_heavy_floor", "building", ["EC8"], "masses=100 t, 100 t, 100 t, 260 t"),
]
# fmt: on


@pytest.mark.parametrize(
    ("name", "kind", "code", "given"), [(name, kind, code, x) for name, kind, codes, x in ONCE_HELD for code in codes]
)
def test_what_once_held_is_open(worked, name, kind, code, given):
    calc = worked(kind, code, given)
    assert calc.verdict == "incomplete" and name in still_open(calc)


def test_no_analysis_finds_a_column_stable_above_its_euler_load(worked):
    # π² × 33 GPa × 450⁴/12 mm⁴ / (24 m)² = 1932 kN.
    given = "l_cl=12 m; l_0_col=24 m; M_Ed=80 kNm; M_Ed_z=0 kNm; second_order_included=yes; N_Ed="
    ends = "M_02 M_01 M_02_z M_01_z M_E M_E_z"
    assert "below_euler_load" in still_open(worked("column", "EC2", given + "2000 kN", ends))
    assert worked("column", "EC2", given + "1850 kN", ends).verdict == "holds"


def test_spare_steel_does_not_pass_a_thin_cantilever(worked):
    # l/d = 2400 / 114 = 21, over 40 K = 16. By 7.4.3 it sags about 15 mm, against 2400 / 250.
    given = "h=150 mm; distribution_bars=Φ8/200; span.main_bars=Φ12/100; span.span_system=cantilever; span.l_eff=2.4 m"
    given += "; span.M_Ed=20 kNm; span.M_char=14.5 kNm; span.M_qp=13 kNm; support.main_bars=Φ12/100"
    for code in ("EC2", "EC2_2023"):
        assert worked("slab", code, given).verdict == "incomplete"
    assert still_open(worked("slab", "EC2", given)) == {"deflection"}


@pytest.mark.parametrize("code", SEISMIC)
def test_a_moderate_sway_index_needs_the_effects_raised(worked, code):
    # θ = P q / (K h) = 8142 × 3.9 / (80 000 × 3) = 0.132 in the lowest storey, and 0.119 with EAK's q of 3.5.
    soft = "stiffnesses=80 MN/m, 80 MN/m, 80 MN/m, 80 MN/m; partitions=separated; ground=A; soil=Α"
    assert still_open(worked("building", code, soft)) == {"storey_sway"}
    assert worked("building", code, soft + "; k_P_Delta_used=1.1, 1, 1, 1").verdict == "fails"
    assert worked("building", code, soft + "; k_P_Delta_used=1.16, 1, 1, 1").verdict == "holds"


@pytest.mark.parametrize("code", SEISMIC)
def test_a_footing_owes_capacity_design_whatever_its_loads(worked, code):
    unsaid = "N_G N_E M_E M_R0"
    assert still_open(worked("footing", code, "", unsaid)) == {"foundation_capacity"}
    assert still_open(worked("footing", code, "situation=persistent", unsaid)) == {"foundation_capacity"}


def test_a_joint_refuses_a_beam_too_wide_for_its_column(worked):
    # (5.6): min(500 + 550, 2 × 500) = 1000 mm.
    assert worked("joint", "EC8", "b=1050 mm").verdict == "fails"
    assert worked("joint", "EC8", "b=1000 mm").verdict == "holds"


@pytest.mark.parametrize("code", ALL)
def test_a_deep_beam_is_not_passed_on_plane_sections(worked, code):
    assert "not_deep" in still_open(worked("beam", code, "support.l_cl=0.8 m"))
    assert "bending" in still_open(worked("beam", code, "role=deep_beam"))


def test_the_new_edition_does_not_pass_any_amount_of_steel(worked):
    # 4% of 300 × 550 is 6600 mm², and 9Φ32 are 7238 mm².
    layers = "span.layers=3Φ32@490mm, 3Φ32@420mm, 3Φ32@350mm, 2Φ16@51mm"
    assert "usual_steel" in still_open(worked("beam", "EC2_2023", layers))


def test_advice_that_is_not_followed_is_open_and_can_be_waived(worked):
    # EKOS advises a span of 4 h = 2.2 m, and a width of at most 2 b_c.
    assert still_open(worked("beam", "EKOS", "l_cl=2.1 m")) == {"short_beam"}
    narrow = worked("beam", "EKOS", "b_c=140 mm; h_c=400 mm; e_beam=60 mm")
    assert narrow.verdict == "incomplete" and still_open(narrow) == {"beam_width", "beam_eccentricity"}
    stiff = "ductility=DCL; stiffnesses=900 MN/m, 900 MN/m, 900 MN/m, 900 MN/m"
    assert worked("building", "EC8", stiff).verdict == "incomplete"
    assert worked("building", "EC8", stiff, added='waive low_ductility_site "The annex allows it"\n').verdict == "holds"


def test_a_ribbed_slab_checked_as_a_slab_still_owes_its_topping(tmp_path):
    # 5.3.1(6) asks for 50 mm.
    sheet = tmp_path / "rib.calc"
    sheet.write_text(TEMPLATES["ribbed-slab"].text().replace("check ribbed_slab", "check slab"), encoding="utf-8")
    assert rhetra.run(sheet=sheet).verdict == "holds"
    assert rhetra.run(given={"h_f": "40 mm"}, sheet=sheet).verdict == "fails"


def test_a_footing_needs_no_basic_behaviour_factor(worked):
    # γ_Rd Ω = 1.2 × 60 / 50 = 1.44, which gives 1188 kN and 72 kNm.
    assert worked("footing", "EC8", QUAKE + "ductility=DCM; N_G=900 kN; N_E=200 kN").verdict == "holds"


@pytest.mark.parametrize(("shear", "needed"), [(200, 0.7778), (360, 1.6667), (460, 2.2222)])
def test_diagonals_that_are_not_there_do_not_relieve_the_links_of_a_twisted_beam(shear, needed):
    # (V − 60 kN) / (450 mm × 400 MPa) in each band of EKOS: they end at 202.5 and 405 kN. Torsion adds 2 × 0.1.
    given = {
        "member": "beam", "ductile": "yes", "region": "critical", "concrete": "C25/30", "f_yd": "400 MPa",
        "b": "300 mm", "h": "550 mm", "d": "500 mm", "V_cd": "60 kN", "zeta_shear": -1, "links": "2Φ10/150",
        "V_Ed": f"{shear} kN", "T_Ed": "5 kNm", "Asw_s_torsion": "0.1 mm^2/mm",
    }  # fmt: skip
    calc = rhetra.run("Asw_s_twisted", given=given, code="EKOS")
    assert calc["Asw_s_twisted"].to("mm^2/mm").magnitude == pytest.approx(needed + 0.2, rel=1e-3)
