"""The clause files at hand, ours and the user's, parsed as they are reached."""

from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache, partial
from typing import Any, TypeVar, cast

from ..base.cache import cached, digest
from ..base.errors import ConflictError, LanguageError, Source, Span, UnknownNameError
from ..base.files import Place
from ..base.text import Text, choose_from, did_you_mean, folded
from ..syntax import statements as s
from .index import Index
from .memory import remembered
from .model import Clause, Symbol
from .shelf import DECLARED_AS, FILE_WIDE, Shelf
from .shipped import Sources, shipped_files
from .symbols import declare

D = TypeVar("D", s.Declaration, s.SourceLine, s.Topic, s.Case, s.ObligationText, s.ChoiceText)
_KINDS_IN_GREEK = {"code": "κανονισμός", "annex": "προσάρτημα", "method": "μέθοδος"}


class Library:
    def __init__(self, own: Sequence[Source | str], users: tuple[Source, ...] = (), fingerprint: str = "") -> None:
        self.sources = Sources((*own, *users))
        self.user_files = range(len(own), len(self.sources))
        self.fingerprint = digest(fingerprint or _digest_of(Sources(own)), _digest_of(users))
        self.index = cached("library", self.fingerprint, self._scan)
        self._shelves: dict[int, Shelf] = {}
        self._theirs = set(users)
        self.answers: dict[Hashable, Any] = {}

    def _scan(self) -> Index:
        from .scanning import build_index

        return build_index(self.sources)

    def shelf(self, file: int) -> Shelf:
        if file not in self._shelves:
            self._shelves[file] = Shelf(self.sources[file], ours=file not in self.user_files)
        return self._shelves[file]

    def statements(self, file: int) -> tuple[s.Statement, ...]:
        return self.shelf(file).statements

    def clauses(self, file: int, about: tuple[str, str] | None = None) -> tuple[Clause, ...]:
        """A file's clauses; with `about`, those that speak of a name in a role."""
        shelf = self.shelf(file)
        places = (place for place in shelf.places(about) if isinstance(shelf.statements[place], s.ClauseText))
        return tuple(self._clause(file, place) for place in places)

    def files(self, role: str, name: str) -> tuple[int, ...]:
        return self.index.files[role].get(name, ())

    def names(self, *roles: str) -> list[str]:
        """Every name in one of the index's roles: symbol, check, topic, figure, case, source."""
        return sorted({name for role in roles for name in self.index.files[role]})

    def is_ours(self, source: Source | None) -> bool:
        return source is not None and source not in self._theirs

    def declared(self, kind: type[D], name: str, seen_from: Source | None = None) -> D | None:
        """The top-level statement that declares a symbol, source, topic or case.

        A user's name hides ours from all but our own files, so that no name we add can break a user's file.
        """
        return self.seen(kind, name, self.is_ours(seen_from))

    def seen(self, kind: type[D], name: str, from_ours: bool) -> D | None:
        found: dict[bool, D] = {}
        for file in self.files(DECLARED_AS[kind], name):
            for statement in self.shelf(file).about((DECLARED_AS[kind], name)):
                if isinstance(statement, kind):
                    first = found.setdefault(file in self.user_files, statement)
                    if first is not statement:
                        raise declared_twice(name, first.span, statement.span)
        ours, theirs = found.get(False), found.get(True)
        return ours if ours and (not theirs or from_ours or _same_input(ours, theirs)) else theirs

    def symbol(self, name: str, seen_from: Source | None = None) -> Symbol | None:
        return self._symbol(name, self.is_ours(seen_from)) if self.files("symbol", name) else None

    @remembered
    def _symbol(self, name: str, from_ours: bool) -> Symbol | None:
        line = self.seen(s.Declaration, name, from_ours)
        return self.answers.setdefault(line.span, declare(line)) if line else None

    @remembered
    def topic(self, name: str) -> s.Topic | None:
        return self.declared(s.Topic, name)

    @property
    @remembered
    def packs(self) -> dict[str, s.PackLine]:
        """Every code, annex and method, by name."""
        packs: dict[str, s.PackLine] = {}
        for file, header in enumerate(self.index.headers):
            if header.declares and isinstance(line := self.shelf(file).about(FILE_WIDE)[0], s.PackLine):
                if line.name in packs:
                    raise declared_twice(line.name, packs[line.name].span, line.span)
                packs[line.name] = line
        for file, header in enumerate(self.index.headers):
            if header.pack and (header.pack not in packs or packs[header.pack].kind != header.kind):
                mend = did_you_mean(header.pack, packs) or Text(
                    f'In one file, write: {header.kind} {header.pack} "Title"',
                    f'Γράψτε σε ένα αρχείο: {header.kind} {header.pack} "Τίτλος"',
                )
                raise UnknownNameError(_no_pack(header.pack, header.kind), self.statements(file)[0].span, mend)
            if header.to and header.to not in packs:
                at = self.statements(file)[0].span
                raise UnknownNameError(_no_pack(header.to, "code"), at, did_you_mean(header.to, packs))
        return packs

    def find_pack(self, name: str) -> s.PackLine | None:
        for key, line in self.packs.items():
            # A code also answers to the first word of its Greek edition: ΕΚΩΣ.
            greek = line.edition.el.split()[:1] if line.edition and line.kind == "code" else []
            if folded(name) == folded(key) or (not name.isascii() and folded(name) in map(folded, greek)):
                return line
        return None

    def pack(self, name: str, kinds: tuple[str, ...], at: Span | None = None) -> s.PackLine:
        if (line := self.find_pack(name)) and line.kind in kinds:
            return line
        mend = choose_from(sorted(k for k, v in self.packs.items() if v.kind in kinds))
        raise UnknownNameError(_no_pack(name, *kinds), at, mend)

    @remembered
    def _clause(self, file: int, place: int) -> Clause:
        header, text = self.index.headers[file], self._clause_text(file, place)
        provenance = [line for line in text.statements if isinstance(line, s.Provenance)]
        if len(provenance) > 1:
            raise LanguageError(
                Text("A clause has one provenance.", "Μια διάταξη έχει μία μόνο τεκμηρίωση."),
                provenance[1].span,
                Text("Keep the weaker.", "Κρατήστε την ασθενέστερη."),
            )
        lines = (*self.shelf(file).about(FILE_WIDE), *text.statements)
        return Clause(
            text.span,
            header.pack,
            f"{header.to}+{header.pack}" if header.to else header.pack,
            text.number,
            text.title,
            provenance[0] if provenance else None,
            tuple(topic.name for line in lines if isinstance(line, s.Filing) for topic in line.topics),
            tuple(line for line in text.statements if isinstance(line, s.Note)),
            partial(self._clause_text, file, place),
        )

    def _clause_text(self, file: int, place: int) -> s.ClauseText:
        return cast(s.ClauseText, self.shelf(file).statements[place])


