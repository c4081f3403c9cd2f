import pytest


@pytest.fixture
def unrendered(monkeypatch):
    """Figures are built but not rendered, which is most of a report's time."""
    monkeypatch.setattr("stackopt.results._report.page.page_svg", lambda figure: b"<svg/>")
