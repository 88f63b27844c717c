"""One topic, checked alone, must not pass what the member check refuses in that topic. Comments work each case."""

import pytest

import rhetra

MATERIALS = "concrete=C30/37; steel=B500C; d_g=16 mm; c_nom=35 mm; "
BEAM = "member=beam; b=300 mm; h=600 mm; main_bars=4Φ20; links=2Φ8/150; M_Ed=100 kNm; V_Ed=80 kN; "
COLUMN = "member=column; b=300 mm; h=300 mm; perimeter_bars=4Φ20; links=2Φ8/150; phi_ef=1; N_Ed=900 kN; M_Ed=80 kNm; "
WALL = "member=wall; b=160 mm; h=2.5 m; web_vertical=Φ10/200; links=2Φ10/200; phi_ef=1; N_Ed=4000 kN; M_Ed=100 kNm; "
FOOTING = (
    "member=footing; L_x=2.4 m; L_y=2.4 m; h=600 mm; c_1=450 mm; c_2=450 mm; bars_x=Φ14/150; bars_y=Φ14/150; "
    "N_col=1200 kN; "
)
DUCTILE = (
    "member=column; b=500 mm; h=500 mm; perimeter_bars=12Φ20; links=4Φ12/80; legs_b=4; N_Ed=800 kN; M_Ed=50 kNm; "
    "V_Ed=30 kN; region=critical; at_base=no; l_cl=3 m; ductile=yes; ductility=DCM; q=3.5; M_E=50 kNm; "
)


def run(topic, given, code="EC2"):
    pairs = (pair.strip().split("=") for pair in (MATERIALS + given).split(";") if pair.strip())
    return rhetra.run([topic], dict(pairs), code)


def unsettled(calc):
    return {each["name"] for each in calc.obligations if each["status"] in ("open", "fails")}


@pytest.mark.parametrize("code", ["EC2", "EKOS"])
def test_second_order_holds_the_moment_against_the_section(code):
    # Over 9 m, λ = 104 and e_2 is about 130 mm: 80 + 117 kNm, against about 110. Over 1.2 m, λ = 14.
    assert {"buckling", "buckling_z"} <= unsettled(run("second_order", COLUMN + "braced=yes; l_cl=9 m", code))
    assert run("second_order", COLUMN + "braced=yes; l_cl=1.2 m", code).verdict == "holds"


@pytest.mark.parametrize(
    ("topic", "adequate", "change", "owed"),
    [
        # λ = 104, 69, 152 and 69, each at an axial force over 0.4 A_c f_cd.
        ("bending", COLUMN, "l_eff=9 m", "buckling"),
        ("bending", COLUMN + "l_cl=3 m; ", "span_system=cantilever", "buckling"),
        ("bending", WALL, "h_w=7 m; storeys=1", "buckling_z"),
        ("bending", BEAM + "compression_bars=4Φ20; N_Ed=1500 kN; ", "l_cl=12 m", "buckling"),
        ("bending", COLUMN + "l_cl=1.2 m; braced=yes; ", "span_system=cantilever", "free_top_agrees"),
        ("bending", COLUMN + "l_cl=1.2 m; braced=yes; ", "l_eff=9 m", "span_is_no_length"),
        # 50 × 0.3 / 2^(1/3) = 11.9 m.
        ("bending", BEAM, "l_0t=20 m", "lateral_buckling"),
        # The span is under three depths.
        ("bending", BEAM, "l_eff=1.2 m; span_system=simple", "bending"),
        # M_Rd = 1257 × 435 × 0.5 = 273 kNm.
        ("bending", BEAM, "M_char=400 kNm", "service_moment_covered"),
        ("bending", BEAM, "d=590 mm", "depth_inside"),
        # The links need cot θ = 2.09, so the tie is 313 kN, and 2Φ12 carry 98 kN.
        ("shear", BEAM + "V_Ed=300 kN; l_eff=4 m; span_system=simple; ", "through_bottom=2Φ12", "end_support"),
        # 260 / 1.5 = 173 kN, and the links carry 0.305 × 492 × 435 × 2.5 = 163 kN.
        ("shear", BEAM + "links=2Φ8/330; M_Ed=260 kNm; span_system=cantilever; ", "l_eff=1.5 m", "span_shear_agrees"),
        ("deflection", BEAM + "l_eff=6 m; span_system=simple; ", "l_cl=16 m", "spans_agree"),
        # e = 1.08 m, on a base of 2.4 m.
        ("punching", FOOTING, "M_Ed=1300 kNm", "column_moment_named"),
    ],
)
def test_a_topic_heeds_the_given_that_breaks_the_member(topic, adequate, change, owed):
    assert run(topic, adequate).verdict == "holds"
    assert owed in unsettled(run(topic, adequate + change))


@pytest.mark.parametrize("code", ["EC8", "EAK"])
def test_punching_of_a_footing_owes_capacity_design(code):
    # The column resists over q times its moment, so the footing takes 900 + 3.5 × 300 = 1950 kN, and not 1200.
    seismic = "ductility=DCM; q=3.5; N_G=900 kN; N_E=300 kN; M_E=130 kNm; M_col_1=130 kNm; M_R0=500 kNm"
    assert "foundation_capacity" in unsettled(run("punching", FOOTING + seismic, code))
    assert run("punching", FOOTING + "ductility=DCM; situation=persistent", code).verdict != "fails"


@pytest.mark.parametrize("topic", ["detailing", "confinement"])
def test_hoops_of_a_critical_region_need_their_hooks(topic):
    assert run(topic, DUCTILE + "link_hook=135 deg", "EAK").verdict == "holds"
    assert run(topic, DUCTILE + "link_hook=90 deg", "EAK").verdict == "fails"


def test_shear_of_a_short_column_names_its_special_rules():
    # The shear ratio is 300 / (500 × 0.5) = 1.2.
    assert "short_column" in unsettled(run("shear", DUCTILE + "l_cl=1.2 m; M_Ed=300 kNm; V_Ed=500 kN", "EAK"))
