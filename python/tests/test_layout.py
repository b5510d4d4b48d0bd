"""The shape of the package: no module imports itself, however indirectly."""

import ast
import graphlib
from pathlib import Path

import pytest

import ratlift


def imported(source):
    """The package's modules that `source` imports, inside functions and for type checkers too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = ".".join(filter(None, ["ratlift" * bool(node.level), node.module]))
            if module != "ratlift":
                yield module
            else:
                # Private names are modules, and public ones come from `__init__`.
                yield from (f"ratlift.{x.name}" if x.name.startswith("_") else module for x in node.names)


def require_no_circle(sources):
    graphlib.TopologicalSorter({name: set(imported(text)) for name, text in sources.items()}).prepare()


def test_no_modules_import_each_other_in_a_circle():
    paths = list(Path(ratlift.__file__).parent.glob("*.py"))
    assert len(paths) > 10
    require_no_circle({f"ratlift.{path.stem}".removesuffix(".__init__"): path.read_text() for path in paths})


@pytest.mark.parametrize("back", ["from ratlift import _a", "from ._a import x", "import ratlift._a"])
def test_a_circle_through_a_function_is_seen(back):
    with pytest.raises(graphlib.CycleError):
        require_no_circle({"ratlift._a": "from ratlift._b import f", "ratlift._b": f"def f():\n    {back}"})
