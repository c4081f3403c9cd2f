"""The manual runs as written, from an installed wheel, outside the checkout.

Searches and sweeps, and whatever reads their results, are only parsed unless STACKOPT_ALL_SNIPPETS=1.
"""

import ast
import os
import re
import shlex
import tomllib
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import typer
from manual_snippets import PAGES, ROOT, Installation, anchors, blocks, build_wheel, links, source_files
from support import document

import stackopt
from stackopt._cli import app
from stackopt.studies._examples import example_texts
from stackopt.studies._study import study_from

EVERYTHING = os.environ.get("STACKOPT_ALL_SNIPPETS") == "1"
LONG = ("optimize", "retrofit", "sweep")
FAILING = ('optimize.vary.foundation_width=["12 m"]',)  # arguments with which the manual shows exit status 1
EXAMPLES = {"docs/steel.md": ("zaragoza-flare", "steel-stack"), "docs/retrofit.md": ("corroded-stack",)}


def commands(text):
    """The arguments of each stackopt command in a block."""
    lines = text.replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("stackopt ")]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return build_wheel(tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    return Installation(wheel, tmp_path_factory.mktemp("environment"))


def test_the_wheel_holds_every_source_and_data_file(wheel):
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == set(source_files())


def test_every_module_is_imported_from_the_wheel(installed, tmp_path):
    names = [name for name in source_files() if name.endswith(".py") and not name.endswith("__main__.py")]
    modules = [name.removesuffix(".py").removesuffix("/__init__").replace("/", ".") for name in names]
    code = (
        "import importlib, sys\n"
        "assert not [name for name in sys.modules if name.startswith('__editable__')]\n"
        f"for name in {modules}: print(importlib.import_module(name).__file__)"
    )
    done = installed.run("python", "-c", code, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert [Path(line).resolve() for line in done.stdout.splitlines()] == [
        (installed.packages / name).resolve() for name in names
    ]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any("stackopt" in b[1] for b in blocks(page, "sh", "python"))]
)
def test_a_page_runs_from_top_to_bottom(page, installed, tmp_path):
    skipped = False
    for language, text in blocks(page, "sh", "python"):
        if language == "python":
            assert set(re.findall(r"\bstackopt\.(\w+)\(", text)) <= set(stackopt.__all__)
            ast.parse(text)
            if EVERYTHING or not any(f"stackopt.{name}(" in text for name in (*LONG, *["load_run"] * skipped)):
                (tmp_path / "snippet.py").write_text(text, encoding="utf-8")
                done = installed.run("python", "snippet.py", cwd=tmp_path)
                assert done.returncode == 0, f"{text}\n{done.stderr}"
            continue
        for arguments in commands(text):
            lacks_input = skipped and arguments[0] in ("check", "report") and not (tmp_path / arguments[1]).exists()
            if not EVERYTHING and (arguments[0] in LONG or lacks_input):
                skipped = True
                continue
            done = installed.run("stackopt", *arguments, cwd=tmp_path)
            assert done.returncode == any(word in FAILING for word in arguments), (arguments, done.stdout, done.stderr)
            assert not re.search("Traceback|could not be drawn", done.stderr), done.stderr


def test_every_command_and_option_parses():
    group = typer.main.get_command(app)
    found = [
        arguments
        for page in PAGES
        for _, text in blocks(page, "sh", "text")
        for arguments in commands(text)
        if not arguments[0].startswith("-")
    ]
    assert {name for name, *_ in found} == set(group.commands)
    for name, *rest in found:
        group.commands[name].make_context(name, rest)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "toml")])
def test_each_part_of_a_study_is_read(page, tmp_path):
    """A whole study is read with its table; a part goes into one of the examples that the page is about."""
    for _, text in blocks(page, "toml"):
        part = tomllib.loads(text)
        if "format" in part:
            (tmp_path / part["shell"]["stations"]).write_text(blocks(page, "csv")[0][1], encoding="utf-8")
            (tmp_path / "study.toml").write_text(text, encoding="utf-8")
            assert stackopt.load_study(tmp_path / "study.toml").name == part["name"]
            continue
        errors = []
        for name in EXAMPLES.get(page, ("power-station",)):
            try:
                study_from(with_part(document(name), text, page), name)
                break
            except ValueError as error:
                errors.append(str(error))
        else:
            pytest.fail("\n".join([text, *errors]))


def with_part(whole, text, page):
    """A section replaces the study's own. A subsection joins its section: the study's, or the page's first."""
    part = tomllib.loads(text)
    if subsection := re.match(r"\[+(\w+)\.", text):
        name = subsection[1]
        part[name] = (tomllib.loads(blocks(page, "toml")[0][1]) | whole)[name] | part[name]
    if "liner" in part:
        del whole["lining"]  # a chimney has one or the other
    return whole | part


def test_the_new_load_code_checks_a_study(installed, tmp_path):
    module = next(text for _, text in blocks("docs/architecture.md", "python") if "SpectrumCode" in text)
    (tmp_path / "plateau.py").write_text(module, encoding="utf-8")
    code = """
import plateau, stackopt
from stackopt.evaluators._codes.registry import SEISMIC_CODES
SEISMIC_CODES["plateau"] = plateau.PlateauEarthquake
for peak in (0.2, 0.4):
    study = stackopt.load_study("study.toml", {"seismic": {"code": "plateau", "peak": peak}})
    print(stackopt.check(study).actions["seismic"]["shear"][0])
"""
    (tmp_path / "study.toml").write_text(example_texts()["power-station"], encoding="utf-8")
    done = installed.run("python", "-c", code, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    weak, strong = map(float, done.stdout.split())
    assert strong == pytest.approx(2 * weak)
    assert weak > 0


def test_the_walk_through_shows_the_search_of_its_example():
    shown = tomllib.loads(blocks("docs/least-material.md", "toml")[0][1])
    assert shown["optimize"] == tomllib.loads(example_texts()["power-station"])["optimize"]


@pytest.mark.parametrize("page", PAGES)
def test_links_resolve(page):
    for link in map(urlsplit, links(page)):
        if not link.scheme:
            target = (ROOT / page).parent / link.path if link.path else ROOT / page
            assert target.exists(), link.geturl()
            assert not link.fragment or link.fragment in anchors(target), link.geturl()


def test_the_readme_lists_every_page():
    assert set(PAGES[1:]) <= set(links("README.md"))


def test_the_make_targets_exist():
    text = "".join((ROOT / page).read_text(encoding="utf-8") for page in PAGES)
    named = set(re.findall(r"(?:`|^)make (\w+)(?:`| +#)", text, re.MULTILINE))
    assert {"example", "test"} <= named <= set(re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.MULTILINE))
