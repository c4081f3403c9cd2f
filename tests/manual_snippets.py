"""The manual's pages and code blocks, and a wheel to run them from."""

import os
import re
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import distributions
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in (ROOT / "docs").glob("*.md"))]
FOLDERS = {
    "app": "stackopt",
    **{name: f"stackopt/{name}" for name in ("evaluators", "optimizer", "results", "studies")},
}


def _tokens(page):
    return MarkdownIt().enable("table").parse((ROOT / page).read_text(encoding="utf-8"))


def blocks(page, *languages):
    """The language and text of a page's code blocks, in order."""
    return [(token.info, token.content) for token in _tokens(page) if token.type == "fence" and token.info in languages]


def links(page):
    """The targets of a page's links and images."""
    inline = (child for token in _tokens(page) for child in token.children or ())
    return [target for child in inline if (target := child.attrGet("href") or child.attrGet("src"))]


def anchors(page):
    """The anchors that GitHub gives a page's headings."""
    tokens = _tokens(page)
    headings = (tokens[n + 1].content for n, token in enumerate(tokens) if token.type == "heading_open")
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def source_files():
    """Each file of the package in the checkout, by its name in a wheel."""
    return {
        f"{package}/{path.relative_to(ROOT / folder).as_posix()}": path
        for folder, package in FOLDERS.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in path.relative_to(ROOT).parts)
    }


def _pip(*arguments):
    command = [sys.executable, "-m", "pip", *map(str, arguments), "--quiet", "--no-deps", "--disable-pip-version-check"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def build_wheel(folder):
    """Build from a copy, so that no stale build folder adds to the wheel."""
    for path in (*source_files().values(), ROOT / "pyproject.toml", ROOT / "README.md"):
        copy = folder / "source" / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
    offline = any(tuple(map(int, d.version.split(".")[:2])) >= (70, 1) for d in distributions(name="setuptools"))
    _pip("wheel", folder / "source", "--wheel-dir", folder, *["--no-build-isolation"] * offline)
    return next(folder.glob("stackopt-*.whl"))


class Installation:
    """A new environment that holds the wheel, and borrows this one's libraries.

    A folder that a .pth file names is not searched for further .pth files, so the editable checkout is not seen.
    """

    def __init__(self, wheel, folder):
        venv.create(folder, symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", vars={"base": str(folder), "platbase": str(folder)})
        self.scripts, self.packages = Path(paths["scripts"]), Path(paths["purelib"])
        _pip("--python", shutil.which("python", path=self.scripts), "install", "--no-index", wheel)
        (self.packages / "libraries.pth").write_text("\n".join(site.getsitepackages()), encoding="utf-8")

    def run(self, program, *arguments, cwd):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {"PYTHONUTF8": "1"}
        command = [shutil.which(program, path=self.scripts), *arguments]
        return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")
