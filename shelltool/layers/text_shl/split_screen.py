"""Showing a group's splits: the compositor takes the terminal from the multiplexer while there are any."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from shelltool.layers.group import Group, Layer
from shelltool.layers.text.input.mouse_reports import REPORT, decode_report
from shelltool.layers.text.output.multiplexer import Multiplexer
from shelltool.layers.text.splits.footer import Footer
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from shelltool.layers.tiling import Rect
from ttysw.pty.channel import Channel
from ttysw.vt import modes

if TYPE_CHECKING:
    from shelltool.layers.text.splits.compositor import Compositor, Place
    from shelltool.layers.text.splits.pane import Pane
    from shelltool.layers.text.splits.pointer import Drag, Pointer


class SplitScreen:
    """`prompt` is the channel of the `>>>` line. `on_click` is told of a layer that was clicked."""

    def __init__(
        self,
        group: Group,
        terminal: RealTerminal,
        capabilities: Capabilities,
        multiplexer: Multiplexer,
        prompt: Channel,
        on_click: Callable[[Layer], object],
    ) -> None:
        self._group = group
        self._terminal = terminal
        self._multiplexer = multiplexer
        self._prompt = prompt
        self._on_click = on_click
        self._can_draw = bool(capabilities.move(0, 0) and capabilities.clear)
        self._capabilities = capabilities
        self._footer = Footer(capabilities)
        self._has_drawn = False
        self._together: list[Layer] = []  # the current layer's split as it was last shown, zoomed or not
        self._put_aside = False
        self._taken: Layer | None = (
            None  # by hints or copy mode, for which we draw even a layer that is alone
        )
        prompt.subscribe(lambda _: self._update())

    @cached_property
    def _compositor(self) -> Compositor:
        """It is loaded with the first split, so that shl starts sooner."""
        from shelltool.layers.text.splits.compositor import Compositor

        self._has_drawn = True
        return Compositor(self._terminal, self._capabilities, self._footer)

    @cached_property
    def _pointer(self) -> Pointer:
        from shelltool.layers.text.splits.pointer import Pointer

        return Pointer(self._compositor, self._clicked, self._grab_border)

    @property
    def shown(self) -> bool:
        return self._has_drawn and bool(self._compositor.panes)

    def was_in_split(self, layer: Layer) -> bool:
        return layer in self._together

    def follow(self, at_prompt: bool) -> bool:
        """Show the current layer's splits, or give the terminal back. Returns whether they are shown."""
        group, current = self._group, self._group.current
        numbers = group.layout.together(current.number) if current else []
        self._together = [layer for layer in group.layers if layer.number in numbers and len(numbers) > 1]
        self._put_aside &= at_prompt
        if at_prompt or current is not self._taken:
            self.release_pane()
        places = self._places()
        if current is None or not places or self._put_aside or not self._can_draw:
            self.close()
            # A zoomed layer has the screen to itself.
            self._multiplexer.exclude(layer.channel for layer in self._together if layer is not current)
            return False
        self._multiplexer.exclude([self._prompt, *(place.channel for place in places)])
        self._multiplexer.cover(self._prompt if at_prompt else current.channel)
        self._footer.prompt = self._prompt.terminal if at_prompt else None
        if not at_prompt:
            self._footer.message = ""
        self._arrange(places)
        return True

    def refresh(self) -> None:
        """Bring the captions and places up to date, as long as there still are splits."""
        if self.shown and (places := self._places()):
            self._arrange(places)

    @property
    def taken(self) -> Pane | None:
        return self._compositor.panes.get(self._taken.channel) if self._taken else None

    def take_pane(self, layer: Layer) -> Pane | None:
        """Draw the current layer in a pane until `release_pane`, if the terminal is able to."""
        self._taken = layer if self._can_draw else None
        if self._taken:
            self.follow(at_prompt=False)
        return self.taken

    def release_pane(self) -> None:
        if (pane := self.taken) and pane.mode:
            pane.mode.close()
            pane.mode = None
            self.redraw(pane)
        self._taken = None

    def redraw(self, pane: Pane) -> None:
        self._compositor.update(pane)

    def close(self) -> None:
        self.release_pane()
        if self.shown:
            self._compositor.close()
            self._footer.message = ""
            self._multiplexer.uncover()

    def put_aside(self) -> None:
        """Leave the terminal to the prompt's transcript until a layer is resumed."""
        self._put_aside = True
        self.close()

    def repaint(self) -> None:
        if self._has_drawn:
            self._compositor.repaint()

    def say(self, text: str) -> None:
        """Show a command's answer above the prompt, or in the transcript if it would fill the screen."""
        if self.shown:
            self._footer.message = text
            if len(self._footer.rows(self._terminal.columns)) < self._terminal.lines:
                self._compositor.update()
                return
            self.put_aside()
        if text:
            self._multiplexer.say(text)

    def notify(self, text: str) -> None:
        self._compositor.notify(text)

    def show_hint(self, text: str) -> None:
        self._footer.hint = text
        self._update()

    def typed(self) -> None:
        if self._has_drawn:
            self._compositor.typed()

    def report_focus(self, before: Layer | None) -> None:
        """Tell the programs that ask for it that this user has moved the keyboard between splits."""
        current = self._group.current
        if self.shown and before and current and before is not current and before.visible:
            for layer, report in ((before, b"\x1b[O"), (current, b"\x1b[I")):
                if modes.FOCUS_REPORTS in layer.channel.terminal.modes and layer.exit_status is None:
                    layer.channel.send(report)

    def take_mouse(self, typed: bytes) -> tuple[bytes, bytes]:
        """Act on a mouse report at the start. Returns the keys that come next, and the rest."""
        report = REPORT.search(typed) if self.shown else None
        if report is None:
            return typed, b""
        if report.start():
            return typed[: report.start()], typed[report.start() :]
        if action := decode_report(report):
            self._pointer.handle(action)
        return b"", typed[report.end() :]

    def _update(self) -> None:
        if self.shown:
            self._compositor.update()

    def _places(self) -> list[Place]:
        """There are none while a layer has the terminal to itself."""
        places = self._group.arrangement().places
        if len(places) < 2:
            below_caption = Rect(1, 0, max(1, self._terminal.lines - 1), self._terminal.columns)
            places = {self._taken.number: below_caption} if self._taken else {}
        if not places:
            return []
        from shelltool.layers.text.splits.compositor import Place

        return [
            Place(layer.channel, places[layer.number], _caption(layer))
            for layer in self._group.layers
            if layer.number in places
        ]

    def _arrange(self, places: list[Place]) -> None:
        current = self._group.current
        self._compositor.arrange(places, current.channel if current else None)

    def _clicked(self, channel: Channel) -> None:
        if layer := next((each for each in self._group.layers if each.channel is channel), None):
            self._on_click(layer)

    def _grab_border(self, row: int, column: int) -> Drag | None:
        dividers = self._group.arrangement().dividers
        divider = next((each for each in dividers if each.rect.contains(row, column)), None)
        if divider is None:
            return None
        last = divider.position

        def drag(row: int, column: int) -> None:
            nonlocal last
            position = column if divider.split.direction == "right" else row
            if position != last:
                last = position
                self._group.move_divider(divider, position)

        return drag


def _caption(layer: Layer) -> str:
    if layer.exit_status is not None:
        return f"{layer.name} (ended with status {layer.exit_status})"
    return layer.name + f": {layer.command}" * layer.busy + " (blocked)" * layer.blocked
