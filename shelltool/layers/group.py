"""The one interface through which front ends drive layers, in this process or in a detached group."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from ttysw.emulator import Policy
    from ttysw.loop import Loop
    from ttysw.palette import Scheme
    from ttysw.pty.channel import Channel

MAX_LAYERS = 7
NAME_LENGTH = 8


class LayerError(Exception):
    """Something cannot be done. The message is one line for the user, and says why."""


@dataclass
class Launch:
    """How a front end wants its new layers started. It may change the fields at any time."""

    term: str = "sun-cmd"
    columns: int = 80
    lines: int = 35
    history: int = 10_000
    policy: Policy | None = None
    options: tuple[int, ...] = ()  # Sun's options that start on: page mode, scrolling mode
    title: str = ""
    icon_label: str = ""
    env: Mapping[str, str] | None = None  # None: this process's
    directory: str | None = None  # None: this process's
    follow_directory: bool = False  # start in the current layer's directory, when there is one
    login: bool = False
    background: bool = False  # leave the current layer current
    set_prompt: bool = False  # PS1 is the layer's name
    control_characters: Mapping[int, int] = field(default_factory=dict)  # by termios.VERASE and so on
    exact_sun: bool = False
    scheme: Scheme | None = None  # for a program that asks for the colours before its layer is shown
    cell: tuple[int, int] = (8, 16)  # width and height in pixels; a later correction would be a SIGWINCH


@dataclass(eq=False)
class Layer:
    """One terminal of a group. Only the group changes the fields, and it says so with LayerChanged."""

    number: int  # from 1; free for another layer once this one has gone
    name: str
    channel: Channel
    current: bool = False
    blocked: bool = False  # loblk: it cannot write unless it is current
    new_output: bool = False  # since it was last current
    bell: bool = False  # likewise
    waiting: bool = False  # a process in it waits for input
    busy: bool = False  # a program other than its shell is in the foreground
    command: str = ""  # of the foreground program
    directory: str = ""
    exit_status: int | None = None  # set if its command ended unseen; typing in the layer then removes it


@dataclass
class Result:
    """What came of a command. The text is its output, or one line that says why it failed."""

    ok: bool = True
    text: str = ""
    resumed: bool = False  # the keyboard should now go to the current layer


class GroupEvent:
    """Later releases may add kinds: ignore those that you do not know."""


@dataclass
class LayerAdded(GroupEvent):
    layer: Layer


@dataclass
class LayerRemoved(GroupEvent):
    layer: Layer
    status: int | None  # its program's exit status; None if it was deleted


@dataclass
class LayerChanged(GroupEvent):
    layer: Layer


@dataclass
class CurrentChanged(GroupEvent):
    layer: Layer | None


@dataclass
class Notice(GroupEvent):
    """One line for the user that answers no command, such as a fault in a layer."""

    text: str


@dataclass
class ConnectionChanged(GroupEvent):
    """The layers stay as they last were while the group is out of reach. `close` gives up on it."""

    trouble: str  # a line to show until the next of these events; empty when all is well again


@dataclass
class Ended(GroupEvent):
    """The last event. No LayerRemoved comes for the layers that were left."""

    reason: Literal["quit", "detached", "lost"]


Listener = Callable[[GroupEvent], object]
Done = Callable[[Result], object]


class Group(ABC):
    """Layers, one of them current.

    The methods return when their work is done and its events have been sent, or raise LayerError.
    `execute` alone reports through a callback, because the `wait` command takes its time.
    """

    def __init__(self, loop: Loop, launch: Launch, name: str | None = None) -> None:
        self.loop = loop
        self.launch = launch
        self.name = name  # None for a group that lives in this process
        self.layers: list[Layer] = []  # in the order of their numbers
        self.ended = False
        self._listeners: list[Listener] = []

    @property
    def current(self) -> Layer | None:
        return next((layer for layer in self.layers if layer.current), None)

    def subscribe(self, listener: Listener) -> Callable[[], None]:
        """Returns the function that ends the subscription."""
        self._listeners.append(listener)

        def unsubscribe() -> None:
            if listener in self._listeners:
                self._listeners.remove(listener)

        return unsubscribe

    @abstractmethod
    def execute(self, line: str, done: Done) -> Callable[[], None]:
        """Run a line of shl's language. Returns a function that gives up waiting for the result."""

    @abstractmethod
    def create(self, name: str = "", argv: Sequence[str] = ()) -> Layer:
        """Start a program, by default the user's shell, in a new layer, and make that current."""

    @abstractmethod
    def suspend(self) -> None:
        """Take the keyboard for a prompt, until a layer is resumed: loblk now stops the current layer too."""

    @abstractmethod
    def refresh(self) -> None:
        """Bring the layers' fields up to date now, as before asking whether to end a busy one."""

    @abstractmethod
    def window_changed(self) -> None:
        """Say that the emulators' `window` or colour scheme has changed, so that reports are true."""

    @abstractmethod
    def close(self) -> None:
        """The front end is going: hang up a local group, or leave a detached one running."""

    def resize(self, lines: int, columns: int) -> None:
        """Resize every layer, and those to come."""
        self.launch.lines, self.launch.columns = lines, columns
        for layer in list(self.layers):
            layer.channel.resize(lines, columns)

    @abstractmethod
    def resume(self, layer: Layer) -> None:
        """Make a layer current, and give it the keyboard."""

    @abstractmethod
    def toggle(self) -> None:
        """Resume the layer that was current before the current one."""

    @abstractmethod
    def block(self, layer: Layer) -> None:
        """Stop a layer's output whenever it is not current."""

    @abstractmethod
    def unblock(self, layer: Layer) -> None: ...

    @abstractmethod
    def rename(self, layer: Layer, name: str) -> None: ...

    @abstractmethod
    def delete(self, layer: Layer) -> None:
        """Hang up a layer's processes, and remove it."""

    @abstractmethod
    def quit(self) -> None:
        """Hang up every layer and end the group, detached or not."""

    def _announce(self, event: GroupEvent) -> None:
        for listener in list(self._listeners):
            listener(event)


class OwningGroup(Group):
    """A group whose programs are this process's children. shl's commands run against one."""

    @abstractmethod
    def add_layer(self, launch: Launch, name: str = "", argv: Sequence[str] = ()) -> Layer:
        """Like `create`, with the settings of whichever client asked."""

    @abstractmethod
    def device(self, layer: Layer) -> str:
        """The name of the layer's pty, or empty once its program has ended."""
