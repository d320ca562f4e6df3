"""The user's edits, kept undoable in a text that a program is changing too."""

from dataclasses import dataclass

from PySide6.QtGui import QTextDocumentFragment


@dataclass
class Edit:
    start: int
    length: int  # of what is there now
    old: QTextDocumentFragment
    old_length: int
    unsent: bool  # it is in the command that is being typed, which follows all output
    step: int  # edits of one step are undone together


class UndoList:
    """Qt's own list would undo the program's output as well."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.edits: list[Edit] = []  # each in the positions that held just after it
        self._steps_left = 0
        self._step = 0

    @property
    def can_undo_step(self) -> bool:
        return bool(self.edits) and self._steps_left > 0

    def begin_step(self) -> None:
        self._step += 1

    def record(
        self, start: int, length: int, old: QTextDocumentFragment, old_length: int, unsent: bool
    ) -> None:
        last = self.edits[-1] if self.edits else None
        if last is None or last.step != self._step:
            self._steps_left = min(self._steps_left + 1, self.limit)
        elif not old_length and last.start + last.length == start and last.unsent == unsent:
            last.length += length
            return
        self.edits.append(Edit(start, length, old, old_length, unsent, self._step))

    def take_step(self) -> list[Edit]:
        """The edits of the last step, newest first."""
        taken: list[Edit] = []
        while self.edits and (not taken or self.edits[-1].step == taken[0].step):
            taken.append(self.edits.pop())
        self._steps_left = max(0, self._steps_left - 1)
        self.begin_step()
        return taken

    def text_changed(self, start: int, stop: int, length: int) -> None:
        """Someone else put `length` characters in place of start to stop. What that covers is forgotten."""
        kept: list[Edit] = []
        for edit in reversed(self.edits):
            growth = edit.length - edit.old_length
            end = edit.start + edit.length
            if start >= end and not edit.unsent:
                start, stop = start - growth, stop - growth
                kept.append(edit)
            elif stop <= edit.start:
                edit.start += length - (stop - start)
                kept.append(edit)
            elif start <= edit.start and end <= stop:
                stop -= growth
            else:
                break  # half overwritten, so there is no telling where the older edits are
        self.edits = kept[::-1]
