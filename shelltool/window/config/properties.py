"""The Properties dialog. A choice is a resource, so the preview is exactly what a saved file will give."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFontInfo, QIcon, QPixmap
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QColorDialog,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFontComboBox,
    QFormLayout,
    QLabel,
    QPushButton,
    QSpinBox,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from shelltool.layers.group import Launch
from shelltool.window.config import catalogue, saved
from shelltool.window.config.catalogue import SETTINGS, Resource
from shelltool.window.config.fonts import MAX_SIZE, MIN_SIZE
from shelltool.window.config.sources import Config
from shelltool.window.config.values import BOLD_STYLES
from ttysw.qt import TerminalWidget
from ttysw.qt.settings import Settings
from ttysw.system.files import FileError
from ttysw.ttyswrc import Ttyswrc

_SAMPLE = (
    "plain \x1b[1mbold\x1b[m \x1b[3mitalic\x1b[m \x1b[4munderline\x1b[m \x1b[7mreverse\x1b[m\r\n"
    + "".join(
        f"\x1b[3{n}m{name} "
        for n, name in enumerate(("red", "green", "yellow", "blue", "magenta", "cyan"), 1)
    )
    + "\x1b[m\r\n"
    + "".join(f"\x1b[48;5;{n}m  " for n in range(16))
    + "\x1b[m\r\n$ "
)
_SINGLE_COLOURS = (
    catalogue.FOREGROUND,
    catalogue.BACKGROUND,
    catalogue.CURSOR_COLOUR,
    *catalogue.ANSI_COLOURS,
)
_Button = QDialogButtonBox.StandardButton


class Properties(QDialog):
    changed = Signal(Config)

    def __init__(self, parent: QWidget, config: Config, term: str, settings: Callable[[], Settings]) -> None:
        """`settings` gives those that the terminals are using now."""
        super().__init__(parent)
        self.setWindowTitle("Properties")
        self.controls: dict[str, QWidget] = {}
        self._original = self._config = config
        self._term = term
        self._settings = settings
        # By resource, where None removes a saved one: those now showing, and those that Cancel goes back to.
        self._changes: dict[str, str | None] = {}
        self._kept: dict[str, str | None] = {}
        self._readers: list[Callable[[], object]] = []
        self._reading = False

        tabs = QTabWidget()
        for title, fill in (
            ("&Text", self._text),
            ("C&olours", self._colours),
            ("&Behaviour", self._behaviour),
            ("&New Windows", self._new_windows),
        ):
            page = QWidget()
            self._form = QFormLayout(page)
            fill()
            tabs.addTab(page, title)
        self.sample = TerminalWidget(columns=48, lines=4, history=0)
        self.sample.follows_size = False
        self.sample.setFixedHeight(110)
        self.sample.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.sample.feed(_SAMPLE.encode())
        self.message = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.buttons = QDialogButtonBox(_Button.Save | _Button.Apply | _Button.Cancel)
        self.buttons.button(_Button.Apply).setText("This Window Only")
        self.buttons.button(_Button.Apply).clicked.connect(self.accept)
        self.buttons.accepted.connect(self._save)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (tabs, self.sample, self.message, self.buttons):
            layout.addWidget(widget)

    def present(self) -> None:
        self.message.setText(f"Changes show at once. Save keeps them in {saved.path()}.")
        self._read()
        self.show()
        self.raise_()

    def accept(self) -> None:
        self._kept = dict(self._changes)
        super().accept()

    def reject(self) -> None:
        if self._changes != self._kept:
            self._changes = dict(self._kept)
            self._preview()
        super().reject()

    # The pages.

    def _text(self) -> None:
        family = QFontComboBox()
        family.setFontFilters(QFontComboBox.FontFilter.MonospacedFonts)
        family.setEditable(False)
        size = QDoubleSpinBox(minimum=MIN_SIZE, maximum=MAX_SIZE, decimals=1, suffix=" pt")

        def read() -> None:
            if font := self._settings().font:
                family.setCurrentText(QFontInfo(font).family())
                size.setValue(font.pointSizeF())

        def choose() -> None:
            self._choose(catalogue.FONT, f"{family.currentText()}:size={size.value():g}")

        family.currentIndexChanged.connect(choose)
        size.valueChanged.connect(choose)
        self._add("Font", family, read)
        self._add("Size", size, read)
        self._number("Extra line spacing", SETTINGS["line_spacing"], Settings.line_spacing, 0, 200, " %")
        self._choice("Bold text", catalogue.BOLD_STYLE, BOLD_STYLES.index("Font"), _labelled(*BOLD_STYLES))
        shapes = _labelled("block", "underline", "bar")
        self._choice("Cursor", SETTINGS["cursor_shape"], Settings.cursor_shape, shapes)
        self._check("Cursor blinks", SETTINGS["cursor_blinks"], Settings.cursor_blinks)
        self._check("Ligatures", SETTINGS["ligatures"], Settings.ligatures)

    def _colours(self) -> None:
        schemes = QComboBox()
        for label, name in (
            ("Light", "light"),
            ("Dark", "dark"),
            ("OPEN LOOK", "openlook"),
            ("As the Desktop", "desktop"),
        ):
            schemes.addItem(label, name)

        def choose() -> None:
            if not self._reading:
                self._changes |= dict.fromkeys(colour.name for colour in _SINGLE_COLOURS)
                self._choose(catalogue.SCHEME, schemes.currentData())

        schemes.currentIndexChanged.connect(choose)
        self._add(
            "Scheme",
            schemes,
            lambda: schemes.setCurrentIndex(schemes.findData(self._config.scheme_name())),
        )
        self._colour("Text", catalogue.FOREGROUND, catalogue.BACKGROUND, "foreground")
        self._colour("Background", catalogue.BACKGROUND, catalogue.FOREGROUND, "background")
        self._colour("Cursor colour", catalogue.CURSOR_COLOUR, catalogue.CURSOR_COLOUR, "cursor")
        self._check("Reverse video", catalogue.REVERSE_VIDEO, False)

    def _behaviour(self) -> None:
        self._choice(
            "Middle button", SETTINGS["middle_button"], Settings.middle_button, _labelled("paste", "adjust")
        )
        self._check("Scrollbar in tty mode", SETTINGS["scrollbar"], Settings.scrollbar)
        self._check("The bell beeps", SETTINGS["audible_bell"], Settings.audible_bell, ("never", "always"))
        self._check("The bell flashes", SETTINGS["visible_bell"], Settings.visible_bell)
        self._check("Ask before pasting several lines", SETTINGS["confirm_paste"], Settings.confirm_paste)
        self._check("Ask before closing a running program", catalogue.CONFIRM_CLOSE, True)
        self._check("Show layers as tabs", catalogue.LAYER_TABS, False)

    def _new_windows(self) -> None:
        names = ("sun-cmd", "xterm-256color", self._term)
        self._choice("Terminal type", catalogue.TERM_NAME, Launch.term, {name: name for name in names})
        self._number("Columns", catalogue.COLUMNS, Launch.columns, 1, 999)
        self._number("Rows", catalogue.ROWS, Launch.lines, 1, 999)
        self._number("Lines of history", catalogue.SAVE_LINES, Launch.history, 0, 1_000_000)
        self._check("Shells mark their prompts", catalogue.SHELL_INTEGRATION, True)

    # The kinds of control.

    def _add(self, label: str, control: QWidget, read: Callable[[], object]) -> None:
        self._form.addRow("" if isinstance(control, QCheckBox) else label, control)
        self.controls[label] = control
        if isinstance(control, QAbstractSpinBox):
            control.setKeyboardTracking(False)  # or typing 120 would preview 1 and 12 first
        self._readers.append(read)

    def _check(
        self, label: str, resource: Resource[bool], default: bool, words: tuple[str, str] = ("False", "True")
    ) -> None:
        box = QCheckBox(label)
        box.toggled.connect(lambda on: self._choose(resource, words[on]))
        self._add(label, box, lambda: box.setChecked(self._config.get(resource, default)))

    def _number(
        self, label: str, resource: Resource[int], default: int, low: int, high: int, unit: str = ""
    ) -> None:
        box = QSpinBox(minimum=low, maximum=high, suffix=unit)
        box.valueChanged.connect(lambda value: self._choose(resource, str(value)))
        self._add(label, box, lambda: box.setValue(self._config.get(resource, default)))

    def _choice(self, label: str, resource: Resource[Any], default: object, words: Mapping[str, str]) -> None:
        box = QComboBox()
        for word, shown in words.items():
            box.addItem(shown, word)
        meanings = [resource.read(word) for word in words]
        box.currentIndexChanged.connect(lambda: self._choose(resource, box.currentData()))
        self._add(
            label,
            box,
            lambda: box.setCurrentIndex(meanings.index(self._config.get(resource, default))),
        )

    def _colour(self, label: str, resource: Resource[int], when_reversed: Resource[int], field: str) -> None:
        button = QPushButton(autoDefault=False)

        def read() -> None:
            colour = QColor(getattr(self._settings().scheme, field))
            swatch = QPixmap(16, 16)
            swatch.fill(colour)
            button.setIcon(QIcon(swatch))
            button.setText(colour.name())

        def pick() -> None:
            target = when_reversed if self._config.get(catalogue.REVERSE_VIDEO) else resource
            picker = QColorDialog(QColor(button.text()), self)
            picker.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            picker.colorSelected.connect(lambda colour: self._choose(target, colour.name()))
            picker.open()

        button.clicked.connect(pick)
        self._add(label, button, read)

    # From the controls to the window, and back.

    def _choose(self, resource: Resource[Any], value: str) -> None:
        if not self._reading:
            self._changes[resource.name] = value
            self._preview()

    def _preview(self) -> None:
        chosen = {name: value for name, value in self._changes.items() if value is not None}
        self._config = self._original.changed(chosen)
        self.changed.emit(self._config)
        self._read()

    def _read(self) -> None:
        self._reading = True
        for read in self._readers:
            read()
        self._reading = False
        self.sample.apply_settings(replace(self._settings(), scrollbar=False, ttyswrc=Ttyswrc()))

    def _save(self) -> None:
        try:
            if self._changes:
                saved.save(self._changes)
        except FileError as error:
            self.message.setText(f"Not saved: {error}")
        else:
            self.accept()


def _labelled(*words: str) -> dict[str, str]:
    return {word: word[0].upper() + word[1:].replace("_", " ") for word in words}
