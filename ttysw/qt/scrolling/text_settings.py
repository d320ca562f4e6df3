"""What the user can choose about scrolling mode."""

from dataclasses import dataclass
from typing import Literal

LineBreak = Literal["char", "word", "clip"]


@dataclass(frozen=True)
class TextSettings:
    """Each field is one resource. The font, the colours and the word delimiters are the terminal's."""

    read_only: bool = True  # term.enableEdit, which despite its name makes the log read-only
    max_log_size: int = 0  # cmdtool.maxLogFileSize, -M: characters; 0 leaves it to the history's limit
    checkpoint_frequency: int = 0  # cmdtool.checkpointFrequency, -P: edits; 0 is never
    tab_width: int = 8  # text.tabWidth
    line_break: LineBreak = "char"  # text.lineBreak: Wrap_char, Wrap_word or Clip
    auto_indent: bool = False  # text.autoIndent
    blink_caret: bool = True  # text.blinkCaret
    scrollbar: bool = True  # text.enableScrollbar
    left_margin: int = 8  # text.margin.left: pixels
    undo_limit: int = 50  # text.undoLimit
    insert_makes_caret_visible: bool = True  # text.insertMakesCaretVisible: If_auto_scroll or Always
    extras_menu: str = ""  # text.extrasMenuFilename
    delete_char: str = "\x7f"  # keyboard.deleteChar
    delete_word: str = "\x17"  # keyboard.deleteWord
    delete_line: str = "\x15"  # keyboard.deleteLine
