"""One run from the command line, with names that look like markup, and its report in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest
from openpyxl import load_workbook
from report.pages import Page, parsed, text_of
from support import example, run_cli

import stackopt

NAME = "<b>Unit 2</b> [red] $x^$ & 烟囱"
OPENING = r"=SUM(1) $\frac$ <i>"
NOTES = "<script>document.title = 'ran'</script>\nsecond line"
A4_WIDTH = 680  # CSS pixels between the margins; Letter is wider

MEASURE = """<iframe style="width:%dpx;height:900px;border:0" scrolling="no" srcdoc="%s"></iframe><pre></pre><script>
onload = () => {
  const page = document.querySelector("iframe").contentDocument, edge = page.documentElement.clientWidth;
  const cutOff = [...page.querySelectorAll("body *")].filter(e => e.getBoundingClientRect().right > edge + 1);
  document.body.textContent = JSON.stringify({
    title: page.title,
    pictures: [...page.images].map(image => image.naturalWidth > 0),
    cutOff: cutOff.map(e => e.textContent.slice(0, 40)),
    verdictBottom: page.getElementById("verdict").getBoundingClientRect().bottom,
  });
};
</script>"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    home = tmp_path_factory.mktemp("report")
    study = example(changes={"name": NAME, "notes": NOTES, "openings[1].name": OPENING, "prices.currency": "=$"})
    (home / "study.toml").write_text(study.to_toml(), encoding="utf-8")
    done = run_cli("check", "study.toml", "--out", "run", cwd=home)
    assert (done.returncode, done.stderr) == (0, "")
    assert "[red]" in done.stdout
    return home / "run"


def chromium(*arguments, home):
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    offline = ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]
    options = [
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        f"--user-data-dir={home / 'profile'}",
    ]
    done = subprocess.run([program, *options, *offline, *arguments], capture_output=True, encoding="utf-8", timeout=240)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_chromium_shows_every_picture_and_cuts_nothing_off_a_printed_page(run, tmp_path):
    as_printed = Page(run).html.replace("@media screen", "@media not all").replace("@media print", "@media all")
    frame = tmp_path / "frame.html"
    frame.write_text('<meta charset="utf-8">' + MEASURE % (A4_WIDTH, html.escape(as_printed)), encoding="utf-8")
    seen = json.loads(text_of(parsed(chromium("--dump-dom", frame.as_uri(), home=tmp_path)).find("body")))
    assert seen["title"] == NAME
    assert seen["pictures"] == [True] * 7
    assert seen["cutOff"] == []
    assert 0 < seen["verdictBottom"] < 300

    chromium(f"--print-to-pdf={tmp_path / 'report.pdf'}", (run / "report.html").as_uri(), home=tmp_path)
    assert 10 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "report.pdf").read_bytes())) <= 30


def test_the_page_stands_alone_and_names_stay_text(run):
    page = Page(run)
    assert text_of(page.root.find(".//h1")) == NAME
    assert "<script>document.title = 'ran'</script>" in page.front
    assert OPENING in page.rows("Each side")
    assert any(OPENING in label for label in page.labels())
    running = re.search(r'@bottom-left { content: "(.*)"', page.html)[1]
    assert re.sub(r"\\(\w{6})", lambda code: chr(int(code[1], 16)), running).startswith(f"{NAME} · PASSES")
    assert not set(running) & set('<>"&')
    assert not {"script", "link", "iframe"} & {element.tag for element in page.root.iter()}
    targets = [value for e in page.root.iter() for key, value in e.items() if key in ("src", "href")]
    assert all(target.startswith("data:") or page.by_id(target[1:]) is not None for target in targets)
    assert "<b>Unit" not in stackopt.check(example(changes={"prices.currency": "<b>Unit"}))._repr_html_()


def test_the_workbook_holds_numbers_that_add_up_and_no_formula(run):
    book = load_workbook(run / "quantities.xlsx")
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    assert book["Extra bars at openings"]["A2"].value == OPENING
    heads, *zones = book["Shell bars"].values
    assert (heads[:2], zones[0][0], zones[-1][1]) == (("From [m]", "To [m]"), 0, 120)
    _, *items, total = book["Bill of quantities"].values
    assert sum(quantity * rate for _, quantity, _, rate, *_ in items) == pytest.approx(total[4])
    assert total[4] == pytest.approx(stackopt.load_run(run).summary["cost"]["total"])


def test_report_redraws_a_moved_run_in_other_units(run, tmp_path):
    shutil.copytree(run, tmp_path / "moved")
    done = run_cli("report", "moved", "--out", "us", "--set", "units=US", "--json", cwd=tmp_path)
    assert (done.returncode, json.loads(done.stdout)["notices"]) == (0, [])
    assert "holds another run" in run_cli("report", str(run), "--out", "moved", cwd=tmp_path).stderr
    page = Page(tmp_path / "us")
    assert "393.7 ft" in page.rows("Wall")  # 120 m
    assert "Level [ft]" in page.labels()
    _, *items, total = load_workbook(tmp_path / "us" / "quantities.xlsx")["Bill of quantities"].values
    assert items[0][2] == "yd³"
    assert sum(quantity * rate for _, quantity, _, rate, *_ in items) == pytest.approx(total[4])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["."], "is not a run folder"), (["run", "--set", "wind.speed=9 m/s"], "can change only")],
)
def test_report_refuses_bad_input(run, arguments, message):
    done = run_cli("report", *arguments, cwd=run.parent)
    assert done.returncode == 2
    assert message in done.stderr
