import pytest

from ttysw import Emulator
from ttysw.input.mouse import Button, MouseAction, encode_mouse

PRESS = MouseAction("press", Button.LEFT, 1, 2, (25, 30))
RELEASE = PRESS._replace(kind="release", button=Button.RIGHT)
DRAG = PRESS._replace(kind="move")
MOVE = DRAG._replace(button=Button.NONE)


@pytest.mark.parametrize(
    ("modes", "action", "report"),
    [
        ("1006", PRESS, b""),
        ("9", PRESS._replace(ctrl=True), b'\x1b[M #"'),
        ("9", RELEASE, b""),
        ("1000", PRESS._replace(ctrl=True, meta=True), b'\x1b[M8#"'),
        ("1000", RELEASE, b'\x1b[M##"'),
        ("1000", DRAG, b""),
        ("1000", PRESS._replace(column=222), b'\x1b[M \xff"'),
        ("1000", PRESS._replace(column=223), b""),
        ("1000;1005", PRESS._replace(column=223), '\x1b[M Ā"'.encode()),
        ("1000;1015", RELEASE, b"\x1b[35;3;2M"),
        ("1000;1006", RELEASE, b"\x1b[<2;3;2m"),
        ("1000;1006", PRESS._replace(button=Button.WHEEL_DOWN), b"\x1b[<65;3;2M"),
        ("1000;1016", PRESS, b"\x1b[<0;26;31M"),
        ("1002;1006", DRAG, b"\x1b[<32;3;2M"),
        ("1002;1006", MOVE, b""),
        ("1003;1006", MOVE, b"\x1b[<35;3;2M"),
    ],
)
def test_report(modes, action, report):
    emulator = Emulator(term="xterm-256color")
    emulator.feed(f"\x1b[?{modes}h".encode())
    assert encode_mouse(action, emulator.screen.mode) == report
