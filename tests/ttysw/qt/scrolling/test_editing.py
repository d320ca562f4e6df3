import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QMimeData, QPoint, Qt
from PySide6.QtWidgets import QApplication

from tests.ttysw.qt.driving import drop
from ttysw.qt.scrolling import TextSettings
from ttysw.qt.scrolling.dialogs import FindDialog, MarkedTextDialog
from ttysw.qt.scrolling.text import Text
from ttysw.qt.settings import Settings


def test_history_mode(user):
    user.show("one two\n$ ")
    user.select("one ")
    user.choose("Edit/Cut")
    assert (user.text, user.notice) == ("one two\n$ ", "That text is read-only.")
    assert user.item("History/Mode/Read Only").isChecked()
    user.choose("History/Mode/Editable")
    user.choose("Edit/Cut")
    user.press("End")
    user.type("\n")
    user.choose("Edit/Paste")
    assert (user.text, user.channel.sent) == ("two\none \n$ ", b"")


def test_the_history_can_be_edited_beside_a_raw_tty(editor):
    editor.channel.canonical = False
    editor.show("one\n$ ")
    editor.select("one")
    editor.type("two")
    editor.press("Ctrl+End")
    editor.type("ls")
    assert (editor.text, editor.channel.sent) == ("two\n$ ", b"ls")


def test_undo_never_undoes_output(open_pane):
    user = open_pane(read_only=False, undo_limit=2)
    user.show("a1 b1 c1\n")
    for letter in "abc":
        user.select(f"{letter}1")
        user.type(f"{letter}22")
        user.show(f"{letter}\n")
    for expected in ["a22 b22 c1", "a22 b1 c1", "a22 b1 c1"]:
        user.choose("Edit/Undo/Undo Last Edit")
        assert user.text == expected + "\na\nb\nc\n"
    user.choose("Edit/Undo/Undo All Edits")
    assert user.text == "a1 b1 c1\na\nb\nc\n"


@pytest.mark.parametrize("later", ["", "three\n"])
def test_undo_puts_a_deleted_last_line_back_in_the_history(editor, later):
    editor.show("one\ntwo\n")
    editor.view.select(4, 8)
    editor.choose("Edit/Cut")
    editor.show(later)
    editor.type("ls")
    editor.choose("Edit/Undo/Undo All Edits")
    editor.press("Ctrl+End")
    editor.type("\n")
    assert (editor.text, editor.channel.sent) == ("one\ntwo\n" + later, b"\n")


def test_a_program_may_rewrite_lines_that_the_user_has_deleted(editor):
    editor.show("a\nb\nc\n")
    editor.view.select(0, 4)
    editor.choose("Edit/Cut")
    editor.show("\x1b[AC\n")
    editor.show("\x1b[3AA\r\x1b[3B")
    assert editor.text == "A\nC\n"


def test_undo_in_the_command_ends_when_it_is_sent(editor):
    editor.show("old\n$ ")
    editor.select("old")
    editor.type("newer")
    editor.press("Ctrl+End")
    editor.type("lsx\b\npwd")
    editor.press("Ctrl+Shift+Z")
    assert editor.text == "newer\n$ "
    editor.press("Ctrl+Shift+Z")
    assert editor.text == "old\n$ "


@given(st.lists(st.tuples(st.booleans(), st.integers(0, 20), st.integers(0, 5), st.text("xy\n", max_size=3))))
def test_undoing_everything_restores_the_text_around_output(qapp, steps):
    text, printed = Text(TextSettings()), 0
    text.reset("<0123456789>")
    for by_user, start, length, new in steps:
        if by_user:
            start = min(printed + 1 + start, text.end - 1)
            text.replace(start, min(start + length, text.end - 1), new)
        else:
            text.cursor(0).insertText("-")
            text.undo_list.text_changed(0, 0, 1)
            printed += 1
    text.undo(everything=True)
    assert text.export() == "-" * printed + "<0123456789>"


def test_find_selection_and_again(editor):
    editor.show("😀 cat 1\ncat 2\ncat 3\n")
    editor.select("cat")
    for direction, line in [("Forward", 1), ("Backward", 0), ("Backward", 2), ("Forward", 0)]:
        editor.choose(f"Find/Find Selection/{direction}")
        assert (editor.view.selected_text(), editor.view.textCursor().blockNumber()) == ("cat", line)
    editor.type("dog")
    editor.choose("Edit/Again")
    assert editor.text == "😀 dog 1\ndog 2\ncat 3\n"


def test_finding_across_the_cuts_of_a_huge_line(user):
    user.show("ab" * 3000 + "\n")
    assert user.view.blockCount() > 3
    user.view.commands.find("b" + "ab" * 2000)
    user.choose("Edit/Copy")
    assert QApplication.clipboard().text() == "b" + "ab" * 2000


