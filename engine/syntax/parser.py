"""The way in to parsing. Lark is imported only when there is something to parse."""

from ..base.cache import cached, digest
from ..base.errors import Source
from .statements import Statement


def parse_clauses(source: Source, examples: bool = True) -> tuple[Statement, ...]:
    """Without `examples`, each is left unread, and a stand-in marks the place where it starts."""
    return _parse(source, "clause_file", examples)


def parse_sheet(source: Source) -> tuple[Statement, ...]:
    if not source.name.lower().endswith(".calc"):  # Text that is being typed is not worth keeping.
        return _parse(source, "sheet")
    return cached("syntax", digest("sheet", source.name, source.text), lambda: _parse(source, "sheet"))


def _parse(source: Source, start: str, examples: bool = True) -> tuple[Statement, ...]:
    from .reader import read

    return tuple(read(source, start, examples))
