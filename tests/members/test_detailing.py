"""Detailing and confinement against the provisions, written again in plain Python. Lengths are in mm."""

import json
import math
import random

import pytest
from support import cli, results, value

F_YD = 500 / 1.15
CLASSES = {20: "C20/25", 25: "C25/30", 35: "C35/45", 50: "C50/60"}


def mm(**lengths):
    return {name: f"{length} mm" for name, length in lengths.items()}


def column(seed):
    pick = random.Random(seed).choice
    sides = range(250, 951, 50)
    return pick(sides), pick(sides), pick([14, 16, 20, 25, 32]), pick(range(2000, 6001, 200)), pick(range(0, 4001, 250))


@pytest.mark.parametrize("seed", range(12))
def test_columns_in_every_code(seed):
    b, h, bar, clear, force = column(seed)
    small, large, area = min(b, h), max(b, h), b * h
    ec2 = min(20 * bar, small, 400), max(100 * force / F_YD, 0.002 * area)
    ec8_steel = max(ec2[1], 0.01 * area)
    short = clear if clear < 3 * large else 0
    expected = [
        ("EC2", {}, *ec2, None),
        ("EC2", {"region": "critical"}, 0.6 * ec2[0], ec2[1], None),
        ("EC8", {"ductility": "DCL", "region": "critical"}, 0.6 * ec2[0], ec2[1], None),
        ("EC8", {"ductility": "DCM"}, ec2[0], ec8_steel, max(large, clear / 6, 450, short)),
        (
            "EC8",
            {"ductility": "DCM", "region": "critical"},
            min((small - 70) / 2, 175, 8 * bar),
            ec8_steel,
            max(large, clear / 6, 450, short),
        ),
        (
            "EC8",
            {"ductility": "DCH", "region": "critical"},
            min((small - 70) / 3, 125, 6 * bar),
            ec8_steel,
            max(1.5 * large, clear / 6, 600, short),
        ),
        ("EKOS", {}, min(12 * bar, small, 300), 0.01 * area, None),
        (
            "EKOS",
            {"ductile": "yes", "region": "critical"},
            min(8 * bar, small / 2, 100),
            0.01 * area,
            max(large, clear / 5, 600, clear if clear <= 5 * large else 0),  # a short column is critical throughout
        ),
    ]
    given = mm(b=b, h=h, b_core=b - 70, phi_min=bar, l_cl=clear) | {"N_Ed": f"{force} kN", "steel": "B500C"}
    for code, options, *limits in expected:
        found = results(["s_max", "A_s_min", "l_cr"], code, member="column", **given, **options)
        assert [each["value"] for each in found.values()] == pytest.approx(limits), (code, options)


@pytest.mark.parametrize("seed", range(8))
def test_critical_regions_of_beams(seed):
    pick = random.Random(seed).choice
    h, bar, link, f_ck = pick(range(300, 1101, 50)), pick([12, 16, 20, 32]), pick([6, 8, 10]), pick(list(CLASSES))
    given = mm(b=300, h=h, d=h - 50, phi_min=bar, phi_w=link) | {"concrete": CLASSES[f_ck], "steel": "B500C"}
    least = 0.5 * 0.3 * f_ck ** (2 / 3) / 500 * 300 * (h - 50)
    for ductility, s_max, l_cr in (
        ("DCM", min(h / 4, 24 * link, 225, 8 * bar), h),
        ("DCH", min(h / 4, 24 * link, 175, 6 * bar), 1.5 * h),
    ):
        found = results(
            ["s_max", "l_cr", "A_s_min"], "EC8", member="beam", region="critical", ductility=ductility, **given
        )
        assert [each["value"] for each in found.values()] == pytest.approx([s_max, l_cr, least])


