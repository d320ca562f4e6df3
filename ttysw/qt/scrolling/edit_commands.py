"""The Edit and Find commands, which act on whichever view of a text was last used."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from ttysw.qt.clipboard import read_clipboard, write_clipboard
from ttysw.qt.scrolling import marked_text
from ttysw.qt.scrolling.marked_text import Pair, Span
from ttysw.qt.scrolling.text import SOFT_BREAK, Text
from ttysw.qt.scrolling.text_view import TextView
from ttysw.qt.utf16 import units
from ttysw.view.search import find_in_text

READ_ONLY = "That text is read-only."

Step = Callable[[], bool]  # False if it could not be done


class EditCommands(QObject):
    notice = Signal(str)

    def __init__(self, text: Text, parent: QObject) -> None:
        super().__init__(parent)
        self.text = text
        self.view: TextView
        self._script: list[Step] = []  # what Again does
        self._script_open = False
        self._replaying = False
        self._last_wanted = ""

    # Again and Undo

    def perform(self, step: Step, starts_script: bool = False) -> bool:
        """Do something that Again can repeat, together with what was done before it in the same place."""
        if self._replaying:
            return step()
        fresh = starts_script or not self._script_open
        if fresh:
            self.text.undo_list.begin_step()
        if not step():
            return False
        if fresh:
            self._script = []
        self._script.append(step)
        self._script_open = True
        return True

    def end_script(self) -> None:
        self._script_open = False

    def again(self) -> None:
        if not self._script:
            self.notice.emit("There is nothing to repeat.")
        self.text.undo_list.begin_step()
        self._replaying = True
        try:
            all(step() for step in self._script)
        finally:
            self._replaying = False
        self.end_script()

    def undo(self, everything: bool = False) -> None:
        self.end_script()
        end = self.text.undo(everything)
        if end is None:
            self.notice.emit("There is nothing to undo.")
        else:
            self.view.select(end)

    # Editing

    def insert(self, new: str) -> bool:
        """Put text in place of the selection."""
        return self.put(self.view.selection, new)

    def put(self, span: Span, new: str) -> bool:
        if not self.text.can_edit(*span):
            self.notice.emit(READ_ONLY)
            return False
        bar = self.view.verticalScrollBar()
        top, was_visible = (
            bar.value(),
            self.view.viewport().rect().intersects(self.view.cursorRect().adjusted(0, 0, 1, 0)),
        )
        self.view.select(self.text.replace(*span, new))
        if not was_visible and not self.text.settings.insert_makes_caret_visible:
            bar.setValue(top)
        return True

    def copy(self) -> bool:
        if selected := self.view.selected_text():
            write_clipboard(selected)
        else:
            self.notice.emit("Select some text first.")
        return bool(selected)

    def cut(self) -> None:
        self.perform(lambda: self.copy() and self.insert(""), starts_script=True)

    def paste(self, pasted: str) -> None:
        if pasted:
            self.text.undo_list.begin_step()
            self.perform(partial(self.insert, pasted))

    # Finding

    def find(self, wanted: str, backward: bool = False, wrap: bool = True) -> bool:
        self._last_wanted = wanted
        finder = partial(find_in_text, wanted=wanted, backward=backward, wrap=wrap)
        return self.perform(
            partial(self._select_found, finder, "The text was not found."), starts_script=True
        )

    def find_selection(self, backward: bool = False) -> None:
        if wanted := self.view.selected_text() or self._last_wanted or read_clipboard():
            self.find(wanted, backward)
        else:
            self.notice.emit("Select some text first.")

    def replace_selection(self, new: str) -> bool:
        if not self.view.selected_text():
            self.notice.emit("Find or select some text first.")
            return False
        self.text.undo_list.begin_step()
        return self.perform(partial(self.insert, new))

    def replace_all(self, wanted: str, new: str, to_end: bool = False) -> None:
        self.text.complete()
        self.end_script()
        self.text.undo_list.begin_step()
        position = self.view.selection[0] if to_end else 0
        spans = []
        for piece in self.text.between(position, self.text.end).split(wanted)[:-1] if wanted else []:
            start = position + units(piece)
            position = start + units(wanted)
            spans.append((start, position))
        editable = [span for span in spans if self.text.can_edit(*span)]
        with self.view.keeping_place():
            self.text.replace_many(editable, new)
        left = len(spans) - len(editable)
        self.notice.emit(f"Replaced {len(editable)}." + (f" Left {left} in read-only text." if left else ""))

    def find_marked(self, pair: Pair, backward: bool = False) -> None:
        self._select_marked(partial(marked_text.next_marked, pair=pair, backward=backward), pair)

    def expand(self, pair: Pair) -> None:
        self._select_marked(partial(marked_text.enclosing, pair=pair), pair)

    def insert_pair(self, pair: Pair) -> None:
        def step() -> bool:
            start, stop = self.view.selection
            if not self.put((start, stop), self.text.between(start, stop).join(pair)):
                return False
            self.view.select(start, self.view.selection[1])
            return True

        self.perform(step, starts_script=True)

    def remove_pair(self, pair: Pair) -> None:
        def step() -> bool:
            left, right = pair
            marked = self.view.selected_text()
            if not (marked.startswith(left) and marked[len(left) :].endswith(right)):
                if not self._select_found(partial(marked_text.enclosing, pair=pair), _not_marked(pair)):
                    return False
                marked = self.view.selected_text()
            return self.insert(marked[len(left) : -len(right)])

        self.perform(step, starts_script=True)

    def _select_marked(self, finder: Callable[..., Span | None], pair: Pair) -> None:
        self.perform(partial(self._select_found, finder, _not_marked(pair)), starts_script=True)

    def _select_found(self, finder: Callable[..., Span | None], failure: str) -> bool:
        self.text.complete()
        start, stop = (len(self.text.export(0, position)) for position in self.view.selection)
        pieces = self.text.between(0, self.text.end).split(SOFT_BREAK)
        found = finder("".join(pieces), at=(start, stop))
        if found is None:
            self.notice.emit(failure)
            return False
        self.view.select(*(_position(pieces, index) for index in found))
        self.view.offer_selection()
        return True


def _position(pieces: list[str], index: int) -> int:
    """From an index in the joined pieces to a position in the text, which has soft breaks between them."""
    position = 0
    for piece in pieces:
        if index <= len(piece):
            return position + units(piece[:index])
        index -= len(piece)
        position += units(piece) + len(SOFT_BREAK)
    return position


def _not_marked(pair: Pair) -> str:
    return f"No text between {pair[0]} and {pair[1]} was found."
