"""The built-in library: its examples, its conventions, and the index that finds its files."""

import re

import pytest
from support import ROOT, cli

from rhetra.library.library import load_library
from rhetra.library.shelf import FILE_WIDE, JUDGING, mentions
from rhetra.lint.linter import lint
from rhetra.syntax.statements import CheckLine, Note

LIBRARY = load_library()
FOLDERS = sorted({source.name.split("/")[1] for source in LIBRARY.sources})


@pytest.mark.parametrize("folder", FOLDERS)
def test_examples_hold_and_reach_every_rule_branch_and_term(folder):
    files = [file for file, source in enumerate(LIBRARY.sources) if source.name.split("/")[1] == folder]
    findings = lint(LIBRARY, files)
    assert [str(finding) for finding in (*findings.errors, *findings.warnings, *findings.unreached)] == []


def test_the_index_misses_nothing():
    for file, source in enumerate(LIBRARY.sources):
        scanned = {name for at, names, _ in LIBRARY.index.impossibles if at == file for name in names}
        topics = {("filed", topic) for clause in LIBRARY.clauses(file) for topic in clause.topics}
        lines = [line for clause in LIBRARY.clauses(file) for line in clause.statements]
        if any(isinstance(line, CheckLine) or (isinstance(line, Note) and line.gap) for line in lines):
            topics.add(JUDGING)
        for role, name in topics.union(*map(mentions, LIBRARY.statements(file))) - {FILE_WIDE}:
            found = name in scanned if role == "impossible" else file in LIBRARY.files(role, name)
            assert found or (role == "checked" and not LIBRARY.symbol(name)), f"{role} {name} in {source.name}"


def test_the_engine_names_no_code_and_no_symbol():
    """Comments, help and messages may give one as an example; no string in the engine may be one."""
    names = {*LIBRARY.packs, *(name for name in LIBRARY.names("symbol") if re.search(r"^[A-Za-z]{1,5}_\w", name))}
    for path in (ROOT / "engine").rglob("*.py"):
        assert not names & set(re.findall(r'"(\w+)"', path.read_text(encoding="utf-8"))), path


MINE = 'code EC2\nsymbol mine "Mine" el "Δικό μου"\nclause 99 "Mine" el "Δικό μου"\n  provenance {}\n  mine = {}\n'
EXAMPLE = "  example from separate: d = 300 mm gives mine = 3.0\n"


@pytest.mark.parametrize(
    ("text", "status", "says"),
    [
        (MINE.format("unconfirmed", "d / 100 mm") + EXAMPLE, 0, "0 errors, 0 warnings"),
        (MINE.format("unconfirmed", "d / 103 mm") + EXAMPLE, 1, "This example gives mine = 2.91262"),
        (MINE.format("published", "d / 100 mm") + EXAMPLE, 1, "needs an example from a publication"),
        (MINE.format("cross-checked by exam, separate", "3") + EXAMPLE, 1, "needs two sources"),
        (MINE.format("unconfirmed", "d"), 2, "must be a pure number"),
        (MINE.format("unconfirmed", "mine + 1"), 2, "mine → mine"),
        (MINE.format("unconfirmed", "3"), 0, "has no example"),
        (MINE.format("unconfirmed", '3 "Three"') + EXAMPLE, 0, '"Three" has no Greek'),
        (MINE.format("unconfirmed", "min(d / 100 mm, 5)") + EXAMPLE, 0, "reach 2 of 3"),
    ],
)
def test_lint_of_a_users_folder(tmp_path, text, status, says):
    (tmp_path / "mine.clause").write_text(text, encoding="utf-8")
    done = cli("lint", tmp_path)
    assert (done.exit_code, says in done.stdout) == (status, True), done.stdout


def test_a_file_to_which_notepad_added_txt_is_not_passed_over(tmp_path):
    for name in ("first.clause", "second.clause.txt", "beam.calc.txt"):
        (tmp_path / name).write_text(MINE.format("unconfirmed", "3"), encoding="utf-8")
    done = cli("run", "mine", "--clauses", tmp_path)
    assert (done.exit_code, "Rename it second.clause" in done.stderr) == (2, True)
    assert "beam.calc.txt?" in cli("run", tmp_path / "beam.calc").stderr
