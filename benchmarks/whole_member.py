"""A whole member, as a whole process, against a process in which a peer computes one shear resistance."""

import random
import tempfile
from pathlib import Path

from harness import PEER, RHETRA, finish, process, report

ROUNDS, ROWS = 7, 1000
TEMPLATES = Path(__file__).parent.parent / "clauses/templates"
COLUMN = """
code EC2
member = column
steel = B500C
l_cl = 2.8 m
c_nom = 35 mm
region = critical
legs_b = 4
l_close_prov = 700 mm
d_g = 16 mm
exposure = XC3
braced = no
l_0_col = 3.4 m
phi_ef = 1.0
check column
"""


def columns() -> str:
    rng, lines = (
        random.Random(1),
        ["concrete,b [mm],h [mm],perimeter_bars,links,N_Ed [kN],V_Ed [kN],M_02 [kNm],M_01 [kNm]"],
    )
    for _ in range(ROWS // 10):
        side = rng.choice([400, 450, 500])
        section = f"{rng.choice(['C25/30', 'C30/37'])},{side},{side},12Φ{rng.choice([16, 18, 20])},4Φ10/100"
        for _ in range(10):
            moment = rng.randint(20, 260)
            lines.append(f"{section},{rng.randint(200, 2000)},{rng.randint(10, 200)},{moment},{-moment // 2}")
    return "\n".join(lines)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        sheet, table, cache = Path(scratch, "column.calc"), Path(scratch, "columns.csv"), Path(scratch, "cache")
        sheet.write_text(COLUMN, encoding="utf-8")
        table.write_text(columns(), encoding="utf-8")
        run = ["run", str(TEMPLATES / "beam.calc"), "--code", "EC8"]
        batch = ["batch", str(table), str(sheet), "-o", str(Path(scratch, "results.csv"))]
        # Turn about, and the best round counts: other work only adds time, and the first round fills the cache.
        contenders = (PEER, [], cache), (RHETRA, run, cache), (RHETRA, batch, cache)
        rounds = [
            [process(*each)[0] for each in (*contenders, (RHETRA, batch, Path(scratch, f"empty-{turn}")))]
            for turn in range(ROUNDS)
        ]
        peer, beam, warm, first = map(min, zip(*rounds, strict=True))
    finish(
        report("The beam template under EC8, warm", beam, "structuralcodes", peer, at_most=0.5),
        report(f"A column check of {ROWS} rows, empty cache", first, "structuralcodes", peer, at_most=6),
        report("The same, warm", warm, "structuralcodes", peer),
    )


if __name__ == "__main__":
    main()
