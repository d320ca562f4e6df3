"""The file of a saved group. Every later release must read it; docs/restoring.md describes it.

It is gzip, whose checksum shows damage, around a line of JSON and then each layer's snapshot.
"""

import contextlib
import gzip
import json
import zlib
from collections.abc import Iterator, Sequence
from typing import IO, NamedTuple, TypeVar

from shelltool.layers.layout import Layout

VERSION = 1  # raised only for a change that earlier readers would misread; a new field needs none
_FORMAT = "shelltool group"
_LONGEST_LINE = 1 << 24  # bytes
_LARGEST_SNAPSHOT = 1 << 32
_PIECE = 1 << 20
_MOST_LAYERS = _LARGEST_SIZE = 999
_MOST_HISTORY = 10_000_000
_LAST_TIME = 1 << 35
_T = TypeVar("_T")


class FormatError(Exception):
    pass


class LaterVersion(FormatError):
    pass


class SavedLayer(NamedTuple):
    number: int
    name: str
    directory: str
    command: str  # a line for a shell, or empty
    term: str
    exact_sun: bool
    history_limit: int
    login: bool
    set_prompt: bool
    blocked: bool


class SavedGroup(NamedTuple):
    keep: str  # layout or history
    lines: int
    columns: int
    layers: tuple[SavedLayer, ...]  # in the order in which they were current
    layout: Layout
    time: int = 0


def write(file: IO[bytes], group: SavedGroup, snapshots: Sequence[bytes] = ()) -> None:
    """There is a snapshot for each layer, which may be empty, or else none at all."""
    sizes = [len(snapshot) for snapshot in snapshots] or [0] * len(group.layers)
    layers = [each._asdict() | {"snapshot": size} for each, size in zip(group.layers, sizes, strict=True)]
    values = {"format": _FORMAT, "version": VERSION, **group._asdict()}
    line = json.dumps(values | {"layers": layers, "layout": group.layout.to_data()}).encode()
    with gzip.GzipFile("", "wb", 1, file, mtime=0) as packed:
        packed.write(line + b"\n")
        for snapshot in snapshots:
            packed.write(snapshot)


def read(file: IO[bytes]) -> tuple[SavedGroup, list[bytes]]:
    with _unpacked(file) as source:
        group, sizes = _parse(source.readline(_LONGEST_LINE))
        snapshots = [_take(source, size) for size in sizes]
        while source.read(_PIECE):  # the checksum comes at the end
            pass
    return group, snapshots


def read_description(file: IO[bytes]) -> SavedGroup:
    """Quick however long the history is, and so blind to damage there."""
    with _unpacked(file) as source:
        return _parse(source.readline(_LONGEST_LINE))[0]


@contextlib.contextmanager
def _unpacked(file: IO[bytes]) -> Iterator[gzip.GzipFile]:
    try:
        with gzip.GzipFile("", "rb", fileobj=file) as source:
            yield source
    except EOFError as error:
        raise FormatError("it is cut short") from error
    except (gzip.BadGzipFile, zlib.error) as error:
        raise FormatError("it is damaged") from error


def _take(source: gzip.GzipFile, size: int) -> bytes:
    """In pieces, so that a false size takes no memory."""
    pieces = []
    while size:
        pieces.append(source.read(min(size, _PIECE)))
        if not pieces[-1]:
            raise EOFError
        size -= len(pieces[-1])
    return b"".join(pieces)


def _parse(line: bytes) -> tuple[SavedGroup, list[int]]:
    try:
        values = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise FormatError("it is damaged") from error
    if not isinstance(values, dict) or values.get("format") != _FORMAT:
        raise FormatError("it is not a saved group")
    if (version := _number(values, "version", 1, 1 << 31)) > VERSION:
        raise LaterVersion(f"a later shelltool wrote it, in version {version} of the format")
    entries = _field(values, "layers", list)
    layers = tuple(map(_layer, entries))
    numbers = {layer.number for layer in layers}
    if not layers or len(numbers) < len(layers):
        raise FormatError("it must have layers, each with a number of its own")
    try:
        layout = Layout.from_data(values.get("layout")).restricted(numbers)
    except ValueError as error:
        raise FormatError(str(error)) from error
    group = SavedGroup(
        "history" if values.get("keep") == "history" else "layout",
        _number(values, "lines", 1, _LARGEST_SIZE),
        _number(values, "columns", 1, _LARGEST_SIZE),
        layers,
        layout,
        _number(values, "time", 0, _LAST_TIME),
    )
    return group, [_number(entry, "snapshot", 0, _LARGEST_SNAPSHOT) for entry in entries]


def _layer(values: object) -> SavedLayer:
    return SavedLayer(
        number=_number(values, "number", 1, _MOST_LAYERS),
        name=_field(values, "name", str),
        directory=_field(values, "directory", str),
        command=_field(values, "command", str),
        term=_field(values, "term", str),
        exact_sun=_field(values, "exact_sun", bool),
        history_limit=_number(values, "history_limit", 0, _MOST_HISTORY),
        login=_field(values, "login", bool),
        set_prompt=_field(values, "set_prompt", bool),
        blocked=_field(values, "blocked", bool),
    )


def _field(values: object, name: str, kind: type[_T]) -> _T:
    value = values.get(name) if isinstance(values, dict) else None
    if type(value) is not kind:
        raise FormatError(f"its field {name} is missing or wrong")
    return value


def _number(values: object, name: str, least: int, most: int) -> int:
    number = _field(values, name, int)
    if not least <= number <= most:
        raise FormatError(f"its field {name} must be from {least} to {most}")
    return number
