"""Loading and saving text files, without ever leaving half of one."""

import codecs
import contextlib
import os
import secrets
import stat
from dataclasses import dataclass
from pathlib import Path

from ttysw.files import FileError, decode_text, read_bytes

_MARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")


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


def save(path: Path, data: bytes, mode: int = 0o666) -> None:
    """Replace a file, or what it links to, in one step. `mode` is for a new file."""
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".shelltool-{secrets.token_hex(6)}"
    try:
        old = target.stat() if target.exists() else None
        if old and not stat.S_ISREG(old.st_mode):
            raise FileError(f"{path}: not a regular file")
        if old and not os.access(target, os.W_OK):
            raise FileError(f"{path}: the file is read-only")
        with open(os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as file:
            if old:
                with contextlib.suppress(OSError):  # only root may give a file away
                    os.fchown(file.fileno(), old.st_uid, old.st_gid)
                os.fchmod(file.fileno(), stat.S_IMODE(old.st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except OSError as error:
        with contextlib.suppress(OSError):
            temporary.unlink()
        raise FileError(f"{path}: {error.strerror}") from error


class Checkpoint:
    """A private copy of a text, which outlives us only if we crash."""

    def __init__(self) -> None:
        self.path: Path | None = None

    def write(self, text: str, original: Path | None = None) -> None:
        if self.path is None:
            self.path = Path(f"{original}%%") if original else _cache_file()
        save(self.path, text.encode(errors="replace"), 0o600)

    def remove(self) -> None:
        if self.path:
            with contextlib.suppress(OSError):
                self.path.unlink()
        self.path = None


def _cache_file() -> Path:
    directory = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "shelltool"
    with contextlib.suppress(OSError):  # saving will say what is wrong
        directory.mkdir(0o700, parents=True, exist_ok=True)
    return directory / f"checkpoint-{os.getpid()}-{secrets.token_hex(2)}%%"
