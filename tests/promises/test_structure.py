"""What import-linter cannot see: cycles within a package, imports by string, and names used twice."""

import ast
import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# These wire the system together by naming its parts, which Django and Celery load in their own time.
WIRING = ("webapp.settings", "webapp.urls", "webapp.celery", "webapp.cli", "webapp.operations.services")
DYNAMIC_IMPORTS = {"import_module", "__import__", "import_string", "symbol_by_name", "get_model", "send_task"}


def sources():
    paths = (path for package in ("processing", "webapp") for path in (ROOT / package).rglob("*.py"))
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path.read_text()
        for path in paths
        if "migrations" not in path.parts
    }


def named_in(source, with_strings):
    """Every dotted name that is imported, at any depth, or written as a string other than a task's name."""
    tree = ast.parse(source)
    task_names = {
        node.value for node in ast.walk(tree) if isinstance(node, ast.keyword) and node.arg == "name"
    }
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif with_strings and isinstance(node, ast.Constant) and node not in task_names:
            yield from re.findall(r"^(?:processing|webapp)(?:\.\w+)+", str(node.value))


def check_for_cycles(modules):
    def module_of(name):
        return name if name in modules or not name else module_of(name.rpartition(".")[0])

    graph = {
        module: {module_of(name) for name in named_in(source, module not in WIRING)} - {module}
        for module, source in modules.items()
    }
    graphlib.TopologicalSorter(graph).prepare()


def test_no_module_leads_back_to_itself():
    modules = sources()
    assert len(modules) > 200
    check_for_cycles(modules)


@pytest.mark.parametrize("way_back", ["def late():\n    from webapp import a", "LATE = ('webapp.a',)"])
def test_a_hidden_cycle_is_found(way_back):
    with pytest.raises(graphlib.CycleError):
        check_for_cycles({"webapp.a": "import webapp.b", "webapp.b": way_back})


def test_none_of_our_modules_is_imported_by_string():
    found = [
        f"{module}: {ast.unparse(node)}"
        for module, source in sources().items()
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Name | ast.Attribute) and ast.unparse(node).split(".")[-1] in DYNAMIC_IMPORTS
    ]
    assert found == []


def test_a_class_name_means_one_thing():
    homes = defaultdict(list)
    for module, source in sources().items():
        for name in re.findall(r"^class ([A-Z]\w*)", source, re.MULTILINE):
            homes[name].append(module)
    # Django and kombu look for these names.
    shared = {name: modules for name, modules in homes.items() if name not in ("Command", "Channel")}
    assert {name: modules for name, modules in shared.items() if len(modules) > 1} == {}