@pytest.mark.parametrize(
    ("scope", "buttons", "result", "selected"),
    [
        ("All Text", ["Find"], "a1 a2 a3", "a"),
        ("All Text", ["Find Backward", "Replace"], "bb1 a2 a3", ""),
        ("All Text", ["Find then Replace"] * 3, "bb1 bb2 bb3", ""),
        ("To End", ["Find then Replace"] * 3, "a1 bb2 bb3", ""),
        ("All Text", ["Find", "Replace then Find"], "a1 bb2 a3", "a"),
        ("All Text", ["Replace All"], "bb1 bb2 bb3", "1"),
        ("To End", ["Replace All"], "a1 bb2 bb3", "1"),
    ],
)
def test_find_and_replace(editor, scope, buttons, result, selected):
    editor.show("a1 a2 a3\n")
    editor.select("1")
    editor.choose("Find/Find and Replace...")
    dialog = editor.dialog(FindDialog)
    dialog.wanted.setText("a")
    dialog.replacement.setText("bb")
    dialog.scope.setCurrentText(scope)
    for button in buttons:
        editor.click(dialog, button)
    assert (editor.text, editor.view.selected_text()) == (result + "\n", selected)


def test_replace_all_spares_a_read_only_log_and_is_one_edit(user):
    user.show("a\n$ ")
    user.type("a a")
    user.view.commands.replace_all("a", "b")
    assert (user.text, user.notice) == ("a\n$ b b", "Replaced 2. Left 1 in read-only text.")
    user.choose("Edit/Undo/Undo Last Edit")
    assert user.text == "a\n$ a a"


def test_marked_text(editor):
    editor.show("f(a, (b)) (c)\n")
    editor.select("b")
    editor.choose("Find/Find Marked Text...")
    dialog = editor.dialog(MarkedTextDialog)
    for button, selected in [
        ("Expand", "(b)"),
        ("Expand", "(a, (b))"),
        ("Forward", "(b)"),
        ("Forward", "(c)"),
    ]:
        editor.click(dialog, button)
        assert editor.view.selected_text() == selected
    editor.click(dialog, "Backward")
    editor.click(dialog, "Remove Pair")
    editor.select("f")
    dialog.pairs.setCurrentText("/* */")
    editor.click(dialog, "Insert Pair")
    assert editor.text == "/*f*/(a, b) (c)\n"


def test_fields_are_filled_in_by_typing(user):
    user.type("cp |>from<| |>to<|")
    user.choose("Find/Replace |>field<|/Next")
    assert user.view.selected_text() == "|>from<|"
    user.choose("Find/Replace |>field<|/Previous")
    user.type("b")
    user.select("ro")
    user.choose("Find/Replace |>field<|/Expand")
    user.type("a\n")
    assert user.channel.sent == b"cp a b\n"


def test_a_filter_replaces_the_selection_while_output_goes_on(editor):
    editor.show("one two\n")
    editor.select("two")
    editor.choose("Extras/Capitalize/UPPER CASE")
    editor.show("three\n")
    editor.wait_for(lambda: editor.text == "one TWO\nthree\n")
    editor.select("one")
    editor.choose("Edit/Again")
    editor.wait_for(lambda: editor.text == "ONE TWO\nthree\n")


def test_a_filter_on_read_only_text_fills_the_clipboard(user):
    user.show("one\n")
    user.select("one")
    user.choose("Extras/Insert Brackets/[ ]")
    user.wait_for(lambda: QApplication.clipboard().text() == "[one]")
    assert user.text == "one\n"


def test_a_failed_filter_changes_nothing(open_pane, tmp_path):
    (tmp_path / "menu").write_text('"R&D" echo half; echo "<b>no</b>" >&2; false\n"Bad\n')
    user = open_pane(extras_menu=str(tmp_path / "menu"))
    assert "menu:2: " in user.submenu("Extras").actions()[-1].text()
    user.type("text")
    user.select("text")
    user.choose("Extras/R&&D")
    user.wait_for(QApplication.activeModalWidget)
    assert (user.warning(), user.text) == ("R&D failed, so the text is unchanged: <b>no</b>", "text")


def test_the_mouse(open_pane, qtbot):
    user = open_pane(settings=Settings(delimiters=" ", middle_button="adjust"))
    user.show("ls /usr/lib now\n")
    cell = user.pane.terminal.cell_size
    qtbot.mouseDClick(
        user.view.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(int(cell.width() * 10.8), 5)
    )
    assert user.view.selected_text() == "/usr/lib"
    qtbot.mouseClick(user.view.viewport(), Qt.MouseButton.MiddleButton, pos=QPoint(int(cell.width() * 15), 5))
    assert user.view.selected_text() == "/usr/lib now"


def test_selecting_by_key_sets_the_primary_selection(user, monkeypatch):
    offered = []
    monkeypatch.setattr(
        "ttysw.qt.scrolling.text_view.write_clipboard", lambda text, primary: offered.append(text)
    )
    user.type("abc")
    user.press("Left", "Shift+Left", "Shift+Home")
    assert offered == ["b", "ab"]


def test_dropped_text_joins_the_command(user):
    user.type("ls ")
    user.select("ls ")
    data = QMimeData()
    data.setText("notes")
    assert drop(user.view.viewport(), data) == Qt.DropAction.CopyAction
    assert user.text == "ls notes"
