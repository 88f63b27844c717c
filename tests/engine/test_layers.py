"""The layers of docs/architecture.md. Imports inside functions count too."""

import ast
from functools import cache

import networkx as nx
from support import ROOT

ENGINE = ROOT / "engine"

# Each may import those on earlier lines, and none on its own line.
LAYERS = (
    "base",
    "syntax tables",
    "library",
    "graph",
    "evaluation",
    "symbolic",
    "problem",
    "verdict",
    "trace formula",
    "rendering",
    "governing",
    "api reference lint",
    "compiled",
    "analysis",
    "designing",
    "batch",
    "buildings",
    "workbench",
    "cli",
    "__init__ __main__",
)
LEVELS = {name: level for level, names in enumerate(LAYERS) for name in names.split()}


@cache
def imports():
    return list(_imports())


def _imports():
    """Each file, with the dotted path within the engine of each thing that it imports."""
    for path in ENGINE.rglob("*.py"):
        file = path.relative_to(ENGINE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                module = (*file[: -node.level], *filter(None, (node.module or "").split(".")))
                yield from ((file, (*module, alias.name)) for alias in node.names)


def test_every_part_of_the_engine_has_a_layer():
    assert {path.relative_to(ENGINE).with_suffix("").parts[0] for path in ENGINE.rglob("*.py")} == set(LEVELS)


def test_imports_point_to_lower_layers():
    crossing = [(file, target) for file, target in imports() if file[0] != target[0]]
    assert crossing
    assert [(file, target) for file, target in crossing if LEVELS[target[0]] >= LEVELS[file[0]]] == []


def test_no_module_imports_the_private_names_of_another():
    assert [(file, target) for file, target in imports() if target[-1].startswith("_")] == []


def test_no_modules_import_each_other_in_a_circle():
    modules = {path.relative_to(ENGINE).with_suffix("").parts for path in ENGINE.rglob("*.py")}
    graph = nx.DiGraph((file, target if target in modules else target[:-1]) for file, target in imports())
    assert [sorted(knot) for knot in nx.strongly_connected_components(graph) if len(knot) > 1] == []
