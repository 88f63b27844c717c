"""A document as text for a terminal."""

import re
from collections.abc import Callable, Iterable, Iterator

from .. import document as d
from .boxes import one_line
from .breaking import broken, pieces
from .plain import plain
from .runs import Run, plain_text, runs
from .tables import columns, is_title, shared_out, squared
from .widths import characters

_COLOURS = {d.GOOD: "32", d.BAD: "1;31", d.WARNING: "33", d.QUIET: "2", d.STRONG: "1", d.CODE: "36"}
_ESCAPE = re.compile("\x1b\\[[\\d;]*m")
_SPACES = re.compile("( +)")
_HOLD = "\N{NBSP}"  # a space at which no line breaks
_GAP, _INDENT, _INLINE_PIECE = 2, "    ", 26


def _length(text: str) -> int:
    return len(_ESCAPE.sub("", text))


class TerminalWriter:
    def __init__(self, lang: str, width: int = 80, colour: bool = False, wide_tables: bool = False) -> None:
        self.lang, self.width, self.colour, self.wide_tables = lang, width, colour, wide_tables
        # The runs and words of a table's cells, which are measured before they are set.
        self._cells: dict[int, tuple[d.Line, list[Run], list[str]]] = {}
        self._length: Callable[[str], int] = _length if colour else len

    def document(self, document: d.Document) -> str:
        return "\n\n".join(filter(None, (self.title_block(document), self.blocks(document.blocks)))) + "\n"

    def title_block(self, document: d.Document) -> str:
        fields = [(d.Styled((label, ":"), d.QUIET), _HOLD, value) for label, value in document.fields if value.en]
        lines = (d.Styled(document.title, d.STRONG), document.subtitle or (), d.separated("   ", fields))
        return self._joined(text for line in lines for text in self._wrapped(line, self.width))

    def blocks(self, blocks: tuple[d.Block, ...]) -> str:
        return self._joined(self._blocks(d.flattened(blocks), self.width))

    def text(self, text: str) -> str:
        return one_line(text)

    def extras(self, document: d.Document, written: str) -> dict[str, str]:
        return {}

    def _joined(self, lines: Iterable[str]) -> str:
        return "\n".join(line.replace(_HOLD, " ").rstrip() for line in lines)

    def _blocks(self, blocks: Iterable[d.Block], room: int) -> Iterator[str]:
        previous = None
        for block in blocks:
            lines = list(self._block(block, room))
            close = isinstance(previous, d.Working) and isinstance(block, d.Working)
            yield from ["", *lines] if lines and previous and not close else lines
            previous = block if lines else previous

    def _block(self, block: d.Block, room: int) -> Iterator[str]:
        match block:
            case d.Heading():
                lines = self._wrapped(d.Styled(block.content, d.STRONG), room)
                rule = "═" * room if block.level == 1 else "─" * max(map(self._length, lines), default=0)
                yield from [*lines, self._painted(rule, (d.QUIET,))] if block.level < 4 else lines
            case d.Paragraph():
                yield from self._wrapped(block.content, room)
            case d.Banner():
                yield from self._hanging("", d.Styled(d.Mark(block.content, block.style), d.STRONG), room)
            case d.Bullets():
                yield from (line for item in block.items for line in self._hanging("• ", item, room))
            case d.Table() if block.rows:
                margin = _INDENT if block.nested else ""
                yield from (margin + line for line in self._table(squared(block), room - len(margin)))
            case d.Working():
                yield from self._working(block, room)
            case d.Case():
                title = self._wrapped(d.Styled(block.title, d.STRONG), room - 2)
                for place, line in enumerate((*title, *self._blocks(block.blocks, room - 2))):
                    yield self._painted("│" if place else "┌", (d.QUIET,)) + " " + line
            case d.Chart():
                from ..charts.braille import as_plot, plot_lines

                yield from self._wrapped(d.Styled(block.title, d.STRONG), room)
                yield from self._block(block.diagram.in_text(self.lang), room) if block.diagram else ()
                for plot in map(as_plot, block.plots):
                    yield from plot_lines(plot, self.lang, room, self.colour, marked=block.large)
            case d.Listing():
                for line in map(one_line, block.text.expandtabs(4).splitlines()):
                    yield from self._listed(line, room)

    def _listed(self, line: str, room: int) -> list[str]:
        import textwrap

        indent = " " * min(len(line) - len(line.lstrip()) + 4, room // 2)
        return textwrap.wrap(line, room, subsequent_indent=indent, break_on_hyphens=False) or [""]

    # Text

    def _painted(self, text: str, styles: tuple[str, ...]) -> str:
        if not (self.colour and styles and text.strip()):
            return text
        return f"\x1b[{';'.join(_COLOURS[style] for style in styles)}m{text}\x1b[0m"

    def _words(self, line: list[Run], room: int) -> list[str]:
        """Words, and the spaces between them. None is longer than `room`."""
        words = [""]
        for run in line:
            text = run.text
            if run.boxes and len(text) <= min(room, _INLINE_PIECE):
                text = text.strip().replace(" ", _HOLD)
            elif run.boxes:
                cut = map(plain, pieces(run.boxes, min(room, _INLINE_PIECE), characters))
                text = " ".join(part.strip().replace(" ", _HOLD) for part in cut)
            first, *rest = parts = _SPACES.split(text)
            if not self.colour and len(words[-1]) + len(text) <= room:  # The commonest case: no word need be cut.
                words[-1] += first
                words += rest
                continue
            for piece in filter(None, parts):
                if piece[0] == " ":
                    words += [piece, ""]
                    continue
                for part in (piece[start : start + room] for start in range(0, len(piece), room)):
                    words += [""] * (self._length(words[-1]) + len(part) > room)
                    words[-1] += self._painted(part, run.styles)
        return list(filter(None, words))

    def _wrapped(self, line: d.Line, room: int) -> list[str]:
        if isinstance(line, d.Stack):
            return [text for each in line.lines for text in self._wrapped(each, room)]
        _, found, words = self._cells.get(id(line)) or (line, runs(line, self.lang), [])
        if not self.colour and len(whole := "".join([run.text for run in found]).strip(" ")) <= room:
            return [whole] if whole else []
        lines, uncut = [""], words and room >= max(_INLINE_PIECE, *map(self._length, words))
        for word in words if uncut else self._words(found, room):
            if word[0] != " " and self._length(lines[-1]) + self._length(word) > room:
                lines.append("")
            lines[-1] += word if lines[-1] else word.lstrip(" ")
        return [line.rstrip(" ") for line in lines if line]

    def _hanging(self, bullet: str, line: d.Line, room: int) -> list[str]:
        lines = self._wrapped(line, room - len(bullet))
        return [(" " * len(bullet) if place else bullet) + text for place, text in enumerate(lines)]

    # Workings

    def _working(self, working: d.Working, room: int) -> Iterator[str]:
        source = self._wrapped(d.Styled(working.source, d.QUIET), room // 2)
        meaning = self._wrapped(working.meaning, room - _GAP - max(map(self._length, source), default=0))
        for place in range(max(len(meaning), len(source))):
            left, right = ("".join(lines[place : place + 1]) for lines in (meaning, source))
            yield left + " " * (room - self._length(left) - self._length(right)) + right
        for line in working.lines:
            if isinstance(line, d.Paragraph):
                yield from self._hanging(_INDENT, line.content, room)
            else:
                margin = _INDENT + "  " * line.nested
                yield from (margin + text for text in self._equation(line, room - len(margin)))

    def _equation(self, equation: d.Equation, room: int) -> list[str]:
        label = self._wrapped(equation.label, room)
        lead = label.pop() + " " if len(label) == 1 and self._length(label[0]) < room // 4 else ""
        lines, hang = broken(equation.terms, self.lang, room - self._length(lead), characters)
        indent = " " * (self._length(lead) + len(plain(hang)))
        texts = [lead + plain(lines[0]), *(indent + plain(line) for line in lines[1:])]
        texts = [
            part for text in texts for part in ([text] if self._length(text) <= room else self._listed(text, room))
        ]
        remark = self._wrapped(equation.remark, room - 2)
        if len(remark) == 1 and self._length(texts[-1]) + 3 + self._length(remark[0]) <= room:
            texts[-1] += "   " + remark.pop()
        return [*label, *texts, *("  " + line for line in remark)]

    # Tables

    def _table(self, table: d.Table, room: int) -> Iterator[str]:
        cells = columns(table)
        found = [(cell, runs(cell, self.lang)) for column in cells for cell in column]
        self._cells = {id(cell): (cell, each, self._words(each, room)) for cell, each in found}
        sizes = [[list(map(self._length, self._cells[id(cell)][2])) for cell in column] for column in cells]
        wanted = [[float(sum(words)) for words in column] for column in sizes]
        least = [float(max((size for words in column for size in words), default=0)) for column in sizes]
        free = room - _GAP * (len(cells) - 1)
        widths = [max(1, int(each)) for each in shared_out(least, wanted, free)]
        widths = [free // len(cells)] * len(cells) if table.even and max(least) <= free // len(cells) else widths
        if sum(widths) > free and not self.wide_tables:
            yield from self._records(table, room)
            return
        if table.header:
            yield from self._row(tuple(d.Styled(cell, d.STRONG) for cell in table.header), widths, table.align)
            yield self._painted((" " * _GAP).join("─" * each for each in widths), (d.QUIET,))
        for row in table.rows:
            if is_title(row, table):
                yield from self._wrapped(d.Styled((row, ":"), d.STRONG), room)
            else:
                yield from self._row(row, widths, table.align)

    def _row(self, row: tuple[d.Line, ...], widths: list[int], align: str) -> Iterator[str]:
        cells = [self._wrapped(cell, each) for cell, each in zip(row, widths, strict=True)]
        for place in range(max(map(len, cells))):
            texts = ("".join(cell[place : place + 1]) for cell in cells)
            padded = (
                " " * (each - self._length(text)) + text if side == "r" else text + " " * (each - self._length(text))
                for text, each, side in zip(texts, widths, align, strict=False)
            )
            yield (" " * _GAP).join(padded)

    def _records(self, table: d.Table, room: int) -> Iterator[str]:
        """A table too wide for the terminal, a row at a time."""
        for first, *rest in table.rows:
            labels = table.header[1:] or ("",) * len(rest)
            yield from self._wrapped(first, room)
            for label, cell in zip(labels, rest, strict=False):
                if plain_text(cell, self.lang):
                    named = (d.Styled((label, ": "), d.QUIET), cell) if label else cell
                    yield from self._hanging(_INDENT, named, room)
