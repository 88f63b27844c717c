"""A document of no particular format or language: what every command builds, and every writer sets."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

from ..base.text import Text
from ..trace.maths import Math
from ..trace.model import Plot, Sketch

GOOD, BAD, WARNING, QUIET, STRONG, CODE = "good", "bad", "warning", "quiet", "strong", "code"


# Within a line


class Styled(NamedTuple):
    content: "Line"
    style: str  # GOOD, BAD, WARNING, QUIET, STRONG, CODE


class Mark(NamedTuple):
    """A verdict: a tick, a cross or an exclamation mark, then its words."""

    content: "Line"
    style: str  # GOOD, BAD, WARNING


class Meter(NamedTuple):
    """A utilisation: its number, and a bar where the format can draw one."""

    share: float
    bar: bool = True


class Sentence(NamedTuple):
    """Wording with a `{name}` for each field, since languages order them differently."""

    wording: Text
    fields: tuple[tuple[str, "Line"], ...]


class Anchor(NamedTuple):
    """The place that defines a step, for its symbol to link to."""

    step: int


class Stack(NamedTuple):
    """Lines one under another, within a cell of a table."""

    lines: tuple["Line", ...]


# A plain str is the same in both languages. All text is escaped by the writers.
Inline: TypeAlias = str | Text | Math | Styled | Mark | Meter | Sentence | Anchor | Stack
Line: TypeAlias = Inline | tuple["Line", ...]


# Blocks


class Heading(NamedTuple):
    content: Line
    level: int = 1  # 1 to 4


class Paragraph(NamedTuple):
    content: Line
    small: bool = False  # stands among the workings, and is set as their meanings are


class Banner(NamedTuple):
    """A conclusion that must not be missed."""

    content: Line
    style: str  # GOOD, BAD, WARNING


class Bullets(NamedTuple):
    items: tuple[Line, ...]


class Table(NamedTuple):
    header: tuple[Line, ...]  # () for none
    rows: tuple[tuple[Line, ...], ...]  # A row of one cell is a title over those that follow.
    align: str = ""  # a letter for each column: l or r. Left where there is none.
    nested: bool = False  # belongs to the workings above it, and is only as wide as it needs
    whole: bool = False  # kept on one page, if it fits
    even: bool = False  # its columns are equally wide
    shares: tuple[float, ...] = ()  # of the page, for each column, where they are not left to its content
    paired: bool = False  # of two columns, and may be set in two halves, side by side


class Equation(NamedTuple):
    """terms[0] = terms[1] = ..., broken over lines as needed."""

    terms: tuple[Math, ...]
    label: Line = ()  # before it
    remark: Line = ()  # after it
    nested: bool = False  # one of the candidates of the equation above


class Working(NamedTuple):
    """One row of the calc pad: what is worked, the working, and where it comes from."""

    meaning: Line
    lines: tuple[Equation | Paragraph, ...]
    source: Line = ()
    step: int | None = None


class Case(NamedTuple):
    """Workings that hold under other values than those around them."""

    title: Line
    blocks: tuple[Working | Table | Paragraph, ...]


class Diagram(Protocol):
    """A picture with no axes, which lays itself out."""

    def scene(self, lang: str) -> Any:
        """A `Scene` of charts/shapes.py."""

    def in_text(self, lang: str) -> "Table":
        """What stands for it on a terminal."""


class Chart(NamedTuple):
    """Plots side by side. Within a plot, series of one label share a colour and an entry in the legend.

    Besides the kinds of a figure (curve, region, points), a series may be `dashed`, or a `guide`: thin and grey.
    """

    title: Line
    plots: tuple[Plot | Sketch, ...]
    large: bool = False  # for reading values off: half a page, and finely ruled
    diagram: Diagram | None = None  # in place of plots


class Listing(NamedTuple):
    """Text set as it is, in a fixed-width font."""

    text: str


class Node(NamedTuple):
    step: int
    symbol: Math
    uses: tuple[int, ...]
    style: str = ""  # QUIET for what is given, STRONG for a result, BAD for no value


class Graph(NamedTuple):
    """What depends on what. Only HTML shows it."""

    title: Line
    nodes: tuple[Node, ...]


class Section(NamedTuple):
    """Blocks that a template can place by name. Steps are numbered within a `scope`, so give each trace its own."""

    name: str
    blocks: tuple["Block", ...]
    scope: str = ""


Block: TypeAlias = Heading | Paragraph | Banner | Bullets | Table | Working | Case | Chart | Listing | Graph | Section


class Image(NamedTuple):
    data: bytes
    kind: str  # png, jpeg
    width: int
    height: int


class Document(NamedTuple):
    title: Text
    blocks: tuple[Block, ...]
    subtitle: Text | None = None
    fields: tuple[tuple[Text, Text], ...] = ()  # of the title block: label and value, which may be blank
    logo: Image | None = None


def sentence(wording: Text, **fields: Line) -> Sentence:
    return Sentence(wording, tuple(fields.items()))


def separated(separator: Line, lines: Iterable[Line]) -> Line:
    """The lines that are not empty, with `separator` between them."""
    return tuple([piece for line in lines if line for piece in (separator, line)][1:])


def flattened(blocks: tuple[Block, ...]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Section):
            yield from flattened(block.blocks)
        else:
            yield block


def filled_table(header: Sequence[Line], rows: Iterable[Sequence[Line]], align: str = "") -> list[Block]:
    """Without the columns that are empty throughout; nothing at all if there are no rows."""
    body = [tuple(row) for row in rows]
    kept = [at for at in range(len(header)) if any(row[at] for row in body)]
    letters = "".join(align.ljust(len(header), "l")[at] for at in kept)
    cells = tuple(tuple(row[at] for at in kept) for row in body)
    return [Table(tuple(header[at] for at in kept), cells, letters)] if body else []
