"""Drawing several channels at once, on a screen of their own, at a pace that leaves time for echo."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from shelltool.layers.text.output import mode_switches
from shelltool.layers.text.output.deferred import DeferredCall
from shelltool.layers.text.output.terminal_modes import TerminalModes
from shelltool.layers.text.splits.borders import draw_borders, draw_label
from shelltool.layers.text.splits.footer import Footer
from shelltool.layers.text.splits.pane import Pane
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from shelltool.layers.tiling import Rect
from ttysw.buffer.cells import REVERSE, Ink
from ttysw.events import ClipboardWrite, Event, Output, Resized, ScreenReplaced
from ttysw.pty.channel import Channel
from ttysw.vt import modes

_FRAME_TIME = 1 / 30
_PAUSE_RATIO = 8  # times as long as a frame took, before the next
_ECHOES = 3  # so many pieces of output after a key are drawn without waiting for a frame
_NOTICE_TIME = 4.0  # seconds
_MAX_QUEUED = 1 << 14  # bytes, above which a program's clipboard is not passed on


class Place(NamedTuple):
    channel: Channel
    area: Rect
    label: str


class Compositor:
    """It has the terminal from `arrange` until `close`.

    No channel ever waits for it: a slow terminal gets fewer frames.
    """

    def __init__(self, terminal: RealTerminal, capabilities: Capabilities, footer: Footer) -> None:
        self._terminal = terminal
        self._capabilities = capabilities
        self._out: list[str] = []
        self._modes = TerminalModes(capabilities, self._out.append)
        self.footer = footer
        self.panes: dict[Channel, Pane] = {}
        self._unsubscribe: dict[Channel, Callable[[], None]] = {}
        self._focus: Pane | None = None
        self._changed: set[Pane] = set()
        self._geometry: object = None  # these four are as last drawn
        self._borders: object = None
        self._footer_rows: list[str] = []
        self._cursor: tuple[int, int] | None = None
        self._frame = DeferredCall(terminal.loop, self._draw_frame, _PAUSE_RATIO)
        self._drawn_at = 0.0
        self._echoes = 0
        self._notice = ""
        self._notice_end = DeferredCall(terminal.loop, lambda: self.notify(""))

    def arrange(self, places: Sequence[Place], focus: Channel | None) -> None:
        if not self.panes:
            self._open()
        self._keep_only([place.channel for place in places])
        for channel, area, label in places:
            if channel not in self.panes:
                self.panes[channel] = Pane(channel, self._terminal, self._capabilities)
                self._unsubscribe[channel] = channel.subscribe(partial(self._on_event, self.panes[channel]))
            self.panes[channel].area, self.panes[channel].label = area, label
        self._focus = self.panes.get(focus) if focus else None
        self.update()

    def close(self) -> None:
        if not self.panes:
            return
        self._keep_only(())
        self._frame.cancel()
        self._notice_end.cancel()
        self._focus, self._notice = None, ""
        self._out.clear()  # after a fault, it may hold half of a frame
        self._modes.set_lasting({})
        capabilities = self._capabilities
        last_row = capabilities.move(self._terminal.lines - 1, 0)
        self._set_explicit_order(False)
        self._out += [capabilities.plain, capabilities.leave_alternate or last_row + "\r\n"]
        self._flush()

    def update(self, pane: Pane | None = None) -> None:
        """Draw soon, after a change to the footer or to a pane's viewport."""
        if pane:
            self._changed.add(pane)
        if self.panes:
            self._frame.cancel()
            self._frame.schedule()

    def repaint(self) -> None:
        """The terminal no longer shows what we drew."""
        self._geometry = None
        self.update()

    def notify(self, text: str) -> None:
        """Show a line in the top border for a few seconds."""
        self._notice = text
        self._notice_end.cancel()
        if text:
            self._notice_end.schedule(_NOTICE_TIME)
        self.update()

    def typed(self) -> None:
        """The focus has been sent a key, so bring it back from its history and hurry its echo."""
        self._echoes = _ECHOES
        if (pane := self._focus) and not pane.viewport.following:
            pane.viewport.scroll_to(pane.screen.top_line)
            self.update(pane)

    def _open(self) -> None:
        # Without a second screen, what the terminal shows is scrolled into its history.
        self._out.append(self._capabilities.enter_alternate or "\n" * (self._terminal.lines - 1))
        self._set_explicit_order(True)
        self._flush()
        self._geometry = None

    def _set_explicit_order(self, on: bool) -> None:
        """BDSM: the panes put right-to-left text in order themselves."""
        if self._capabilities.has_private_modes:
            self._out.append("\x1b[8l" if on else "\x1b[8h")

    def _keep_only(self, channels: Sequence[Channel]) -> None:
        for channel in [each for each in self.panes if each not in channels]:
            self._changed.discard(self.panes.pop(channel))
            self._unsubscribe.pop(channel)()

    def _on_event(self, pane: Pane, event: Event) -> None:
        if isinstance(event, Output | Resized | ScreenReplaced):
            self._changed.add(pane)
            if self._echoes and pane is self._focus and not self._terminal.queued and not pane.is_updating():
                self._echoes -= 1
                self._draw([pane])
            else:
                self._frame.schedule(self._drawn_at + _FRAME_TIME - time.monotonic())
        elif (
            isinstance(event, ClipboardWrite) and pane is self._focus and self._terminal.queued <= _MAX_QUEUED
        ):
            self._out.append(self._capabilities.clipboard(event.text, event.primary))
            self._flush()

    def _draw_frame(self) -> None:
        if self._terminal.queued:
            self._frame.schedule(_FRAME_TIME)
            return
        self._drawn_at = time.monotonic()
        self._draw([pane for pane in self._changed if not pane.is_updating()])
        if self._changed:
            self._frame.schedule(_FRAME_TIME)

    def _draw(self, panes: list[Pane]) -> None:
        capabilities, lines, columns = self._capabilities, self._terminal.lines, self._terminal.columns
        footer, parts = self.footer.rows(columns)[-lines:], []
        geometry = lines, columns, [(pane, pane.area) for pane in self.panes.values()]
        if geometry != self._geometry:
            self._geometry, self._borders, self._footer_rows = geometry, None, []
            panes = list(self.panes.values())
            parts.append(capabilities.clear)
            for pane in panes:
                pane.start_afresh(lines, columns)
        if footer != self._footer_rows:
            parts.append(self._draw_footer(footer))
            if len(footer) != len(self._footer_rows):
                panes, self._borders = list(self.panes.values()), None
            self._footer_rows = footer
        self._changed.difference_update(panes)
        parts += [pane.draw(lines - len(footer)) for pane in panes]
        parts.append(self._draw_borders(Rect(0, 0, lines - len(footer), columns)))
        self._finish("".join(parts), flickers=panes != [self._focus])

    def _draw_footer(self, rows: list[str]) -> str:
        capabilities, lines = self._capabilities, self._terminal.lines
        erase = capabilities.erase_line or " " * (self._terminal.columns - 1) + "\r"
        rows = [""] * (len(self._footer_rows) - len(rows)) + rows
        return "".join(capabilities.move(y, 0) + erase + row for y, row in enumerate(rows, lines - len(rows)))

    def _draw_borders(self, screen: Rect) -> str:
        capabilities, notice = self._capabilities, self._notice
        captions = [(pane.area, pane.caption) for pane in self.panes.values()]
        focus = self._focus.area if self._focus else None
        if (captions, focus, notice) == self._borders:
            return ""
        self._borders = captions, focus, notice
        # A notice may have reached past a layout that is narrower than the terminal.
        text = capabilities.move(0, 0) + capabilities.erase_line if screen.lines else ""
        text += draw_borders(captions, focus, screen, capabilities)
        if notice and screen.lines:
            left = max(0, screen.columns - len(notice) - 2)
            room = Rect(0, left, 1, screen.columns - left)
            text += draw_label(notice, room, capabilities.style(REVERSE, Ink()), capabilities)
        return text

    def _finish(self, drawing: str, flickers: bool) -> None:
        """Send the drawing, and leave the cursor and the modes as whoever has the keyboard wants them."""
        capabilities, terminal, focus = self._capabilities, self._terminal, self._focus
        if prompt := self.footer.prompt:
            cursor: tuple[int, int] | None = terminal.lines - 1, min(prompt.cursor.x, terminal.columns - 1)
        else:
            cursor = focus.cursor if focus and (focus.mode or not focus.screen.cursor.hidden) else None
        switches = self._mouse_switches()
        if screen := prompt or (focus and focus.screen):
            switches |= mode_switches.lasting_switches(screen, capabilities, alone=False)
        if capabilities.brackets_pastes:  # it is on already, and stays so
            switches.pop(mode_switches.BRACKET_PASTES, None)
        hidden = {capabilities.hide_cursor: capabilities.show_cursor}
        if drawing and flickers:
            self._modes.set_lasting(switches | hidden)
        self._out.append(drawing)
        if cursor and (drawing or cursor != self._cursor):
            self._out.append(capabilities.move(*cursor))
        self._cursor = cursor
        self._modes.set_lasting(switches if cursor else switches | hidden)
        self._flush()

    def _mouse_switches(self) -> mode_switches.Switches:
        if not self._capabilities.has_private_modes or self._capabilities.exact_sun:
            return {}
        every_move = any(modes.MOUSE_MOTION in pane.screen.modes for pane in self.panes.values())
        return {f"\x1b[?{mode}h": f"\x1b[?{mode}l" for mode in (1003 if every_move else 1002, 1006)}

    def _flush(self) -> None:
        data = "".join(self._out).encode(self._capabilities.encoding, "replace")
        self._out.clear()
        self._terminal.write(data)
