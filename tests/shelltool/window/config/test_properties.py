from pathlib import Path

import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QColorDialog, QComboBox, QDialogButtonBox

from shelltool.window.config import catalogue, saved
from shelltool.window.config.fonts import FontName
from tests.shelltool.window.helpers import grid_of
from ttysw.palette import SCHEMES

Button = QDialogButtonBox.StandardButton

# As release 1.0 wrote it. Every later release must read it, so add to it and never change it.
STORED = """\
! Saved by shelltool's Properties. You may edit it: these are X resources, and your lines are kept.
openWindows.monospaceFont: DejaVu Sans Mono:size=13.5
text.lineSpacing: 10
term.boldStyle: Offset_X
term.cursorShape: bar
term.cursorBlink: True
term.colorScheme: dark
window.color.foreground: #aabbcc
window.color.background: #001122
term.cursorColor: #ff0000
window.reverseVideo: False
term.middleButton: adjust
term.scrollBar: True
openWindows.beep: never
alarm.visible: False
term.confirmPaste: False
term.confirmClose: False
term.name: xterm-256color
window.columns: 100
window.rows: 40
term.saveLines: 500
"""


@pytest.fixture
def file(private_home):
    (private_home / ".config/shelltool").mkdir(parents=True)
    return private_home / ".config/shelltool/resources"


def background(window):
    return window.panes.current.grab().toImage().pixelColor(200, 100).rgb() & 0xFFFFFF


def test_a_stored_file_loads(file, configure, warnings):
    file.write_text(STORED)
    config = configure()
    scheme = config.scheme()
    assert config.font() == FontName("DejaVu Sans Mono", 13.5)
    assert (scheme.foreground, scheme.background, scheme.cursor) == (0xAABBCC, 0x001122, 0xFF0000)
    assert scheme.ansi == SCHEMES["dark"].ansi
    assert config.fields(catalogue.SETTINGS) == {
        "line_spacing": 10,
        "cursor_shape": "bar",
        "cursor_blinks": True,
        "middle_button": "adjust",
        "scrollbar": True,
        "audible_bell": False,
        "visible_bell": False,
        "confirm_paste": False,
    }
    others = "BOLD_STYLE CONFIRM_CLOSE TERM_NAME COLUMNS ROWS SAVE_LINES"
    assert [config.get(getattr(catalogue, name)) for name in others.split()] == [
        1,
        False,
        "xterm-256color",
        100,
        40,
        500,
    ]
    assert warnings == []


def test_the_preview_is_live_and_cancel_undoes_it(open_tool):
    window = open_tool("-bg", "wheat", "-Wh", "10", "cat")
    size, dialog = window.size(), window.show_properties()
    dialog.controls["Scheme"].setCurrentText("Dark")
    dialog.controls["Size"].setValue(16)
    assert background(window) == SCHEMES["dark"].background
    assert dialog.sample.settings.font.pointSize() == 16
    assert window.width() > size.width() and grid_of(window.group.current) == (10, 80)
    dialog.buttons.button(Button.Cancel).click()
    assert (background(window), window.size()) == (0xF5DEB3, size)
    assert not Path(saved.path()).exists()


def test_every_control_is_saved_and_gives_the_same_window(open_tool, private_home, warnings):
    (private_home / ".Xdefaults").write_text("*background: wheat\n")
    window = open_tool("cat")
    dialog = window.show_properties()
    for label, control in dialog.controls.items():
        if isinstance(control, QCheckBox):
            control.toggle()
        elif isinstance(control, QComboBox):
            control.setCurrentIndex((control.currentIndex() + 1) % control.count())
        elif hasattr(control, "stepUp"):
            control.stepUp()
        else:
            control.click()
            picker = dialog.findChildren(QColorDialog)[-1]
            picker.setCurrentColor(QColor(len(label) * 15, 0, 0))
            picker.accept()
    dialog.buttons.button(Button.Save).click()
    assert not dialog.isVisible()

    def names(text):
        return {line.partition(":")[0] for line in text.splitlines()}

    assert names(Path(saved.path()).read_text()) == names(STORED) | {
        "term.ligatures",
        "term.layerTabs",
        "term.shellIntegration",
    }
    again = open_tool("cat")
    assert again.panes.settings == window.panes.settings
    assert (grid_of(again.group.current), again.group.launch.term) == ((36, 81), "xterm-256color")
    assert (private_home / ".Xdefaults").read_text() == "*background: wheat\n"
    assert warnings == []


def test_saving_keeps_other_lines_and_a_scheme_drops_single_colours(open_tool, file):
    file.write_text("! mine\nWindow.Color.Background: \\\n red\nfuture.thing: a\\\nb\n")
    dialog = open_tool("cat").show_properties()
    dialog.controls["Scheme"].setCurrentText("OPEN LOOK")
    dialog.buttons.button(Button.Save).click()
    assert file.read_text() == "! mine\nfuture.thing: a\\\nb\nterm.colorScheme: openlook\n"


def test_a_failure_to_save_is_shown_and_loses_nothing(open_tool, file):
    window = open_tool("cat")
    file.write_bytes(b"\0\1\2binary")
    dialog = window.show_properties()
    dialog.controls["Reverse video"].toggle()
    dialog.buttons.button(Button.Save).click()
    assert dialog.isVisible() and f"Not saved: {file}" in dialog.message.text()
    assert file.read_bytes() == b"\0\1\2binary"
    dialog.buttons.button(Button.Apply).click()
    window.show_properties().reject()
    assert background(window) == 0
