"""Tables whose every row may hold, though a member is inadequate or unchecked.

The beam resists about 45 kNm with its 2Φ12 on top, and 220 kNm with its 4Φ20 below.
"""

import pytest
from support import cli

SHEET = "concrete = C25/30\nsteel = B500C\nc_nom = 30 mm\nd_g = 16 mm\nmember = beam\nb = 300 mm\nh = 500 mm\n"
SHEET += "links = 2Φ8/150\nmain_bars = 4Φ20\ncheck bending\ncheck shear\n"
ETABS = "Beam,Output Case,Case Type,Step Type,P [kN],V2 [kN],M3 [kNm]\nB1,ULS,Combination,,0,50,100\n"
ROBOT = "Bar/Node/Case;FX (kN);FZ (kN);MY (kNm)\n"
FACES = "Beam,top_bars,bottom_bars\nB1,2Φ12,4Φ20\n"


@pytest.fixture
def worked(desk):
    def work(table, *words, sections=None):
        preset = "robot" if str(table).startswith("Bar") else "etabs"
        joined = ("--join", desk.text(sections, "s.csv")) if sections else ()
        file = desk.text(table) if isinstance(table, str) else desk.workbook(table, change=hide)
        return desk.batch(file, desk.text(SHEET, "s.calc"), "--preset", preset, *joined, *words)

    return work


def hide(book):
    for sheet in book:
        sheet.sheet_state = "hidden" if sheet.title == "Old" else "visible"


def cells(table):
    return [line.split(",") for line in table.splitlines()]


def beside(title, cell):
    return ETABS.replace("\n", f",{title}\n", 1).replace("100\n", f"100,{cell}\n")


@pytest.mark.parametrize(
    ("table", "why", "mend"),
    [
        (ETABS + "B1,RSX,Combination,Max,0,50,100\n", "one side only", "--skip|Output Case=RSX"),
        (ETABS.replace("Beam", "Pos") + "B1,E,Combination,Min,0,9,9\n", "one side only", "--skip|Output Case=E"),
        (ROBOT + "1/1/5 (C) (CQC);0;50;100\n1/1/6 (C);0;50;100\n", "one side only", "--skip|Case=5*"),
        (ETABS + "B1,RSX,LinRespSpec,Max,0,50,400\n", "greater M3 than any", "--skip|Output Case=RSX"),
        (ETABS + "B1,ULS,Combination,,0,50,-100\n", "one face is described", "--map|M_Ed=abs(M3)"),
        (ETABS.replace("ULS", "SLS1"), "service combination", "--only|Output Case=*"),
        (ROBOT + "1/1/1;0;50;150\n1/1/2;0;50;100\n", "like a load case", "--only|Case=*"),
        (ROBOT + "1/1/5 (C);0;250;0\n1/2/5 (C);0;-250;0\n", "moment peaks", "--only|Node=*"),
        (beside("Twist [kNm]", 300), "was not read", "--ignore|Twist"),
        *((beside(x, -300), "was not read", f"--ignore|{x}") for x in ("Axial", "Mz", "M_Ed right", "Ροπή", "W kNm")),
        (beside("Other", "300 kNm"), "was not read", "--ignore|Other"),
        (beside("T [kNm]", 0) + "B1,PD,NonStatic,,0,25,50,150\n", "greater T than any", "--skip|Output Case=PD"),
        (beside("upper", "2Φ12"), "was not read", "--ignore|upper"),
        (beside("Material", "C12/15"), "differs from concrete", "--ignore|Material"),
        ({"New": cells(ETABS), "Old": cells(ETABS)}, "sheet Old", "--tab|New"),
        ({"New": cells(ETABS), "More": cells(ETABS.replace("M3", "M33"))}, "sheet More", "--tab|New"),
    ],
)
def test_what_the_table_leaves_out_is_open_until_the_user_answers_for_it(worked, table, why, mend):
    done = worked(table)
    assert (done.status, done.data["verdict"]) == (1, "incomplete")
    assert why in done.data["by_code"]["EC2"]["obligations"][0]["reason"]
    assert worked(table, *mend.split("|")).status == 0


