"""A program under test: typing at it, waiting for it and reading its screen."""

import os
import re
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeVar, overload

from ttysw.emulator import Emulator
from ttysw.events import Event
from ttysw.input.paste import paste_bytes
from ttysw.reading.readable import Readable
from ttysw.reading.runs import Style
from ttysw.testing import searching, snapshots
from ttysw.testing.key_names import encode_stroke, key_event, parse_key
from ttysw.testing.mouse import ButtonName, Mouse
from ttysw.testing.searching import Text
from ttysw.testing.session import Session
from ttysw.vt import modes
from ttysw.vt.terminal import DEFAULT_HISTORY, check_size

if TYPE_CHECKING:
    from ttysw.compat.screen import Screen

T = TypeVar("T")
StrPath = str | os.PathLike[str]

UPDATE_VARIABLE = "TTYSW_UPDATE_SCREENS"
QUIET_BEFORE_UPDATE = 0.5  # seconds; a new snapshot has nothing else to wait for

__tracebackhide__ = True  # pytest then shows the test's own line


@dataclass(frozen=True)
class Found:
    """Text on the screen. The style is that of its first character."""

    text: str
    row: int
    column: int
    width: int
    style: Style
    _mouse: Mouse = field(repr=False, compare=False)

    def click(
        self, *, button: ButtonName = "left", count: int = 1, ctrl: bool = False, alt: bool = False
    ) -> None:
        middle = self.column + (self.width - 1) // 2
        self._mouse.click(self.row, middle, button=button, count=count, ctrl=ctrl, alt=alt)