def _digest_of(sources: Iterable[Source]) -> str:
    return digest(*(part for source in sources for part in (source.name, source.text)))


def _same_input(ours: s.Statement, theirs: s.Statement) -> bool:
    """An input of one name and kind is one input: a given value must reach our rules and theirs alike."""
    if not isinstance(ours, s.Declaration) or not isinstance(theirs, s.Declaration) or not theirs.asked:
        return False
    words = {option.word for option in theirs.options} <= {option.word for option in ours.options}
    return words and (ours.kind, ours.many, ours.unit.dimension) == (theirs.kind, theirs.many, theirs.unit.dimension)


def _no_pack(name: str, *kinds: str) -> Text:
    greek = " ή ".join(_KINDS_IN_GREEK[kind] for kind in kinds)
    return Text(f"No {' or '.join(kinds)} is called {name}.", f"Δεν υπάρχει {greek} {name}.")


def both_places(first: Span, second: Span) -> list[tuple[Span, Text]]:
    return [(first, Text("here", "εδώ")), (second, Text("and here", "και εδώ"))]


def declared_twice(name: str | Text, first: Span, second: Span) -> ConflictError:
    message = Text("{name} is declared twice.", "Το {name} δηλώνεται δύο φορές.").fill(name=name)
    mend = Text("Rename or remove one.", "Μετονομάστε ή αφαιρέστε το ένα.")
    return ConflictError(message, both_places(first, second), mend)


def load_library(folders: Iterable[Place] = ()) -> Library:
    """Our clause files and those in the user's folders, which are read afresh on every call."""
    if not folders:
        return library_of(())
    from .folders import users_sources

    return library_of(users_sources(folders))


@lru_cache(maxsize=8)
def library_of(users: tuple[Source, ...]) -> Library:
    own, fingerprint = shipped_files()
    return Library(own, users, fingerprint)
