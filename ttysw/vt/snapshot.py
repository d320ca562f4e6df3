"""A terminal's whole state as bytes, and back. Saved groups store it, so later releases must read it.

The form is a length, that much JSON, and then the cells of every row end to end. If there are many inks,
they follow as `Inks.pack` gives them, and then comes the data of any images. The first release wrote no
version, and reads any snapshot that is made with `images` off.
"""

import json
import struct
from array import array
from typing import Any

from ttysw.buffer import cells
from ttysw.buffer.former_rows import FormerRows
from ttysw.buffer.grid import Grid
from ttysw.buffer.history import History
from ttysw.buffer.limits import MAX_CLUSTER, MAX_HISTORY, MAX_PARAMETER, MAX_SIZE
from ttysw.buffer.spans import CellStore
from ttysw.palette import ATTRIBUTE_COLOURS
from ttysw.vt import modes
from ttysw.vt.notifications import MAX_DRAFT, checked_id, checked_progress
from ttysw.vt.printable import without_controls
from ttysw.vt.saved_cursors import SavedCursor
from ttysw.vt.terminal import Terminal

VERSION = 2
_HEADER = struct.Struct("<I")
_MANY_INKS = 4096  # JSON is too slow for more, and a picture has hundreds of thousands
_FLAGS = ("cursor_addressing", "rectangular_changes")
_NUMBERS = {"cursor_style": 6, "level": 5}


def dump(terminal: Terminal, unfinished: bytes, *, images: bool = True, with_history: bool = True) -> bytes:
    history, pen = terminal.buffers.history, terminal.pen
    lengths, flags, pieces = history.pack() if with_history else ([], [], [])
    for grid in filter(None, (terminal.buffers.main, terminal.buffers.alternate)):
        for y in range(grid.lines):
            lengths.append(grid.length(y))
            flags.append(grid.row_flags(y))
            pieces.append(memoryview(grid.row(y)))
    former = terminal.cursor.former_rows()
    packs_inks = images and pen.tables.ink_count > _MANY_INKS
    state: dict[str, Any] = {
        "version": VERSION,
        **{name: getattr(terminal, name) for name in (*_FLAGS, *_NUMBERS)},
        "scrolling_suspended": terminal.modes.scrolling_suspended,
        "modify_other_keys": terminal.modes.modify_other_keys,
        "key_flags": terminal.key_flags.stacks,
        "sun": terminal.sun,
        "exact_sun": terminal.exact_sun,
        "just_wrapped": terminal.printer.wrapped_to == terminal.cursor.y,
        "size": (terminal.lines, terminal.columns),
        "history": (history.first if with_history else history.end, history.end, history.limit),
        "lengths": lengths,
        "flags": flags,
        "alternate": terminal.alternate,
        "inks": [] if packs_inks else pen.tables.inks,
        "clusters": pen.tables.clusters,
        "clustering": (terminal.clusters_by_default, terminal.printer.may_join),
        "cursor": terminal.saved_cursors.capture(),
        "addressed": terminal.cursor.addressed,
        "former_rows": former and (former.columns, former.starts, former.y, former.x),
        "saved": (terminal.saved_cursors.main, terminal.saved_cursors.alternate),
        "link": pen.link,
        "margins": (terminal.cursor.top, terminal.cursor.bottom, terminal.cursor.left, terminal.cursor.right),
        "tabstops": sorted(terminal.cursor.tabstops),
        "engine": (
            terminal.editor.scroll_step,
            bool(terminal.editor.spared),
            terminal.printer.last_code,
            terminal.charsets.single_shift,
        ),
        "mode": sorted(terminal.modes),
        "saved_modes": sorted(terminal.saved_modes.items()),
        "options": sorted(terminal.options),
        "labels": (terminal.labels.texts, terminal.labels.from_host, terminal.labels.stack),
        "progress": terminal.progress,
        "notification": terminal.notification_draft,
        "directory": terminal.directory,
        "direction": terminal.buffers.direction,
        "palette": sorted(terminal.palette.overrides.items()),
        "unfinished": unfinished.decode("latin-1"),
    }
    if packs_inks:
        inks, links = pen.tables.pack_inks()
        state["packed_inks"] = pen.tables.ink_count, links
        pieces.append(memoryview(inks))
    if images and terminal.images:
        from ttysw.images import snapshot

        state["images"], data = snapshot.dump(terminal.images)
        pieces += map(memoryview, data)
    text = json.dumps(state).encode()
    return b"".join([_HEADER.pack(len(text)), text, *pieces])