class App(Readable):
    """Made by `spawn`. The screen changes only inside the methods that wait or send input."""

    def __init__(self, session: Session, timeout: float, record: StrPath | None) -> None:
        self._session, self._channel = session, session.channel
        self._emulator, self._vt = session.channel.emulator, session.channel.terminal
        self._record = record
        self._snapshot_directory = Path()
        self._updates_snapshots = os.environ.get(UPDATE_VARIABLE, "") not in ("", "0")
        self.timeout = timeout
        self.pid = session.pid
        self.mouse = Mouse(self._emulator, session.send, self._wait)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self.close()
        if isinstance(error, Exception):
            with suppress(OSError):  # the test's own failure matters more
                error.add_note(f"Replay it with: asciinema play {self._record or self._save_temporary()}")

    def close(self) -> None:
        """End the program and all that it started. The last screen can still be read."""
        if not self._session.closed:
            self._session.close()
            if self._record:
                self.save_recording(self._record)

    # Reading

    def text(self) -> str:
        """The history and the screen, with wrapped rows joined."""
        return self._vt.reader.text()

    @property
    def cursor(self) -> tuple[int, int]:
        """The row and the column."""
        return self._vt.cursor.y, min(self._vt.cursor.x, self._vt.columns - 1)

    @property
    def title(self) -> str:
        return self._vt.title

    @property
    def screen(self) -> "Screen":
        return self._emulator.screen

    @property
    def output(self) -> bytes:
        """What the program has written, with its escape sequences."""
        return self._session.recording.output()

    @property
    def events(self) -> list[Event]:
        """Bells, changes of title, writes to the clipboard and so on."""
        return self._session.events

    @property
    def exit_status(self) -> int | None:
        return self._channel.exit_status

    def save_recording(self, path: StrPath) -> None:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        self._session.recording.save(path)

    # Input

    def press(self, *keys: str) -> None:
        """Press and release each key: "q", "Enter", "PgDown", "Ctrl+C"."""
        for event in [parse_key(key) for key in keys]:
            self._before_input()
            self._session.send(encode_stroke(event, self._channel))

    def type(self, text: str) -> None:
        """Type each character. Write Return as "\\r"."""
        if not isinstance(text, str):
            raise TypeError(f"cannot type {text!r}: give a str, or use send() for bytes")
        self._before_input()
        if self._vt.modes.key_flags:
            self._session.send(b"".join(encode_stroke(key_event(each), self._channel) for each in text))
        else:
            self._session.send(text.encode(errors="surrogateescape"))

    def paste(self, text: str) -> None:
        self._before_input()
        self._session.send(paste_bytes(text, modes.BRACKETED_PASTE in self._vt.modes))

    def send(self, data: bytes) -> None:
        """Send bytes as they are, whatever the modes."""
        self._check_open()
        self._session.send(data)

    def focus(self, focused: bool = True) -> None:
        """Tell a program that asked for it that the window has gained or lost the focus."""
        self._before_input()
        if modes.FOCUS_REPORTS in self._vt.modes:
            self._session.send(b"\x1b[I" if focused else b"\x1b[O")

    def resize(self, *, lines: int | None = None, columns: int | None = None) -> None:
        size = self._vt.lines if lines is None else lines, self._vt.columns if columns is None else columns
        check_size(*size)
        self._before_input()
        self._channel.resize(*size)
        self._session.settle()  # less, for one, loses a key that comes with the signal

    def send_signal(self, number: int) -> None:
        if self._session.running:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    # Waiting

    @overload
    def wait_for(
        self, expected: Text, timeout: float | None = None, *, history: bool = False
    ) -> re.Match[str]: ...
    @overload
    def wait_for(self, expected: Callable[[], T], timeout: float | None = None) -> T: ...
    def wait_for(
        self, expected: Text | Callable[[], Any], timeout: float | None = None, *, history: bool = False
    ) -> Any:
        """Wait for text or a pattern and return the match, or for a function to return a true value."""
        if callable(expected):
            return self._wait(expected, _describe_condition(expected), timeout, past_exit=True)
        pattern = searching.as_pattern(expected)
        return self._wait_drawn(lambda: searching.search(self._vt, pattern, history), repr(expected), timeout)

    def wait_gone(self, text: Text, timeout: float | None = None) -> None:
        pattern = searching.as_pattern(text)
        self._wait_drawn(lambda: not searching.search(self._vt, pattern, False), f"{text!r} to go", timeout)

    def wait_idle(self, quiet: float = 0.1, timeout: float | None = None) -> None:
        """Wait until the program is asleep, and has written nothing for `quiet` seconds."""
        session, start = self._session, time.monotonic()

        def idle() -> bool:
            rested = time.monotonic() - max(start, session.last_output) >= quiet
            return not session.running or (rested and session.is_idle())

        self._wait(idle, "the program to be idle", timeout)

    def wait_exit(self, timeout: float | None = None) -> int:
        """The exit status, which is 128 + n after signal n."""
        self._wait(lambda: self.exit_status is not None, "the program to exit", timeout)
        return self.exit_status or 0

    def find(self, text: Text, timeout: float | None = None, **style: str | bool) -> Found:
        """Wait for text, in this style if one is given, and return the first from the top."""
        return self.find_all(text, timeout, **style)[0]

    def find_all(self, text: Text, timeout: float | None = None, **style: str | bool) -> list[Found]:
        pattern = searching.as_pattern(text)
        if unknown := sorted(style.keys() - Style._fields):
            raise TypeError(f"a style has no {unknown[0]!r}: use {', '.join(Style._fields)}")

        def matches() -> list[Found]:
            places = searching.places(self._vt, pattern)
            return [Found(*place, self.mouse) for place in places if _has_style(place.style, style)]

        return self._wait_drawn(matches, f"{text!r} with {style}" if style else repr(text), timeout)

    def match_snapshot(self, name: StrPath, timeout: float | None = None, *, styles: bool = False) -> None:
        """Wait until the screen is the one in a file. When updating, write the file instead."""
        path = self._snapshot_directory / name
        path = path if path.suffix == ".txt" else path.with_name(f"{path.name}.txt")
        expected = snapshots.read(path)
        how = f"To accept this screen, run pytest with --update-screens, or set {UPDATE_VARIABLE}=1."

        def picture() -> str:
            return snapshots.picture(self._emulator, styles=styles)

        if self._updates_snapshots:
            self.wait_idle(QUIET_BEFORE_UPDATE, timeout)
            if picture() != expected:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(picture(), "utf-8")
        elif expected is None:
            self._fail(f"There is no snapshot {path}. {how}")
        elif not self._session.until(lambda: picture() == expected, self._limit(timeout), past_exit=False):
            difference = snapshots.difference(expected, picture(), path)
            self._fail(f"The screen differs from its snapshot:\n{difference}\n{how}")

    def _limit(self, timeout: float | None) -> float:
        return self.timeout if timeout is None else timeout

    def _wait(
        self, condition: Callable[[], T], what: str, timeout: float | None = None, *, past_exit: bool = False
    ) -> T:
        limit = self._limit(timeout)
        if value := self._session.until(condition, limit, past_exit=past_exit):
            return value
        if self._session.running or past_exit:
            self._fail(f"Waited {limit:g} seconds for {what}.")
        self._fail(f"The program ended while the test waited for {what}.")

    def _wait_drawn(self, condition: Callable[[], T], what: str, timeout: float | None) -> T:
        """Text may show before the rest of its frame, and the test's next line will read that rest."""
        first = self._wait(condition, what, timeout)
        self._session.settle()
        return condition() or first

    def _fail(self, message: str) -> NoReturn:
        raise AssertionError(f"{message}\n{self._report()}")

    def _report(self) -> str:
        if self.exit_status is not None:
            state = f"exited with status {self.exit_status}"
        else:
            state = "was closed" if self._session.closed else "is running"
        row, column = self.cursor
        heading = f"`{self._session.command}` {state}. The cursor is at row {row}, column {column}."
        return f"{heading}\n{snapshots.picture(self._emulator)}".rstrip("\n")

    def _save_temporary(self, directory: StrPath | None = None, prefix: str = "ttysw-") -> str:
        descriptor, path = tempfile.mkstemp(".cast", prefix, directory)
        os.close(descriptor)
        self.save_recording(path)
        return path

    def _check_open(self) -> None:
        if self._session.closed:
            raise ValueError(f"`{self._session.command}` has been closed")

    def _before_input(self) -> None:
        """Take in what the program has written, since it may have changed the modes."""
        self._check_open()
        self._session.poll()


def _has_style(style: Style, wanted: Mapping[str, str | bool]) -> bool:
    """`underline=True` stands for any kind."""
    return all(
        value == (bool(getattr(style, name)) if isinstance(value, bool) else getattr(style, name))
        for name, value in wanted.items()
    )


def _describe_condition(condition: Callable[[], object]) -> str:
    code = getattr(condition, "__code__", None)
    return f"the condition at {code.co_filename}:{code.co_firstlineno}" if code else repr(condition)


def spawn(
    argv: Sequence[StrPath],
    *,
    columns: int = 80,
    lines: int = 24,
    term: str = "xterm-256color",
    env: Mapping[str, str] | None = None,
    cwd: StrPath | None = None,
    timeout: float = 10,
    history: int = DEFAULT_HISTORY,
    record: StrPath | None = None,
    keep_daemons: bool = False,
) -> App:
    """Start a program on a terminal of its own. Use the result in a `with` statement, or `close` it."""
    if isinstance(argv, str):
        raise TypeError(f"argv is a list of words, such as {argv.split()!r}, not a string")
    emulator = Emulator(columns, lines, term=term, history=history, exact_sun=False)
    words = [os.fspath(word) for word in argv]
    session = Session(words, emulator, os.environ if env is None else env, cwd, keep_daemons)
    return App(session, timeout, record)
