"""Every resource that the window reads. docs/options.md says what each is for."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from shelltool.window.config import values
from shelltool.window.config.fonts import SCALES, FontName, parse_font
from shelltool.window.config.values import MAX_PIXELS, boolean, choice, colour, number, one_of
from ttysw.palette import SCHEMES

T = TypeVar("T")

ALL: list["Resource[Any]"] = []


class Resource(Generic[T]):
    def __init__(self, names: str, read: Callable[[str], T]) -> None:
        self.names = names.split()  # within one source, an earlier name beats a later one
        self.read = read
        ALL.append(self)

    @property
    def name(self) -> str:
        return self.names[0]


_pixels = number(1, MAX_PIXELS)
_coordinate = number(-MAX_PIXELS, MAX_PIXELS)
_attribute_style = one_of("enable", "disable", "same_as_bold")

TERM_NAME = Resource("term.name", values.terminal_name)
EXACT_SUN = Resource("term.exactSun", boolean)
GRAPHEME_CLUSTERS = Resource("term.graphemeClusters", boolean)
SAVE_LINES = Resource("term.saveLines", number(0, 1_000_000))
CONFIRM_CLOSE = Resource("term.confirmClose", boolean)
NOTIFICATIONS = Resource("term.allowNotifications", boolean)
SHELL_INTEGRATION = Resource("term.shellIntegration", boolean)
LAYER_TABS = Resource("term.layerTabs", boolean)
CONSOLE_SOURCE = Resource("term.consoleSource", values.file_name)
USE_ALTERNATE_TTYSWRC = Resource("term.useAlternateTtyswrc", boolean)
ALTERNATE_TTYSWRC = Resource("term.alternateTtyswrc", values.file_name)
YIELD_MODIFIERS = Resource("ttysw.yieldModifiers", values.modifiers)
MULTI_CLICK_TIMEOUT = Resource("openWindows.multiClickTimeout", number(1, 100))

COLUMNS = Resource("window.columns", number(1, 999))
ROWS = Resource("window.rows", number(1, 999))
WIDTH = Resource("window.width", _pixels)
HEIGHT = Resource("window.height", _pixels)
X = Resource("window.x", _coordinate)
Y = Resource("window.y", _coordinate)
GEOMETRY = Resource("window.geometry", values.geometry)
HEADER = Resource("window.header", str)
ICONIC = Resource("window.iconic", boolean)

ICON_IMAGE = Resource("icon.pixmap", values.file_name)
ICON_LABEL = Resource("icon.footer", str)
ICON_FONT: Resource[FontName] = Resource("icon.font.name", parse_font)
ICON_X = Resource("icon.x", _coordinate)
ICON_Y = Resource("icon.y", _coordinate)

FONT: Resource[FontName] = Resource("openWindows.monospaceFont font.name", parse_font)
SCALE = Resource("openWindows.scale window.scale", choice(SCALES))

SCHEME = Resource("term.colorScheme", one_of(*SCHEMES, "desktop"))
FOREGROUND = Resource("window.color.foreground", colour)
BACKGROUND = Resource("window.color.background", colour)
CURSOR_COLOUR = Resource("term.cursorColor", colour)
ANSI_COLOURS = [Resource(f"term.color{index}", colour) for index in range(16)]
REVERSE_VIDEO = Resource("window.reverseVideo", boolean)
BOLD_STYLE = Resource("term.boldStyle", values.bold_style)

# The next three tables give the resource for each field of the class that they are named after.
POLICY: dict[str, Resource[Any]] = {
    "report_labels": Resource("term.reportLabels", one_of("safe", "exact", "off")),
    "allow_window_ops": Resource("term.allowWindowOps", boolean),
    "allow_checksums": Resource("term.allowChecksums", boolean),
    "allow_clipboard": Resource("term.allowClipboard", boolean),
}

SETTINGS: dict[str, Resource[Any]] = {
    "line_spacing": Resource("text.lineSpacing", number(0, 200)),
    "fallback_fonts": Resource("term.fallbackFonts", values.names),
    "ligatures": Resource("term.ligatures", boolean),
    "margin": Resource("term.margin", number(0, 100)),
    "inverse_style": Resource("term.inverseStyle", _attribute_style),
    "underline_style": Resource("term.underlineStyle", _attribute_style),
    "cursor_shape": Resource("term.cursorShape", one_of("block", "underline", "bar")),
    "cursor_blinks": Resource("term.cursorBlink", boolean),
    "text_blinks": Resource("term.textBlink", boolean),
    "scrollbar": Resource("term.scrollBar", boolean),
    "audible_bell": Resource("openWindows.beep", choice({"always": True, "never": False, "notices": False})),
    "visible_bell": Resource("alarm.visible", boolean),
    "delimiters": Resource("text.delimiterChars", values.delimiters),
    "middle_button": Resource("term.middleButton", one_of("paste", "adjust")),
    "confirm_paste": Resource("term.confirmPaste", boolean),
    "exact_sun": EXACT_SUN,
    "eight_bit_meta": Resource("ttysw.eightBitOutput", boolean),
}

TEXT_SETTINGS: dict[str, Resource[Any]] = {
    "read_only": Resource("term.enableEdit", boolean),
    "max_log_size": Resource("cmdtool.maxLogFileSize term.maxLogFileSize", number(0, 2**31 - 1)),
    "checkpoint_frequency": Resource(
        "cmdtool.checkpointFrequency term.checkpointFrequency", number(0, 2**31 - 1)
    ),
    "tab_width": Resource("text.tabWidth", number(1, 50)),
    "line_break": Resource(
        "text.lineBreak", choice({"Wrap_char": "char", "Wrap_word": "word", "Clip": "clip"})
    ),
    "auto_indent": Resource("text.autoIndent", boolean),
    "blink_caret": Resource("text.blinkCaret", boolean),
    "scrollbar": Resource("text.enableScrollbar", boolean),
    "left_margin": Resource("text.margin.left", number(0, 200)),
    "undo_limit": Resource("text.undoLimit", number(0, 100_000)),
    "insert_makes_caret_visible": Resource(
        "text.insertMakesCaretVisible", choice({"Always": True, "If_auto_scroll": False})
    ),
    "extras_menu": Resource("text.extrasMenuFilename", values.file_name),
    "delete_char": Resource("keyboard.deleteChar", values.character),
    "delete_word": Resource("keyboard.deleteWord", values.character),
    "delete_line": Resource("keyboard.deleteLine", values.character),
}
