import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QInputDialog, QMenuBar, QMessageBox

Button = QMessageBox.StandardButton


@pytest.fixture
def user(open_pane):
    user = open_pane(auto_indent=True)
    user.choose("File Editor/Enable")
    return user


@pytest.fixture
def file(user, tmp_path):
    path = tmp_path / "notes"
    path.write_bytes(b"caf\xe9\r\n  two")
    choose(user, "File/Load File...")
    user.pick_file(path)
    return path


def choose(user, path):
    user.choose(path, user.pane.findChild(QMenuBar))


def answer(user, button):
    QTimer.singleShot(0, lambda: user.dialog(QMessageBox).button(button).click())


def test_the_editor_takes_two_thirds_until_it_is_disabled(user):
    assert (len(user.views), user.channel.screen.lines) == (2, 3)
    assert user.view is user.views[1]
    user.choose("File Editor/Disable")
    assert (len(user.views), user.channel.screen.lines) == (1, 12)


def test_load_edit_and_save(user, file):
    user.press("Ctrl+End")
    user.type("\nthree")
    choose(user, "File/Save Current File")
    assert file.read_bytes() == b"caf\xe9\r\n  two\r\n  three"
    assert user.channel.sent == b""


def test_the_usual_editing_keys(user, file):
    user.press("Shift+End", "Ctrl+X", "Ctrl+End", "Ctrl+V", "Ctrl+V", "Ctrl+Z")
    assert user.text == "\n  twocafé"


def test_include_and_store(user, file, tmp_path):
    choose(user, "File/Include File...")
    user.pick_file(file)
    choose(user, "File/Store as New File...")
    user.pick_file(tmp_path / "new")
    assert (tmp_path / "new").read_text() == "café\n  two" * 2
    choose(user, "File/Empty Document")
    assert user.text == ""


def test_another_programs_changes_are_not_overwritten_unasked(user, file):
    file.write_text("theirs")
    answer(user, Button.Cancel)
    choose(user, "File/Save Current File")
    assert file.read_text() == "theirs"


@pytest.mark.parametrize(
    ("button", "closes", "saved"),
    [(Button.Cancel, False, False), (Button.Discard, True, False), (Button.Save, True, True)],
)
def test_closing_asks_about_unsaved_changes(user, file, button, closes, saved):
    user.type("x")
    answer(user, button)
    assert user.pane.confirm_close() == closes
    assert file.read_bytes().startswith(b"x") == saved


def test_unsaved_text_outlives_the_shell(user, file):
    user.type("x")
    user.pane.detach()
    assert file.with_name("notes%%").read_text() == "xcafé\n  two"


def test_a_binary_file_is_refused(user, tmp_path):
    (tmp_path / "a.out").write_bytes(b"\x7fELF\0\0\0\x01" * 9)
    choose(user, "File/Load File...")
    user.pick_file(tmp_path / "a.out")
    assert "a.out: not a text file" in user.warning()


def test_the_view_menu(user):
    user.view.paste_text("".join(f"{n}\n" for n in range(1, 100)) + "long " * 30)
    choose(user, "View/Select Line at Number...")
    user.dialog(QInputDialog).setIntValue(42)
    user.dialog(QInputDialog).accept()
    assert user.view.selected_text() == "42\n"
    choose(user, "View/What Line Number?")
    assert user.notice == "Line 42 of 100."
    user.press("Left")
    choose(user, "View/Show Caret at Top")
    assert user.view.firstVisibleBlock().text() == "42"
    choose(user, "View/Change Line Wrap/Clip Lines")
    assert user.view.wordWrapMode().name == "NoWrap"
