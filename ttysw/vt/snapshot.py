"""A screen's whole state as bytes, and back. It travels between processes, and is never stored.

The form is a length, that much JSON, and then the cells of every row end to end.
"""

import json
import struct
from array import array
from typing import Any

from ttysw.buffer import cells
from ttysw.buffer.former_rows import FormerRows
from ttysw.buffer.grid import Grid
from ttysw.buffer.history import History
from ttysw.buffer.limits import MAX_HISTORY, MAX_PARAMETER, MAX_SIZE
from ttysw.buffer.spans import CellStore
from ttysw.buffer.tables import Tables
from ttysw.palette import ATTRIBUTE_COLOURS
from ttysw.vt import modes
from ttysw.vt.screen import Screen
from ttysw.vt.state import SavedCursor

_HEADER = struct.Struct("<I")
_FLAGS = ("cursor_addressing", "scrolling_suspended", "rectangular_changes")
_NUMBERS = {"cursor_style": 6, "modify_other_keys": 2, "level": 5}


def dump(screen: Screen, unfinished: bytes) -> bytes:
    engine = screen.engine
    history, pen = engine.history, engine.pen
    lengths, flags, pieces = history.pack()
    for grid in filter(None, (engine.main, engine.alternate)):
        for y in range(grid.lines):
            lengths.append(grid.length(y))
            flags.append(grid.row_flags(y))
            pieces.append(memoryview(grid.row(y)))
    former = engine.former_rows()
    state = {
        **{name: getattr(screen, name) for name in (*_FLAGS, *_NUMBERS)},
        "sun": screen.sun,
        "exact_sun": screen.exact_sun,
        "just_wrapped": engine.wrapped_to == engine.y,
        "size": (screen.lines, screen.columns),
        "history": (history.first, history.end, history.limit),
        "lengths": lengths,
        "flags": flags,
        "alternate": screen.alternate,
        "inks": pen.tables.inks,
        "clusters": pen.tables.clusters,
        "cursor": (
            engine.x,
            engine.y,
            engine.pending,
            engine.origin,
            pen.save(),
            screen.charsets,
            screen.shift,
        ),
        "addressed": engine.addressed,
        "former_rows": former and (former.columns, former.starts, former.y, former.x),
        "saved": screen.saved,
        "link": pen.link,
        "margins": (engine.top, engine.bottom, engine.left, engine.right),
        "tabstops": sorted(engine.tabstops),
        "engine": (engine.scroll_step, bool(engine.spared), engine.last_code, engine.single_shift),
        "mode": sorted(screen.mode),
        "saved_modes": sorted(screen.saved_modes.items()),
        "options": sorted(screen.options),
        "labels": (screen.labels, screen.host_labels, screen.saved_labels),
        "directory": screen.directory,
        "palette": sorted(screen.palette.overrides.items()),
        "unfinished": unfinished.decode("latin-1"),
    }
    text = json.dumps(state).encode()
    return b"".join([_HEADER.pack(len(text)), text, *pieces])


