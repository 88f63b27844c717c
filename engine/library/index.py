"""Which files speak of which names, so that a run compiles only the files it reaches. See scanning.py."""

from collections import defaultdict
from typing import NamedTuple


class Header(NamedTuple):
    kind: str = ""
    pack: str = ""
    to: str = ""
    declares: bool = False


class Index(NamedTuple):
    headers: tuple[Header, ...]
    files: defaultdict[str, dict[str, tuple[int, ...]]]  # by role and name
    # Each `impossible` by its file, the names in it, and those of them that only the user can give a value.
    impossibles: tuple[tuple[int, tuple[str, ...], tuple[str, ...]], ...]
