from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QLineEdit, QMessageBox, QVBoxLayout, QWidget

from tests.ttysw.qt.driving import ALT, CTRL, PLAIN, SHIFT, Driven
from ttysw import ttyswrc
from ttysw.qt.commands import Commands
from ttysw.qt.shortcuts import SHORTCUTS


@pytest.mark.parametrize(
    ("term", "chords", "data"),
    [
        ("sun-cmd", "Backspace Del Ins F1 Home Up Return", b"\x7f\x7f\x1b[247z\x1b[224z\x1b[214z\x1b[A\r"),
        ("xterm", "Backspace Del Shift+F10 Tab Shift+Tab Esc", b"\x7f\x1b[3~\x1b[21;2~\t\x1b[Z\x1b"),
        ("xterm", "A Ctrl+C Ctrl+Space Ctrl+[ Alt+B Ctrl+Alt+H", b"a\x03\0\x1b\x1bb\x1b\b"),
    ],
)
def test_keys(qtbot, term, chords, data):
    terminal = Driven(qtbot, term=term)
    terminal.press_keys(*chords.split())
    assert terminal.take_sent() == data


@pytest.mark.parametrize(("exact", "data"), [(False, b"\x7f\x1b[3~mine"), (True, b"\b\x7fmine")])
def test_a_mode_gives_xterms_keys_unless_exact_or_mapped(qtbot, exact, data):
    key_map = ttyswrc.parse("mapi F1 mine")
    terminal = Driven(qtbot, "\x1b[?2004h", term="sun-cmd", exact_sun=exact, ttyswrc=key_map)
    terminal.press_keys("Backspace", "Del", "F1")
    assert terminal.take_sent() == data


def test_altgr_and_dead_keys_send_only_the_finished_text(qtbot):
    terminal = Driven(qtbot)
    altgr = Qt.KeyboardModifier.GroupSwitchModifier
    keys = [(Qt.Key.Key_AltGr, altgr, ""), (Qt.Key.Key_At, altgr, "@"), (Qt.Key.Key_Dead_Acute, PLAIN, "")]
    for key in keys:
        QApplication.sendEvent(terminal, QKeyEvent(QEvent.Type.KeyPress, *key))
    QApplication.sendEvent(terminal, QInputMethodEvent("ni", []))
    commit = QInputMethodEvent()
    commit.setCommitString("é日本")
    QApplication.sendEvent(terminal, commit)
    assert terminal.take_sent().decode() == "@é日本"


def test_ctrl_keys_work_on_a_russian_layout(qtbot):
    terminal = Driven(qtbot)
    QApplication.clipboard().setText("pasted")
    for letter, scan_code, held in (("С", 54, CTRL), ("М", 55, CTRL | SHIFT), ("С", 54, PLAIN)):
        event = QKeyEvent(QEvent.Type.KeyPress, ord(letter), held, scan_code, 0, 0, letter.lower())
        QApplication.sendEvent(terminal, event)
    assert terminal.take_sent().decode() == "\x03pastedс"


def test_an_input_method_is_told_where_the_cursor_is(qtbot):
    terminal = Driven(qtbot, "\x1b[3;7H")
    rectangle = terminal.inputMethodQuery(Qt.InputMethodQuery.ImCursorRectangle)
    assert rectangle.contains(terminal.point(2, 6).toPoint())


def test_the_users_map_adds_to_the_systems(qtbot):
    terminal = Driven(
        qtbot, term="sun-cmd", ttyswrc=ttyswrc.parse("mapi F1 ls\\n\nmapo F2 shown\nmapi L6 six")
    )
    terminal.press_keys("F1", "F2", "F3")
    # An older QTest aborts on a key that a PC lacks.
    QApplication.sendEvent(terminal, QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Copy, PLAIN))
    assert terminal.take_sent() == b"ls\n\x1b[226zsix"
    assert terminal.rows()[0] == "shown"


