"""Every sequence that the two dialects know. docs/sequences.md is generated from these tables.

A key is the sequence without its introducer and parameters: private marker, intermediates, final byte.
"""

from collections.abc import Callable
from typing import Any, Final, NamedTuple

from ttysw.buffer import cells
from ttysw.vt.charsets import CHARSETS, UPPER_LATIN_1
from ttysw.vt.controls import (
    capabilities,
    clipboard,
    colours,
    direction,
    editing,
    graphics,
    keyboard,
    labels,
    margins,
    mode_changes,
    motion,
    notifications,
    rectangles,
    rendition,
    reports,
    shell,
    sun,
    window_ops,
)
from ttysw.vt.terminal import Terminal

Action = Callable[..., None]
ANY: Final = -1


class Control(NamedTuple):
    name: str
    meaning: str
    action: Action  # takes the terminal, then the parameters
    parameters: int = 0  # how many: more are dropped, and those missing are 0
    omitted: int | None = 0  # what stands for a parameter that was left out


class Dialect(NamedTuple):
    controls: dict[str, Control]
    escapes: dict[str, Control]
    csi: dict[str, Control]
    osc: dict[str, Control]
    dcs: dict[str, Control]


def _with(action: Action, *first: object) -> Action:
    return lambda terminal, *parameters: action(terminal, *first, *parameters)


def _ignore(terminal: Terminal, *parameters: Any) -> None:
    pass


_CONTROLS = {
    "\a": Control("BEL", "Ring the bell", window_ops.bell),
    "\b": Control("BS", "One left", motion.backspace),
    "\t": Control("HT", "To the next tab stop", motion.tab),
    "\n": Control("LF", "One down, scrolling at the bottom margin", motion.linefeed),
    "\v": Control("VT", "As LF", motion.linefeed),
    "\f": Control("FF", "As LF", motion.linefeed),
    "\r": Control("CR", "To the left margin", motion.carriage_return),
    "\x0e": Control("SO", "Use G1", rendition.shift_out),
    "\x0f": Control("SI", "Use G0", rendition.shift_in),
}

_TOP_HALF = cells.DOUBLE_WIDTH | cells.DOUBLE_TOP
_BOTTOM_HALF = cells.DOUBLE_WIDTH | cells.DOUBLE_BOTTOM
_ESCAPES = {
    "6": Control("DECBI", "One left, scrolling at the margin", editing.back_index),
    "7": Control("DECSC", "Save the cursor", motion.save_cursor),
    "8": Control("DECRC", "Restore the cursor", motion.restore_cursor),
    "9": Control("DECFI", "One right, scrolling at the margin", editing.forward_index),
    "=": Control("DECKPAM", "Application keypad", _with(keyboard.set_application_keypad, True)),
    ">": Control("DECKPNM", "Numeric keypad", _with(keyboard.set_application_keypad, False)),
    "D": Control("IND", "One down, scrolling at the margin", motion.index),
    "E": Control("NEL", "To the start of the next line", motion.next_line),
    "H": Control("HTS", "Set a tab stop", motion.set_tab_stop),
    "M": Control("RI", "One up, scrolling at the margin", motion.reverse_index),
    "N": Control("SS2", "Use G2 for one character", _with(rendition.shift_once, 2)),
    "O": Control("SS3", "Use G3 for one character", _with(rendition.shift_once, 3)),
    "V": Control("SPA", "Start text that erases spare", _with(rendition.guard, True)),
    "W": Control("EPA", "End it", _with(rendition.guard, False)),
    "Z": Control("DECID", "As DA", reports.report_features),
    "c": Control("RIS", "Reset the terminal; history and labels stay", mode_changes.reset),
    "l": Control("meml", "Lock the rows above the cursor", margins.lock_rows_above),
    "m": Control("memu", "Unlock them", margins.unlock_rows),
    "n": Control("LS2", "Use G2", _with(rendition.shift_to, 2)),
    "o": Control("LS3", "Use G3", _with(rendition.shift_to, 3)),
    "#3": Control("DECDHL", "Double height, top half", _with(editing.set_line_size, _TOP_HALF)),
    "#4": Control("DECDHL", "Double height, bottom half", _with(editing.set_line_size, _BOTTOM_HALF)),
    "#5": Control("DECSWL", "Single width", _with(editing.set_line_size, 0)),
    "#6": Control("DECDWL", "Double width", _with(editing.set_line_size, cells.DOUBLE_WIDTH)),
    "#8": Control("DECALN", "Fill the screen with E", editing.alignment_display),
    **{
        slot + code: Control("SCS", f"Choose G{number}", _with(rendition.define_charset, code, slot))
        for number, slot in enumerate("()*+")
        for code in CHARSETS
    },
    **{
        f"{slot}A": Control(
            "SCS", f"Latin-1's upper half as G{n}", _with(rendition.designate, n, UPPER_LATIN_1)
        )
        for n, slot in enumerate("-./", 1)
    },
}

