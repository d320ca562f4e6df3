"""Loading and saving text files, without ever leaving half of one."""

import codecs
import contextlib
import os
import secrets
import stat
from dataclasses import dataclass
from pathlib import Path

from ttysw.system.files import FileError, cache_directory, decode_text, read_bytes

_MARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
_PRIVATE = 0o600


@dataclass(frozen=True)
class Format:
    """How a file was saved, so that it can be saved that way again."""

    encoding: str = "utf-8"
    mark: bytes = b""
    newline: str = "\n"

    def encode(self, text: str, path: Path) -> bytes:
        try:
            return self.mark + text.replace("\n", self.newline).encode(self.encoding)
        except UnicodeEncodeError as error:
            raise FileError(
                f"{path}: its encoding, {self.encoding}, has no {error.object[error.start]!r}; "
                "use Store as New File, which writes UTF-8"
            ) from error


def load(path: Path) -> tuple[str, Format]:
    data = read_bytes(path)
    text = decode_text(data, str(path))
    encoding, mark = "utf-8", b""
    for marked in _MARKED:
        if data.startswith("\ufeff".encode(marked)):
            encoding, mark = marked, "\ufeff".encode(marked)
            break
    else:
        if b"\0" in data:
            encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        raw = data.removeprefix(mark).decode(encoding)
    except UnicodeDecodeError:
        encoding, raw = "latin-1", data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    windows = raw.count("\r\n")
    endings = {"\n": raw.count("\n") - windows, "\r\n": windows, "\r": raw.count("\r") - windows}
    return text, Format(encoding, mark, max(endings, key=endings.__getitem__))


def save(path: Path, data: bytes) -> None:
    """Replace a file, or what it links to, in one step."""
    target = Path(os.path.realpath(path))
    try:
        old = target.stat() if target.exists() else None
        if old and not stat.S_ISREG(old.st_mode):
            raise FileError(f"{path}: not a regular file")
        if old and not os.access(target, os.W_OK):
            raise FileError(f"{path}: the file is read-only")
        _replace(target, data, _PRIVATE if old else 0o666, old)
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from error


def _replace(target: Path, data: bytes, mode: int, like: os.stat_result | None = None) -> None:
    temporary = target.parent / f".shelltool-{secrets.token_hex(6)}"
    try:
        with open(os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as file:
            if like:
                with contextlib.suppress(OSError):  # only root may give a file away
                    os.fchown(file.fileno(), like.st_uid, like.st_gid)
                os.fchmod(file.fileno(), stat.S_IMODE(like.st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except OSError:
        with contextlib.suppress(OSError):
            temporary.unlink()
        raise


class Checkpoint:
    """A private copy of a text: beside its file if it has one and that can be done, or else in the cache."""

    def __init__(self) -> None:
        self.path: Path | None = None

    def write(self, text: str, original: Path | None = None) -> None:
        data = text.encode(errors="replace")
        if self.path is None and original:
            with contextlib.suppress(FileError):
                self._write_at(Path(f"{original}%%"), data)
                return
        self._write_at(self.path or _cache_file(), data)

    def _write_at(self, path: Path, data: bytes) -> None:
        # Unlike `save`, this follows no link: the user did not choose the name, so anyone may have put one.
        try:
            _replace(path, data, _PRIVATE)
        except OSError as error:
            raise FileError(f"{path}: {error.strerror}") from error
        self.path = path

    def remove(self) -> None:
        if self.path:
            with contextlib.suppress(OSError):
                self.path.unlink()
        self.path = None


def _cache_file() -> Path:
    directory = Path(cache_directory())
    with contextlib.suppress(OSError):  # saving will say what is wrong
        directory.mkdir(0o700, parents=True, exist_ok=True)
    return directory / f"checkpoint-{os.getpid()}-{secrets.token_hex(2)}%%"