def test_the_terminal_comes_before_the_hosts_shortcuts(qtbot):
    window = QWidget()
    layout = QVBoxLayout(window)
    layout.addWidget(QLineEdit())
    terminal = Driven(qtbot, parent=window)
    layout.addWidget(terminal)
    fired = []
    for chord in ("F5", "Ctrl+W", "Ctrl+Shift+T", "Ctrl+Shift+C", "F11"):
        QShortcut(QKeySequence(chord), window).activated.connect(lambda chord=chord: fired.append(chord))
    terminal.host_keys = [QKeySequence("F11")]
    terminal.press_keys("F5", "Ctrl+W", "Ctrl+Shift+T", "Ctrl+Shift+C", "F11", "Tab")
    assert fired == ["Ctrl+Shift+T", "F11"]
    assert terminal.take_sent() == b"\x1b[15~\x17\t"
    assert terminal.hasFocus()


@pytest.mark.parametrize(
    ("chord", "key", "held", "left_to_host"),
    [
        ("Ctrl+Shift+Tab", Qt.Key.Key_Backtab, CTRL | SHIFT, True),
        ("Ctrl+Tab", Qt.Key.Key_Backtab, CTRL | SHIFT, False),
        ("Alt+!", Qt.Key.Key_Exclam, ALT | SHIFT, True),
        ("Ctrl++", Qt.Key.Key_Plus, CTRL | SHIFT, True),
        ("Alt+A", Qt.Key.Key_A, ALT | SHIFT, False),
        ("F5", Qt.Key.Key_F5, SHIFT, False),
    ],
)
def test_host_keys_match_as_a_real_keyboard_reports_them(qtbot, chord, key, held, left_to_host):
    terminal = Driven(qtbot)
    terminal.host_keys = [QKeySequence(chord)]
    QApplication.sendEvent(terminal, event := QKeyEvent(QEvent.Type.ShortcutOverride, key, held))
    assert event.isAccepted() != left_to_host


def test_every_shortcut_has_a_command_and_real_keys():
    for shortcut in SHORTCUTS:
        assert callable(getattr(Commands, shortcut.command))
        assert [QKeySequence(keys).toString() for keys in shortcut.keys] == list(shortcut.keys)


def test_zoom(qtbot):
    terminal = Driven(qtbot)
    usual = terminal.cell_size
    with qtbot.waitSignal(terminal.cell_size_changed):
        terminal.press_keys("Ctrl+Shift++", "Ctrl+=")
    assert terminal.cell_size.width() > usual.width()
    assert terminal.channel.screen.columns < 20
    terminal.press_keys("Ctrl+-", "Ctrl+0")
    assert (terminal.cell_size, terminal.channel.screen.columns, terminal.take_sent()) == (usual, 20, b"")


def test_focus_reports(qtbot):
    terminal = Driven(qtbot, "\x1b[?1004h")
    terminal.clearFocus()
    terminal.setFocus()
    assert terminal.take_sent() == b"\x1b[O\x1b[I"


def test_a_bracketed_paste_does_not_ask(qtbot):
    terminal = Driven(qtbot, "\x1b[?2004h")
    QApplication.clipboard().setText("a\nb")
    terminal.press_keys("Ctrl+Shift+V")
    assert terminal.take_sent() == b"\x1b[200~a\rb\x1b[201~"


@pytest.mark.parametrize(("answer", "data"), [("Paste", b"<b>a\rb"), ("Cancel", b"")])
def test_a_plain_paste_of_several_lines_asks_first(qtbot, answer, data):
    terminal = Driven(qtbot)
    terminal.paste("<b>a\nb")
    question = terminal.findChild(QMessageBox)
    assert "2 lines" in question.text()
    assert question.textFormat() == Qt.TextFormat.PlainText
    assert terminal.take_sent() == b""
    next(button for button in question.buttons() if answer in button.text()).click()
    assert terminal.take_sent() == data


def test_output_can_write_the_clipboard_but_not_read_it(qtbot):
    terminal = Driven(qtbot, "\x1b]52;c;aGVsbG8=\a\x1b]52;c;?\a")
    assert QApplication.clipboard().text() == "hello"
    assert b"aGVsbG8" not in terminal.take_sent()


def test_the_manual_lists_every_shortcut():
    manual = (Path(__file__).parents[3] / "docs/using.md").read_text()
    for shortcut in SHORTCUTS:
        assert f"| {', '.join(shortcut.keys)} | {shortcut.description} |" in manual
