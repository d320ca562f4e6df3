import importlib.util
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QLibraryInfo, QSize, QTimer, QVersionNumber
from PySide6.QtGui import QColor, QFont, QFontDatabase, QInputMethodEvent
from PySide6.QtWidgets import QApplication, QWidget

from tests.ttysw.qt.driving import BLACK, WHITE, Driven
from ttysw.palette import SCHEMES
from ttysw.qt import BoldStyle
from ttysw.qt.render import canvas, frames, raster
from ttysw.view.contrast import contrast

HIDE = "\x1b[?25l"
RED = SCHEMES["light"].ansi[1]


def all_differ(pictures):
    return all(one != other for n, one in enumerate(pictures) for other in pictures[:n])


@pytest.mark.parametrize("font", [None, QFont("serif", 13), QFont("monospace", 7)])
def test_a_glyph_is_the_same_in_every_cell_and_stays_inside_it(qtbot, font):
    terminal = Driven(qtbot, HIDE + "W" + "i" * 17 + "W", font=font)
    assert terminal.picture(0, 0) == terminal.picture(0, 18) != terminal.picture(0, 1)
    assert terminal.colours(0, 19) == terminal.colours(1, 0, 1, 20) == {WHITE}


def test_colours(qtbot):
    terminal = Driven(
        qtbot, HIDE + "\x1b[41m \x1b[48;2;1;2;3m \x1b[0;38;5;196m█\x1b[0;7m \x1b[0;8mx\x1b[0;2m█"
    )
    assert [terminal.colours(0, n) for n in range(5)] == [{RED}, {0x010203}, {0xFF0000}, {BLACK}, {WHITE}]
    (dim,) = terminal.colours(0, 5)
    assert 0x404040 < dim < 0x909090


def test_white_text_shows_on_the_white_background(qtbot):
    terminal = Driven(qtbot, "\x1b[97m█\x1b[44m█")
    assert max(terminal.colours(0, 0)) < 0x808080
    assert terminal.colours(0, 1) == {WHITE}


@pytest.mark.parametrize("rendition", ["36;44", "44", "31;42", "7;34;46", "48;5;17"])
def test_text_shows_on_a_coloured_background(qtbot, rendition):
    seen = Driven(qtbot, f"\x1b[{rendition}m\u253c").colours(0, 0)
    assert max(contrast(one, other) for one in seen for other in seen) >= 3


def test_a_change_of_palette_or_of_video_repaints_old_text_and_the_margin(qtbot):
    terminal = Driven(qtbot, HIDE + "\x1b[41m \x1b[m")
    assert terminal.colours(0, 0) == {RED}
    terminal.print("\x1b]4;1;#00ff00\a\x1b[?5h")
    assert (terminal.colours(0, 0), terminal.colours(0, 1)) == ({0x00FF00}, {BLACK})
    assert terminal.grab().toImage().pixelColor(0, 0) == QColor("black")
    terminal.print("\x1b[?5l")
    terminal.apply_settings(replace(terminal.settings, scheme=SCHEMES["openlook"]))
    assert terminal.colours(0, 1) == {0xCCCCCC}


def test_every_attribute_looks_different(qtbot):
    renditions = ["0", "1", "2", "3", "1;3", "4", "4:2", "4:3", "4:4", "4:5", "4;58;5;1", "7", "9", "53"]
    terminal = Driven(qtbot, HIDE + "".join(f"\x1b[0;{rendition}mx" for rendition in renditions))
    assert all_differ([terminal.picture(0, n) for n in range(len(renditions))])
    assert RED in terminal.colours(0, renditions.index("4;58;5;1"))


def test_the_bold_styles_all_differ_and_none_is_plain(qtbot):
    terminal = Driven(qtbot, HIDE + "x\x1b[1mx\x1b[7mx")
    pictures = {}
    for style in BoldStyle:
        terminal.apply_settings(replace(terminal.settings, bold_style=style))
        pictures[style] = terminal.picture(0, 1)
        if style is BoldStyle.INVERT:
            assert terminal.picture(0, 2) == pictures[style]
    assert all_differ(list(pictures.values()))
    assert pictures[BoldStyle.NONE] == terminal.picture(0, 0)


@pytest.mark.parametrize(("setting", "rendition"), [("inverse_style", 7), ("underline_style", 4)])
@pytest.mark.parametrize(("style", "like"), [("disable", 0), ("same_as_bold", 1)])
def test_inverse_and_underline_styles(qtbot, setting, rendition, style, like):
    terminal = Driven(qtbot, f"x\x1b[1mx\x1b[0;{rendition}mx", **{setting: style})
    assert terminal.picture(0, 2) == terminal.picture(0, like)


