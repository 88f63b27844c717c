"""`audit`, `compare` and `solve` of a whole member, each as a whole warm process, against a peer's one shear check."""

import sys
import tempfile
from pathlib import Path

from harness import PEER, RHETRA, finish, process, report

ROUNDS = 4
# Each with words that its report must hold.
COMMANDS = {
    "audit beam.calc": "Nearest changes that turn the verdict",
    "audit beam.calc --json": '"takes_over"',
    "compare beam.calc --code EC8 --code EAK": "The greatest differences",
    "compare beam.calc --code EC8 --code EAK --json": '"causes"',
    "solve column.calc --for N_Ed": "just meets the target",
}


def seconds(program: str, line: str, folder: str, expected: str = "") -> float:
    words = [str(Path(folder, word)) if word.endswith(".calc") else word for word in line.split()]
    taken, printed = process(program, words, Path(folder, "cache"))
    if expected not in printed:
        sys.exit(f"{line} did not say {expected}")
    return taken


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("beam", "column"):
            seconds(RHETRA, f"new {kind} --code EC8 -o {kind}.calc", folder)
        runs = {line: (RHETRA, line, folder, said) for line, said in COMMANDS.items()}
        runs["peer"] = (PEER, "", folder, "87.9")
        # Turn about, and the best round counts: other work only adds time, and the first round fills the caches.
        rounds = [{name: seconds(*run) for name, run in runs.items()} for _ in range(ROUNDS)]
    best = {name: min(each[name] for each in rounds) for name in runs}
    finish(*[report(line, best[line], "structuralcodes", best["peer"], at_most=2.5) for line in COMMANDS])


if __name__ == "__main__":
    main()
