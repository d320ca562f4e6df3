"""What a command of shl's language is given, and how one is described."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from shelltool.layers.group import Done, Launch, Layer, LayerError, OwningGroup, Result
from shelltool.layers.names import find_layer
from ttysw.loop import Callback


class Persistence(Protocol):
    """What only the process of a named group can do."""

    @property
    def unrestored(self) -> str:
        """The time and the layers of the save that `restore` would bring back, if there is one."""

    @property
    def problem(self) -> str:
        """Why the group cannot be saved, if it cannot."""

    def keep(self, choice: str | None) -> Result: ...
    def restore(self, launch: Launch) -> Result: ...
    def forget(self) -> None: ...
    def upgrade(self, launch: Launch, done: Done) -> Callable[[], None]: ...


@dataclass
class Call:
    group: OwningGroup
    launch: Launch  # the caller's, which in a detached group is one of several
    detach: Callback | None  # lets the caller go; None in a local group
    usage: str
    text: str  # the line after the command's name
    done: Done  # for a command that answers later
    persistence: Persistence | None = None

    def misuse(self) -> LayerError:
        return LayerError(f"usage: {self.usage}")

    def words(self, least: int = 0, most: int | None = None) -> list[str]:
        words = self.text.split()
        if len(words) < least or (most is not None and len(words) > most):
            raise self.misuse()
        return words

    def take_word(self) -> str:
        """Remove the first word from the text. It is empty if there is none."""
        word, self.text = first_word(self.text)
        return word

    def take_option(self, option: str) -> bool:
        return first_word(self.text)[0] == option and bool(self.take_word())

    def take_layer(self) -> Layer:
        if word := self.take_word():
            return find_layer(word, self.group.layers)
        raise self.misuse()

    def layers(self) -> list[Layer]:
        """All the layers named. One bad name stops the command before it has done anything."""
        return [find_layer(word, self.group.layers) for word in self.words(1)]


@dataclass(frozen=True)
class Command:
    name: str
    arguments: str
    summary: str
    # Returns its result, or else a function that cancels it, and calls `done` later.
    run: Callable[[Call], Result | Callable[[], None]]

    @property
    def usage(self) -> str:
        return f"{self.name} {self.arguments}".rstrip()


def first_word(text: str) -> tuple[str, str]:
    word, rest = [*text.split(None, 1), "", ""][:2]
    return word, rest
