import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QFileDialog

from ttysw.qt.settings import Settings


def numbers(start, stop):
    return "".join(f"{n}\n" for n in range(start, stop))


@pytest.mark.parametrize(
    ("pieces", "log"),
    [
        pytest.param(["10%", "\r99%", "\n"], "99%\n", id="CR overwrites"),
        pytest.param(["abc", "\b \b"], "ab", id="rubbing out"),
        pytest.param(["a\nb\nc\n", "\x1b[2A\x1b[KB\x1b[J"], "a\nB", id="cursor motion"),
        pytest.param(
            ["x" * 50, "y" * 50, "\n$ "], "x" * 50 + "y" * 50 + "\n$ ", id="wrapped rows are one line"
        ),
        pytest.param(["old\n", "\fnew"], "old\nnew", id="a form feed loses nothing"),
        pytest.param(["漢字 e\u0301 😀", "!"], "漢字 e\u0301 😀!", id="wide and combined characters"),
        pytest.param(["z" * 9000, "z" * 50 + "\n"], "z" * 9050 + "\n", id="a huge line"),
        pytest.param([numbers(0, 30), "\x1b[H\x1b[2J\x1b[3J$ "], numbers(0, 30) + "$ ", id="nor does clear"),
        pytest.param(["x" * 40, "\nnext"], "x" * 40 + "\nnext", id="a full row leaves no empty line"),
        pytest.param(["x", " " * 39 + "\r$ "], "x" + " " * 39 + "$ ", id="a prompt after an unfinished line"),
        pytest.param([numbers(0, 30), "\x1bc$ "], numbers(0, 30) + "$ ", id="reset"),
    ],
)
def test_output(user, pieces, log):
    for piece in pieces:
        user.show(piece)
    assert user.text == log


def test_a_form_feed_scrolls_its_line_to_the_top(user):
    user.show(numbers(0, 30))
    user.show("\f$ ")
    assert user.view.firstVisibleBlock().text() == "$ "


def test_the_log_keeps_colours(user):
    user.show("\x1b[1;31mred\x1b[0;48;2;1;2;3mtrue\x1b[m plain\n" + numbers(0, 300))

    def style(word):
        return user.view.document().find(word).charFormat()

    assert style("red").foreground().color() == QColor(user.channel.terminal.palette.table[1])
    assert style("red").fontWeight() == QFont.Weight.Bold
    assert style("true").background().color() == QColor(1, 2, 3)
    assert not style("plain").properties()


def test_line_spacing(open_pane):
    user = open_pane(settings=Settings(line_spacing=50))
    user.show("a\nb")
    tops = [user.view.cursorRect(user.view.text.cursor(position)).top() for position in (0, 2)]
    assert tops[1] - tops[0] == user.pane.terminal.cell_size.height()


def test_a_flood_is_skipped_and_then_filled_in(open_pane):
    user = open_pane(history=500)
    for start in range(0, 3000, 200):
        user.channel.receive(numbers(start, start + 200).replace("\n", "\r\n").encode())
        user.wait_for(lambda last=start + 199: user.view.toPlainText().endswith(f"\n{last}\n"))
    user.wait_for(lambda: user.view.text.whole)
    lines = user.view.toPlainText().split()
    assert 500 <= len(lines) <= 570
    assert lines == numbers(3000 - len(lines), 3000).split()


def test_a_view_that_is_scrolled_back_stays_on_its_text(open_pane):
    user = open_pane(history=100)
    user.show(numbers(0, 110))
    user.view.verticalScrollBar().setValue(80)
    for start in range(110, 160, 10):
        user.show(numbers(start, start + 10))
    assert not user.text.startswith("0\n")
    assert user.view.firstVisibleBlock().text() == "80"


def test_the_log_wraps_at_its_size(open_pane):
    user = open_pane(max_log_size=300)
    for start in range(0, 900, 100):
        user.show(numbers(start, start + 100))
    assert 200 < len(user.text) <= 300
    assert numbers(0, 900).endswith("\n" + user.text)


PIECES = [
    "ab",
    "x" * 45,
    "\n",
    "\n" * 13,
    "\r",
    "漢",
    "\x1b[A",
    "\x1b[K",
    "\x1b[32m",
    "\f",
    "y\n" * 150,
    "z" * 3000,
]


@settings(max_examples=40)
@given(st.lists(st.sampled_from(PIECES) | st.tuples(st.integers(3, 20), st.integers(10, 60)), max_size=12))
def test_the_log_says_what_the_emulator_does(open_pane, steps):
    user = open_pane(history=10_000)
    for step in steps:
        if isinstance(step, str):
            user.show(step)
        else:
            user.pane.resize(user.pane.size_for(*step))

    def tidy(text):
        return [line.rstrip() for line in text.rstrip().split("\n")]

    assert tidy(user.text) == tidy(user.channel.screen.text())
    user.pane.hide()


def test_edits_survive_output_resizing_and_a_full_screen_program(editor):
    editor.show(numbers(0, 40) + "x" * 60 + "\nkeep\n$ ")
    editor.select("17")
    editor.type("seventeen")
    editor.select("keep")
    editor.type("kept")
    expected = editor.text
    assert expected == numbers(0, 40).replace("17", "seventeen") + "x" * 60 + "\nkept\n$ "
    for size in [(20, 25), (5, 70)]:
        editor.pane.resize(editor.pane.size_for(*size))
    editor.show("\n\x1b[>4l")
    editor.show("vi")
    editor.pane.resize(editor.pane.size_for(12, 30))
    editor.show("\x1b[>4h" + numbers(0, 200))
    assert editor.text == expected + "\n" + numbers(0, 200)
    editor.choose("Edit/Undo/Undo All Edits")
    assert editor.text == numbers(0, 40) + "x" * 60 + "\nkeep\n$ \n" + numbers(0, 200)


def test_clear_log_keeps_the_prompt_and_the_command(user):
    user.show(numbers(0, 30) + "$ ")
    user.type("ls")
    user.choose("History/Clear log")
    assert user.text == "$ ls"
    assert user.channel.screen.text().strip() == "$"


def test_store_log(user, tmp_path):
    user.show("\x1b[31mcafé\x1b[m\n" + numbers(0, 300))
    user.choose("History/Store log as new file...")
    assert not user.dialog(QFileDialog).testOption(QFileDialog.Option.DontConfirmOverwrite)
    user.pick_file(tmp_path / "log")
    assert (tmp_path / "log").read_text() == "café\n" + numbers(0, 300)


def test_a_log_that_cannot_be_stored_says_why(user, tmp_path, monkeypatch):
    def fail(fd):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", fail)
    user.choose("History/Store log as new file...")
    user.pick_file(tmp_path / "log")
    assert "log: No space left on device" in user.warning()


def test_checkpoints(open_pane, private_home):
    user = open_pane(checkpoint_frequency=3)
    user.show("$ ")
    user.type("abcd")
    (checkpoint,) = (private_home / ".cache/shelltool").iterdir()
    assert (checkpoint.read_text(), checkpoint.stat().st_mode & 0o777) == ("$ abc", 0o600)
    user.pane.detach()
    assert not checkpoint.exists()
