"""A screen's modes, as what to send to a real terminal to take each on and to undo it."""

from shelltool.layers.text.output.rows import RowEncoder
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.buffer.cells import TAIL
from ttysw.palette import FOREGROUND
from ttysw.vt import modes
from ttysw.vt.charsets import ASCII, CHARSETS
from ttysw.vt.controls import direction
from ttysw.vt.notifications import PROGRESS_STATES
from ttysw.vt.terminal import Terminal

Switches = dict[str, str]  # what turns a mode on, and what turns it off again

_LASTING = {
    *(modes.APPLICATION_CURSOR, modes.BACKARROW_SENDS_BS, modes.BRACKETED_PASTE, modes.FOCUS_REPORTS),
    *(modes.REVERSE_VIDEO, modes.CURSOR_BLINK, modes.META_SETS_8TH_BIT, modes.META_SENDS_ESCAPE),
    *(modes.ALTERNATE_SCROLL, *modes.MOUSE_TRACKING, *modes.MOUSE_ENCODINGS),
}
_OF_WHOLE_TERMINAL = {
    modes.REVERSE_VIDEO,
    modes.ALTERNATE_SCROLL,
    *modes.MOUSE_TRACKING,
    *modes.MOUSE_ENCODINGS,
}
_DRAWING = {
    *(modes.INSERT, modes.NEWLINE, modes.AUTOWRAP, modes.SYNCHRONIZED),
    *(modes.REVERSE_WRAP, modes.CORNER_WAITS),
}
# The modes that are undone from what the screen knows. untracked_modes.py sees to all others.
TRACKED = {
    *(*_LASTING, *_DRAWING, *modes.ALTERNATE_SCREENS, modes.SAVED_CURSOR, modes.CURSOR_VISIBLE),
    *(modes.APPLICATION_KEYPAD, modes.ORIGIN, modes.SIDE_MARGINS, modes.COLUMNS_132, modes.GRAPHEME_CLUSTERS),
    *(modes.SCHEME_REPORTS, modes.SIZE_REPORTS),  # these never reach the terminal
    *(modes.key_of(number, private) for number, private in direction.MODES),
}
BRACKET_PASTES, PLAIN_PASTES = "\x1b[?2004h", "\x1b[?2004l"
_CHARSET_NAMES = {table: name for name, table in reversed(CHARSETS.items())}
_SHIFTS = ("\x0f", "\x0e", "\x1bn", "\x1bo")


def lasting_switches(screen: Terminal, capabilities: Capabilities, *, alone: bool = True) -> Switches:
    """Those that do not get in the painter's way: of the keyboard, mouse, cursor, title and palette.

    A screen that is not `alone` on the terminal has no say in the mouse and the colours.
    """
    switches: Switches = {}
    if screen.cursor.hidden:
        switches[capabilities.hide_cursor] = capabilities.show_cursor
    if screen.title and (title := capabilities.title(screen.title)):
        switches[title] = capabilities.title("")
    if screen.progress.state and capabilities.shows_progress:
        state, percent = PROGRESS_STATES.index(screen.progress.state), screen.progress.percent
        switches[f"\x1b]9;4;{state}{'' if percent is None else f';{percent}'}\x1b\\"] = "\x1b]9;4;0\x1b\\"
    if capabilities.has_private_modes:
        switches |= _changed_modes(set(screen.modes), _LASTING if alone else _LASTING - _OF_WHOLE_TERMINAL)
    if capabilities.dialect == "xterm" or (capabilities.dialect == "sun" and screen.sun):
        if modes.APPLICATION_KEYPAD in screen.modes:
            switches["\x1b="] = "\x1b>"
        if screen.cursor_style:
            switches[f"\x1b[{screen.cursor_style} q"] = "\x1b[0 q"
        if screen.modes.modify_other_keys:
            switches[f"\x1b[>4;{screen.modes.modify_other_keys}m"] = "\x1b[>4;m"
        for index, colour in screen.palette.overrides.items() if alone else ():
            code = f"4;{index}" if index < FOREGROUND else str(10 + index - FOREGROUND)
            undo = f"104;{index}" if index < FOREGROUND else f"1{code}"
            switches[f"\x1b]{code};#{colour:06x}\x1b\\"] = f"\x1b]{undo}\x1b\\"
    return switches


def change(old: Switches, new: Switches) -> str:
    offs = [off for on, off in old.items() if on not in new and off not in new.values()]
    return "".join([*offs, *(on for on in new if on not in old)])


