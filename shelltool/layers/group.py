"""The one interface through which front ends drive layers, in this process or in a detached group."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, dataclass_transform

from shelltool.layers.layout import MOST_IN_A_TREE, Arrangement, Layout
from shelltool.layers.tiling import Direction, Divider, Rect, fits, leaves

if TYPE_CHECKING:
    from ttysw.emulator import Policy
    from ttysw.events import Notification
    from ttysw.loop import Loop
    from ttysw.palette import Scheme
    from ttysw.pty.channel import Channel

MAX_LAYERS = 7  # System V's limit, which plain shl keeps
CAPACITY = 200  # of a window or a named group; at three descriptors each, within the usual limit of 1024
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
    shell_integration: bool = False  # have a shell mark its prompts
    grapheme_clusters: bool = True  # mode 2027, at the start and after a reset
    installation: tuple[str, ...] = ()  # a script's Python and the directory of its code, for `upgrade`


@dataclass(eq=False)
class Layer:
    """One terminal of a group. Only the group changes the fields, and it says so with LayerChanged."""

    number: int  # from 1; free for another layer once this one has gone
    name: str
    channel: Channel
    current: bool = False
    blocked: bool = False  # loblk: it cannot write unless it is current
    new_output: bool = False  # since it was last visible
    bell: bool = False  # likewise
    waiting: bool = False  # a process in it waits for input
    busy: bool = False  # a program other than its shell is in the foreground
    command: str = ""  # of the foreground program
    directory: str = ""
    exit_status: int | None = None  # set if its command ended unseen; typing in the layer then removes it
    visible: bool = False  # it is current, or shares the screen with the current layer
    typed_at: float = 0.0  # by time.monotonic; only an OwningGroup knows, and it announces no change
    progress: str = ""  # from OSC 9;4: running, failed, busy or paused
    percent: int | None = None
    failed: bool = False  # its shell's last command did


@dataclass
class Result:
    """What came of a command. The text is its output, or one line that says why it failed."""

    ok: bool = True
    text: str = ""
    resumed: bool = False  # the keyboard should now go to the current layer


@dataclass_transform()
class GroupEvent:
    """Later releases may add kinds: ignore those that you do not know."""

    def __init_subclass__(cls) -> None:
        # Generating the methods below for each kind would slow every start of shl.
        dataclass(cls, repr=False, eq=False)

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return f"{type(self).__name__}({fields})"


class LayerAdded(GroupEvent):
    layer: Layer


class LayerRemoved(GroupEvent):
    layer: Layer
    status: int | None  # its program's exit status; None if it was deleted


class LayerChanged(GroupEvent):
    layer: Layer


class CurrentChanged(GroupEvent):
    layer: Layer | None


class LayoutChanged(GroupEvent):
    """The group has another `layout`. What is on the screen also changes with CurrentChanged."""


class Notice(GroupEvent):
    """One line for the user that answers no command, such as a fault in a layer."""

    text: str


class Notified(GroupEvent):
    """For one front end to show. The owning group makes it of each Notification that a channel announces."""

    layer: Layer
    notification: Notification


class ConnectionChanged(GroupEvent):
    """The layers stay as they last were while the group is out of reach. `close` gives up on it."""

    trouble: str  # a line to show until the next of these events; empty when all is well again


class Question(GroupEvent):
    """ssh needs a password, or else "yes" to something such as a host key. None gives up on the group."""

    prompt: str
    secret: bool
    answer: Callable[[str | None], object]


class QuestionWithdrawn(GroupEvent):
    """The last Question needs no answer any more."""


class Ended(GroupEvent):
    """The last event. No LayerRemoved comes for the layers that were left."""

    reason: Literal["quit", "detached", "lost"]


Listener = Callable[[GroupEvent], object]
Done = Callable[[Result], object]
# Runs a front end's loop until the condition holds, and shows the group's questions. It may raise to give up.
Wait = Callable[["Group", Callable[[], object]], object]


class Group(ABC):
    """Layers, one of them current.

    The methods return when their work is done and its events have been sent, or raise LayerError.
    `execute` alone reports through a callback, because the `wait` command takes its time.
    A group on another machine does not wait, except in `create`, and reports a failure as a Notice.
    """

    def __init__(self, loop: Loop, launch: Launch, name: str | None = None) -> None:
        self.loop = loop
        self.launch = launch
        self.name = name  # None for a group that lives in this process
        self.host = ""  # of a group on another machine, whose directories mean nothing here
        self.unrestored = ""  # what `restore` would bring back, as of attaching: a time and layers' names
        self.layers: list[Layer] = []  # in the order of their numbers
        self.layout = Layout()  # it names only layers that have been announced and not removed
        self.ended = False
        self._listeners: list[Listener] = []

    @property
    def current(self) -> Layer | None:
        return next((layer for layer in self.layers if layer.current), None)

    @property
    def area(self) -> Rect:
        """The cells that the visible layers share."""
        return Rect(0, 0, self.launch.lines, self.launch.columns)

    def arrangement(self) -> Arrangement:
        """Where the visible layers and their dividers are."""
        current = self.current
        return self.layout.arrangement(current.number, self.area) if current else Arrangement({}, [])

    def places(self) -> dict[Layer, Rect]:
        """Where each layer is, or will be when it shows."""
        area = self.area
        places = self.layout.places(area)
        return {layer: places.get(layer.number, area) for layer in self.layers}

    def by_split(self) -> list[Layer]:
        """The layers in the order of their numbers, except that those of a split follow one another."""
        keys: dict[int, tuple[int, int]] = {}
        for tree in self.layout.trees:
            numbers = leaves(tree.root)
            keys |= {number: (min(numbers), index) for index, number in enumerate(numbers)}
        return sorted(self.layers, key=lambda layer: keys.get(layer.number, (layer.number, 0)))

    def move_divider(self, divider: Divider, position: int) -> None:
        """Put a divider at a column or a line, without waiting for the group."""
        axis = "x" if divider.split.direction == "right" else "y"
        self.execute(f"resize {leaves(divider.split.first)[-1]} {axis} {max(0, position)}", lambda _: None)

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

    def start_layer(self) -> None:
        """Like `create` with the user's shell, but without waiting for the network."""
        self.create()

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

    def resize(self, lines: int, columns: int, own: Mapping[Layer, tuple[int, int]] | None = None) -> None:
        """Resize the area, and fit each layer to its place, or to its `own` size if it has a scrollbar."""
        self.launch.lines, self.launch.columns = lines, columns
        for layer, place in self.places().items():
            layer.channel.resize(*(own or {}).get(layer, place.size))
        self._update_visible()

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

    def _update_visible(self) -> None:
        shown = self.arrangement().places
        changed = [layer for layer in self.layers if layer.visible != (layer.number in shown)]
        for layer in changed:
            layer.visible = not layer.visible
            if layer.visible:
                layer.new_output = layer.bell = False
        for layer in changed:
            self._announce(LayerChanged(layer))

    def _announce(self, event: GroupEvent) -> None:
        for listener in list(self._listeners):
            listener(event)


class OwningGroup(Group):
    """A group whose programs are this process's children. shl's commands run against one."""

    recent: list[Layer]  # in the order in which they were current; the current layer is the last

    @abstractmethod
    def add_layer(
        self,
        launch: Launch,
        name: str = "",
        argv: Sequence[str] = (),
        *,
        beside: tuple[Layer, Direction] | None = None,
    ) -> Layer:
        """Like `create`, with the settings of whichever client asked, and perhaps in a split."""

    @abstractmethod
    def set_layout(self, layout: Layout) -> None:
        """Resize the layers whose places change. Numbers that no layer has are dropped."""

    def layout_with(self, number: int, target: Layer, direction: Direction) -> Layout:
        """The layout in which that layer has half of the target's space, if there is room for it."""
        layout = self.layout.joined(number, target.number, direction)
        tree = layout.tree_of(number)
        if tree is None or len(leaves(tree.root)) > MOST_IN_A_TREE or not fits(tree.root, self.area):
            raise LayerError(f"there is no room for another split of {target.name}")
        return layout

    @abstractmethod
    def device(self, layer: Layer) -> str:
        """The name of the layer's pty, or empty once its program has ended."""
