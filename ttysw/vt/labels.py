"""The window's title and its icon's label, and xterm's stack of them."""

from collections.abc import Iterable

from ttysw.buffer.limits import MAX_SAVED_LABELS


class Labels:
    """Each is known by a name: "title" or "icon"."""

    def __init__(self) -> None:
        self.texts = {"title": "", "icon": ""}
        self.from_host = dict(self.texts)  # what the host last set; any other text came from output
        self.stack: list[dict[str, str]] = []

    def set_by_host(self, name: str, text: str) -> None:
        self.texts[name] = self.from_host[name] = text

    def push(self, names: Iterable[str]) -> None:
        self.stack.append({name: self.texts[name] for name in names})
        del self.stack[:-MAX_SAVED_LABELS]

    def pop(self, names: Iterable[str]) -> dict[str, str]:
        """The saved texts. What the newest entry lacks comes from an older one."""
        saved = {name: text for entry in self.stack for name, text in entry.items()}
        del self.stack[-1:]
        return {name: saved[name] for name in names if name in saved}