_CSI = {
    "@": Control("ICH", "Insert blanks", editing.insert_characters, 1),
    "A": Control("CUU", "Up", motion.up, 1),
    "B": Control("CUD", "Down", motion.down, 1),
    "C": Control("CUF", "Right", motion.forward, 1),
    "D": Control("CUB", "Left", motion.back, 1),
    "E": Control("CNL", "Down, to the left margin", motion.down_to_margin, 1),
    "F": Control("CPL", "Up, to the left margin", motion.up_to_margin, 1),
    "G": Control("CHA", "To a column", motion.to_column, 1),
    "H": Control("CUP", "To a row and column", motion.to_position, 2),
    "I": Control("CHT", "Forward by tab stops", motion.tab_forward, 1),
    "J": Control("ED", "Erase below (0), above (1), all (2) or the history (3)", editing.erase_in_display, 1),
    "K": Control("EL", "Erase to the right (0), the left (1) or the row (2)", editing.erase_in_line, 1),
    "L": Control("IL", "Insert rows", editing.insert_lines, 1),
    "M": Control("DL", "Delete rows", editing.delete_lines, 1),
    "P": Control("DCH", "Delete characters", editing.delete_characters, 1),
    "S": Control("SU", "Scroll up", editing.scroll_up, 1),
    "T": Control("SD", "Scroll down", editing.scroll_down, 1),
    "X": Control("ECH", "Erase characters", editing.erase_characters, 1),
    "Z": Control("CBT", "Back by tab stops", motion.tab_back, 1),
    "^": Control("SD", "As CSI T", editing.scroll_down, 1),
    "`": Control("HPA", "As CHA", motion.to_column, 1),
    "a": Control("HPR", "Right, past any margin", motion.move_right, 1),
    "b": Control("REP", "Repeat the last character", editing.repeat, 1),
    "c": Control("DA", "Report the terminal's features", reports.report_features, 1),
    "d": Control("VPA", "To a row", motion.to_line, 1),
    "e": Control("VPR", "Down, past any margin", motion.move_down, 1),
    "f": Control("HVP", "As CUP", motion.to_position, 2),
    "g": Control("TBC", "Clear this tab stop (0) or all (3)", motion.clear_tab_stop, 1),
    "h": Control("SM", "Set modes", _with(mode_changes.switch_modes, True, False), ANY),
    "i": Control("MC", "5 discards output until 4, as there is no printer", _ignore),  # in the parser
    "l": Control("RM", "Reset modes", _with(mode_changes.switch_modes, False, False), ANY),
    "m": Control("SGR", "Attributes and colours", rendition.select, ANY),
    "n": Control("DSR", "Report status (5) or the cursor (6)", reports.report_status, 1),
    "r": Control("DECSTBM", "Top and bottom margins", margins.set_region, 2),
    "s": Control("DECSLRM", "Side margins in mode 69, else as DECSC", margins.set_side_margins_or_save, 2),
    "t": Control("XTWINOPS", "Window operations", window_ops.operate, ANY, None),
    "u": Control("SCORC", "As DECRC", motion.restore_cursor),
    " @": Control("SL", "Scroll left", editing.scroll_left, 1),
    " A": Control("SR", "Scroll right", editing.scroll_right, 1),
    " k": Control(
        "SCP", "Paragraphs run left to right (0, 1) or right to left (2)", direction.select_path, 1
    ),
    " q": Control(
        "DECSCUSR", "Cursor shape and blinking; 0 is the user's own", mode_changes.set_cursor_style, 1
    ),
    "!p": Control("DECSTR", "Soft reset", mode_changes.soft_reset),
    '"p': Control(
        "DECSCL", "Soft reset, and the conformance level; answers stay 7-bit", mode_changes.set_level, 1
    ),
    '"q': Control("DECSCA", "Protect text from selective erases (1)", rendition.protect, 1),
    "$p": Control("DECRQM", "Report a mode", _with(mode_changes.report_mode, False), 1),
    "$r": Control("DECCARA", "Change attributes in an area", rectangles.change_attributes, ANY),
    "$t": Control("DECRARA", "Reverse attributes in an area", rectangles.reverse_attributes, ANY),
    "$v": Control("DECCRA", "Copy a rectangle", rectangles.copy_rectangle, 7),
    "$x": Control("DECFRA", "Fill a rectangle", rectangles.fill_rectangle, 5),
    "$z": Control("DECERA", "Erase a rectangle", rectangles.erase_rectangle, 4),
    "${": Control("DECSERA", "Erase a rectangle selectively", rectangles.erase_rectangle_selectively, 4),
    "$|": Control("DECSCPP", "Set the width", lambda s, n: window_ops.resize_text(s, None, n or 80), 1),
    "'}": Control("DECIC", "Insert columns", editing.insert_columns, 1),
    "'~": Control("DECDC", "Delete columns", editing.delete_columns, 1),
    "*x": Control("DECSACE", "Areas are streams (0) or rectangles (2)", rectangles.select_change_extent, 1),
    "*y": Control("DECRQCRA", "Report a rectangle's checksum, if allowed", rectangles.report_checksum, 6),
    "*|": Control("DECSNLS", "Set the height", lambda s, n: window_ops.resize_text(s, n or None, None), 1),
    ">c": Control("DA2", "Report the model", reports.report_model, 1),
    ">m": Control("XTMODKEYS", "4;n sets modifyOtherKeys", keyboard.set_key_modifiers, 2, None),
    ">n": Control("XTMODKEYS", "4 turns modifyOtherKeys off", keyboard.disable_key_modifiers, 1),
    ">u": Control("kitty", "Push keyboard flags", keyboard.push_flags, 1),
    "<u": Control("kitty", "Pop n entries of keyboard flags", keyboard.pop_flags, 1),
    "=u": Control("kitty", "Replace (;1), set (;2) or clear (;3) keyboard flags", keyboard.set_flags, 2),
    "?u": Control("kitty", "Report the keyboard flags", keyboard.report_flags),
    ">q": Control("XTVERSION", "Report the terminal's name and version", reports.report_name, 1),
    "?J": Control("DECSED", "As ED, sparing protected text", editing.erase_in_display_selectively, 1),
    "?K": Control("DECSEL", "As EL, sparing protected text", editing.erase_in_line_selectively, 1),
    "?S": Control("XTSMGRAPHICS", "Report the colours (1) or size (2) of sixels", graphics.report_limits, 2),
    "?h": Control("DECSET", "Set private modes", _with(mode_changes.switch_modes, True, True), ANY),
    "?l": Control("DECRST", "Reset private modes", _with(mode_changes.switch_modes, False, True), ANY),
    "?m": Control(
        "XTQMODKEYS", "Report a key modifier option; only 4 can be changed", keyboard.report_key_modifiers, 1
    ),
    "?n": Control(
        "DECDSR", "Report the cursor (6), light or dark (996) or a device", reports.report_private_status, 2
    ),
    "?r": Control("XTRESTORE", "Restore private modes", mode_changes.restore_modes, ANY),
    "?s": Control("XTSAVE", "Save private modes", mode_changes.save_modes, ANY),
    "?$p": Control("DECRQM", "Report a private mode", _with(mode_changes.report_mode, True), 1),
}

