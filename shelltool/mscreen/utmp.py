"""Login records for the screens, so that `who` lists them. libutempter's helper has the privilege."""

import ctypes
import os


def load_library() -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL("libutempter.so.0")
    except OSError:
        return None


class LoginRecords:
    """Where the system has no libutempter or no utmp file, there are no records and no complaint."""

    def __init__(self) -> None:
        self._library = load_library()
        # The helper takes the pty's master as proof of ownership, and a channel closes its own too soon.
        self._masters: dict[object, int] = {}

    def add(self, owner: object, master: int, comment: str) -> None:
        if self._library:
            self._masters[owner] = os.dup(master)
            # The helper refuses anything but printable ASCII.
            self._library.utempter_add_record(self._masters[owner], comment.encode("ascii", "replace"))

    def remove(self, owner: object) -> None:
        if self._library and owner in self._masters:
            master = self._masters.pop(owner)
            self._library.utempter_remove_record(master)
            os.close(master)

    def close(self) -> None:
        for owner in list(self._masters):
            self.remove(owner)