@pytest.mark.parametrize("seed", range(8))
def test_confinement_of_oblong_columns_with_annex_values(seed):
    """The annex's 0.85 belongs to bending, and must not reach the confinement."""
    b, h, bar, _, force = column(seed)
    pick = random.Random(-seed).choice
    f_ck, n_b, n_h, s = pick(list(CLASSES)), pick([3, 4, 5]), pick([3, 4, 5]), pick([60, 75, 90])
    b_o, h_o, f_cd, leg = b - 70, h - 70, f_ck / 1.5, math.pi * 25
    squares = 2 * (b_o - 10 - bar) ** 2 / (n_h - 1) + 2 * (h_o - 10 - bar) ** 2 / (n_b - 1)
    alpha_n, nu = 1 - squares / (6 * b_o * h_o), (force + 100) * 1e3 / (b * h * f_cd)
    ratios = n_b * leg / (s * h_o), n_h * leg / (s * b_o)
    given = mm(b=b, h=h, c_nom=30, phi_max=bar) | {"links": f"{n_h}Φ10/{s}", "legs_b": n_b, "N_Ed": f"{force + 100} kN"}
    given |= {"concrete": CLASSES[f_ck], "steel": "B500C"}
    names = ["alpha_conf", "omega_wd", "alpha_omega_req"]

    alpha, omega = alpha_n * (1 - s / (2 * b_o)) * (1 - s / (2 * h_o)), sum(ratios) * F_YD / f_cd
    per_mu = 30 * nu * F_YD / 200e3 * b / b_o
    found = results([*names, "mu_phi_avail"], "EC8", "GR", mu_phi=7, **given)
    expected = [alpha, omega, 7 * per_mu - 0.035, (alpha * omega + 0.035) / per_mu]
    assert [each["value"] for each in found.values()] == pytest.approx(expected)

    alpha = alpha_n * (1 - (s - 10) / (2 * b_o)) * (1 - (s - 10) / (2 * h_o))
    expected = [alpha, 2 * min(ratios) * F_YD / f_cd, 0.85 * nu * (0.35 * b * h / (b_o * h_o) + 0.15) - 0.035]
    assert [each["value"] for each in results(names, "EKOS", **given).values()] == pytest.approx(expected)


EXAM = {"steel": "B500C", "perimeter_bars": "8Φ18"} | mm(b=400, h=400, c_nom=30)
EXAM_1C = EXAM | {"concrete": "C25/30", "links": "2Φ10/150", "N_Ed": "553.2 kN"}
DIAMOND = {"hoop_length": f"{1320 + 660 * math.sqrt(2)} mm", "b_i": ", ".join(["151 mm"] * 8)}


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        (EXAM | {"concrete": "C30/37", "links": "2Φ8/100", "N_Ed": "381.9 kN"}, [0.4337, 0.7215, 0.1317, 8.125]),
        (EXAM_1C, [0.4417, 0.5971, 0.1656, 4.797]),
        (EXAM_1C | DIAMOND, [0.7208, 0.5971, 0.2826, 9.552]),
    ],
)
def test_the_exams_ductility(given, exact):
    found = results(["alpha_n", "alpha_s", "omega_wd", "mu_phi_avail"], "EC8", **given)
    assert [each["value"] for each in found.values()] == pytest.approx(exact, rel=5e-4)


def test_the_ductility_available_just_passes_its_own_check():
    available = value("mu_phi_avail", code="EC8", **EXAM_1C)
    given = [f"{name}={text}" for name, text in EXAM_1C.items()] + ["member=column", "ductility=DCM", "region=critical"]
    # The topic as a whole fails either way: the single hoop holds bars 300 mm apart, where EC8 allows 200 mm.
    for demand, status in ((available, "holds"), (1.01 * available, "fails")):
        found = json.loads(cli("run", "confinement", "--json", "--code", "EC8", f"mu_phi={demand}", *given).stdout)
        assert [each["status"] for each in found["checks"] if each["name"] == "confinement"] == [status]


def test_the_audit_of_a_hoop_spacing_lists_the_clauses_of_both_codes():
    given = ["member=column", "ductility=DCH", "region=critical", "b=400mm", "h=400mm", "b_core=330mm", "phi_min=20mm"]
    audit = cli("audit", "s_max", "--code", "EC8", *given).stdout
    assert all(clause in audit for clause in ("EC2 9.5.3", "EC2 9.5.3(4)", "EC8 5.5.3.2.2"))
    result = json.loads(cli("run", "s_max", "--code", "EC8", "--json", *given).stdout)["results"]["s_max"]
    assert result["value"] == pytest.approx(110)
    assert result["clause"] == "EC8 5.5.3.2.2"


@pytest.mark.parametrize(
    ("name", "code"), [("l_cr", "EC2"), ("alpha_conf", "EC2"), ("F_tie_per", "EKOS"), ("A_s_pile_min", "EKOS")]
)
def test_a_silent_code_says_so(name, code):
    assert results([name], code, member="column")[name]["status"] == "no_provision"
