"""A client's copy of a layer: restored from a snapshot, then fed the same bytes and resizes in order."""

from shelltool.layers.detached import states
from shelltool.layers.detached.link import Link
from shelltool.layers.detached.protocol import Fields, Kind, ProtocolError
from ttysw.emulator import Emulator
from ttysw.events import (
    DirectoryChanged,
    Exited,
    IconLabelChanged,
    OptionChanged,
    PageStopped,
    ScreenReplaced,
    TitleChanged,
    WindowRequest,
)
from ttysw.loop import Loop
from ttysw.pty.channel import Channel, TtyModes
from ttysw.system.processes import Process

_PIECE = 1 << 16


class Mirror(Channel):
    """Whatever would change the screen is a request to the group, and takes effect when it comes back."""

    def __init__(self, loop: Loop, emulator: Emulator, connection: Link, serial: int) -> None:
        super().__init__(loop, emulator)
        self._connection = connection
        self._serial = serial
        self._modes: TtyModes | None = None
        self._foreground: Process | None = None
        self._page_stopped = False
        self._has_key_flags = True
        self._window_info: dict[str, object] = {}  # as last sent

    def receive(self, data: bytes) -> None:
        self._forward(Kind.PRINT, data)

    def send(self, data: bytes) -> None:
        self.send_window_info()
        self._forward(Kind.INPUT, data)

    def resize(self, lines: int, columns: int) -> None:
        self.send_window_info()
        self._connection.send(Kind.RESIZE, self._serial, {"lines": max(lines, 1), "columns": max(columns, 1)})

    def set_option(self, option: int, on: bool) -> None:
        self._connection.send(Kind.SET_OPTION, self._serial, {"option": option, "on": bool(on)})

    def clear_history(self) -> None:
        self._connection.send(Kind.CLEAR_HISTORY, self._serial)

    def continue_output(self, spare_lines: int = 0) -> None:
        self._connection.send(Kind.CONTINUE, self._serial, {"spare_lines": spare_lines})

    def hold(self, reason: str) -> None:
        """No client may hold up a layer."""

    @property
    def page_stopped(self) -> bool:
        return self._page_stopped

    def tty_modes(self) -> TtyModes | None:
        return self._modes

    def foreground(self) -> Process | None:
        return self._foreground

    def send_window_info(self) -> None:
        info = states.pack_window_info(self.emulator)
        if info != self._window_info:
            self._window_info = info
            self._connection.send(Kind.WINDOW, self._serial, info)

    # What the group says.

    def apply_output(self, data: bytes) -> None:
        super().receive(data)
        if not self._has_key_flags:  # the first release would not undo them after a killed program
            self.terminal.key_flags.clear()

    def apply_size(self, lines: int, columns: int) -> None:
        super().resize(lines, columns)

    def apply_cell(self, fields: Fields) -> None:
        if fields.has("cell"):
            width, height = fields.numbers("cell", 2**31, 2)
            self.terminal.fixed_image_cell = max(1, width), max(1, height)
            self.terminal.takes_images = True

    def apply_snapshot(self, data: bytes) -> None:
        screen = self.terminal
        options, title, label, directory = (
            set(screen.options),
            screen.title,
            screen.icon_name,
            screen.directory,
        )
        try:
            self.emulator.restore(data)
        except ValueError as error:
            raise ProtocolError(str(error)) from error
        screen.takes_images = False  # the first release's groups ignore them, and never send a cell's size
        for option in sorted(options ^ screen.options):
            self.announce(OptionChanged(option, option in screen.options))
        if screen.title != title:
            self.announce(TitleChanged(screen.title))
        if screen.icon_name != label:
            self.announce(IconLabelChanged(screen.icon_name))
        if screen.directory != directory:
            self.announce(DirectoryChanged(screen.directory))
        self.announce(ScreenReplaced())

    def apply_state(self, fields: Fields) -> None:
        self.pid = fields.maybe_number("pid")
        self._has_key_flags = fields.has("key_flags")
        self._modes = states.unpack_modes(fields.part("modes")) if fields.has("modes") else None
        self._foreground = (
            states.unpack_process(fields.part("foreground")) if fields.has("foreground") else None
        )
        if fields.flag("page_stopped") != self._page_stopped:
            self._page_stopped = not self._page_stopped
            self.announce(PageStopped(self._page_stopped))

    def apply_request(self, request: WindowRequest) -> None:
        handler = self.window_handler
        if handler and self.emulator.policy.allow_window_ops:
            handler(request, self._finish_request)
        else:
            self._finish_request()

    def _finish_request(self) -> None:
        self.send_window_info()
        self._connection.send(Kind.WINDOW_DONE)

    def apply_exit(self, status: int | None) -> None:
        self.exit_status = status
        if status is not None:
            self.announce(Exited(status))

    # The group's emulator answers queries, stops at pages and asks for window operations; this one must not.

    def _reply(self, data: bytes) -> None:
        pass

    def _pages(self) -> bool:
        return False

    def _ask_window(self, request: WindowRequest) -> None:
        pass

    def _forward(self, kind: Kind, data: bytes) -> None:
        for start in range(0, len(data), _PIECE):
            self._connection.send(kind, self._serial, bytes(data[start : start + _PIECE]))
