"""Every sequence that the two dialects know. docs/sequences.md is generated from these tables.

A key is the sequence without its introducer and parameters: private marker, intermediates, final byte.
"""

from collections.abc import Callable
from typing import Any, Final, NamedTuple

from ttysw.buffer import cells
from ttysw.vt import modes
from ttysw.vt.charsets import CHARSETS, UPPER_LATIN_1
from ttysw.vt.controls import capabilities, editing, osc, reports, window_ops
from ttysw.vt.screen import Screen, dialect_of

__all__ = ["SUN", "XTERM", "Control", "Dialect", "dialect_of"]

Action = Callable[..., None]
ANY: Final = -1


class Control(NamedTuple):
    name: str
    meaning: str
    action: Action  # takes the screen, then the parameters
    parameters: int = 0  # how many: more are dropped, and those missing are 0
    omitted: int | None = 0  # what stands for a parameter that was left out


class Dialect(NamedTuple):
    controls: dict[str, Control]
    escapes: dict[str, Control]
    csi: dict[str, Control]
    osc: dict[str, Control]
    dcs: dict[str, Control]


def _method(name: str, *first: object, **keywords: object) -> Action:
    """Found by name at each call, so that a subclass of Screen can override it."""
    return lambda screen, *parameters: getattr(screen, name)(*first, *parameters, **keywords)


def _with(action: Action, *first: object) -> Action:
    return lambda screen, *parameters: action(screen, *first, *parameters)


def _ignore(screen: Screen, *parameters: Any) -> None:
    pass


def _shift_to(screen: Screen, slot: int) -> None:
    screen.charset = slot


def _shift_once(screen: Screen, slot: int) -> None:
    screen.engine.single_shift = screen.charsets[slot]


_CONTROLS = {
    "\a": Control("BEL", "Ring the bell", _method("bell")),
    "\b": Control("BS", "One left", _method("backspace")),
    "\t": Control("HT", "To the next tab stop", _method("tab")),
    "\n": Control("LF", "One down, scrolling at the bottom margin", _method("linefeed")),
    "\v": Control("VT", "As LF", _method("linefeed")),
    "\f": Control("FF", "As LF", _method("linefeed")),
    "\r": Control("CR", "To the left margin", _method("carriage_return")),
    "\x0e": Control("SO", "Use G1", _method("shift_out")),
    "\x0f": Control("SI", "Use G0", _method("shift_in")),
}

_TOP_HALF = cells.DOUBLE_WIDTH | cells.DOUBLE_TOP
_BOTTOM_HALF = cells.DOUBLE_WIDTH | cells.DOUBLE_BOTTOM
_ESCAPES = {
    "6": Control("DECBI", "One left, scrolling at the margin", editing.back_index),
    "7": Control("DECSC", "Save the cursor", _method("save_cursor")),
    "8": Control("DECRC", "Restore the cursor", _method("restore_cursor")),
    "9": Control("DECFI", "One right, scrolling at the margin", editing.forward_index),
    "=": Control("DECKPAM", "Application keypad", _method("set_mode", modes.APPLICATION_KEYPAD)),
    ">": Control("DECKPNM", "Numeric keypad", _method("reset_mode", modes.APPLICATION_KEYPAD)),
    "D": Control("IND", "One down, scrolling at the margin", _method("index")),
    "E": Control("NEL", "To the start of the next line", editing.next_line),
    "H": Control("HTS", "Set a tab stop", _method("set_tab_stop")),
    "M": Control("RI", "One up, scrolling at the margin", _method("reverse_index")),
    "N": Control("SS2", "Use G2 for one character", _with(_shift_once, 2)),
    "O": Control("SS3", "Use G3 for one character", _with(_shift_once, 3)),
    "V": Control("SPA", "Start text that erases spare", _method("guard", True)),
    "W": Control("EPA", "End it", _method("guard", False)),
    "Z": Control("DECID", "As DA", _method("report_device_attributes")),
    "c": Control("RIS", "Reset the terminal; history and labels stay", _method("reset")),
    "l": Control("meml", "Lock the rows above the cursor", editing.lock_rows_above),
    "m": Control("memu", "Unlock them", editing.unlock_rows),
    "n": Control("LS2", "Use G2", _with(_shift_to, 2)),
    "o": Control("LS3", "Use G3", _with(_shift_to, 3)),
    "#3": Control("DECDHL", "Double height, top half", _with(editing.set_line_size, _TOP_HALF)),
    "#4": Control("DECDHL", "Double height, bottom half", _with(editing.set_line_size, _BOTTOM_HALF)),
    "#5": Control("DECSWL", "Single width", _with(editing.set_line_size, 0)),
    "#6": Control("DECDWL", "Double width", _with(editing.set_line_size, cells.DOUBLE_WIDTH)),
    "#8": Control("DECALN", "Fill the screen with E", _method("alignment_display")),
    **{
        slot + code: Control("SCS", f"Choose G{number}", _method("define_charset", code, slot))
        for number, slot in enumerate("()*+")
        for code in CHARSETS
    },
    **{
        f"{slot}A": Control("SCS", f"Latin-1's upper half as G{n}", _method("designate", n, UPPER_LATIN_1))
        for n, slot in enumerate("-./", 1)
    },
}

