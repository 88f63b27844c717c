"""Verdicts, on an invented code of ties whose sums can be done in the head."""

import pytest

import rhetra

FILES = {
    "names": """
input pull [kN] "Pull"  action
input twist [kNm] "Twist"  default 0 kNm  action
input shove [kN] "Shove"  default 0 kN  action
input strength [kN] "Strength"
input grip [kN] "Grip"  trusted
input strands "Strands"  optional
input strand_force [kN] "Force of a strand"
symbol bar_force [kN] "Force of a bar"
input hook [kN] "Hook"
input pull_sls [kN] "Service pull"  optional  gathers pull when stage is service
input help_sls [kN] "Service relief"  default 0 kN  gathers shove when stage is service
input stage "Stage"  one of usual, quake, service  default usual
input zone_kind "Zone"  one of mild, harsh  default mild  doubtful
input spliced yes or no "Spliced"  default no
symbol spare [kN] "Spare"
topic pulling "Pulling"
topic twisting "Twisting"
topic tie "Tie" whole includes pulling, twisting
topic quaking "Quaking"

obligation snapping "Snapping"
  topic pulling
  takes pull
  met by snap
obligation wringing "Wringing"
  topic twisting, pulling
  ruled out when twist = 0 "No twist"
  takes twist
obligation slipping "Slipping"
  topic tie
  outside when not spliced "No splice"
obligation shaking "Shaking"
  topic quaking
  in combinations where stage is quake "Only in a quake"
""",
    "a": """
code TIEA "Ties A"
clause 1 "Snapping"
  topic pulling
  check snap: pull <= (if zone_kind is harsh then strength / 2 else strength) "Snap"
  check shy: 1 kN <= (if shove > 5 kN then 2 kN else 3 kN) "Reads shove in a condition"
clause 2 "Wringing"
  meets wringing
  spare = solve spare = 20 kN - twist / (1 m) between 0 kN and 100 kN
  check wring: (pull with (pull = twist / (1 m))) <= 10 kN + 0 * spare "Wring"
  check taut of givens: twist / (1 m) <= pull "Taut" otherwise "A slack tie cannot be twisted"
clause 3 "Slipping"
  meets slipping
  check slip: pull <= grip "Slip"
clause 4 "Service"
  topic tie
  optional pull_sls
  check stretch: pull_sls - help_sls <= strength / 2 "Stretch"
  check sane of givens: pull_sls <= pull "Service below ultimate" otherwise "Look again"
clause 5 "Shaking"
  meets shaking
  check shake: pull <= strength / 4 when stage is quake "Shake"
clause 6 "Strands"
  optional strands
  bar_force = strand_force
  strength = strands * bar_force
  grip = strands * 1 kN
  check hooked: pull <= hook "Hook"
""",
    "b": """
code TIEB "Ties B"
clause 1 "Snapping"
  topic pulling
  check snap: pull <= strength "Snap"
  gap for wringing "Rule 9 is not encoded"
""",
}
TIE = "code TIEA\nstrength = 100 kN\nzone_kind = mild\ncheck tie\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ties")
    for name, text in FILES.items():
        (folder / f"{name}.clause").write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def run(folder):
    def run(sheet, code=None, **given):
        (path := folder / "tie.calc").write_text(sheet, encoding="utf-8")
        return rhetra.run(sheet=path, given=given, code=code, clauses=[folder]).to_dict()

    return run


def statuses(data):
    return {each["name"]: each["status"] for each in data["obligations"]}


def opened(data):
    assert (data["verdict"], data["ok"]) == ("incomplete", False)
    return {each["name"]: each for each in data["obligations"] if each["status"] == "open"}


def table(*rows):
    return "combinations\n" + "".join(f"  | {row} |\n" for row in rows)


def test_an_adequate_member_holds_and_says_what_needed_no_check(run):
    data = run(TIE, pull="80 kN")
    assert (data["verdict"], statuses(data)) == ("holds", {"snapping": "holds", "wringing": "ruled_out"})
    assert [each["name"] for each in data["outside"]] == ["slipping"]


def test_a_failure_goes_before_what_is_open_and_no_waiver_hides_it(run):
    assert run(TIE + 'waive snapping, snap "Trust me"\n', pull="120 kN", spliced="yes")["verdict"] == "fails"


