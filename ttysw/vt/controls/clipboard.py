"""OSC 52: output may write a selection, and never read one."""

import binascii

from ttysw.events import (
    ClipboardWrite,
)
from ttysw.vt.terminal import Terminal

# Qt offers neither the secondary selection (q) nor the cut buffers (0 to 7).
_IS_PRIMARY = {"c": False, "p": True, "s": True}


def _selection_text(encoded: str) -> str:
    """What is not base64 gives the empty text, which clears the selection."""
    encoded = "".join(encoded.split()).rstrip("=")  # base64(1) wraps its lines, and some programs do not pad
    try:
        data = binascii.a2b_base64(encoded + "=" * (-len(encoded) % 4), strict_mode=True)
    except ValueError:
        return ""
    return data.decode(errors="replace")


def write_clipboard(terminal: Terminal, text: str) -> None:
    targets, separator, encoded = text.partition(";")
    if terminal.policy.allow_clipboard and separator and encoded != "?":  # output never reads a selection
        copied = _selection_text(encoded)
        chosen = dict.fromkeys(_IS_PRIMARY[target] for target in targets or "c" if target in _IS_PRIMARY)
        terminal.events.extend(ClipboardWrite(copied, primary) for primary in chosen)