_CSI = {
    "@": Control("ICH", "Insert blanks", _method("insert_characters"), 1),
    "A": Control("CUU", "Up", _method("cursor_up"), 1),
    "B": Control("CUD", "Down", _method("cursor_down"), 1),
    "C": Control("CUF", "Right", _method("cursor_forward"), 1),
    "D": Control("CUB", "Left", _method("cursor_back"), 1),
    "E": Control("CNL", "Down, to the left margin", _method("cursor_down1"), 1),
    "F": Control("CPL", "Up, to the left margin", _method("cursor_up1"), 1),
    "G": Control("CHA", "To a column", _method("cursor_to_column"), 1),
    "H": Control("CUP", "To a row and column", _method("cursor_position"), 2),
    "I": Control("CHT", "Forward by tab stops", editing.tab_forward, 1),
    "J": Control(
        "ED", "Erase below (0), above (1), all (2) or the history (3)", _method("erase_in_display"), 1
    ),
    "K": Control("EL", "Erase to the right (0), the left (1) or the row (2)", _method("erase_in_line"), 1),
    "L": Control("IL", "Insert rows", _method("insert_lines"), 1),
    "M": Control("DL", "Delete rows", _method("delete_lines"), 1),
    "P": Control("DCH", "Delete characters", _method("delete_characters"), 1),
    "S": Control("SU", "Scroll up", editing.scroll_up, 1),
    "T": Control("SD", "Scroll down", editing.scroll_down, 1),
    "X": Control("ECH", "Erase characters", _method("erase_characters"), 1),
    "Z": Control("CBT", "Back by tab stops", editing.tab_back, 1),
    "^": Control("SD", "As CSI T", editing.scroll_down, 1),
    "`": Control("HPA", "As CHA", _method("cursor_to_column"), 1),
    "a": Control("HPR", "Right, past any margin", editing.move_right, 1),
    "b": Control("REP", "Repeat the last character", editing.repeat, 1),
    "c": Control("DA", "Report the terminal's features", _method("report_device_attributes"), 1),
    "d": Control("VPA", "To a row", _method("cursor_to_line"), 1),
    "e": Control("VPR", "Down, past any margin", editing.move_down, 1),
    "f": Control("HVP", "As CUP", _method("cursor_position"), 2),
    "g": Control("TBC", "Clear this tab stop (0) or all (3)", _method("clear_tab_stop"), 1),
    "h": Control("SM", "Set modes", _with(reports.switch_modes, True, False), ANY),
    "i": Control("MC", "5 discards output until 4, as there is no printer", _ignore),  # in the parser
    "l": Control("RM", "Reset modes", _with(reports.switch_modes, False, False), ANY),
    "m": Control("SGR", "Attributes and colours", _method("select_graphic_rendition"), ANY),
    "n": Control("DSR", "Report status (5) or the cursor (6)", _method("report_device_status"), 1),
    "r": Control("DECSTBM", "Top and bottom margins", _method("set_margins"), 2),
    "s": Control("DECSLRM", "Side margins in mode 69, else as DECSC", editing.set_side_margins_or_save, 2),
    "t": Control("XTWINOPS", "Window operations", window_ops.operate, ANY, None),
    "u": Control("SCORC", "As DECRC", _method("restore_cursor")),
    " @": Control("SL", "Scroll left", editing.scroll_left, 1),
    " A": Control("SR", "Scroll right", editing.scroll_right, 1),
    " q": Control("DECSCUSR", "Cursor shape and blinking; 0 is the user's own", reports.set_cursor_style, 1),
    "!p": Control("DECSTR", "Soft reset", _method("soft_reset")),
    '"p': Control(
        "DECSCL", "Soft reset, and the conformance level; answers stay 7-bit", reports.set_level, 1
    ),
    '"q': Control("DECSCA", "Protect text from selective erases (1)", editing.protect, 1),
    "$p": Control("DECRQM", "Report a mode", _with(reports.report_mode, False), 1),
    "$r": Control("DECCARA", "Change attributes in an area", editing.change_attributes, ANY),
    "$t": Control("DECRARA", "Reverse attributes in an area", editing.reverse_attributes, ANY),
    "$v": Control("DECCRA", "Copy a rectangle", editing.copy_rectangle, 7),
    "$x": Control("DECFRA", "Fill a rectangle", editing.fill_rectangle, 5),
    "$z": Control("DECERA", "Erase a rectangle", editing.erase_rectangle, 4),
    "${": Control("DECSERA", "Erase a rectangle selectively", editing.erase_rectangle_selectively, 4),
    "$|": Control("DECSCPP", "Set the width", lambda s, n: window_ops.resize_text(s, None, n or 80), 1),
    "'}": Control("DECIC", "Insert columns", editing.insert_columns, 1),
    "'~": Control("DECDC", "Delete columns", editing.delete_columns, 1),
    "*x": Control("DECSACE", "Areas are streams (0) or rectangles (2)", editing.select_change_extent, 1),
    "*y": Control("DECRQCRA", "Report a rectangle's checksum, if allowed", reports.report_checksum, 6),
    "*|": Control("DECSNLS", "Set the height", lambda s, n: window_ops.resize_text(s, n or None, None), 1),
    ">c": Control("DA2", "Report the model", reports.report_model, 1),
    ">m": Control("XTMODKEYS", "4;n sets modifyOtherKeys", reports.set_key_modifiers, 2, None),
    ">n": Control("XTMODKEYS", "4 turns modifyOtherKeys off", reports.disable_key_modifiers, 1),
    ">q": Control("XTVERSION", "Report the terminal's name and version", reports.report_name, 1),
    "?J": Control("DECSED", "As ED, sparing protected text", _method("erase_in_display", private=True), 1),
    "?K": Control("DECSEL", "As EL, sparing protected text", _method("erase_in_line", private=True), 1),
    "?h": Control("DECSET", "Set private modes", _with(reports.switch_modes, True, True), ANY),
    "?l": Control("DECRST", "Reset private modes", _with(reports.switch_modes, False, True), ANY),
    "?m": Control(
        "XTQMODKEYS", "Report a key modifier option; only 4 can be changed", reports.report_key_modifiers, 1
    ),
    "?n": Control("DECDSR", "Report the cursor (6) or a device", reports.report_private_status, 2),
    "?r": Control("XTRESTORE", "Restore private modes", reports.restore_modes, ANY),
    "?s": Control("XTSAVE", "Save private modes", reports.save_modes, ANY),
    "?$p": Control("DECRQM", "Report a private mode", _with(reports.report_mode, True), 1),
}