def test_a_missing_input_leaves_its_obligation_open_until_it_is_given_or_waived(run):
    given = {"pull": "80 kN", "spliced": "yes"}
    assert opened(run(TIE, **given))["slipping"]["missing"] == ["grip"]
    assert run(TIE, **given, grip="90 kN")["verdict"] == "holds"
    waived = run(TIE + 'waive slipping "Welded"\n', **given)
    assert (waived["verdict"], statuses(waived)["slipping"]) == ("holds", "waived")


def test_what_cannot_be_worked_is_open_and_not_failed(run):
    assert run(TIE, pull="80 kN", twist="15 kNm")["verdict"] == "fails"
    assert "No value of spare" in opened(run(TIE, pull="80 kN", twist="25 kNm"))["wringing"]["reason"]


def test_a_rule_that_is_not_encoded_is_open_and_can_be_borrowed(run):
    assert opened(run(TIE, "TIEB", pull="80 kN", twist="5 kNm"))["wringing"]["reason"] == "Rule 9 is not encoded"
    sheet = TIE + "borrow wringing from TIEA\n"
    assert [run(sheet, "TIEB", pull="80 kN", twist=f"{x} kNm")["verdict"] for x in (5, 15)] == ["holds", "fails"]


def test_an_obligation_of_which_a_code_says_nothing_is_open(run):
    assert set(opened(run(TIE, "TIEB", pull="80 kN", spliced="yes"))) == {"slipping"}


def test_a_force_read_only_by_a_condition_is_not_accounted_for(run):
    assert opened(run(TIE, pull="80 kN", shove="9 kN"))["shove"]["kind"] == "action"
    assert run(TIE + 'waive shove "Braced"\n', pull="80 kN", shove="9 kN")["verdict"] == "holds"


def test_a_force_reaches_a_demand_through_with(run):
    assert run(TIE, pull="80 kN", twist="5 kNm")["verdict"] == "holds"


def test_a_topic_leaves_aside_the_forces_that_do_not_bear_on_it(run):
    data = run(TIE.replace("check tie", "check pulling"), "TIEB", pull="80 kN", shove="9 kN")
    assert (data["verdict"], data["left_aside"]) == ("holds", ["shove"])


def test_a_default_passes_a_member_only_if_the_other_choice_does_too(run):
    sheet = TIE.replace("zone_kind = mild\n", "")
    assert run(sheet, pull="40 kN")["verdict"] == "holds"
    assert opened(run(sheet, pull="80 kN"))["zone_kind"]["kind"] == "guess"


@pytest.mark.parametrize(
    ("pull", "verdict"),
    [
        ("6.500 kN", "incomplete"),
        ("6.543 kN", "incomplete"),
        ("6.500\u00a0kN", "incomplete"),
        ("“6.500 kN”", "incomplete"),
        ("6.5 kN", "holds"),
        ("6.500 N", "holds"),
    ],
)
def test_a_point_that_may_mark_thousands(run, pull, verdict):
    assert run(TIE, pull=pull)["verdict"] == verdict


def test_givens_that_disagree(run):
    assert opened(run(TIE, pull="30 kN", pull_sls="40 kN"))["sane"]["reason"] == "Look again"
    assert "sane" not in [check["name"] for check in run(TIE, pull="50 kN", pull_sls="40 kN")["checks"]]


def test_a_part_with_forces_and_no_check_is_open_unless_another_reads_it(run):
    part = 'part b "B"\n  pull = 500 kN\n'
    assert set(opened(run(TIE + "pull = 50 kN\n" + part))) == {"b"}
    assert run(TIE + "pull = b.pull / 10\n" + part)["verdict"] == "holds"


def test_nothing_checked_has_no_verdict(run):
    assert run("code TIEA\nfind spare\n")["verdict"] is None


ROWS = table("name | stage | pull [kN] | shove", "1.35G | usual | 20 |", "U2 | usual | 90 |", "S | service | 30 |")


def test_each_check_is_reported_once_for_the_combination_that_governs(run):
    data = run(TIE + ROWS)
    found = {check["name"]: (check["utilisation"], check["combination"]) for check in data["checks"]}
    assert (data["verdict"], len(found), data["unused"]) == ("holds", len(data["checks"]), [])
    assert (found["snap"], found["stretch"]) == ((pytest.approx(0.9), "U2"), (pytest.approx(0.6), "S"))


def test_the_lighter_service_row_can_govern(run):
    data = run(TIE + ROWS.replace("30 |", "60 | 40 kN") + "  | S2 | service | 55 | |\n")
    assert [(c["name"], c["combination"]) for c in data["checks"] if c["status"] == "fails"] == [("stretch", "S2")]


