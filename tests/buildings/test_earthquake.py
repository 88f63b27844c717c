"""Earthquakes that are too small or lack something, though every member resists them."""

from itertools import chain, product

import pytest

import rhetra
from rhetra.base.errors import Source

from .frames import BARS, SHEET, Frame, portal, post
from .test_small_frames import ULS, check, rows

MODES = [["Case", "Mode", "UX", "UY"], ["Modal", 1, 0.45, 0], ["Modal", 2, 0.45, 0]]
PLATEAU = 120 * 0.16 * 1.2 * 2.5 / 3.9  # kN, for the portal's weight


@pytest.mark.parametrize(
    ("share", "kind", "modes", "drift", "points"),
    [
        (0.85, "LinStatic", False, 0.0015, ["earthquake_size"]),
        (0.95, "LinStatic", False, 0.0015, []),
        (0.7, "LinRespSpec", False, 0.0012, ["earthquake_size"]),
        (0.7, "LinRespSpec", True, 0.0012, []),  # Two equal modes give √2/2.
        (0.7, "LinStatic", True, 0.0012, ["earthquake_size"]),
        (1, "LinStatic", False, 0.0005, ["stated_period"]),  # 2π·√(12.2 t · 1.5 mm / 14.8 kN) = 0.22 s, and not 0.4 s.
    ],
)
def test_the_base_shear_and_the_period_against_the_model(share, kind, modes, drift, points):
    frame = portal(("Dead", 20, 0, "LinStatic"), ("EX", 0, share * PLATEAU * 3 / 4, kind))
    frame.more = {"Story Drifts": [["Story", "Output Case", "Direction", "Drift"], ["L1", "EX", "X", drift]]}
    frame.more |= {"Modal Participating Mass Ratios": MODES} if modes else {}
    building = check(frame, "partitions = separated\n", code="EC8", cases={"Dead": "G", "EX": "Ex"})
    assert [each["name"] for each in building.to_dict()["storeys"][0]["open"]] == points


@pytest.mark.parametrize(
    ("cases", "why"),
    [
        ([ULS, ("Crane", 60, 0, "LinStatic")], "Crane gives a member more"),
        ([ULS, ("EQX+", 20, 40), ("EQX-", 20, -40)], "no seismic rules"),
        ([ULS, ("QP", 20, 0), ("EQX+", 15, 40), ("EQX-", 15, -40)], "lacks the building's weight"),
    ],
)
def test_what_the_combinations_leave_out(cases, why):
    assert why in " ".join(check(portal(*cases)).to_dict()["open"])


def test_a_load_case_that_is_combined_or_left_out_raises_no_doubt():
    frame = portal(ULS, ("Dead", 20, 0, "LinStatic"), ("Crane", 60, 0, "LinStatic"))
    assert check(frame, cases={"Crane": "none"}).to_dict()["open"] == []


@pytest.mark.parametrize(
    ("across", "signs", "lines", "is_open"),
    [
        (0.3, product((1, -1), repeat=2), "", False),
        (0.3, [(1, 1), (-1, -1)], "", True),
        (0, product((1, -1), repeat=2), "", True),
        (0, product((1, -1), repeat=2), 'waive k_direction "Regular, with walls"\n', False),
    ],
)
def test_the_two_directions_act_together(across, signs, lines, is_open):
    frame = Frame().add("C1", (0, 0), (0, 3)).load("C1", "ULS", post(500, 0, 0))
    for at, ((x, y), (a, b)) in enumerate(product(signs, ((1, across), (across, 1)))):
        frame.load("C1", f"E{at}", post(300, 30 * a * x, 0))
        for row in frame.forces["Column"][-2:]:
            row[8], row[10] = 10 * b * y, 10 * b * y * (3 - row[5])
    building = rhetra.building(frame.workbook(), Source("sheet", lines + SHEET), bars=BARS, code="EC8", design=False)
    assert ("30% of the other" in " ".join(building.to_dict()["open"])) == is_open
    assert ("Regular, with walls" in " ".join(building.to_dict()["notices"])) == bool(lines)


@pytest.mark.parametrize("names", [("ULS+", "ULS-"), ("7 (C) (CQC)", "8 (C) (CQC)")])
def test_the_two_sides_of_an_envelope_in_a_plain_table_are_one_combination(names):
    described = "Label,X1 [m],Y1 [m],Z1 [m],X2 [m],Y2 [m],Z2 [m],b [mm],h [mm],Section,Concrete\n"
    described += "C1,0,0,0,0,0,3,400,400,C,C25/30\n"

    def read(*sides):
        head = "Bar/Node/Case,FX (kN),FY (kN),FZ (kN),MX (kNm),MY (kNm),MZ (kNm)\n"
        lines = ([f"C1/{node}/{name},{N},0,0,0,{M},0\n" for node in (1, 2)] for name, N, M in sides)
        forces, members = "".join(chain([head], *lines)).encode(), ("members.csv", described.encode())
        return rhetra.building(("f.csv", forces), Source("sheet", SHEET), members=members, bars=BARS, preset="robot")

    both = rows(read((names[0], 1000, 200), (names[1], 50, -20)), "C1")
    assert sorted((row["N_Ed"], row["M_02"]) for row in both.values()) == [(50, 200), (1000, 200)]
    assert "only one side" in " ".join(read((names[0], 1000, 200)).to_dict()["open"])


def test_a_section_that_is_defined_twice_is_refused():
    frame, sections = portal(ULS), [["B", "C25/30", 250, 200], ["B", "C25/30", 500, 300]]
    frame.more = {"Frame Sec Def - Conc Rect": [["Name", "Material", "Depth [mm]", "Width [mm]"], *sections]}
    with pytest.raises(rhetra.RhetraError, match="row 3: B is described twice"):
        check(frame)


def test_what_the_model_defines_must_have_forces():
    frame = portal(ULS, ("Dead", 20, 0, "LinStatic"), ("Live", 10, 0, "LinStatic"))
    sums = [[name, "Linear Add", "Dead", 1.35] for name in ("ULS", "ULS 2", "SLS")]
    frame.more = {
        "Load Combination Definitions": [["Name", "Type", "Load Name", "SF"], *sums, ["All", "Envelope", "ULS", 1]],
        "Load Pattern Definitions": [["Name", "Type"], ["Dead", "Dead"], ["Finishes", "Super Dead"]],
    }
    assert "for them: ULS 2." in check(frame).to_dict()["open"][0]
    assert check(frame, cases={"ULS *": "none"}).to_dict()["open"] == []
    assert "for them: Finishes." in check(frame, cases={"Dead": "G", "Live": "Q"}).to_dict()["open"][0]
