"""Choosing a protocol from a terminal's answers."""

import pytest

from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.graphics import ANSWER, Graphics, detect_graphics


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        (b"\x1b_Gi=31;OK\x1b\\\x1b[6;18;9t\x1b[?62;4c", Graphics("kitty", cell=(9, 18))),
        (b"\x1b[?1;0;16S\x1b[?2;0;1000;800S\x1b[?63;1;4;6c", Graphics("sixel", 16, (1000, 800))),
        (b"\x1b_Gi=31;OK\x1b\\\x1bP>|iTerm2 3.5\x1b\\\x1b[?62;4c", Graphics("iterm")),
        (b"\x1b[?1;3;0S\x1b[6;0;0t\x1b[?4;6c", Graphics("none")),
        (b"", Graphics("none")),
    ],
)
def test_answers(answers, expected, monkeypatch):
    monkeypatch.delenv("SHL_IMAGES", raising=False)
    assert detect_graphics(Capabilities("xterm"), lambda _: answers) == expected
    assert ANSWER.sub(b"", b"a" + answers + b"\x1b[A") == b"a\x1b[A"