def test_lines_and_blocks_have_no_gaps(qtbot):
    terminal = Driven(qtbot, HIDE + "─┼─ │ ██ ╔═╗\n    ┼ ██ ╚═╝\n    │", line_spacing=20)
    assert any(set(row) == {BLACK} for row in terminal.pixels(0, 0, 1, 3))
    assert any(set(column) == {BLACK} for column in zip(*terminal.pixels(0, 4, 3, 1), strict=True))
    assert terminal.colours(0, 6, 2, 2) == {BLACK}
    assert sum(set(row) == {BLACK} for row in terminal.pixels(0, 10, 2, 1)) in (4, 8)


def test_every_box_and_block_character_has_its_own_shape(qtbot):
    characters = "".join(map(chr, range(0x2500, 0x25A0)))
    terminal = Driven(qtbot, HIDE + characters, columns=20, lines=9, font=QFont("monospace", 18))
    assert all_differ([terminal.picture(*divmod(n, 20)) for n in range(len(characters))])


def test_a_wide_character_takes_two_cells(qtbot):
    terminal = Driven(qtbot, HIDE + "日")
    assert len(terminal.colours(0, 0)) > 1 < len(terminal.colours(0, 1))
    assert terminal.colours(0, 2) == {WHITE}


def test_a_screenful_of_new_glyphs_is_spread_over_frames_and_finished(qtbot):
    terminal = Driven(qtbot, columns=40, lines=10, font=QFont("monospace", 9))
    with qtbot.waitSignal(terminal.screen_changed):
        terminal.print(HIDE + "".join(map(chr, range(0x2801, 0x2900))) + "\x1b[10;1H█")
    last = terminal.point(9, 0).toPoint()
    qtbot.waitUntil(
        lambda: terminal.screen().grabWindow(terminal.winId()).toImage().pixelColor(last) == "black"
    )


def test_the_last_frame_of_a_flood_of_new_glyphs_is_complete(qtbot):
    terminal = Driven(qtbot, columns=40, lines=10, font=QFont("monospace", 10))
    flood = "scrolled away\r\n" * 5000 + "".join(map(chr, range(0x2801, 0x2900)))
    terminal.print(HIDE + flood + "\x1b[10;40H█")
    last = terminal.point(9, 39).toPoint()
    qtbot.waitUntil(
        lambda: terminal.screen().grabWindow(terminal.winId()).toImage().pixelColor(last) == "black",
        timeout=30_000,
    )


def test_the_vt100s_control_pictures_need_no_font(qtbot):
    terminal = Driven(qtbot, "\x1b(0bcdehi")
    assert all_differ([terminal.picture(0, n) for n in range(6)])


def test_emoji_keep_their_colours(qtbot):
    if "Noto Color Emoji" not in QFontDatabase.families() or QLibraryInfo.version() < QVersionNumber(6, 9):
        pytest.skip("no colour emoji font, or a Qt that prefers any other font that has the character")
    terminal = Driven(qtbot, HIDE + "😀")
    for column in (0, 1):
        assert any(QColor(pixel).saturation() > 150 for pixel in terminal.colours(0, column))


def test_double_size_rows(qtbot):
    terminal = Driven(qtbot, HIDE + "\x1b#6█\n\x1b#3▀\n\x1b#4▀")
    assert terminal.colours(0, 0, 2, 2) == {BLACK}
    assert terminal.colours(0, 2, 2, 2) == terminal.colours(2, 0, 1, 2) == {WHITE}


def test_the_cursor_shows_its_shape_and_the_focus(qtbot):
    terminal = Driven(qtbot)
    assert terminal.colours(0, 0) == {BLACK}
    pictures = [terminal.picture()]
    for sequence in ("\x1b[4 q", "\x1b[6 q", HIDE):
        terminal.print(sequence)
        pictures.append(terminal.picture())
    terminal.print("\x1b[?25h")
    terminal.clearFocus()
    outline = terminal.pixels(0, 0)
    assert set(outline[0]) == set(outline[-1]) == {BLACK} != {outline[5][4]}
    assert all_differ([*pictures, terminal.picture()])


def test_the_cursor_shows_on_a_reversed_cell(qtbot):
    assert Driven(qtbot, "\x1b[7m \b").colours(0, 0) == {WHITE}


def test_blinking_text_blinks_and_then_rests(qtbot, monkeypatch):
    monkeypatch.setattr(frames, "_BLINK_MS", 20)
    terminal = Driven(qtbot, HIDE + "\x1b[5m█")
    qtbot.waitUntil(lambda: terminal.print("\0") or terminal.colours(0, 0) == {WHITE})
    qtbot.waitUntil(lambda: not any(timer.isActive() for timer in terminal.findChildren(QTimer)))
    assert terminal.colours(0, 0) == {BLACK}


def test_an_idle_terminal_runs_no_timer(qtbot):
    terminal = Driven(qtbot)
    with qtbot.waitSignal(terminal.screen_changed):
        terminal.print("$ ")
    assert not any(timer.isActive() for timer in terminal.findChildren(QTimer))


