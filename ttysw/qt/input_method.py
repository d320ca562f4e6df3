"""What an input method commits, as the typing that has the same effect."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication, QInputMethodEvent, QKeyEvent

_MOST_REMEMBERED = 256  # characters
# On Arabic and Khmer layouts these are single keys, which Qt's Compose table takes even with Ctrl held.
_COMPOSED_KEYS = {
    "\u0644\u0627": Qt.Key.Key_B,
    "\u0644\u0622": Qt.Key.Key_B,
    "\u0644\u0623": Qt.Key.Key_G,
    "\u0644\u0625": Qt.Key.Key_T,
    "\u17b6\u17c6": Qt.Key.Key_A,
    "\u17c1\u17c7": Qt.Key.Key_V,
}


def control_key(event: QInputMethodEvent) -> QKeyEvent | None:
    """The key with Ctrl that this event really stands for, if any."""
    if key := _COMPOSED_KEYS.get(event.commitString()):
        held = QGuiApplication.queryKeyboardModifiers()
        if held & Qt.KeyboardModifier.ControlModifier:
            return QKeyEvent(QEvent.Type.KeyPress, key, held)
    return None


def backspace() -> QKeyEvent:
    return QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Backspace, Qt.KeyboardModifier.NoModifier, "\b")


class TypedText:
    """The text sent since the last control character. A program can only have it replaced by erasing."""

    def __init__(self) -> None:
        self._text = ""

    def note(self, data: bytes) -> None:
        if data in (b"\b", b"\x7f"):
            self._text = self._text[:-1]
        elif data and min(data) >= 0x20 and 0x7F not in data:
            self._text = (self._text + data.decode(errors="replace"))[-_MOST_REMEMBERED:]
        elif data:
            self._text = ""

    def edit(self, event: QInputMethodEvent) -> tuple[int, str]:
        """How many characters to erase, and what to type then. Nothing after the cursor is replaced."""
        back, length = min(-event.replacementStart(), _MOST_REMEMBERED), event.replacementLength()
        if back <= 0 or length <= 0:
            return 0, event.commitString()
        # Qt counts in UTF-16. Text from before what we remember is taken to have one unit a character.
        units = self._text.encode("utf-16-le")[-2 * back :]
        unknown = back - len(units) // 2
        if length < unknown:
            return 0, event.commitString()  # we could not type again what lies between
        kept = units[2 * (length - unknown) :].decode("utf-16-le", "ignore")
        return unknown + len(units.decode("utf-16-le", "replace")), event.commitString() + kept