# The key is a number, or one of Sun's letters, which have no semicolon after them.
_OSC = {
    "l": Control("Sun", "Set the title", _with(labels.set_labels, 2)),
    "L": Control("Sun", "Set the icon label", _with(labels.set_labels, 1)),
    "I": Control("Sun", "Load the icon from a file", labels.set_icon),
    "0": Control("xterm", "Set the title and the icon label", _with(labels.set_labels, 0)),
    "1": Control("xterm", "Set the icon label", _with(labels.set_labels, 1)),
    "2": Control("xterm", "Set the title", _with(labels.set_labels, 2)),
    "4": Control("xterm", "Set or report (`?`) palette colours", _with(colours.indexed_colours, 4)),
    "5": Control(
        "xterm", "The same for attribute colours, which are never drawn", _with(colours.indexed_colours, 5)
    ),
    "7": Control("VTE", "The working directory, as a `file:` URL", shell.set_directory),
    "8": Control("VTE", "Start or end a link", rendition.set_link),
    "9": Control("iTerm2", "A notification; after `4;`, progress", notifications.notify_or_set_progress),
    "10": Control("xterm", "Set or report the text colour", _with(colours.dynamic_colours, 10)),
    "11": Control("xterm", "Set or report the background", _with(colours.dynamic_colours, 11)),
    "12": Control("xterm", "Set or report the cursor's colour", _with(colours.dynamic_colours, 12)),
    "52": Control("xterm", "Write or clear selections; reading is refused", clipboard.write_clipboard),
    "99": Control("kitty", "A notification", notifications.kitty_notification),
    "104": Control("xterm", "Reset palette colours", _with(colours.reset_indexed_colours, 4)),
    "105": Control("xterm", "Reset attribute colours", _with(colours.reset_indexed_colours, 5)),
    "110": Control("xterm", "Reset the text colour", _with(colours.reset_dynamic_colour, 10)),
    "111": Control("xterm", "Reset the background", _with(colours.reset_dynamic_colour, 11)),
    "112": Control("xterm", "Reset the cursor's colour", _with(colours.reset_dynamic_colour, 12)),
    "133": Control("FinalTerm", "Mark a prompt (A), output (C) or its end (D)", shell.mark_row),
    "777": Control("urxvt", "After `notify;`, a title and a body", notifications.notify_with_title),
}

