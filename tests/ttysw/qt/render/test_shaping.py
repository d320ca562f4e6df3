from dataclasses import replace

import pytest
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from tests.ttysw.qt.driving import WHITE, Driven
from ttysw.qt.render import glyphs
from ttysw.qt.render.raster import Raster

HIDE = "\x1b[?25l"
FIRA, DEJAVU = QFont("Fira Code", 12), QFont("DejaVu Sans Mono", 12)


def inked_columns(pixels):
    return [any(pixel != WHITE for pixel in column) for column in zip(*pixels, strict=True)]


def ink(pixels):
    return sum(255 - (pixel & 255) for row in pixels for pixel in row)


@pytest.mark.parametrize("family", ["DejaVu Sans Mono", "Noto Naskh Arabic"])
def test_arabic_letters_join_across_their_cells(qtbot, family):
    terminal = Driven(qtbot, HIDE + "ببسبب\nب", font=FIRA, fallback_fonts=(family,))
    assert all(inked_columns(terminal.pixels(0, 1, 1, 3)))
    initial, medial, final, isolated = (terminal.picture(*cell) for cell in [(0, 4), (0, 3), (0, 0), (1, 0)])
    assert isolated != initial != medial != final != isolated


def test_a_letter_changes_its_form_when_its_neighbour_is_written_or_erased(qtbot):
    terminal = Driven(qtbot, HIDE + "\x1b[2 kب")
    alone = terminal.picture(0, 19)
    terminal.print("ب")
    assert terminal.picture(0, 19) != alone
    terminal.print("\b ")
    assert terminal.picture(0, 19) == alone


def test_a_hindi_word_has_one_headline(qtbot):
    terminal = Driven(qtbot, HIDE + "नराकिन")
    pixels = terminal.pixels(0, 0, 1, terminal.channel.screen.cursor.x)
    assert any(WHITE not in row[1:-1] for row in pixels)


@pytest.mark.parametrize("mode", ["h", "l"])
def test_a_conjunct_forms_however_its_cells_are_divided(qtbot, mode):
    terminal = Driven(qtbot, f"{HIDE}\x1b[?2027{mode}क्ष\nक्\u200cष")
    assert terminal.picture(0, 0, 1, 3) != terminal.picture(1, 0, 1, 3)


def test_thai_marks_do_not_shrink_their_letter(qtbot):
    terminal = Driven(qtbot, HIDE + "ท\nที\nที่")
    bare, one, two = (terminal.pixels(row, 0) for row in range(3))
    half = len(bare) // 2
    assert one != two
    assert min(ink(one), ink(two)) > ink(bare) * 1.2
    assert ink(two[half:]) == pytest.approx(ink(bare[half:]), rel=0.15)


def test_a_ligature_comes_apart_under_the_cursor_and_can_be_turned_off(qtbot):
    terminal = Driven(qtbot, "a!=b\n! =", font=FIRA)
    plain = terminal.picture(1, 2)
    assert terminal.picture(0, 2) != plain
    terminal.print("\x1b[1;2H")
    assert terminal.picture(0, 2) == plain
    terminal.print("\x1b[3;1H")
    assert terminal.picture(0, 2) != plain
    terminal.apply_settings(replace(terminal.settings, ligatures=False))
    assert terminal.picture(0, 2) == plain


@pytest.mark.parametrize("size", ["", "\x1b#6", "\x1b#3"])
def test_scrolled_rows_look_as_they_did(qtbot, size):
    terminal = Driven(qtbot, f"{HIDE}x\n{size}-> ببب\n- > ب", font=FIRA)
    before = terminal.picture(1, 0, 2, 20)
    terminal.print("\n\n\n")
    assert terminal.picture(0, 0, 2, 20) == before


def test_an_icon_uses_a_blank_of_the_same_background(qtbot):
    terminal = Driven(qtbot, HIDE + "\x1b[31m⏻\x1b[m x\n⏻x\n⏻\x1b[44m \x1b[m", font=DEJAVU)
    assert len(terminal.colours(0, 1)) > 1
    assert min(terminal.colours(0, 1)) >> 16 > 100  # red, as the icon is
    assert terminal.picture(1, 1) == terminal.picture(0, 2)
    assert len(terminal.colours(2, 1)) == 1


def test_a_fallback_font_is_used_only_for_what_the_font_lacks(qtbot):
    sans, serif = (
        Driven(qtbot, HIDE + "aक", fallback_fonts=("Fira Code", f"Noto {style} Devanagari")[first:])
        for first, style in enumerate(("Sans", "Serif"))
    )
    assert sans.picture(0, 0) == serif.picture(0, 0)
    assert sans.picture(0, 1) != serif.picture(0, 1)


def test_the_cache_of_runs_is_bounded(qtbot, monkeypatch):
    monkeypatch.setattr(glyphs, "_CACHE_BYTES", 5000)
    terminal = Driven(qtbot, font=QFont("Fira Code", 9))
    for length in range(2, 18):
        terminal.print("=" * length + ">\n")
        terminal.grab()
    assert len(terminal._view.glyphs._strips) < 8


def test_the_cursor_and_the_selection_land_on_right_to_left_characters(qtbot):
    terminal = Driven(qtbot, "ab אבגד\x1b[1;4H")
    assert WHITE not in terminal.pixels(0, 6)[0]  # the block is on the first letter, at the right
    terminal.print("\x1b[6 q")
    bar = terminal.pixels(0, 6)[0]
    assert bar[0] == WHITE != bar[-1]
    terminal.print(HIDE)
    terminal.drag((0, 6), (0, 4))
    assert terminal.selected_text() == "בג"
    assert [WHITE not in terminal.colours(0, place) for place in range(3, 7)] == [False, True, True, False]


def test_the_mouse_is_reported_in_the_logical_column(qtbot):
    terminal = Driven(qtbot, "אבגד\x1b[?1000;1006h")
    terminal.mouse("press", 0, 0)
    assert terminal.take_sent() == b"\x1b[<0;4;1M"


def test_the_arrows_are_swapped_in_a_right_to_left_paragraph(qtbot):
    terminal = Driven(qtbot, "אב")
    for output in ("", "\n\x1b[2 kאב", "\x1b[?1243l"):
        terminal.print(output)
        terminal.press_keys("Left")
    assert terminal.take_sent() == b"\x1b[D\x1b[C\x1b[D"


def test_a_match_is_highlighted_where_its_characters_are_shown(qtbot):
    terminal = Driven(qtbot, HIDE + "אבגדה", columns=80, lines=12)
    terminal.press_keys("Ctrl+Shift+F")
    QApplication.focusWidget().insert("אב")
    qtbot.waitUntil(lambda: [WHITE in terminal.colours(0, x) for x in range(5)] == [True] * 3 + [False] * 2)


def test_each_subpixel_is_blended_by_its_own_coverage():
    raster = Raster(1, 1, 2, 1)
    raster.cells[0] = ord("x")
    raster.render(lambda key: bytes([255, 0, 0, 0, 255, 255]), None, False)
    assert [pixel & 0xFFFFFF for pixel in raster.pixels] == [0x00FFFF, 0xFF0000]
