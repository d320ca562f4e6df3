"""The Extras menu's file, in the format of OpenWindows menus."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from ttysw.system.files import FileError, read_text, resource_path

MAX_DEPTH = 10
MAX_LINES = 5000  # with those of included files
MAX_INCLUDES = 50
MAX_WARNINGS = 20

_LINE = re.compile(r'(?:"([^"]*)"|“([^”]*)”|([^\s"“]+))\s*(.*)')
_KEYWORD = re.compile(r"(?:DEFAULT(?:\s+|$))?(?:(MENU|END|TITLE|INCLUDE|SEPARATOR)(?:\s+|$))?(.*)")


@dataclass
class Item:
    """A filter, a submenu, or with neither a command nor items a separator."""

    label: str = ""
    command: str = ""
    items: list["Item"] = field(default_factory=list)


def load(chosen: str = "") -> tuple[list[Item], list[str]]:
    """The items and the warnings. If the user's file cannot be read, the items are ours."""
    personal = os.path.expanduser("~/.text_extras_menu")
    name = chosen or os.environ.get("EXTRASMENU") or (personal if os.path.lexists(personal) else "")
    warnings = []
    if name:
        path = Path(os.path.expanduser(name))
        try:
            return parse(read_text(path), path)
        except FileError as error:
            warnings.append(str(error))
    ours = Path(resource_path("text_extras_menu"))
    return parse(read_text(ours), ours)[0], warnings


def parse(text: str, path: Path) -> tuple[list[Item], list[str]]:
    reader = _Reader()
    return reader.read(text, path, 0), reader.warnings[:MAX_WARNINGS]


class _Reader:
    def __init__(self) -> None:
        self.warnings: list[str] = []
        self._lines_left = MAX_LINES
        self._includes_left = MAX_INCLUDES

    def read(self, text: str, path: Path, depth: int) -> list[Item]:
        menus = [(Item(), 0)]  # those still open, with their line numbers
        for number, line in _statements(text):
            self._lines_left -= 1
            if self._lines_left < 0:
                self.warnings.append(f"{path}:{number}: more than {MAX_LINES} lines; the rest are left out")
                break
            try:
                self._read_line(line, number, menus, path, depth)
            except (ValueError, FileError) as error:
                self.warnings.append(f"{path}:{number}: {error}")
        for menu, number in menus[1:]:
            self.warnings.append(f'{path}:{number}: this menu has no end; add the line "{menu.label}" END')
        return menus[0][0].items

    def _read_line(
        self, line: str, number: int, menus: list[tuple[Item, int]], path: Path, depth: int
    ) -> None:
        parts = _LINE.fullmatch(line)
        if not parts:
            raise ValueError('the label has no closing quote; write "Label" command')
        label, rest = parts[1] or parts[2] or parts[3] or "", parts[4]
        if re.search(r"[\x00-\x08\x0b-\x1f\x7f]", label):
            raise ValueError("the label has a control character in it; remove that")
        if parts[3] and not rest and label in ("END", "SEPARATOR"):
            rest = label
        if rest.lower() in ("menu", "end", "end pin", "title", "title pin", "separator"):
            rest = rest.upper()
        keyword, argument = _KEYWORD.findall(rest)[0]
        items = menus[-1][0].items
        if keyword in ("MENU", "INCLUDE") and depth + len(menus) > MAX_DEPTH:
            raise ValueError(f"menus go more than {MAX_DEPTH} deep; see whether a file includes itself")
        if keyword == "END":
            if len(menus) == 1:
                raise ValueError("END without a MENU; remove it")
            menus.pop()
        elif keyword == "SEPARATOR":
            items.append(Item())
        elif keyword == "MENU" and not argument:
            items.append(Item(label))
            menus.append((items[-1], number))
        elif keyword in ("MENU", "INCLUDE"):
            self._includes_left -= 1
            if self._includes_left < 0:
                raise ValueError(f"more than {MAX_INCLUDES} files are included; this one is left out")
            included = path.parent / os.path.expanduser(os.path.expandvars(argument.strip('"')))
            items.append(Item(label, items=self.read(read_text(included), included, depth + len(menus))))
        elif keyword != "TITLE":
            if not label or not argument:
                raise ValueError('an item needs a label and a command; write "Label" command')
            items.append(Item(label, argument))


def _statements(text: str) -> list[tuple[int, str]]:
    """The lines that say something, with their numbers. A backslash at the end joins the next."""
    statements: list[tuple[int, str]] = []
    continued = False
    for number, raw_line in enumerate(text.split("\n"), 1):
        line = raw_line.strip()
        if continued:
            number, start = statements.pop()
            line = f"{start[:-1].rstrip()} {line}".strip()
        continued = False
        if line and not line.startswith("#"):
            statements.append((number, line))
            continued = line.endswith("\\") and not line.endswith("\\\\")
    return statements