# The key is a number, or one of Sun's letters, which have no semicolon after them.
_OSC = {
    "l": Control("Sun", "Set the title", _with(window_ops.set_labels, 2)),
    "L": Control("Sun", "Set the icon label", _with(window_ops.set_labels, 1)),
    "I": Control("Sun", "Load the icon from a file", window_ops.set_icon),
    "0": Control("xterm", "Set the title and the icon label", _with(window_ops.set_labels, 0)),
    "1": Control("xterm", "Set the icon label", _with(window_ops.set_labels, 1)),
    "2": Control("xterm", "Set the title", _with(window_ops.set_labels, 2)),
    "4": Control("xterm", "Set or report (`?`) palette colours", _with(osc.indexed_colours, 4)),
    "5": Control(
        "xterm", "The same for attribute colours, which are never drawn", _with(osc.indexed_colours, 5)
    ),
    "7": Control("VTE", "The working directory, as a `file:` URL", osc.set_directory),
    "8": Control("VTE", "Start or end a link", osc.set_link),
    "10": Control("xterm", "Set or report the text colour", _with(osc.dynamic_colours, 10)),
    "11": Control("xterm", "Set or report the background", _with(osc.dynamic_colours, 11)),
    "12": Control("xterm", "Set or report the cursor's colour", _with(osc.dynamic_colours, 12)),
    "52": Control("xterm", "Write or clear selections; reading is refused", osc.write_clipboard),
    "104": Control("xterm", "Reset palette colours", _with(osc.reset_indexed_colours, 4)),
    "105": Control("xterm", "Reset attribute colours", _with(osc.reset_indexed_colours, 5)),
    "110": Control("xterm", "Reset the text colour", _with(osc.reset_dynamic_colour, 10)),
    "111": Control("xterm", "Reset the background", _with(osc.reset_dynamic_colour, 11)),
    "112": Control("xterm", "Reset the cursor's colour", _with(osc.reset_dynamic_colour, 12)),
    "133": Control("FinalTerm", "Mark a prompt (A), output (C) or its end (D)", osc.mark_row),
}

_DCS = {
    "$q": Control("DECRQSS", "Report a setting", reports.report_setting),
    "+q": Control("XTGETTCAP", "Report the name, the colours and the keys", capabilities.report_capabilities),
}

XTERM: Final = Dialect(_CONTROLS, _ESCAPES, _CSI, _OSC, _DCS)

# Wherever Sun's terminal has no meaning of its own, xterm's holds.
SUN: Final = XTERM._replace(
    controls={
        **_CONTROLS,
        "\v": Control("VT", "One up", _method("cursor_up")),
        "\f": Control("FF", "Clear the screen into the history, and go home", editing.sun_form_feed),
    },
    csi={
        **_CSI,
        "r": Control(
            "SUNSCRL",
            "How many rows LF scrolls by; with two parameters, DECSTBM",
            editing.sun_scroll_step_or_region,
            ANY,
        ),
        "s": Control(
            "SUNRESET",
            "Scroll by one row, with no attributes; xterm's under rule 1",
            editing.sun_reset_or_save,
            2,
        ),
        "u": Control("SCORC", "Ignored; xterm's under rule 1", editing.sun_restore_cursor),
        ">h": Control("Sun", "Turn options on", _with(reports.switch_options, True), ANY, None),
        ">k": Control("Sun", "Report options", reports.report_options, ANY, None),
        ">l": Control("Sun", "Turn options off", _with(reports.switch_options, False), ANY, None),
    },
)
