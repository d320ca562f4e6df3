"""What the host tells the emulator: what output may do, and the facts that reports are made from."""

from dataclasses import dataclass
from typing import Literal


@dataclass
class Policy:
    report_labels: Literal["safe", "exact", "off"] = "safe"
    allow_window_ops: bool = True
    allow_checksums: bool = False  # DECRQCRA lets output read the screen
    allow_clipboard: bool = True  # writing; output can never read it


@dataclass
class WindowState:
    """In pixels. A height or width of 0 stands for that of the text."""

    iconic: bool = False
    top: int = 0
    left: int = 0
    height: int = 0
    width: int = 0
    cell_height: int = 16
    cell_width: int = 8
    desktop_height: int = 1080
    desktop_width: int = 1920
    text_top: int = 0  # from the window's corner
    text_left: int = 0
