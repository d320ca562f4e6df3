"""XTGETTCAP: the terminal's name, what its keys send, and the rest of its terminfo entry."""

from ttysw.vt.terminal import Terminal

_MOST_NAMES = 256
# Programs ask for these, but in an entry they would change how curses treats colours.
_EXTRAS = {
    "Co": b"256",
    "RGB": b"8",
    "Tc": b"",
    "Su": b"",
    "setrgbf": b"\x1b[38:2::%p1%d:%p2%d:%p3%dm",
    "setrgbb": b"\x1b[48:2::%p1%d:%p2%d:%p3%dm",
}
_SIZES = {"co": "columns", "cols": "columns", "li": "lines", "lines": "lines"}


def _value(terminal: Terminal, name: str) -> bytes | None:
    if name in ("TN", "name"):
        return terminal.term.encode()
    if name in _SIZES:
        return b"%d" % getattr(terminal, _SIZES[name])
    if name in _EXTRAS:
        return _EXTRAS[name]
    from ttysw.vt.terminfo_entry import entry

    listed = entry(terminal.sun, terminal.exact_sun).get(name)
    if listed and terminal.sun and name.startswith("kf") and int(name[2:]) > 12:
        return listed  # our entry means the first twelve, with modifiers
    key = terminal.key_capability(name, terminal) if terminal.key_capability else None
    return listed if key is None else key


def report_capabilities(terminal: Terminal, text: str) -> None:
    """One answer for the whole list, which ends at an unknown name. Only known names are ever repeated."""
    pairs = []
    for coded in text.split(";", _MOST_NAMES)[:_MOST_NAMES]:
        try:
            value = _value(terminal, bytes.fromhex(coded).decode()) if coded.isalnum() else None
        except ValueError:
            break
        if value is None:
            break
        pairs.append(f"{coded}={value.hex().upper()}" if value else coded)
    terminal.reply(f"\x1bP{int(bool(pairs))}+r{';'.join(pairs)}\x1b\\")