@pytest.mark.parametrize(
    "table",
    [
        ETABS + "B1,Dead,LinStatic,,0,25,50\nB1,SLS,Combination,,0,35,70\nB1,ULS,Combination,,0,50,-0.5\n",
        ETABS + "B1,E,Combination,Max,0,50,100\nB1,E,Combination,Min,0,20,40\n",
        ETABS + "B1,E,Combination,Max,0,20,100\nB1,E,Combination,Min,0,-50,40\n",  # Their mix holds too.
        ROBOT + "1/1/5 (C);0;50;0\n1/2/5 (C);0;40;90\n1/1/6 (C);0;-50;90\n1/2/6 (C);0;-40;0\n",
        beside("Material", "C25/30"),
        beside("Twist [kNm]", 0),
        ROBOT + "1/1/5 (C);0;50;10\n1/3/5 (C);0;0;90\n1/2/5 (C);0;-50;10\n",
        beside("T [kNm]", 0) + "B1,Dead,LinStatic,,0,25,50,0.4\n",
        beside("Length [m],L [m],Height [m],Comment,Section,End", "5,5,3,7,7,2"),
        beside("Mark,Shear wall", "D12,W1"),
    ],
)
def test_an_ordinary_table_raises_no_doubt_and_gains_no_row(worked, table):
    done = worked(table)
    assert done.status == 0 and len(done.rows) <= table.count("\n") - 1


def test_the_tension_of_a_max_row_may_come_with_the_shear_of_its_min_row(desk):
    table = ETABS + "B1,E,Combination,Max,200,10,0\nB2,ULS,Combination,,0,0,0\nB1,E,Combination,Min,-300,-60,0\n"
    given = ("concrete=C30/37", "b=300mm", "h=500mm", "d=450mm", "A_sl=900mm2", "--preset", "etabs")
    done = desk.batch(desk.text(table), "V_Rd_c", *given)
    assert done.column("verdict") == [*["holds"] * 4, "fails"]
    assert done.rows[-1]["utilisation"] == pytest.approx(60 / desk.shear(30, 300, 500, 450, 900, -200))
    assert (done.rows[-1]["Step Type"], "row added" in done.rows[-1]["note"]) == ("Max & Min", True)


def test_members_that_lose_their_forces(worked):
    sections = FACES + "B2,2Φ12,4Φ20\n"
    assert worked(ETABS, sections=sections).data["verdict"] == "incomplete"
    assert "Incomplete: the table" in cli("batch", "table.csv", "s.calc", "--preset", "etabs", "--join", "s.csv").stdout
    assert worked(ETABS, "--only", "Beam=*", sections=sections).status == 0
    assert worked(ETABS, sections=FACES + ",2Φ12,2Φ12\n").data["verdict"] == "incomplete"
    table = ETABS + "B2,COMB1,Combination,,0,50,400\n"
    assert "leaves the member no row" in worked(table, "--only", "Output Case=ULS*").rows[1]["reason"]
    assert worked(table, "--only", "Output Case=ULS*", "--only", "Beam=B1").status == 0


def test_signs_that_would_be_lost(worked):
    assert worked(ETABS.replace("100", "-100"), sections=FACES.replace("2Φ12", "")).column("verdict") == ["incomplete"]
    assert "sign of M2" in worked(beside("M2 [kNm]", -100), "--map", "M_Ed=abs(M2)", sections=FACES).error
    table = ETABS + "B1,U2,Combination,,-50,50,10\nB2,U2,Combination,,900,50,10\n"
    assert worked(table, "--map", "N_Ed=abs(P)").data["verdict"] == "incomplete"


def test_an_extreme_between_the_stations_of_rfem_is_worked(desk):
    table = "Member No.;Location;Forces [kN];;Moments [kNm]\n;x [m];N;Vz;My\n1;0.0;0;50;100\nExtremes;2.5;0;0;400\n"
    assert desk.batch(desk.text(table), desk.text(SHEET, "s.calc"), "--preset", "rfem").data["verdict"] == "fails"


def test_a_column_that_is_usually_a_coordinate_gives_the_input_of_its_very_name(desk):
    sheet = desk.text("let x = 1 m\nlet twice = 2 * x\nfind twice\n", "s.calc")
    assert desk.batch(desk.text("Name,x [m]\nB1,5\n"), sheet).column("twice [m]") == [10]


def test_the_verdict_comes_after_the_columns_of_the_first_release(worked):
    done = worked(ETABS)
    assert "reason,note,file,sheet,row,verdict" in ",".join(done.rows[0])
    assert "row,rows,bad rows,rows with a note,verdict" in ",".join(done.data["members"][0])