def parse(data: bytes) -> tuple[Terminal, bytes]:
    """A new terminal in the stored state, and the unfinished sequence that goes with it."""
    try:
        start = _HEADER.size + _HEADER.unpack_from(data)[0]
        state = json.loads(data[_HEADER.size : start])
        lines, columns = (_number(size, MAX_SIZE) for size in state["size"])
        terminal = Terminal(columns, lines, term="sun" if state["sun"] else "xterm")
        store = array("q")
        more = "images" in state or "packed_inks" in state
        stop = start + store.itemsize * sum(state["lengths"]) if more else len(data)
        store.frombytes(memoryview(data)[start:stop])
        if "packed_inks" in state:
            count, links = state["packed_inks"]
            start, stop = (
                stop,
                stop + 16 * _number(count, min((len(data) - stop) // 16, cells.INK_NUMBER_MASK)),
            )
            terminal.pen.tables.unpack_inks(memoryview(data)[start:stop], [str(link) for link in links])
        _load_rows(terminal, state, store)
        _load_settings(terminal, state)
        if "version" not in state:
            terminal.modes.switch([modes.SIXEL_PRIVATE_COLOURS], True)
        if "images" in state:
            from ttysw.images import snapshot

            terminal.images = snapshot.load(terminal.buffers, state["images"], memoryview(data)[stop:])
        return terminal, state["unfinished"].encode("latin-1")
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


def _load_rows(terminal: Terminal, state: dict[str, Any], store: "array[int]") -> None:
    first, end, limit = (_number(value, 1 << 60) for value in state["history"])
    kept = _number(end - first, len(state["lengths"]))
    history = terminal.buffers.history = History(terminal.columns, kept, first)
    if len(state["lengths"]) > kept + terminal.lines:
        terminal.buffers.alternate = Grid(terminal.columns, terminal.lines)
    grids = [terminal.buffers.main, terminal.buffers.alternate or terminal.buffers.main]
    if sum(state["lengths"]) != len(store) or min(state["lengths"]) < 0:
        raise ValueError("the snapshot's rows do not add up")
    _number(max(state["lengths"]), terminal.columns)
    history.extend(CellStore(store), state["lengths"][:kept], state["flags"])
    at = sum(state["lengths"][:kept])
    for row, (length, flags) in enumerate(zip(state["lengths"][kept:], state["flags"][kept:], strict=True)):
        which, y = divmod(row, terminal.lines)
        grids[which].load_row(y, store[at : at + length], flags)
        at += length
    history.limit, history.surplus = _number(limit, MAX_HISTORY), max(0, kept - limit)
    terminal.buffers.grid = grids[bool(state["alternate"])]
    tables = terminal.pen.tables
    for fg, bg, underline, link in state["inks"]:
        tables.ink_bits(_colour(fg), _colour(bg), _colour(underline), str(link))
    for text in state["clusters"]:
        tables.code_of(without_controls(str(text)[:MAX_CLUSTER]) or " ")
    terminal.buffers.collect_at += 2 * tables.weight


def _load_settings(terminal: Terminal, state: dict[str, Any]) -> None:
    for name in _FLAGS:
        setattr(terminal, name, bool(state[name]))
    for name, most in _NUMBERS.items():
        setattr(terminal.modes, name, _number(state[name], most))
    top, bottom, left, right = state["margins"]
    terminal.cursor.bottom, terminal.cursor.right = (
        _number(bottom, terminal.lines - 1),
        _number(right, terminal.columns - 1),
    )
    terminal.cursor.top, terminal.cursor.left = _number(top, bottom), _number(left, right)
    terminal.cursor.tabstops = {_number(stop, MAX_SIZE) for stop in state["tabstops"]}
    step, spared, last_code, single_shift = state["engine"]
    terminal.editor.scroll_step = _number(step, MAX_PARAMETER) or 1
    terminal.editor.spared = cells.GUARDED if spared else 0
    terminal.printer.last_code = _number(last_code, cells.CLUSTER_BASE - 1)
    terminal.charsets.single_shift = _charset(single_shift) if single_shift else ""
    terminal.pen.link = str(state["link"])
    cursor = _cursor(state["cursor"])
    terminal.cursor.place(cursor.y, cursor.x)
    terminal.cursor.pending = cursor.pending
    terminal.cursor.addressed = bool(state.get("addressed"))
    if former := state.get("former_rows"):
        terminal.cursor.former = _former_rows(*former)
        terminal.cursor.keep_former_rows()
    terminal.pen.load(*cursor.pen)
    terminal.charsets.use(cursor.charsets, cursor.charset)
    slots = [_cursor(saved) if saved else None for saved in (*state["saved"], None, None)[:2]]
    terminal.saved_cursors.main, terminal.saved_cursors.alternate = slots
    by_default, may_join = state.get("clustering", (True, 1))
    terminal.clusters_by_default, terminal.printer.may_join = bool(by_default), _number(may_join, 2)
    terminal.modes.bits = modes.bits_of(key for key in modes.BITS if key in state["mode"])
    if "clustering" not in state:  # the first release had no mode 2027
        terminal.modes.turn(modes.GRAPHEME_CLUSTERS_BIT, True)
    terminal.modes.scrolling_suspended = bool(state["scrolling_suspended"])
    terminal.modes.modify_other_keys = _number(state["modify_other_keys"], 2)
    terminal.key_flags.load(state.get("key_flags", [[], []]), terminal.alternate)
    terminal.saved_modes = {_number(number, MAX_PARAMETER): bool(on) for number, on in state["saved_modes"]}
    terminal.options = {_number(option, MAX_PARAMETER) for option in state["options"]}
    # The first release wrote neither of these, and was always exact.
    terminal.modes.exact = bool(state.get("exact_sun", True))
    terminal.printer.wrapped_to = terminal.cursor.y if state.get("just_wrapped") and terminal.cursor.y else -1
    terminal.check_dialect()
    labels, host_labels, saved_labels = state["labels"]
    terminal.labels.texts = {name: str(labels[name]) for name in terminal.labels.texts}
    terminal.labels.from_host = {name: str(host_labels[name]) for name in terminal.labels.texts}
    terminal.labels.stack = [{name: str(text) for name, text in entry.items()} for entry in saved_labels]
    terminal.progress = checked_progress(*state.get("progress", ("", None)))
    if draft := state.get("notification"):
        texts = {key: str(draft[key])[:MAX_DRAFT] for key in (*"acou", "title", "body") if key in draft}
        if "base64" in draft:
            texts["base64"] = "".join(filter(str.isascii, str(draft["base64"])[:3]))
        terminal.notification_draft = texts | {"i": checked_id(draft["i"])}
    terminal.directory = str(state["directory"])
    settings = cells.DIRECTION_MASK | cells.PLAIN_ARROWS
    terminal.buffers.set_direction(_number(state.get("direction", 0), 1 << 30) & settings)
    for index, colour in state["palette"]:
        terminal.palette.override(_number(index, ATTRIBUTE_COLOURS[-1]), _number(colour, 0xFFFFFF))
