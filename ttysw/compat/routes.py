"""Sends a sequence to a screen's method, if that is overridden or newly named in a stream's tables."""

from collections.abc import Callable, Mapping
from typing import Any

import pyte.charsets

from ttysw.compat.overrides import required_count, with_callers
from ttysw.compat.screen import Screen
from ttysw.vt import modes
from ttysw.vt.charsets import CHARSETS
from ttysw.vt.dispatcher import Dispatcher

Route = Callable[..., None]

# The method that a stream's tables name for each sequence, before a program changes them.
_BASIC = {
    "\a": "bell",
    "\b": "backspace",
    "\t": "tab",
    "\r": "carriage_return",
    "\n": "linefeed",
    "\v": "linefeed",
    "\f": "linefeed",
    "\x0e": "shift_out",
    "\x0f": "shift_in",
}
_ESCAPE = {
    "7": "save_cursor",
    "8": "restore_cursor",
    "D": "index",
    "E": "linefeed",
    "H": "set_tab_stop",
    "M": "reverse_index",
    "c": "reset",
}
_SHARP = {"8": "alignment_display"}
_CSI = {
    "A": "cursor_up",
    "B": "cursor_down",
    "C": "cursor_forward",
    "D": "cursor_back",
    "E": "cursor_down1",
    "F": "cursor_up1",
    "G": "cursor_to_column",
    "H": "cursor_position",
    "'": "cursor_to_column",
    "a": "cursor_forward",
    "d": "cursor_to_line",
    "e": "cursor_down",
    "f": "cursor_position",
    "@": "insert_characters",
    "J": "erase_in_display",
    "K": "erase_in_line",
    "L": "insert_lines",
    "M": "delete_lines",
    "P": "delete_characters",
    "X": "erase_characters",
    "g": "clear_tab_stop",
    "c": "report_device_attributes",
    "n": "report_device_status",
    "h": "set_mode",
    "l": "reset_mode",
    "m": "select_graphic_rendition",
    "r": "set_margins",
}
# How many parameters a method takes at most, where that is not one.
_MOST = {"cursor_position": 2, "set_margins": 2, "select_graphic_rendition": None}
_LINE_FEEDS = frozenset({"linefeed", "index", "cursor_down", "carriage_return"})


def _key(text: str) -> int:
    return int.from_bytes(text.encode())


