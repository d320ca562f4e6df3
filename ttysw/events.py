"""What an emulator or a channel has to tell its host."""

from dataclasses import dataclass
from enum import Enum
from typing import dataclass_transform


@dataclass_transform()
class Event:
    """The base of all events. Later releases may add kinds: ignore those that you do not know."""

    def __init_subclass__(cls) -> None:
        # Generating the methods below for each kind would slow the start of every program.
        dataclass(cls, repr=False, eq=False)

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((type(self), *vars(self).values()))

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return f"{type(self).__name__}({fields})"


class Reply(Event):
    data: bytes  # owed to the program; whoever owns the pty writes it


class Bell(Event):
    pass


class TitleChanged(Event):
    text: str


class IconLabelChanged(Event):
    text: str


class DirectoryChanged(Event):
    path: str


class CommandStarted(Event):
    """The shell has said so, with OSC 133."""


class CommandEnded(Event):
    status: int


class ClipboardWrite(Event):
    text: str
    primary: bool = False


class Notification(Event):
    """For the desktop, in plain text. One with no text withdraws the earlier one with its id."""

    title: str
    body: str = ""
    id: str = ""  # it replaces an earlier one with the same id
    urgency: int = 1  # from 0 to 2
    when: str = "always"  # or only if the terminal is "unfocused" or "invisible"
    focus: bool = True  # a click brings the terminal forward
    report_click: bool = False  # to the program
    report_close: bool = False

    @property
    def withdraws(self) -> bool:
        return not (self.title or self.body)


class OptionChanged(Event):
    """One of Sun's ``CSI > n h`` options: 1 is page mode and 4 is scrolling mode."""

    option: int
    on: bool


class WindowRequest(Event):
    """Something that the program asks of the window, and that the host carries out or refuses."""


class WindowAction(Enum):
    OPEN = "open"
    ICONIFY = "iconify"
    RAISE = "raise"
    LOWER = "lower"
    REFRESH = "refresh"
    INTERACTIVE_MOVE = "interactive move"
    INTERACTIVE_RESIZE = "interactive resize"
    MAXIMIZE = "maximize"
    FULL_SCREEN = "full screen"
    RESTORE = "restore"


class WindowCommand(WindowRequest):
    action: WindowAction


# In the next three, None keeps the present value.
class MoveWindow(WindowRequest):
    top: int | None
    left: int | None


class ResizeWindow(WindowRequest):
    height: int | None  # pixels
    width: int | None


class ResizeText(WindowRequest):
    lines: int | None
    columns: int | None


class SetIcon(WindowRequest):
    path: str  # untrusted


# The rest come from a channel, not from an emulator.
class Output(Event):
    """These bytes have been interpreted: the screen may have changed."""

    data: bytes


class Resized(Event):
    lines: int
    columns: int


class ScreenReplaced(Event):
    """The screen changed by something other than output: history was cleared or a snapshot restored."""


class PageStopped(Event):
    stopped: bool


class Exited(Event):
    status: int  # as a shell reports it: 128 + n after signal n
