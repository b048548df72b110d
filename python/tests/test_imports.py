"""The modules of the package import each other in no cycle, and only at their top."""

import ast
import graphlib
from pathlib import Path

import bm

PACKAGE = Path(bm.__file__).parent
TREES = {path.stem: ast.parse(path.read_text("utf-8")) for path in PACKAGE.glob("*.py*")}


def own_imports(tree):
    """The modules of the package that are imported anywhere in some code."""
    paths = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            paths += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            source = ".".join(filter(None, ["bm" if node.level else None, node.module]))
            paths += [f"{source}.{alias.name}" for alias in node.names]
    inner = [[*path.split("."), ""][1] for path in paths if path.partition(".")[0] == "bm"]
    return {name if name in TREES else "__init__" for name in inner}


def test_every_way_to_import_is_seen():
    code = "from . import _core, ideal\nimport bm._rows, sys\ndef f():\n  from ._sets import Frame"
    assert own_imports(ast.parse(code)) == {"_core", "__init__", "_rows", "_sets"}


def test_there_is_no_cycle():
    graph = {name: own_imports(tree) for name, tree in TREES.items()}
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert (set(order), order[-1]) == (set(TREES), "__init__")


def test_no_function_imports_from_the_package():
    for name, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef):
                assert not own_imports(node), f"{name}.{node.name}"