def parse(data: bytes) -> tuple[Screen, bytes]:
    """A new screen in the stored state, and the unfinished sequence that goes with it."""
    try:
        start = _HEADER.size + _HEADER.unpack_from(data)[0]
        state = json.loads(data[_HEADER.size : start])
        lines, columns = (_number(size, MAX_SIZE) for size in state["size"])
        screen = Screen(columns, lines, term="sun" if state["sun"] else "xterm")
        store = array("q")
        store.frombytes(memoryview(data)[start:])
        _load_rows(screen, state, store)
        _load_settings(screen, state)
        return screen, state["unfinished"].encode("latin-1")
    except (struct.error, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise ValueError(f"the snapshot is malformed ({error})") from error


def _number(value: object, most: int) -> int:
    if not isinstance(value, int) or not 0 <= value <= most:
        raise ValueError(f"the snapshot has {value!r:.20} in place of a number up to {most}")
    return value


def _colour(value: object) -> int:
    colour = _number(value, cells.RGB | 0xFFFFFF)
    return colour if colour & cells.RGB else _number(colour, 256)


def _charset(table: str) -> str:
    if not isinstance(table, str) or len(table) < 256:
        raise ValueError("the snapshot has a bad character set")
    return table


def _cursor(fields: list[Any]) -> SavedCursor:
    x, y, pending, origin, (fg, bg, underline, attributes), charsets, shift = fields
    attributes = _number(attributes, cells.STYLE_MASK) & cells.STYLE_MASK & ~cells.INK_MASK
    return SavedCursor(
        _number(x, MAX_SIZE),
        _number(y, MAX_SIZE),
        bool(pending),
        bool(origin),
        (_colour(fg), _colour(bg), _colour(underline), attributes),
        tuple(_charset(charsets[slot]) for slot in range(4)),
        _number(shift, 3),
    )


def _former_rows(columns: int, starts: list[Any], y: int, x: int) -> FormerRows:
    reach = MAX_SIZE * MAX_SIZE  # a row may have been pushed far above the screen
    places = [(_number(row + reach, 2 * reach) - reach, _number(column, MAX_SIZE)) for row, column in starts]
    return FormerRows(
        _number(columns, MAX_SIZE) or 1, places, _number(y, len(places) - 2), _number(x, MAX_SIZE)
    )


def _load_rows(screen: Screen, state: dict[str, Any], store: "array[int]") -> None:
    engine = screen.engine
    first, end, limit = (_number(value, 1 << 60) for value in state["history"])
    kept = _number(end - first, len(state["lengths"]))
    history = engine.history = History(screen.columns, kept, first)
    if len(state["lengths"]) > kept + screen.lines:
        engine.alternate = Grid(screen.columns, screen.lines)
    grids = [engine.main, engine.alternate or engine.main]
    if sum(state["lengths"]) != len(store) or min(state["lengths"]) < 0:
        raise ValueError("the snapshot's rows do not add up")
    _number(max(state["lengths"]), screen.columns)
    history.extend(CellStore(store), state["lengths"][:kept], state["flags"])
    at = sum(state["lengths"][:kept])
    for row, (length, flags) in enumerate(zip(state["lengths"][kept:], state["flags"][kept:], strict=True)):
        which, y = divmod(row, screen.lines)
        grids[which].load_row(y, store[at : at + length], flags)
        at += length
    history.limit, history.surplus = _number(limit, MAX_HISTORY), max(0, kept - limit)
    engine.grid = grids[bool(state["alternate"])]
    tables = engine.pen.tables = Tables()
    for fg, bg, underline, link in state["inks"]:
        tables.ink_bits(_colour(fg), _colour(bg), _colour(underline), str(link))
    for text in state["clusters"]:
        tables.code_of(str(text) or " ")
    engine.collect_at += 2 * tables.weight


def _load_settings(screen: Screen, state: dict[str, Any]) -> None:
    engine = screen.engine
    for name in _FLAGS:
        setattr(screen, name, bool(state[name]))
    for name, most in _NUMBERS.items():
        setattr(screen, name, _number(state[name], most))
    top, bottom, left, right = state["margins"]
    engine.bottom, engine.right = _number(bottom, screen.lines - 1), _number(right, screen.columns - 1)
    engine.top, engine.left = _number(top, bottom), _number(left, right)
    engine.tabstops = {_number(stop, MAX_SIZE) for stop in state["tabstops"]}
    step, spared, last_code, single_shift = state["engine"]
    engine.scroll_step = _number(step, MAX_PARAMETER) or 1
    engine.spared = cells.GUARDED if spared else 0
    engine.last_code = _number(last_code, cells.CLUSTER_BASE - 1)
    engine.single_shift = _charset(single_shift) if single_shift else ""
    engine.pen.link = str(state["link"])
    cursor = _cursor(state["cursor"])
    engine.place(cursor.y, cursor.x)
    engine.pending = cursor.pending
    engine.addressed = bool(state.get("addressed"))
    if former := state.get("former_rows"):
        engine.former = _former_rows(*former)
        engine.keep_former_rows()
    engine.pen.load(*cursor.pen)
    screen.use_charsets([*cursor.charsets], cursor.charset)
    screen.saved = [_cursor(saved) if saved else None for saved in (*state["saved"], None, None)[:2]]
    screen.mode.intersection_update(state["mode"])
    screen.mode.update(mode.key for mode in modes.MODES if mode.key in state["mode"])
    screen.saved_modes = {_number(number, MAX_PARAMETER): bool(on) for number, on in state["saved_modes"]}
    screen.options = {_number(option, MAX_PARAMETER) for option in state["options"]}
    # The first release wrote neither of these, and was always exact.
    engine.exact = bool(state.get("exact_sun", True))
    engine.wrapped_to = engine.y if state.get("just_wrapped") and engine.y else -1
    screen.apply_modes()
    labels, host_labels, saved_labels = state["labels"]
    screen.labels = {name: str(labels[name]) for name in screen.labels}
    screen.host_labels = {name: str(host_labels[name]) for name in screen.labels}
    screen.saved_labels = [{name: str(text) for name, text in entry.items()} for entry in saved_labels]
    screen.directory = str(state["directory"])
    for index, colour in state["palette"]:
        screen.palette.override(_number(index, ATTRIBUTE_COLOURS[-1]), _number(colour, 0xFFFFFF))
