"""XTGETTCAP: the terminal's name, its colours and what its keys send, by termcap or terminfo name."""

from ttysw.vt.terminal import Terminal

_MOST_NAMES = 256
_COLOURS = {"Co": b"256", "colors": b"256", "RGB": b"8"}


def _value(terminal: Terminal, name: str) -> bytes | None:
    if name in ("TN", "name"):
        return terminal.term.encode()
    return _COLOURS.get(name) or (
        terminal.key_capability(name, terminal) if terminal.key_capability else None
    )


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
        pairs.append(f"{coded}={value.hex().upper()}")
    terminal.reply(f"\x1bP{int(bool(pairs))}+r{';'.join(pairs)}\x1b\\")
