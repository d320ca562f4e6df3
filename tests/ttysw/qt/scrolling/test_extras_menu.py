from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QObject

from ttysw.qt.scrolling import extras_menu
from ttysw.qt.scrolling.extras_menu import Item
from ttysw.qt.scrolling.filter_run import FilterRun

MENU = """# mine
"Extras" TITLE PIN
"Sort it"\tDEFAULT sort \\
    -r
SEPARATOR
Case MENU
    "Café" tr a-z A-Z
Case END PIN
"""
ITEMS = [Item("Sort it", "sort -r"), Item(), Item("Case", items=[Item("Café", "tr a-z A-Z")])]


@pytest.fixture(autouse=True)
def no_menu_in_the_environment(monkeypatch):
    monkeypatch.delenv("EXTRASMENU", raising=False)


@pytest.mark.parametrize(
    "data",
    [
        MENU.encode(),
        MENU.replace("\n", " \r\n").encode("utf-8-sig"),
        MENU.encode("utf-16"),
        MENU.rstrip().encode("latin-1"),
        MENU.replace("MENU", "menu").replace("END PIN", "end").replace('"Sort it"', "“Sort it”").encode(),
    ],
)
def test_the_users_file(private_home, data):
    (private_home / ".text_extras_menu").write_bytes(data)
    assert extras_menu.load() == (ITEMS, [])


def test_included_files(tmp_path, monkeypatch):
    (tmp_path / "inner").write_text(MENU)
    (tmp_path / "outer").write_text('"A" MENU inner\n"B" INCLUDE $PLACE/inner\n')
    monkeypatch.setenv("PLACE", str(tmp_path))
    monkeypatch.setenv("EXTRASMENU", str(tmp_path / "outer"))
    assert extras_menu.load() == ([Item("A", items=ITEMS), Item("B", items=ITEMS)], [])


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ('"Open sort', "no closing quote"),
        ('"Idle"', "needs a label and a command"),
        ('"A" END', "END without a MENU"),
        ('"A" MENU', "has no end"),
        ('"A" INCLUDE absent', "absent: No such file"),
        ('"A" INCLUDE menu', "includes itself"),
    ],
)
def test_a_bad_line_is_reported_and_the_others_apply(tmp_path, line, warning):
    path = tmp_path / "menu"
    path.write_text(f"Sort sort\n{line}\n")
    items, warnings = extras_menu.load(str(path))
    assert items[0] == Item("Sort", "sort")
    assert warnings[0].startswith(f"{path}:2: ")
    assert warning in warnings[0]


def test_includes_cannot_multiply(tmp_path, monkeypatch):
    reads = []
    text = "A INCLUDE menu\n" * 9
    monkeypatch.setattr(extras_menu, "read_text", lambda path: reads.append(path) or text)
    extras_menu.parse(text, tmp_path / "menu")
    assert len(reads) == extras_menu.MAX_INCLUDES


def test_a_binary_file_gives_a_warning_and_our_menu(tmp_path):
    (tmp_path / "menu").write_bytes(b"\x7fELF\0\0\0\x01" * 9)
    items, warnings = extras_menu.load(str(tmp_path / "menu"))
    assert items == extras_menu.load()[0]
    assert "menu: not a text file" in warnings[0]


@given(st.lists(st.sampled_from(['"', "a", " ", "\n", "\\", "#", " MENU\n", " END", "DEFAULT", "TITLE"])))
def test_any_text_parses(pieces):
    _, warnings = extras_menu.parse("".join(pieces), Path("/nonexistent/menu"))
    assert all(warning.startswith("/nonexistent/menu:") for warning in warnings)


def run(qtbot, command, text, directory=""):
    parent, results = QObject(), []
    job = FilterRun(parent)
    job.succeeded.connect(results.append)
    job.failed.connect(lambda reason: results.append(f"failed: {reason}"))
    job.start(command, text, directory)
    qtbot.waitUntil(lambda: bool(results))
    return results[0]


C_BEFORE = '#if A\nint f() {\nif (a)\nputs("{"); /* {\n * x */\nswitch (b) {\ncase 1:\ng(1,\n2);\n}\n}\n'
C_AFTER = """#if A
int f() {
    if (a)
        puts("{"); /* {
 * x */
    switch (b) {
    case 1:
        g(1,
            2);
    }
}
"""


@pytest.mark.parametrize(
    ("path", "before", "after"),
    [
        ("Format", "one\ntwo\n", "one two\n"),
        ("Capitalize/UPPER CASE", "café", "CAFÉ"),
        ("Capitalize/lower case", "CAFÉ", "café"),
        ("Capitalize/Each Word", "it's an été", "It's An Été"),
        ("Shift Lines/Right", "a\n\n  b", "\ta\n\n\t  b"),
        ("Shift Lines/Left", "\t\ta\n  b", "\ta\nb"),
        ("Pretty-print C", C_BEFORE, C_AFTER),
        ("Insert Brackets/{ }", "a", "{a}"),
        ("Remove Brackets/Quotes", '"a"\n', "a\n"),
    ],
)
def test_our_filters_work_on_a_bare_machine(qtbot, monkeypatch, path, before, after):
    monkeypatch.setattr("shutil.which", lambda name: None)
    item = Item(items=extras_menu.load()[0])
    for label in path.split("/"):
        (item,) = [each for each in item.items if each.label == label]
    assert run(qtbot, item.command, before) == after


def test_the_selection_is_only_ever_input(qtbot, tmp_path):
    text = "$(touch made); `touch made` '\""
    assert run(qtbot, "cat; pwd", text, str(tmp_path)) == f"{text}{tmp_path}\n"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("echo no >&2; exit 1", "no"),
        ("exit 3", "it exited with status 3"),
        ("yes", "it wrote more than 16 MB"),
    ],
)
def test_a_failed_filter_says_why(qtbot, command, reason):
    assert run(qtbot, command, "text") == f"failed: {reason}"
