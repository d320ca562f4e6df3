"""Where saved groups are, and replacing one so that a whole save is on the disk at every moment.

It does without ttysw.system, because importing ttysw would make every `shl -c` load the emulator.
"""

import contextlib
import os
import stat
import time
from collections.abc import Container, Iterator, Sequence
from typing import IO, NamedTuple

from shelltool.layers.group import LayerError
from shelltool.layers.messages import describe, printable
from shelltool.layers.saved import format
from shelltool.layers.saved.format import FormatError, LaterVersion, SavedGroup


def groups_directory() -> str:
    named = os.environ.get("XDG_STATE_HOME", "")
    state = named if os.path.isabs(named) else os.path.expanduser("~/.local/state")
    return os.path.join(state, "shelltool", "groups")


def summaries(but: Container[str]) -> dict[str, str]:
    """Of the saved groups, by name."""
    try:
        names = sorted(name for name in os.listdir(groups_directory()) if name not in but)
    except OSError:
        return {}
    return {name: save.summary() for name in names if (save := GroupFiles(name).restorable())}


class Loaded(NamedTuple):
    group: SavedGroup
    snapshots: list[bytes]
    warning: str  # if it is not the last save


class Save:
    """A file, and the one that it last replaced, in case it is damaged."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._previous = f"{path}.previous"
        self._new = f"{path}.new"

    def exists(self) -> bool:
        return os.path.lexists(self.path) or os.path.lexists(self._previous)

    def summary(self) -> str:
        """When it was saved, two blanks, and the layers' names."""
        for path in (self.path, self._previous):
            with contextlib.suppress(OSError, FormatError), _opened(path) as file:
                group = format.read_description(file)
                names = " ".join(layer.name for layer in sorted(group.layers))
                return printable(f"{local_time(group.time)}  {names}")
        return "cannot be read; restore says why"

    def load(self) -> Loaded:
        problem = ""
        for path in filter(os.path.lexists, (self.path, self._previous)):
            try:
                with _opened(path) as file:
                    group, snapshots = format.read(file)
            except LaterVersion as error:
                raise LayerError(f"cannot read {path}: {error}; install that release again") from error
            except (OSError, FormatError) as error:
                why = describe(error) if isinstance(error, OSError) else error
                problem = problem or f"cannot read {path}: {why}"
                continue
            return Loaded(group, snapshots, problem and f"{problem}; using the save before it")
        raise LayerError(problem or f"{self.path} has gone")

    def write(self, group: SavedGroup, snapshots: Sequence[bytes] = ()) -> None:
        """Raises OSError, and then the earlier saves are as they were."""
        directory = os.path.dirname(self.path)
        _make_private(directory)
        _unlink(self._new)
        try:
            with open(os.open(self._new, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
                format.write(file, group, snapshots)
                file.flush()
                os.fsync(file.fileno())
            with contextlib.suppress(FileNotFoundError):
                os.replace(self.path, self._previous)
            os.replace(self._new, self.path)
        finally:
            _unlink(self._new)
        _sync(directory)

    def drop_history(self) -> None:
        if self.exists():
            try:
                group = self.load().group
            except LayerError:  # there is no telling what is in it
                self.remove()
                return
            self.write(group._replace(keep="layout"))
        self.drop_previous()

    def drop_previous(self) -> None:
        _unlink(self._previous)
        _unlink(self._new)

    def move_to(self, other: "Save") -> None:
        if self.exists():
            other.remove()
        for source, target in ((self._previous, other._previous), (self.path, other.path)):
            with contextlib.suppress(FileNotFoundError):
                os.replace(source, target)

    def remove(self) -> None:
        self.drop_previous()
        _unlink(self.path)


class GroupFiles:
    def __init__(self, name: str) -> None:
        self.directory = os.path.join(groups_directory(), name)
        self.own = Save(os.path.join(self.directory, "saved.gz"))
        # What was there when a group of the same name started afresh.
        self.earlier = Save(os.path.join(self.directory, "earlier.gz"))

    def restorable(self) -> Save | None:
        """For a group that is not running."""
        return next((save for save in (self.own, self.earlier) if save.exists()), None)

    def remove(self, *saves: Save) -> None:
        for save in saves:
            save.remove()
        with contextlib.suppress(OSError):
            _sync(self.directory)
            os.rmdir(self.directory)


def local_time(seconds: int) -> str:
    return time.strftime("%Y-%m-%d %H:%M", time.localtime(seconds))


@contextlib.contextmanager
def _opened(path: str) -> Iterator[IO[bytes]]:
    if not stat.S_ISREG(os.stat(path).st_mode):  # a FIFO would block for ever
        raise FormatError("it is not a regular file")
    with open(path, "rb") as file:
        yield file


def _make_private(directory: str) -> None:
    """`os.makedirs` gives its mode only to the last directory."""
    if not os.path.isdir(directory):
        parent = os.path.dirname(directory)
        _make_private(parent)
        os.makedirs(directory, 0o700, exist_ok=True)
        _sync(parent)


def _sync(directory: str) -> None:
    with contextlib.suppress(OSError):  # not every file system can
        fd = os.open(directory, os.O_RDONLY | os.O_DIRECTORY)
        try:
            os.fsync(fd)
        finally:
            os.close(fd)


def _unlink(path: str) -> None:
    if os.path.lexists(path):
        os.unlink(path)
