"""Making a string from output safe to show or to send on."""

import re

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def without_controls(text: str) -> str:
    for char in text:
        if not 32 <= ord(char) < 127:
            return _CONTROLS.sub("", text)
    return text