def test_a_given_replaces_a_column_or_a_cell(run):
    assert run(TIE + ROWS, pull="110 kN")["verdict"] == "fails"
    checks = run(TIE + ROWS, **{"1.35G.pull": "110 kN"})["checks"]
    assert [(c["name"], c["combination"]) for c in checks if c["status"] == "fails"] == [("snap", "1.35G")]


def test_a_force_must_be_taken_in_its_own_row(run):
    assert opened(run(TIE + ROWS.replace("20 |", "20 | 9 kN")))["shove"]["combination"] == "1.35G"


def test_an_obligation_of_other_combinations(run):
    sheet = TIE + "check quaking\n"
    assert set(opened(run(sheet, pull="80 kN"))) == {"shaking"}
    assert set(opened(run(sheet + ROWS))) == {"shaking"}
    assert [run(sheet + ROWS + f"  | E | quake | {x} | |\n")["verdict"] for x in (20, 30)] == ["holds", "fails"]


def test_a_table_serves_every_part(run):
    parts = 'part a "A"\n  check tie\npart b "B"\n  strength = 80 kN\n  check tie\n'
    data = run(TIE.replace("check tie\n", "") + ROWS + parts)
    assert {c["name"]: c["status"] for c in data["checks"] if "snap" in c["name"]} == {
        "a.snap": "holds",
        "b.snap": "fails",
    }


@pytest.mark.parametrize("own", ["  pull = 1 kN\n", "  combinations\n    | name | pull |\n    | X | 1 kN |\n"])
def test_a_table_that_every_part_overrides_is_refused(run, own):
    sheet = TIE.replace("check tie\n", "") + table("name | pull [kN]", "A | 900") + f'part a "A"\n{own}  check tie\n'
    with pytest.raises(rhetra.RhetraError, match="pull would never be checked"):
        run(sheet)
    assert run(sheet + 'part b "B"\n  check tie\n')["verdict"] == "fails"


def test_a_table_may_be_written_as_other_programs_write_it(run):
    def snap(*rows):
        return next(c["utilisation"] for c in run(TIE + table(*rows))["checks"] if c["name"] == "snap")

    assert snap("name | pull (kN)", ":-: | -:", "A | 1 200,5") == snap("name | pull [kN]", "A | 1200.5")


def test_a_result_is_given_for_each_row_only_if_they_differ(run):
    sheet = "code TIEA\nstrength = 9 kN\nfind spare, strength\n" + table("name | twist [kNm]", "A | 1", "B | 2")
    found = {name: result["value"] for name, result in run(sheet)["results"].items()}
    assert found == pytest.approx({"A.spare": 19, "B.spare": 18, "strength": 9})


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ('waive snaping "Why not"\n', "Did you mean snapping"),
        ('waive snapping ""\n', "needs its reason"),
        ("borrow snap from TIEB\n", "No obligation is called snap"),
        (table("pull | twist", "1 kN | 0"), "begins with `name`"),
        (table("name | pul", "A | 1 kN"), "Nothing is called pul"),
        (table("name | pull", "A | 5"), "has no unit"),
        (table("name | pull", "A | 5 kN | 6 kN"), "one under each heading"),
        (table("name | pull", "A | 5 kN", "A | 6 kN"), "A is declared twice"),
        (table("name | strength", "A | 5 kN"), "both on its own line and by the table"),
        (table("name | stage | twist", "A | service | 5 kNm"), "No check reads twist"),
        (table("name | pull", *(f"r{i} | 5 kN" for i in range(501))), "at most 500"),
        (ROWS + 'part U2 "U2"\n  check tie\n', "both a combination and a part"),
        (
            'pull = a.pull\npart a "A"\n  ' + table("name | pull", "A | 5 kN").replace("\n  ", "\n    "),
            "differs from one",
        ),
    ],
    ids=lambda text: text[:20],
)
def test_a_faulty_sheet_is_refused(run, more, message):
    with pytest.raises(rhetra.RhetraError, match=message):
        run(TIE + more)


def test_a_code_written_before_obligations_still_holds(tmp_path):
    (tmp_path / "own.clause").write_text(
        'code OWN "Own"\nclause 1 "Shear"\n  topic shear\n  check own_shear: V_Ed <= 100 kN "Shear"\n', encoding="utf-8"
    )
    data = rhetra.run("shear", {"V_Ed": "50 kN", "member": "beam"}, "OWN", clauses=[tmp_path]).to_dict()
    assert statuses(data)["shear"] == "holds"


