"""The controls that pyte lacks: counted tabs and scrolls, side margins, columns, rectangles, Sun's own."""

from collections.abc import Iterator
from typing import NamedTuple

from ttysw.buffer import cells
from ttysw.buffer.unicode import classify
from ttysw.vt import modes
from ttysw.vt.screen import Screen

_LINE_SIZES = cells.DOUBLE_WIDTH | cells.DOUBLE_TOP | cells.DOUBLE_BOTTOM
_CHANGEABLE = {1: cells.BOLD, 4: cells.UNDERLINE, 5: cells.BLINK, 7: cells.REVERSE, 8: cells.CONCEAL}


def next_line(screen: Screen) -> None:
    screen.index()
    screen.carriage_return()


def tab_forward(screen: Screen, count: int) -> None:
    for _ in range(min(count or 1, screen.columns)):
        screen.tab()


def tab_back(screen: Screen, count: int) -> None:
    engine = screen.engine
    stops = [0, *sorted(stop for stop in screen.tabstops if stop < engine.x)]
    # As in xterm, a pending wrap outlives this move.
    engine.x = max(engine.column_of(1), stops[max(0, len(stops) - (count or 1))])


def move_right(screen: Screen, count: int) -> None:
    screen.engine.place(screen.engine.y, screen.engine.x + (count or 1))


def move_down(screen: Screen, count: int) -> None:
    screen.engine.place(screen.engine.y + (count or 1), screen.engine.x)


def scroll_up(screen: Screen, count: int) -> None:
    screen.engine.scroll_up(count or 1)


def scroll_down(screen: Screen, count: int) -> None:
    screen.engine.scroll_down(count or 1)


def repeat(screen: Screen, count: int) -> None:
    screen.engine.repeat(count or 1)


def lock_rows_above(screen: Screen) -> None:
    if screen.engine.y < screen.engine.bottom:
        screen.engine.top = screen.engine.y


def unlock_rows(screen: Screen) -> None:
    screen.engine.top = 0


