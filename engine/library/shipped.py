"""The clause files at hand, read only as they are reached."""

import os
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import overload

from ..base.cache import digest, stamps
from ..base.errors import Source
from ..base.resources import folder, own_text

SUFFIX = ".clause"


class Sources(Sequence[Source]):
    """Each item is a source, or the path of one of our own files."""

    def __init__(self, items: Sequence[Source | str]) -> None:
        self._items = items

    def __len__(self) -> int:
        return len(self._items)

    @overload
    def __getitem__(self, place: int) -> Source: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Source]: ...
    def __getitem__(self, place: int | slice) -> Source | Sequence[Source]:
        if isinstance(place, slice):
            return Sources(self._items[place])
        item = self._items[place]
        return _at(item) if isinstance(item, str) else item


@cache
def shipped_files() -> tuple[tuple[str, ...], str]:
    """The paths of our clause files, and a digest that changes when any of them does."""
    found = stamps(folder("clauses"), SUFFIX)
    return tuple(found), digest(repr(found))


class Shipped(Source):
    """One of our own files. Its name says which, so a stored formula does not carry the text of its file along."""

    __eq__, __hash__ = object.__eq__, object.__hash__  # There is one of each.

    def __init__(self, name: str) -> None:
        object.__setattr__(self, "name", name)

    @cached_property
    def text(self) -> str:
        return own_text(*self.name.split("/"))

    def __reduce__(self) -> tuple[Callable[[str], Source], tuple[str]]:
        return _named, (self.name,)


def _at(path: str) -> Source:
    return _named("clauses" + path.removeprefix(folder("clauses")).replace(os.sep, "/"))


@cache
def _named(name: str) -> Source:
    return Shipped(name)
