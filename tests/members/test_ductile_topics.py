"""What one topic owes a ductile or slender member, and the slab's bars of a T-beam. Comments work each case."""

import pytest

import rhetra

MATERIALS = "concrete=C25/30; steel=B500C; d_g=16 mm; c_nom=35 mm; "
CODES = {
    "EC2": "exposure=XC1; ",
    "EC8": "exposure=XC1; ductility=DCM; q_0=3.9; T=0.6 s; ground=B; importance=2; ",
    "EAK": "environment=1; ductile=yes; ",
}
COLUMN = (
    "member=column; b=500 mm; h=500 mm; l_cl=2.8 m; perimeter_bars=12Φ18; region=critical; links=4Φ10/100; legs_b=4; "
    "N_Ed=1000 kN; at_base=yes; "
)
BEAM = (
    "member=beam; b=300 mm; h=600 mm; l_cl=4 m; region=critical; main_bars=4Φ16; compression_bars=3Φ16; "
    "links=2Φ8/100; V_g=70 kN; "
)
WALL = (
    "member=wall; b=300 mm; h=2.5 m; l_cl=2.8 m; region=critical; web_vertical=Φ10/200; links=2Φ10/150; l_c=600 mm; "
    "end_bars=12Φ16; bars_b=3; end_hoops=3Φ10/90; legs_b=5; N_Ed=1200 kN; M_Ed=2400 kNm; "
)
FLANGE = "b=1500 mm; b_w=300 mm; h_f=150 mm; flange=tensioned; "
seismic = pytest.mark.parametrize("code", ["EC8", "EAK"])


def run(name, given, code="EC8"):
    pairs = (MATERIALS + CODES[code] + given).strip("; ").split(";")
    return rhetra.run([name], dict(pair.strip().split("=") for pair in pairs), code)


def failing(calc):
    return {check["name"] for check in calc.to_dict()["checks"] if check["status"] == "fails"}


@seismic
@pytest.mark.parametrize("topic", ["shear", "capacity_design"])
def test_a_column_owes_its_capacity_shear_in_both_planes(topic, code):
    # M_R is about 400 kNm, so V ≥ 1.1 × 800 / 2.8 = 314 kN. Two legs of Φ6/140 carry 0.404 × 405 × 435 × 2.5 = 178 kN.
    column = COLUMN + "M_E=100 kNm; "
    assert "capacity_links_z" in failing(run(topic, column + "links=4Φ6/140; legs_b=2", code))
    assert run(topic, column, code).verdict == "holds"


def test_bending_of_a_column_owes_buckling_about_its_weak_axis():
    # λ = 7000 × √12 / 250 = 97. N·e_i is 31 kNm and N·e_2 over 100 kNm, against a resistance of about 100 kNm.
    column = "member=column; h=600 mm; perimeter_bars=8Φ16; links=2Φ8/150; l_0_col=7 m; braced=yes; phi_ef=2; "
    column += "N_Ed=1800 kN; M_Ed=60 kNm; "
    assert "bending_across" in failing(run("bending", column + "b=250 mm", "EC2"))
    assert run("bending", column + "b=600 mm", "EC2").verdict == "holds"


@pytest.mark.parametrize("moment", ["M_Ed_z", "M_Ed_rev"])
def test_a_section_carries_every_moment(moment):
    # Even all 1608 mm² at a lever of 0.55 m would give only 385 kNm.
    section = "member=column; b=300 mm; h=600 mm; perimeter_bars=8Φ16; links=2Φ8/150; M_Ed=60 kNm; "
    assert run("section", section + f"{moment}=400 kNm", "EC2").verdict == "fails"
    assert run("section", section + f"{moment}=10 kNm", "EC2").verdict == "holds"


@seismic
def test_bending_of_a_hinge_limits_its_steel(code):
    # 4Φ25 are 1963 mm², and ask for half as much below. Beside 226 mm², either code allows under 1000 mm² on top.
    hinge = BEAM + "M_Ed=150 kNm; "
    heavy = run("bending", hinge + "main_bars=4Φ25; compression_bars=2Φ12", code)
    assert {"ductile_steel", "compression_steel"} <= failing(heavy)
    assert run("bending", hinge, code).verdict == "holds"


@seismic
def test_confinement_owes_the_detailing_of_its_hoops(code):
    # Both codes allow at most 8 × 18 = 144 mm between hoops, and 200 mm between held bars. The corners are 390 apart.
    assert "link_spacing" in failing(run("confinement", COLUMN + "links=4Φ14/220", code))
    assert "held_bars" in failing(run("confinement", COLUMN + "links=2Φ14/80; legs_b=2", code))
    assert run("confinement", COLUMN, code).verdict == "holds"


