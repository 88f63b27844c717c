"""One parsed clause file, with its statements listed by the names that they speak of."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ..base.cache import cached, digest, store, stored
from ..base.errors import Source
from ..syntax import nodes as n
from ..syntax import statements as s
from ..syntax.parser import parse_clauses
from .packing import packed, unpacked

Mention = tuple[str, str]  # a role and a name, as in the index
FILE_WIDE: Mention = ("", "")  # the file's first line, and its topics
CHAPTERS: Mention = ("chapter", "")
JUDGING: Mention = ("judging", "")  # in the index only: a file with a check or a gap

DECLARED_AS = {
    s.Declaration: "symbol",
    s.SourceLine: "source",
    s.Topic: "topic",
    s.Case: "case",
    s.ObligationText: "obligation",
    s.ChoiceText: "choice",
}


class Shelf:
    statements: tuple[s.Statement, ...]
    _places: dict[Mention, list[int]]

    def __init__(self, source: Source, ours: bool) -> None:
        self._source, self._ours = source, ours
        key = digest(source.name, source.text, str(ours))
        with suppress(Exception):  # Whatever is wrong with the entry, the file can be parsed again.
            self.statements, self._places = unpacked(stored("library", key), source)
            return
        self.statements, self._places = read = self._read()
        store("library", key, lambda: packed(read, source))

    def about(self, mention: Mention) -> list[s.Statement]:
        """The top-level statements that speak of a name in a role."""
        return [self.statements[place] for place in self.places(mention)]

    def places(self, mention: Mention | None = None) -> Sequence[int]:
        return self._places.get(mention, ()) if mention else range(len(self.statements))

    def _read(self) -> tuple[tuple[s.Statement, ...], dict[Mention, list[int]]]:
        # Half of a clause is its examples, which only `lint` reads. A slip in those of a user is reported at once.
        statements = parse_clauses(self._source, examples=not self._ours)
        places: dict[Mention, list[int]] = {}
        for place, statement in enumerate(statements):
            for mention in {*mentions(statement), *_filings(statement, statements)}:
                places.setdefault(mention, []).append(place)
        for text in statements:
            if isinstance(text, s.ClauseText):
                text.statements = tuple(map(_put_by, text.statements))
        return statements, places


def _filings(text: s.Statement, file: tuple[s.Statement, ...]) -> Iterator[Mention]:
    """A clause is filed under its own topics, and under those of its file."""
    for line in (*file, *text.statements) if isinstance(text, s.ClauseText) else ():
        if isinstance(line, s.Filing):
            yield from (("filed", topic.name) for topic in line.topics)


def _put_by(line: s.Statement) -> s.Statement:
    return _UnreadExample(line.span.source, line.span.start) if isinstance(line, s.Example) else line


class _UnreadExample(s.Example):
    """Read when it is first looked into."""

    def __init__(self, source: Source, start: int) -> None:
        self._place = source, start

    def __getattr__(self, name: str) -> Any:
        if "_place" not in vars(self):
            raise AttributeError(name)
        source, start = self._place
        self.__dict__ = vars(unpacked(_examples(source)[start], source))
        return getattr(self, name)


@lru_cache(maxsize=8)
def _examples(source: Source) -> dict[int, bytes]:
    def by_start() -> dict[int, bytes]:
        lines = (line for text in parse_clauses(source) if isinstance(text, s.ClauseText) for line in text.statements)
        return {line.span.start: packed(line, source) for line in lines if isinstance(line, s.Example)}

    return cached("library", digest("examples", source.name, source.text), by_start)


def mentions(line: s.Statement, top: bool = True) -> Iterator[Mention]:
    if isinstance(line, s.Declaration | s.SourceLine | s.Topic | s.Case | s.ChoiceText) and top:
        yield DECLARED_AS[type(line)], line.name
    elif isinstance(line, s.ObligationText):
        yield "obligation", line.name
        filings = (inner for inner in line.statements if isinstance(inner, s.Filing))
        yield from (("owed", topic.name) for filing in filings for topic in filing.topics)
    elif isinstance(line, s.Demands):
        yield from (("demands", name.name) for name in line.checks)
    elif isinstance(line, s.Meets | s.Excuse):
        yield from (("answers", name.name) for name in line.obligations)
    elif isinstance(line, s.PackLine | s.Filing) and top:
        yield FILE_WIDE
    elif isinstance(line, s.RuleLine) and line.kind != "let":
        yield "rule", line.target.name
    elif isinstance(line, s.Require):
        yield from (("guard", target.name) for target in line.targets)
    elif isinstance(line, s.FigureLine):
        yield "figure", line.name
        yield from (("drawn", name.name) for name in line.shown_with)
    elif isinstance(line, s.Layout):
        yield from (("layout", topic.name) for topic in line.topics)
    elif isinstance(line, s.Chapter):
        yield CHAPTERS
    elif isinstance(line, s.CheckLine):
        yield "check", line.name
        yield from (("checked", name) for name in run_by(line))
    elif isinstance(line, s.Impossible):
        yield from (("impossible", inner.name) for inner in n.walk(line.condition) if isinstance(inner, n.Name))
    elif isinstance(line, s.ClauseText):
        for inner in line.statements:
            yield from mentions(inner, top=False)


def run_by(line: s.CheckLine) -> tuple[str, ...]:
    """The results that run a check when they are asked for: its two sides, and its `also asked`."""
    sides = (line.condition.left, line.condition.right) if isinstance(line.condition, n.Compare) else ()
    return tuple(name.name for name in (*sides, *line.also_asked) if isinstance(name, n.Name))