def test_a_stated_value_whose_working_breaks_is_not_trusted(tmp_path):
    rules = (
        'strength = 200 kN when pull > 1 kN\n  strength = 40 kN when pull > 2 kN\n  check snap: pull <= strength "S"'
    )
    (tmp_path / "own.clause").write_text(
        f'code OWN "Own"\ninput pull [kN] "Pull"\nsymbol strength [kN] "Strength"\nclause 1 "Rivals"\n  {rules}\n'
    )
    data = rhetra.run("snap", {"pull": "80 kN", "strength": "100 kN"}, "OWN", clauses=[tmp_path]).to_dict()
    assert set(opened(data)) == {"strength"}


@pytest.mark.parametrize(
    ("stated", "blamed"),
    [
        ("strength = 100 kN", {"strength"}),
        ("strength = 2 * 50 kN", {"strength"}),
        ("strength = 100 kN\nbar_force = 25 kN", {"strength", "bar_force"}),
        ("bar_force = 25 kN\nstrength = 40 kN", None),
    ],
)
def test_a_stated_value_passes_a_member_only_if_the_worked_one_does_too(run, stated, blamed):
    sheet = TIE.replace("strength = 100 kN", f"{stated}\nstrands = 4\nstrand_force = 10 kN")
    assert run(sheet, pull="35 kN")["verdict"] == "holds"
    data = run(sheet, pull="80 kN")
    if not blamed:
        assert data["verdict"] == "fails"
        return
    assert set(opened(data)) == blamed and data["checks"][0]["utilisation"] == pytest.approx(0.8)
    assert "100 kN, but the code and the other givens make it 40 kN" in opened(data)["strength"]["reason"]
    waived = run(sheet + 'waive strength "Tested"\n', pull="80 kN")
    assert (waived["verdict"], statuses(waived)["strength"]) == ("holds", "waived")


def test_a_stated_value_is_worked_in_each_part_and_row_that_can(run):
    sheet = TIE.replace("check tie\n", "") + ROWS + 'part a "A"\n  check tie\npart b "B"\n  check tie\n'
    assert run(sheet + "  bar_force = 24 kN\n  strands = 4\n")["verdict"] == "holds"
    assert opened(run(sheet + "  bar_force = 20 kN\n  strands = 4\n")).keys() == {"b.strength"}


def test_a_stated_value_that_only_a_lender_can_work_is_doubted(run):
    sheet = "strength = 100 kN\nstrands = 4\nstage = quake\nborrow shaking from TIEA\ncheck quaking\n"
    assert run(sheet, "TIEB", pull="20 kN", bar_force="25 kN")["verdict"] == "holds"
    assert opened(run(sheet, "TIEB", pull="20 kN", bar_force="10 kN")).keys() == {"strength"}


def test_a_trusted_value_is_not_held_against_its_rule(run):
    assert run(TIE, pull="80 kN", spliced="yes", grip="90 kN", strands=4)["verdict"] == "holds"


def test_arrays_doubt_a_stated_value_as_run_does(folder):
    inputs = {"pull": "kN", "strength": "kN", "strands": ""}
    given = {"zone_kind": "mild", "bar_force": "10 kN"}
    tie = rhetra.function("tie", inputs, given, "TIEA", clauses=[folder])
    found = tie(pull=[30, 80, 80, 120] * 20, strength=100, strands=[4, 4, 9, 9] * 20)
    assert list(found.verdict) == ["holds", "incomplete", "holds", "fails"] * 20
    assert tie(pull=80, strength=100, strands=4).open == ("strength",)


def test_a_borrowed_rule_brings_its_tests_of_the_givens(run):
    sheet = TIE + "borrow wringing from TIEA\n"
    assert opened(run(sheet, "TIEB", pull="1 kN", twist="5 kNm")).keys() == {"taut"}
    assert run(sheet + 'waive taut "Guided"\n', "TIEB", pull="1 kN", twist="5 kNm")["verdict"] == "holds"


def test_a_part_that_sets_the_table_aside_must_hold_with_it_too(run):
    sheet = TIE.replace("check tie\n", "") + ROWS + 'part a "A"\n  check tie\npart b "B"\n  pull = 40 kN\n  check tie\n'
    assert run(sheet)["verdict"] == "holds"
    assert opened(run(sheet + "  strength = 80 kN\n")).keys() == {"b.pull"}


def test_a_check_with_no_topic_is_made_under_a_member_check_if_it_can_be(run):
    assert [run(TIE, pull="80 kN", **more)["verdict"] for more in ({}, {"hook": "70 kN"})] == ["holds", "fails"]