def test_a_synchronized_update_shows_whole(qtbot, monkeypatch):
    monkeypatch.setattr(frames, "SYNCHRONIZED_TIMEOUT", 60)
    terminal = Driven(qtbot, HIDE)
    assert terminal.colours(0, 0) == {WHITE}
    terminal.print("\x1b[?2026h█")
    assert terminal.colours(0, 0) == {WHITE}
    with qtbot.waitSignal(terminal.screen_changed):
        terminal.print("\x1b[?2026l")
    assert terminal.colours(0, 0) == {BLACK}


def test_synchronized_updates_back_to_back_are_still_shown(qtbot, monkeypatch):
    monkeypatch.setattr(frames, "SYNCHRONIZED_TIMEOUT", 60)
    terminal = Driven(qtbot, HIDE)
    assert terminal.colours(0, 0) == {WHITE}

    def shows_after_another():
        terminal.print("\x1b[?2026l")
        terminal.print("\x1b[?2026h\r█")
        return terminal.colours(0, 0) == {BLACK}

    qtbot.waitUntil(shows_after_another)


def test_a_synchronized_update_that_never_ends_is_shown_anyway(qtbot):
    terminal = Driven(qtbot, HIDE + "\x1b[?2026h█")
    qtbot.waitUntil(lambda: terminal.colours(0, 0) == {BLACK})


def test_a_flood_of_bells_flashes_once(qtbot, monkeypatch):
    monkeypatch.setattr("ttysw.qt.bell.QUIET_SECONDS", 60)
    terminal = Driven(qtbot, HIDE, audible_bell=False)
    for _ in range(100):
        terminal.print("\a")
    assert len(terminal.findChildren(QWidget)) == 1
    assert terminal.colours(0, 0) != {WHITE}
    qtbot.waitUntil(lambda: terminal.colours(0, 0) == {WHITE})


def test_text_being_composed_shows_at_the_cursor(qtbot):
    terminal = Driven(qtbot, HIDE + "\n")
    QApplication.sendEvent(terminal, QInputMethodEvent("nihon", []))
    assert len(terminal.colours(1, 3)) > 1
    QApplication.sendEvent(terminal, QInputMethodEvent("", []))
    assert terminal.colours(1, 3) == {WHITE}


PIECES = [
    "a",
    "word ",
    "日",
    "😀",
    "e\u0301",
    "\n",
    "\n\n\n",
    "\x1b#6",
    "\x1bM",
    "\x1b[H",
    "\x1b[2;3H",
    "\x1b[P",
]
PIECES += [
    f"\x1b[{what}" for what in ("1;31m", "4:3;9m", "7m", "m", "48;2;9;99;200m", "K", "L", "5 q", "2 q")
]


def uncompiled(name):
    source = importlib.util.spec_from_file_location("plain", Path(raster.__file__).with_name(name))
    module = importlib.util.module_from_spec(source)
    source.loader.exec_module(module)
    return module


def test_what_is_on_the_display_always_equals_a_fresh_picture(qtbot, monkeypatch):
    """Only changes are painted; and the fresh picture here comes from the interpreted raster."""
    interpreted = uncompiled("raster.py")
    interpreted.Pixels = uncompiled("pixels.py").Pixels
    monkeypatch.setattr(frames, "_BLINKS", 0)
    terminal = Driven(qtbot, columns=10, lines=4)

    @settings(max_examples=25)
    @given(st.lists(st.lists(st.sampled_from(PIECES), min_size=1, max_size=8), min_size=2, max_size=5))
    def check(updates):
        for update in updates:
            with qtbot.waitSignal(terminal.screen_changed):
                terminal.print("".join(update))
        shown = terminal.screen().grabWindow(terminal.winId()).toImage()
        with monkeypatch.context() as patch:
            patch.setattr(canvas, "Raster", interpreted.Raster)
            terminal.apply_settings(terminal.settings)
            assert terminal.grab().toImage().convertToFormat(shown.format()) == shown
        terminal.apply_settings(terminal.settings)

    check()


def test_cells_are_exact_at_a_fractional_scale():
    tests = "same_in_every_cell or no_gaps or size_and_grid or keeps_the_columns"
    files = __file__, Path(__file__).parents[1] / "scrolling/test_pane.py"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *files, "-k", tests]
    done = subprocess.run(
        command, env={**os.environ, "QT_SCALE_FACTOR": "1.25"}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout


def test_size_and_grid_are_inverses(qtbot):
    terminal = Driven(qtbot, scrollbar=True)
    if terminal.devicePixelRatioF() % 1:
        assert terminal.grid_for(terminal.size_for(24, 80) - QSize(1, 1)) == (24, 80)
    for zoom in (-3, 0, 4):
        terminal.zoom = zoom
        assert all(terminal.grid_for(terminal.size_for(n, n + 1)) == (n, n + 1) for n in range(1, 300))
