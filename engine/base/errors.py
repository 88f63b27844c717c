"""The errors a user can meet. Each names the place, the cause and the mend."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Lock
from typing import NamedTuple

from .text import Text

_EXCERPT_WIDTH = 110
_COMMENT = re.compile(r'("[^"\n]*")|#.*')


@dataclass(frozen=True)
class Source:
    name: str
    text: str


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        """What is written here, on one line and without comments."""
        return " ".join(_COMMENT.sub(r"\1", self.source.text[self.start : self.end]).split())

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def where(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    def excerpt(self, label: str | Text = "", lang: str = "en") -> str:
        """The line, with carets under this span."""
        label = label.say(lang) if isinstance(label, Text) else label
        offset = self.column - 1
        line = self.source.text[self.start - offset :].split("\n", 1)[0].replace("\t", " ")
        cut = max(0, offset - _EXCERPT_WIDTH // 2) if len(line) > _EXCERPT_WIDTH else 0
        line, offset = printable(line[cut : cut + _EXCERPT_WIDTH]), offset - cut
        carets = "^" * max(1, min(self.end - self.start, len(line.rstrip()) - offset))
        number = str(self.line)
        return f"  {self.where}\n  {number} | {line}\n  {' ' * len(number)} | {' ' * offset}{carets} {label}".rstrip()


def printable(text: str) -> str:
    """Keep control characters, which could drive a terminal, out of what is shown."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


class RhetraError(Exception):
    """Bad input or usage. `name` is the input at fault, where there is one."""

    def __init__(
        self,
        message: str | Text,
        at: Span | Sequence[tuple[Span, str | Text]] | None = None,
        mend: str | Text | None = None,
        name: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = Text(message) if isinstance(message, str) else message
        self.places = ((at, ""),) if isinstance(at, Span) else tuple(at or ())
        self.mend = Text(mend) if isinstance(mend, str) else mend
        self.name = name

    def say(self, lang: str = "en") -> str:
        lines = [printable(self.message.say(lang)), *(span.excerpt(label, lang) for span, label in self.places)]
        if self.mend:
            lines.append(printable(self.mend.say(lang)))
        return "\n".join(lines)

    def placed(self, span: Span | None) -> "RhetraError":
        """This error, pointing at `span` unless it already has a place."""
        if span and not self.places:
            self.places = ((span, ""),)
        return self

    def __str__(self) -> str:
        return self.say()


class FileError(RhetraError):
    """A file cannot be read or written."""


class LanguageError(RhetraError):
    """A clause file or sheet is not written in the language."""


class UnknownNameError(RhetraError):
    """A name that nothing declares."""


class DimensionError(RhetraError):
    """Two things that must be of one kind or dimension are not."""


class InputError(RhetraError):
    """A given value is unreadable, implausible or impossible."""


class MissingInputError(InputError):
    """Inputs that the calculation needs were not given."""

    def __init__(self, message: str | Text, mend: Text | None = None, names: Sequence[str] = ()) -> None:
        super().__init__(message, mend=mend)
        self.names = tuple(names)


class ConflictError(RhetraError):
    """Two rules or declarations claim one name."""


class CycleError(RhetraError):
    """A name is defined through itself."""


class LimitError(RhetraError):
    """Input is past a stated limit of size or nesting."""


class UnmetClaim(RhetraError):
    """An example does not give what it states, or a provenance is not earned."""


_STACK_FRAMES = 12_000  # of Python's own, which do not use the C stack
_limits_before: list[int] = []  # one for each holder of `within_the_stack`, in any thread
_turn = Lock()


@contextmanager
def within_the_stack() -> Iterator[None]:
    """Lends room for deeply nested formulas, and refuses those that keep to each limit yet are too deep together."""
    with _turn:
        _limits_before.append(sys.getrecursionlimit())
        sys.setrecursionlimit(max(_limits_before[-1], _STACK_FRAMES))
    try:
        yield
    except RecursionError:
        raise LimitError(
            Text(
                "These formulas are nested too deeply to work.",
                "Οι τύποι είναι ένθετοι σε υπερβολικό βάθος και δεν υπολογίζονται.",
            ),
            mend=Text("Give some of the names values.", "Δώστε τιμές σε κάποια από τα ονόματα."),
        ) from None
    finally:
        with _turn:
            sys.setrecursionlimit(_limits_before.pop())
