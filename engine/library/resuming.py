"""Starts a command with the clauses resolved as the last such command left them."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..base.cache import digest, store, stored
from .library import Library
from .packing import packed, unpacked
from .rulebook import Rulebook


@contextmanager
def resumed(library: Library, kind_of_job: str) -> Iterator[None]:
    """What is kept is rules, never a given or a result, so any of it would serve any job.

    `kind_of_job` only spares a single formula the unpacking of a whole member's rules.
    """
    if library.answers:  # This process has been at work already.
        yield
        return
    key = digest("resolved", library.fingerprint, kind_of_job)
    with suppress(Exception):  # Whatever is wrong with the entry, the rules can be resolved again.
        library.answers = unpacked(stored("library", key), library)
    known = _count(library)
    try:
        yield
    finally:  # An answer is remembered only once it is whole.
        if _count(library) > known:
            store("library", key, lambda: packed(library.answers, library))


def _count(library: Library) -> int:
    rulebooks = [each for each in library.answers.values() if type(each) is Rulebook]
    return len(library.answers) + sum(len(rulebook.answers) for rulebook in rulebooks)