class ScreenDispatcher(Dispatcher):
    def __init__(self, screen: Screen, stream: Any) -> None:
        super().__init__(screen._vt)
        self._screen = screen
        self._stream = stream
        self.plan()

    def plan(self) -> None:
        screen, stream = self._screen, self._stream
        screen._vt_find_overrides()
        self.attribute_count = len(vars(screen))
        self._heard = heard = with_callers(screen._vt_overridden)
        self._control_routes: dict[int, Route] = {}
        # A screen has state of its own that these change. The parser leaves them to us in any case.
        self._escape_routes: dict[int, Route] = {ord("c"): lambda: screen.reset()}
        self._csi_routes: dict[int, Route] = {
            0x68: lambda *numbers: self._switch_modes(screen.set_mode, numbers),
            0x6C: lambda *numbers: self._switch_modes(screen.reset_mode, numbers),
            0x3F68: lambda *numbers: screen.set_mode(*numbers, private=True),
            0x3F6C: lambda *numbers: screen.reset_mode(*numbers, private=True),
            0x4A: lambda how, *_: screen.erase_in_display(how),
        }
        diverted = self._route_overrides(heard) if heard else set()
        for routes, prefix, table, usual in (
            (self._control_routes, "", stream.basic, _BASIC),
            (self._escape_routes, "", stream.escape, _ESCAPE),
            (self._escape_routes, "#", stream.sharp, _SHARP),
        ):
            routes.update({_key(prefix + key): method for key, method in self._changes(table, usual).items()})
        for final, method in self._changes(stream.csi, _CSI).items():
            diverted.add(final)
            self._route_csi(final, method, private=True)
        self.parser.diverted_controls = sum(1 << code for code in self._control_routes if code < 32)
        self.parser.diverted_csi = sum(1 << (ord(final) - 0x40) for final in diverted if "@" <= final <= "~")
        tables = stream.escape, stream.csi
        self.parser.common.overridden = bool(heard) or tables != (_ESCAPE, _CSI)
        self._debugging = "debug" in heard
        if self._debugging:
            self.parser.diverted_csi |= 1 << (ord("S") - 0x40)
        self._divert_text()

    def _changes(self, table: Mapping[str, str], usual: dict[str, str]) -> dict[str, Route]:
        if table == usual:
            return {}
        names = {key: table.get(key, "debug") for key in {*table, *usual}}
        return {key: getattr(self._screen, name) for key, name in names.items() if name != usual.get(key)}

    def _route_overrides(self, heard: frozenset[str]) -> set[str]:
        """Returns the final bytes of the CSI sequences that the parser must leave to us."""
        screen = self._screen
        basic, csi = dict(_BASIC), _CSI | {"`": "cursor_to_column"}
        if screen._vt.sun:
            basic["\v"] = "cursor_up"
            del basic["\f"], csi["r"]
        for routes, prefix, table in (
            (self._control_routes, "", basic),
            (self._escape_routes, "", _ESCAPE | {"Z": "report_device_attributes"}),
            (self._escape_routes, "#", _SHARP),
        ):
            routes.update(
                {_key(prefix + key): getattr(screen, name) for key, name in table.items() if name in heard}
            )
        if heard & _LINE_FEEDS:
            self._escape_routes[ord("E")] = self._next_line
        if "tab" in heard:
            self._csi_routes[ord("I")] = self._tab_forward
        finals = {final for final, name in csi.items() if name in heard and final not in "hl"}
        for final in finals:
            self._route_csi(final, self._fitted(csi[final]), private=final in "JK")
        return finals | {"r"} if "set_margins" in heard else finals

    def _route_csi(self, final: str, method: Route, private: bool) -> None:
        self._csi_routes[_key(final)] = method
        if private:
            self._csi_routes[_key("?" + final)] = lambda *numbers: method(*numbers, private=True)

    def _fitted(self, name: str) -> Route:
        """The method, made to take however many parameters output sends."""
        method, most = getattr(self._screen, name), _MOST.get(name, 1)
        if most is None:
            return method  # type: ignore[no-any-return]
        least = required_count(method) if most > 1 else 0
        return lambda *numbers, **keywords: method(*numbers[:most], *[0] * (least - len(numbers)), **keywords)

    def _divert_text(self) -> None:
        inserting = "insert_characters" in self._heard and modes.INSERT in self._terminal.modes
        self.parser.direct = not (inserting or "draw" in self._heard)

    def _switch_modes(self, method: Route, numbers: tuple[int, ...]) -> None:
        # Among pyte's keys, the higher numbers would be taken for private modes.
        method(*[number for number in numbers if number < 32 or number not in modes.BITS])
        self._divert_text()
        self.parser.stopping = True  # it looks at `direct` only when it starts

    def _next_line(self) -> None:
        self._screen.linefeed()
        self._screen.carriage_return()

    def _tab_forward(self, count: int, *_: int) -> None:
        for _step in range(min(count or 1, self._screen.columns)):
            self._screen.tab()

    def text(self, text: str) -> None:
        self._screen.draw(text)

    def control(self, code: int) -> None:
        if route := self._control_routes.get(code):
            route()
        else:
            super().control(code)

    def escape(self, key: int) -> None:
        slot, code = key >> 8, chr(key & 0xFF)
        if route := self._escape_routes.get(key):
            route()
        elif 0x28 <= slot <= 0x2B:  # ( ) * +
            if "define_charset" in self._heard or (code in pyte.charsets.MAPS and code not in CHARSETS):
                self._screen.define_charset(code, mode=chr(slot))
            else:
                super().escape(key)
        elif slot == 0x25:  # %
            self._stream._charset_asked_for(code)
            self.parser.stopping = True
        else:
            if self._debugging and code not in (_SHARP if slot == 0x23 else _ESCAPE):
                self._screen.debug()
            super().escape(key)

    def csi(self, key: int, parameters: list[int]) -> None:
        route = self._csi_routes.get(key)
        if route or self._debugging:
            numbers = [value if value > 0 else 0 for value in parameters] or [0]
            if route:
                route(*numbers)
                return
            if chr(key & 0xFF) not in _CSI:
                self._screen.debug(*numbers, **{"private": True} if key >> 8 == 0x3F else {})
        super().csi(key, parameters)
