"""Reading a report as its reader does: by what it prints."""

import base64
import xml.etree.ElementTree as ET
from html.parser import HTMLParser

_VOID = {"meta", "img", "br"}
FOOTING_SEARCH = {
    "foundation_width": {"min": "15 m", "max": "30 m", "step": "50 mm"},
    "foundation_thickness": {"min": "2.5 m", "max": "4 m", "step": "50 mm"},
}


class _Builder(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = ET.TreeBuilder()

    def handle_starttag(self, tag, attrs):
        self.tree.start(tag, dict(attrs))
        if tag in _VOID:
            self.tree.end(tag)

    def handle_endtag(self, tag):
        self.tree.end(tag)

    def handle_data(self, data):
        self.tree.data(data)


def parsed(html):
    builder = _Builder()
    builder.feed(html)
    return builder.tree.close()


def text_of(element):
    return " ".join("".join(element.itertext()).split())


class Page:
    def __init__(self, folder):
        self.html = (folder / "report.html").read_text(encoding="utf-8")
        self.root = parsed(self.html)
        self.text = text_of(self.root.find("body"))
        self.front = text_of(self.by_id("summary"))
        self.verdict = text_of(self.by_id("verdict"))
        self.tone = self.by_id("verdict").get("class").split()[-1]
        self.notices = [text_of(notice) for notice in self.root.findall(".//p[@class='notice']")]
        self.captions = [text_of(caption) for caption in self.root.iter("figcaption")]
        assert "This report lacks" not in self.text

    def by_id(self, name):
        return self.root.find(f".//*[@id='{name}']")

    def rows(self, head):
        """The rows of the first table that has this head, by their first cell."""
        table = next(t for t in self.root.iter("table") if head in map(text_of, t.iter("th")))
        return {text_of(row[0]): [text_of(cell) for cell in row[1:]] for row in table.find("tbody")}

    def labels(self):
        """The text in every picture."""
        pictures = [ET.fromstring(base64.b64decode(i.get("src").partition(",")[2])) for i in self.root.iter("img")]
        return [text_of(label) for svg in pictures for label in svg.iter("{http://www.w3.org/2000/svg}text")]