def set_line_size(screen: Screen, size: int) -> None:
    engine = screen.engine
    engine.grid.set_row_flags(engine.y, engine.grid.row_flags(engine.y) & ~_LINE_SIZES | size)
    if size:
        engine.place(engine.y, min(engine.x, screen.columns // 2 - 1))


def set_side_margins_or_save(screen: Screen, left: int, right: int) -> None:
    if modes.SIDE_MARGINS not in screen.mode:
        screen.save_cursor()
        return
    left, right = left or 1, min(right or screen.columns, screen.columns)
    if left < right:
        screen.engine.left, screen.engine.right = left - 1, right - 1
        screen.engine.address(1, 1)


def _shift_columns(screen: Screen, start: int, count: int) -> None:
    engine = screen.engine
    if engine.inside_margins():
        for y in range(engine.top, engine.bottom + 1):
            engine.grid.shift(y, start, engine.right + 1, count, engine.pen.blank)


def insert_columns(screen: Screen, count: int) -> None:
    _shift_columns(screen, screen.engine.x, count or 1)


def delete_columns(screen: Screen, count: int) -> None:
    _shift_columns(screen, screen.engine.x, -(count or 1))


def scroll_right(screen: Screen, count: int) -> None:
    _shift_columns(screen, screen.engine.left, count or 1)


def scroll_left(screen: Screen, count: int) -> None:
    _shift_columns(screen, screen.engine.left, -(count or 1))


def back_index(screen: Screen) -> None:
    engine = screen.engine
    if engine.x == engine.left:
        scroll_right(screen, 1)
    else:
        engine.place(engine.y, engine.x - 1)


def forward_index(screen: Screen) -> None:
    if screen.engine.x == screen.engine.right:
        scroll_left(screen, 1)
    else:
        move_right(screen, 1)


def protect(screen: Screen, how: int) -> None:
    screen.set_attribute(cells.PROTECTED, how == 1)


class Rectangle(NamedTuple):
    rows: range
    start: int
    stop: int


def rectangle(screen: Screen, top: int = 0, left: int = 0, bottom: int = 0, right: int = 0) -> Rectangle:
    """The cells that a sequence's corners name, cut to the screen or in origin mode to the margins."""
    engine = screen.engine
    lines, columns = (
        (engine.bottom + 1, engine.right + 1) if engine.origin else (screen.lines, screen.columns)
    )
    rows = range(engine.row_of(top), min(engine.row_of(bottom or lines) + 1, lines))
    return Rectangle(rows, engine.column_of(left), min(engine.column_of(right or columns) + 1, columns))


def _fill(screen: Screen, area: Rectangle, cell: int, spared: int) -> None:
    if area.start < area.stop:
        for y in area.rows:
            screen.engine.grid.erase(y, area.start, area.stop, cell, spared)


def fill_rectangle(screen: Screen, code: int, *corners: int) -> None:
    if 32 <= code < 256 and classify(code) == 1:
        _fill(screen, rectangle(screen, *corners), screen.pen | code, 0)


def erase_rectangle(screen: Screen, *corners: int) -> None:
    _fill(screen, rectangle(screen, *corners), screen.engine.pen.blank, 0)


def erase_rectangle_selectively(screen: Screen, *corners: int) -> None:
    _fill(screen, rectangle(screen, *corners), screen.engine.pen.blank, cells.PROTECTED)


def copy_rectangle(
    screen: Screen, top: int, left: int, bottom: int, right: int, _page: int, to_top: int, to_left: int
) -> None:
    source, room = rectangle(screen, top, left, bottom, right), rectangle(screen, to_top, to_left)
    width = min(source.stop - source.start, room.stop - room.start)
    pairs = list(zip(source.rows, room.rows, strict=False))
    for from_y, to_y in reversed(pairs) if room.rows.start > source.rows.start else pairs:
        screen.engine.grid.copy(from_y, source.start, to_y, room.start, width)


def select_change_extent(screen: Screen, extent: int) -> None:
    screen.rectangular_changes = extent == 2


def _changed_spans(screen: Screen, corners: tuple[int, ...]) -> Iterator[tuple[int, int, int]]:
    area, whole = rectangle(screen, *corners), rectangle(screen)
    for y in area.rows:
        start = area.start if screen.rectangular_changes or y == area.rows[0] else whole.start
        stop = area.stop if screen.rectangular_changes or y == area.rows[-1] else whole.stop
        yield y, start, stop


def change_attributes(screen: Screen, *parameters: int) -> None:
    cleared = added = 0
    for number in parameters[4:] or (0,):
        if number in _CHANGEABLE:
            bit = _CHANGEABLE[number]
            added |= bit
        else:
            bit = (
                _CHANGEABLE.get(1 if number == 22 else number - 20, 0)
                if number
                else sum(_CHANGEABLE.values())
            )
            added &= ~bit
        cleared |= bit | (cells.UNDERLINE_MASK if bit & cells.UNDERLINE else 0)
    for span in _changed_spans(screen, parameters[:4]):
        screen.engine.grid.restyle(*span, cleared, added)


def reverse_attributes(screen: Screen, *parameters: int) -> None:
    flipped = 0
    for number in parameters[4:] or (0,):
        flipped ^= _CHANGEABLE.get(number, 0) if number else sum(_CHANGEABLE.values()) - cells.CONCEAL
    for span in _changed_spans(screen, parameters[:4]):
        screen.engine.grid.restyle(*span, flipped & cells.UNDERLINE and cells.UNDERLINE * 6, flipped)


def sun_form_feed(screen: Screen) -> None:
    # Sun's entry has no alternate screen, so this is all that saves the shell's text from an editor.
    screen.keep_screen()
    screen.engine.erase_in_display(2, 0)
    screen.engine.address(1, 1)
    screen.engine.lines_fed = 0


def sun_scroll_step_or_region(screen: Screen, step: int = 0, *more: int) -> None:
    if more and not screen.exact_sun:
        screen.set_margins(step, more[0])
        return
    screen.engine.scroll_step = step or 1
    if not step and not screen.exact_sun and (screen.margins or not screen.as_sun):
        screen.set_margins()


def sun_reset_or_save(screen: Screen, left: int, right: int) -> None:
    if screen.as_sun:
        screen.engine.scroll_step = 1
        screen.select_graphic_rendition()
    else:
        set_side_margins_or_save(screen, left, right)


def sun_restore_cursor(screen: Screen) -> None:
    if not screen.as_sun:
        screen.restore_cursor()
