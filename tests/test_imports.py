"""Each layer imports only what it may, the package runs on Windows, and the public surface stays small."""

import ast
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import stackopt
import stackopt.optimizer

ROOT = Path(__file__).parents[1]
LAYERS = {
    "evaluators": set(),
    "optimizer": set(),
    "results": {"evaluators"},
    "studies": {"evaluators", "optimizer", "results"},
}
LIBRARIES = {"evaluators": {"numpy", "scipy"}, "optimizer": {"numpy", "scipy", "optuna", "threadpoolctl"}}
FILES_AND_PROCESSES = {"os", "io", "pathlib", "shutil", "subprocess", "tempfile", "socket", "tomllib", "json", "csv"}
POSIX_MODULES = {"fcntl", "resource", "pwd", "grp", "termios", "tty", "pty", "posix", "readline", "curses"}
POSIX_NAMES = {"fork", "setsid", "killpg", "getuid", "uname", "sched_getaffinity", "SIGKILL", "SIGALRM", "SIGHUP"}


@cache
def nodes(folder):
    """Each file with each of its imports and attributes."""
    found = [
        (path.name, node)
        for path in sorted((ROOT / folder).rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Import | ast.ImportFrom | ast.Attribute)
    ]
    assert found
    return found


def imports(folder):
    """Each file, with the parts of each name that it imports. A relative import starts with an empty part."""
    for path, node in nodes(folder):
        if isinstance(node, ast.Import):
            yield from ((path, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = "." * node.level + (node.module or "")
            yield from ((path, [*module.split("."), alias.name]) for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_below_it(layer):
    allowed = {layer, *LAYERS[layer]}
    assert not [(path, name) for path, name in imports(layer) if name[0] == "stackopt" and not allowed & {*name[1:2]}]


@pytest.mark.parametrize("layer", LIBRARIES)
def test_the_pure_layers_use_only_their_libraries(layer):
    allowed = {"stackopt", *LIBRARIES[layer], *sys.stdlib_module_names}
    if layer == "evaluators":
        allowed -= FILES_AND_PROCESSES
    assert not [(path, name) for path, name in imports(layer) if name[0] not in allowed]


def test_mechanics_knows_no_codes_or_structures():
    used = {name[2] for _, name in imports("evaluators/_mechanics") if name[0] == "stackopt"}
    assert used <= {"_core", "_mechanics"}


@pytest.mark.parametrize("folder", [*LAYERS, "app"])
def test_imports_are_absolute_and_nothing_needs_posix(folder):
    assert not [(path, name) for path, name in imports(folder) if name[0] in {"", *POSIX_MODULES}]
    assert not [(path, n.attr) for path, n in nodes(folder) if isinstance(n, ast.Attribute) and n.attr in POSIX_NAMES]


def test_the_public_surface():
    assert sorted(stackopt.__all__) == ["check", "load_run", "load_study", "optimize", "retrofit", "sweep"]
    for module in (stackopt, stackopt.optimizer):
        assert all(getattr(module, name).__doc__ for name in module.__all__)


def test_the_command_line_starts_without_the_heavy_libraries():
    code = "import sys, stackopt._cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "typer" in loaded
    assert not {"numpy", "scipy", "pandas", "optuna", "dask", "matplotlib", "pint", "pyarrow"} & set(loaded)
