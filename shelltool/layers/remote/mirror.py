"""The copy of a layer on another machine. paced_stream.py describes what the group sends for it."""

from shelltool.layers.detached.launches import unpack_size
from shelltool.layers.detached.link import Link
from shelltool.layers.detached.mirror import Mirror
from shelltool.layers.detached.protocol import Fields, ProtocolError
from shelltool.layers.remote.limits import one_line
from ttysw.emulator import Emulator
from ttysw.events import ScreenReplaced, SetIcon, WindowRequest
from ttysw.loop import Loop
from ttysw.system.processes import Process


class FarMirror(Mirror):
    """It has no pid, directory or file of the other machine's for anybody to use on this one."""

    remote = True

    def __init__(self, loop: Loop, emulator: Emulator, link: Link, serial: int, most_history: int) -> None:
        super().__init__(loop, emulator, link, serial)
        self._most_history = most_history
        self._live = 0  # the position in the group's journal of what is shown
        self._past = 0
        self._complete: Emulator | None = None  # the copy at `_past`, while a preview is shown

    @property
    def has_history(self) -> bool:
        return self._complete is None

    def positions(self) -> dict[str, int | None]:
        return {"live": self._live, "past": self._past if self._complete else None}

    def apply_output(self, data: bytes) -> None:
        self._live += len(data)
        super().apply_output(data)

    def apply_size(self, lines: int, columns: int) -> None:
        self._live += 1
        super().apply_size(lines, columns)

    def apply_snapshot(self, data: bytes) -> None:
        super().apply_snapshot(data)
        self._limit(self.emulator)

    def apply_state(self, fields: Fields) -> None:
        super().apply_state(fields)
        self.pid = None
        if self._foreground:
            self._foreground = Process(0, one_line(self._foreground.command), "")

    def apply_request(self, request: WindowRequest) -> None:
        if isinstance(request, SetIcon):
            self._finish_request()
        else:
            super().apply_request(request)

    def expect_preview(self, position: int, complete: bool) -> None:
        """Before its snapshot is applied."""
        if complete:
            self._complete = None
        elif self._complete is None:
            self._complete = Emulator(term=self.emulator.term, policy=self.emulator.policy)
            self._complete.window = self.emulator.window
            self._complete.terminal.palette.scheme = self.terminal.palette.scheme
            self._complete.take_over(self.emulator)
            self._past = self._live
        self._live = position

    def finish_preview(self, cell: tuple[int, int]) -> None:
        _set_cell(self.emulator, cell)

    def apply_past_snapshot(self, position: int, cell: tuple[int, int], data: bytes) -> None:
        try:
            self._put_aside().restore(data)
        except ValueError as error:
            raise ProtocolError(str(error)) from error
        self._limit(self._put_aside())
        _set_cell(self._put_aside(), cell)
        self._past = position

    def apply_past_output(self, data: bytes) -> None:
        emulator, at = self._put_aside(), 0
        while at < len(data):
            at = emulator.advance(data, at)
            emulator.take_events()  # its bells and titles are old news
        self._past += len(data)

    def apply_past_size(self, fields: Fields) -> None:
        width, height = fields.numbers("cell", 2**31, 2)
        _set_cell(self._put_aside(), (width, height))
        self._put_aside().terminal.resize(*unpack_size(fields))
        self._past += 1

    def apply_caught_up(self) -> None:
        self.emulator.take_over(self._put_aside())
        self._complete = None
        self.announce(ScreenReplaced())

    def _put_aside(self) -> Emulator:
        if self._complete is None:
            raise ProtocolError("the past came without a preview")
        return self._complete

    def _limit(self, emulator: Emulator) -> None:
        history = emulator.terminal.buffers.history
        if history.limit + history.surplus > self._most_history:
            history.limit = min(history.limit, self._most_history)
            history.surplus = self._most_history - history.limit
            history.trim()


def _set_cell(emulator: Emulator, cell: tuple[int, int]) -> None:
    emulator.terminal.fixed_image_cell = max(1, cell[0]), max(1, cell[1])
    emulator.terminal.takes_images = True