_DCS = {
    "$q": Control("DECRQSS", "Report a setting", reports.report_setting),
    "+q": Control("XTGETTCAP", "Report terminfo capabilities", capabilities.report_capabilities),
}

XTERM: Final = Dialect(_CONTROLS, _ESCAPES, _CSI, _OSC, _DCS)

# Wherever Sun's terminal has no meaning of its own, xterm's holds.
SUN: Final = XTERM._replace(
    controls={
        **_CONTROLS,
        "\v": Control("VT", "One up", motion.up),
        "\f": Control("FF", "Clear the screen into the history, and go home", sun.form_feed),
    },
    csi={
        **_CSI,
        "r": Control(
            "SUNSCRL",
            "How many rows LF scrolls by; with two parameters, DECSTBM",
            sun.scroll_step_or_region,
            ANY,
        ),
        "s": Control(
            "SUNRESET",
            "Scroll by one row, with no attributes; xterm's under rule 1",
            sun.reset_or_save,
            2,
        ),
        "u": Control("SCORC", "Ignored; xterm's under rule 1", sun.restore_cursor),
        ">h": Control("Sun", "Turn options on", _with(sun.switch_options, True), ANY, None),
        ">k": Control("Sun", "Report options", sun.report_options, ANY, None),
        ">l": Control("Sun", "Turn options off", _with(sun.switch_options, False), ANY, None),
    },
)
