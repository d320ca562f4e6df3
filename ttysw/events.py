"""What an emulator or a channel has to tell its host."""

from dataclasses import dataclass
from enum import Enum


class Event:
    """The base of all events. Later releases may add kinds: ignore those that you do not know."""


@dataclass(frozen=True)
class Reply(Event):
    data: bytes  # owed to the program; whoever owns the pty writes it


@dataclass(frozen=True)
class Bell(Event):
    pass


@dataclass(frozen=True)
class TitleChanged(Event):
    text: str


@dataclass(frozen=True)
class IconLabelChanged(Event):
    text: str


@dataclass(frozen=True)
class DirectoryChanged(Event):
    path: str


@dataclass(frozen=True)
class ClipboardWrite(Event):
    text: str
    primary: bool = False


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class WindowCommand(WindowRequest):
    action: WindowAction


# In the next three, None keeps the present value.
@dataclass(frozen=True)
class MoveWindow(WindowRequest):
    top: int | None
    left: int | None


@dataclass(frozen=True)
class ResizeWindow(WindowRequest):
    height: int | None  # pixels
    width: int | None


@dataclass(frozen=True)
class ResizeText(WindowRequest):
    lines: int | None
    columns: int | None


@dataclass(frozen=True)
class SetIcon(WindowRequest):
    path: str  # untrusted


# The rest come from a channel, not from an emulator.
@dataclass(frozen=True)
class Output(Event):
    """These bytes have been interpreted: the screen may have changed."""

    data: bytes


@dataclass(frozen=True)
class Resized(Event):
    lines: int
    columns: int


@dataclass(frozen=True)
class ScreenReplaced(Event):
    """The screen changed by something other than output: history was cleared or a snapshot restored."""


@dataclass(frozen=True)
class PageStopped(Event):
    stopped: bool


@dataclass(frozen=True)
class Exited(Event):
    status: int  # as a shell reports it: 128 + n after signal n
