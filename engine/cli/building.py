"""`rhetra building`"""

from collections.abc import Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import Any

import click

from ..base.errors import InputError
from ..base.files import write_files
from ..base.text import Text
from ..rendering import document as d
from ..rendering.formats import for_terminal, format_of_file
from ..rendering.wording import say
from . import options
from .progress import status_line
from .words import read_problem, refuse_other_than

_TABLES = ("csv", "xlsx")
_CASE = Text("--case {text} is not of the form NAME=ACTION.", "Το --case {text} δεν έχει τη μορφή ΟΝΟΜΑ=ΔΡΑΣΗ.")
_TWICE = Text("--case names {name} twice.", "Το --case ορίζει το {name} δύο φορές.")
_WHICH = Text("A .calc file holds one member.", "Ένα αρχείο .calc περιέχει ένα μέλος.")
_NAME_IT = Text('Name it, as in --member "Story1 C5".', 'Ορίστε το, π.χ. --member "Story1 C5".')
_NO_NAMES = Text("{names}: no such sheet.", "{names}: δεν υπάρχει τέτοιο φύλλο.")
_ORDER = Text("Write: rhetra building EXPORT SHEET", "Γράψτε: rhetra building ΕΞΑΓΩΓΗ ΦΥΛΛΟ")


@click.command("building")
@click.argument("export", type=options.PATH)
@options.reading_options
@click.option(
    "--bars", type=options.PATH, metavar="TABLE", help="The bars, by section or by member. Others are designed."
)
@click.option("--case", "cases", multiple=True, metavar="NAME=ACTION", help="G, Q, S, W, Ex, Ey, a situation, or none.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=options.PATH,
    metavar="FILE",
    help="The book, or a table. Repeatable.",
)
@click.option("--member", metavar="NAME", help="Write only this member: as a .calc sheet, or as a report.")
@click.option("--write-bars", type=options.PATH, metavar="FILE", help="Write every member's bars, as a table to edit.")
@click.option("--no-design", is_flag=True, help="Leave a member that has no bars incomplete.")
@click.option("--members", type=options.PATH, metavar="TABLE", help="The members, beside a plain table of forces.")
@click.option("--preset", metavar="NAME", help="The layout of that table of forces.")
@click.option("--drifts", type=options.PATH, metavar="TABLE", help="The drifts of the storeys, if the export has none.")
@click.option("--decimal", metavar="point|comma", help="The decimal mark, where a table leaves it in doubt.")
@click.option("--encoding", metavar="NAME", help="The code page, if not Unicode or Windows Greek.")
@click.option("--worst", type=click.IntRange(0, 100), default=3, metavar="N", help="Members to work in full (3).")
@options.detail_option
def command(
    export: Path,
    problem: tuple[str, ...],
    lang: str,
    as_json: bool,
    outputs: tuple[Path, ...],
    member: str | None,
    write_bars: Path | None,
    worst: int,
    detail: str,
    **asked: Any,
) -> None:
    """Check every member and joint of an analysis model.

    EXPORT is an ETABS or SAF workbook, or a plain table of forces.
    The sheet gives what the model does not, such as the steel, the cover and the ductility class. With -o, the
    calculation book goes to a .pdf, .docx, .html, .tex, .md or .txt file, and the results to .xlsx, .csv or .json.
    Give --code twice to see where two codes disagree.
    """
    endings = {path: format_of_file(path, also=("json", "calc", *_TABLES)) for path in outputs}
    if "calc" in endings.values() and not member:
        raise InputError(_WHICH, mend=_NAME_IT)
    refuse_other_than(_TABLES, write_bars)
    read = read_problem(problem, None, asked["annex"], asked["clauses"])
    if read.find:
        raise InputError(_NO_NAMES.fill(names=", ".join(read.find)), mend=_ORDER)

    from ..buildings.api import Building, open_files
    from ..buildings.output.summary import banners
    from ..buildings.settings import Settings
    from ..buildings.survey import survey
    from ..tables.files import refuse_clashes

    tables = [asked[name] for name in ("bars", "members", "drifts")]
    sheet = Path(read.sheet.name) if read.sheet else None
    refuse_clashes([*outputs, *filter(None, [write_bars])], list(filter(None, (export, sheet, *tables))))
    reading = {name: asked[name] for name in ("codes", "preset", "decimal", "encoding")}
    settings = Settings(cases=dict(_cases(asked["cases"])), design=not asked["no_design"], **reading)
    with status_line() as show, ExitStack() as stack:
        found = survey(
            open_files(stack, export, *tables),
            read,
            settings,
            lambda what, share: show(f"{what.say(lang)} … {share:.0%}"),
        )
    building, contents = Building(found, sheet), dict[Path, str | bytes]()
    one = building.calculation(member) if member else None
    for path, ending in endings.items():
        if member and one:
            contents[path] = building.sheet(member) if ending == "calc" else one.report(ending, lang, detail=detail)
        else:
            contents[path] = building.report(ending, lang, worst=worst, detail=detail)
    if bars := write_bars or (building.designed and _unused(f"{export.stem}-bars", ".csv")):
        contents[bars] = building.bars(bars.suffix[1:].lower(), lang)
    write_files(contents.items())
    receipt = say("written", file=", ".join(map(str, contents)))
    if as_json or (one and not outputs):
        click.echo((one or building).report("json" if as_json else "txt", lang, detail=detail), nl=False)
        click.echo(receipt.say(lang) + "\n" if contents else "", nl=False, err=True)
    elif one:
        click.echo(receipt.say(lang))
    else:
        shown = building.summary()
        last = (*banners(found), *([d.Paragraph(receipt)] if contents else []))
        click.echo(for_terminal(shown._replace(blocks=(*shown.blocks, *last)), lang), nl=False)
    doubts = next(iter(found.codes.values())).doubts if one else []
    for doubt in doubts:
        click.echo(say("building.open", why=doubt).say(lang), err=True)
    raise SystemExit(0 if (one or building).ok and not doubts else 1)


def _cases(texts: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    names = [text.rpartition("=")[0].strip() for text in texts]
    for name, text in zip(names, texts, strict=True):
        if not name or names.count(name) > 1:
            raise InputError(_TWICE.fill(name=name) if name else _CASE.fill(text=text))
        yield name, text.rpartition("=")[2].strip()


def _unused(stem: str, ending: str) -> Path:
    """A table that the user may have edited is never written over."""
    paths = (Path(f"{stem}{f'-{number}' * (number > 1)}{ending}") for number in count(1))
    return next(path for path in paths if not path.exists())
