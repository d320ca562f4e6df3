import pytest

from ttysw.palette import SCHEMES
from ttysw.qt import Settings, TerminalWidget


@pytest.mark.parametrize(("scheme", "value"), [("light", "0;15"), ("openlook", "0;15"), ("dark", "15;0")])
def test_a_widget_tells_its_program_its_own_background(qtbot, monkeypatch, scheme, value):
    monkeypatch.setenv("COLORFGBG", "7;4")
    widget = TerminalWidget(settings=Settings(scheme=SCHEMES[scheme]))
    qtbot.addWidget(widget)
    widget.start(["sh", "-c", 'echo "[$COLORFGBG]"'])
    qtbot.waitUntil(lambda: f"[{value}]" in widget.text(), timeout=30_000)