def drawing_switches(screen: Terminal, encoder: RowEncoder, capabilities: Capabilities) -> Switches:
    """Those that decide what a program's next bytes do. Only a terminal that gets those bytes needs them."""
    back = _back_to_column(screen, encoder)
    switches: Switches = {}
    if screen.cursor.tabstops != (usual := set(range(8, screen.columns, 8))) and not screen.sun:
        switches[_tab_stops(screen.cursor.tabstops) + back] = _tab_stops(usual)
    if is_confined(screen):
        switches |= _margins(screen, back)
    if screen.editor.scroll_step != 1:
        switches[f"\x1b[{screen.editor.scroll_step}r"] = "\x1b[1r"
    switches |= _changed_modes(set(screen.modes), _DRAWING)
    if settings := screen.buffers.direction:
        switches[direction.sequences(settings, settings)] = direction.sequences(0, settings)
    for lead, table in zip("()*+", screen.charsets.tables, strict=True):
        if table != ASCII and table in _CHARSET_NAMES:
            switches[f"\x1b{lead}{_CHARSET_NAMES[table]}"] = f"\x1b{lead}B"
    if screen.charsets.shift:
        switches[_SHIFTS[screen.charsets.shift]] = _SHIFTS[0]
    if screen.pen.style:
        switches[encoder.style(screen.pen.style)] = "\x1b[m"
        if target := screen.reader.ink(screen.pen.style).link:
            switches[capabilities.link(target)] = capabilities.link("")
    return switches


def saved_cursor(screen: Terminal, encoder: RowEncoder) -> str:
    """For a terminal that shows the whole screen, in its place."""
    x, y = (screen.saved_cursors.current or (0, 0))[:2]
    return f"\x1b[{y + 1};{x + 1}H\x1b7\x1b[{screen.cursor.y + 1}H{_back_to_column(screen, encoder)}"


def reset_all(capabilities: Capabilities) -> str:
    """For when we no longer know which modes are on."""
    text = capabilities.plain + capabilities.show_cursor
    if capabilities.dialect == "xterm":
        text += "\x1b7\x1b[r\x1b8\x1b[m\x1b(B\x0f\x1b>\x1b[>4;m\x1b[0 q"
        text += "".join(_changed_modes((_LASTING | _DRAWING) ^ modes.DEFAULTS, _LASTING | _DRAWING).values())
    return text


def is_confined(screen: Terminal) -> bool:
    return bool(screen.cursor.margins or screen.modes & {modes.ORIGIN, modes.SIDE_MARGINS})


def _changed_modes(on: set[int], among: set[int]) -> Switches:
    changed = (on ^ modes.DEFAULTS) & among
    switches = {}
    for mode in modes.MODES if changed else ():
        if mode.key in changed:
            lead = f"\x1b[{'?' * mode.private}{mode.number}"
            switches[lead + "hl"[mode.default]] = lead + "lh"[mode.default]
    return switches


def _back_to_column(screen: Terminal, encoder: RowEncoder) -> str:
    """Only writing the last cell again brings back a wrap that was pending."""
    row, x = screen.reader.line(screen.top_line + screen.cursor.y).cells, screen.cursor.next_x
    rewritten = ""
    if x == screen.columns == len(row):
        x -= 2 if row[-1] & TAIL else 1
        rewritten = encoder.encode(row[x:])
    if modes.ORIGIN in screen.modes and screen.cursor.side_margins:
        x -= screen.cursor.side_margins[0]
    return "\r" + (f"\x1b[{x}C" if x > 0 else "") + rewritten


def _tab_stops(stops: set[int]) -> str:
    return "\x1b[3g" + "".join(f"\x1b[{stop + 1}G\x1bH" for stop in sorted(stops))


def _margins(screen: Terminal, back: str) -> Switches:
    """Each of these sends the cursor home, so it has to be put back."""
    top, bottom = screen.cursor.margins or (0, screen.lines - 1)
    left, right = screen.cursor.side_margins or (0, screen.columns - 1)
    row = screen.cursor.y + 1
    on, off = f"\x1b[{top + 1};{bottom + 1}r", f"\x1b[1;{screen.lines}r" if screen.sun else "\x1b[r"
    if modes.SIDE_MARGINS in screen.modes:
        on, off = f"{on}\x1b[?69h\x1b[{left + 1};{right + 1}s", f"{off}\x1b[?69l"
    if modes.ORIGIN in screen.modes:
        return {f"{on}\x1b[?6h\x1b[{row - top}H{back}": f"{off}\x1b[?6l\x1b[{row}H"}
    # Undoing them, we may not know the real row: a progress bar sets margins without clearing the screen.
    return {f"{on}\x1b[{row}H{back}": f"\x1b7{off}\x1b8"}
