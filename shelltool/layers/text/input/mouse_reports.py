"""Reading a terminal's mouse reports: in the SGR encoding, or in the oldest one where it lacks that."""

import re

from ttysw.input.mouse import Button, MouseAction

REPORT = re.compile(rb"\x1b\[(?:<(\d{1,3});(-?\d{1,5});(-?\d{1,5})([Mm])|M([ -\xff]..))", re.DOTALL)
_SHIFT, _META, _CONTROL, _MOTION = 4, 8, 16, 32


def decode_report(report: re.Match[bytes]) -> MouseAction | None:
    """None for a button that we do not know."""
    if report[5]:
        code, x, y = (byte - 32 for byte in report[5])
        released = code & ~(_SHIFT | _META | _CONTROL) == Button.NONE
        code -= Button.NONE * released  # it does not say which button, so the usual one stands in
    else:
        code, x, y, released = int(report[1]), int(report[2]), int(report[3]), report[4] == b"m"
    try:
        button = Button(code & ~(_SHIFT | _META | _CONTROL | _MOTION))
    except ValueError:
        return None
    return MouseAction(
        "release" if released else "move" if code & _MOTION else "press",
        button,
        y - 1,
        x - 1,
        meta=bool(code & _META),
        ctrl=bool(code & _CONTROL),
    )