def test_confinement_owes_the_length_of_a_boundary_element():
    # At least 1.5 × 300 = 450 mm.
    assert "boundary_length" in failing(run("confinement", WALL + "l_c=300 mm; end_bars=8Φ20; legs_b=3"))
    assert run("confinement", WALL).verdict == "holds"


def test_the_length_of_the_closer_links_is_said_to_be_unchecked():
    assert "l_close,prov" in run("detailing", COLUMN).report()


def test_a_tension_bears_on_punching():
    slab = "member=slab; h=260 mm; position=interior; c_1=400 mm; c_2=400 mm; bars_x=Φ14/125; bars_y=Φ14/125; "
    slab += "V_Ed=380 kN; "
    assert run("punching", slab, "EC2").verdict == "holds"
    assert run("punching", slab + "N_Ed=-500 kN", "EC2").verdict == "incomplete"


@pytest.mark.parametrize(("code", "overstrength"), [("EC8", 1.0), ("EAK", 1.2)])
@pytest.mark.parametrize("name", ["V_sway", "V_sway_rev"])
def test_slab_bars_raise_the_capacity_shear(name, code, overstrength):
    # 400 mm² × 434.8 MPa × (549 − 51) mm = 86.6 kNm, over 4 m.
    bare, counted = (run(name, BEAM + FLANGE + f"A_s_slab={area} mm^2", code)[name].m_as("kN") for area in (0, 400))
    assert counted - bare == pytest.approx(overstrength * 21.65, rel=0.002)


def test_a_t_beam_is_asked_for_its_slab_bars_only_if_they_matter():
    # V = 70 + (180 + 145) / 4 ≈ 151 kN, and 200 kN with 900 mm² in the slab.
    # 2Φ6/125 carry 0.452 × 495 × 435 × 1.75 = 170 kN.
    light = BEAM + FLANGE + "links=2Φ6/125; cot_theta=1.75; "
    assert run("shear", light).verdict == "incomplete"
    assert run("shear", light + "A_s_slab=0 mm^2").verdict == "holds"
    assert "capacity_links" in failing(run("shear", light + "A_s_slab=900 mm^2"))
    assert run("shear", BEAM + FLANGE).verdict == "holds"


def test_slab_bars_count_at_a_joint():
    # The same 86.6 kNm.
    joint = "b=300 mm; h=600 mm; d=549 mm; beam_top_bars=4Φ16; beam_bottom_bars=3Φ16; "
    bare, counted = (run("M_Rb_hog", joint + f"A_s_slab={area} mm^2")["M_Rb_hog"].m_as("kN*m") for area in (0, 400))
    assert counted - bare == pytest.approx(86.6, abs=0.1)


def test_bending_of_a_wall_takes_in_its_buckling_out_of_plane():
    # 150 mm thick and 6 m high: λ = 139, and e_2 is over 100 mm, so M > 250 kNm. Across its thickness the wall
    # resists about 2500 kN × (75 − 31) mm = 110 kNm, and its bars add less than 50.
    wall = "member=wall; h=2 m; l_cl=6 m; web_vertical=Φ10/200; links=2Φ8/200; phi_ef=2; N_Ed=2500 kN; M_Ed=300 kNm; "
    assert "bending_across" in failing(run("bending", wall + "b=150 mm", "EC2"))
    assert run("bending", wall + "b=400 mm", "EC2").verdict == "holds"
    assert run("bending", wall + "b=150 mm", "EAK").verdict != "holds"


SLIM = "member=column; b=250 mm; h=250 mm; perimeter_bars=4Φ16; links=2Φ8/150; N_Ed=800 kN; M_Ed=20 kNm; phi_ef=2; "
STRUT = "member=beam; b=200 mm; h=250 mm; main_bars=3Φ16; compression_bars=3Φ16; N_Ed=500 kN; M_Ed=20 kNm; "


@pytest.mark.parametrize("code", ["EC2", "EAK"])
@pytest.mark.parametrize("member", [SLIM + "l_cl=8 m", SLIM + "l_0_z=9 m", STRUT + "l_eff=9 m; span_system=simple"])
def test_bending_does_not_pass_over_any_length_that_makes_a_member_slender(member, code):
    # i = 72 mm, so λ is at least 55 even between fixed ends, and N is at least 0.6 A_c f_cd.
    owed = run("bending", member, code).to_dict()["obligations"]
    assert {each["status"] for each in owed if each["name"].startswith("buckling")} & {"open", "fails"}


def test_bending_of_a_stocky_column_asks_nothing_about_its_ends():
    assert run("bending", SLIM + "l_cl=2.4 m", "EC2").verdict == "holds"
