"""The mscreen command."""

import argparse
import os
import sys
from collections.abc import Sequence

from shelltool import __version__
from shelltool.inherited import undo_locale_coercion
from shelltool.layers.group import LayerError
from shelltool.layers.messages import describe, printable
from shelltool.mscreen import mscreencap, mscreenrc
from ttysw.system.files import FileError
from ttysw.system.processes import read_stat

MAX_SCREENS = 20
# A .profile logs the user out on 0, so neither of these may be that.
NESTED, FAILED = 1, 2


def main(argv: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(argv)
    if not options.nest and _is_nested():
        return NESTED
    try:
        return _run(options.number, options.silent)
    except (FileError, LayerError) as error:
        _complain(str(error))
    except OSError as error:
        _complain(f"standard input: {error.strerror}" if not os.isatty(0) else error.strerror or str(error))
    except KeyboardInterrupt:
        return 130
    except Exception as fault:
        _complain(describe(fault))
    return FAILED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("mscreen", description="Several login screens on one text terminal.")
    parser.add_argument("-s", dest="silent", action="store_true", help="print no start-up or switch messages")
    parser.add_argument("-n", dest="number", metavar="number", type=_count, help="how many screens")
    parser.add_argument("-t", dest="nest", action="store_true", help="start even inside another mscreen")
    parser.add_argument("--version", action="version", version=f"mscreen (shelltool) {__version__}")
    return parser


def _count(word: str) -> int:
    if not (word.isascii() and word.isdigit() and 0 < len(word.lstrip("0")) < 10):
        raise argparse.ArgumentTypeError(f"{word!r} is not a number of screens; use 1 to {MAX_SCREENS}")
    return int(word)


def _is_nested() -> bool:
    """Each screen's login shell reads the .profile that started us, and must not start us again."""
    if "MSCREEN" in os.environ:
        return True
    leader = read_stat(os.getsid(0))  # `su -` empties the environment, but stays in the screen's session
    parent = read_stat(leader.parent) if leader else None
    return parent is not None and parent.command == "mscreen"


def _run(number: int | None, silent: bool) -> int:
    from shelltool.mscreen.session import Screen, run  # a nested mscreen leaves before it needs these

    undo_locale_coercion()
    term = os.environ.get("TERM")
    if not term:
        raise LayerError("TERM is not set; set it to the terminal's type")
    entry = mscreencap.find_entry(term)
    notes = []
    try:
        names = mscreenrc.screen_names()
    except FileError as error:
        names = []
        notes.append(f"{error}; going on without it")
    wanted = number or len(names)
    keys = entry.screens[: min(wanted or MAX_SCREENS, MAX_SCREENS)]
    if wanted > len(keys) and not silent:
        notes.append(f"{wanted} screens were asked for, but {len(keys)} is the most on this terminal")
    names += [str(n + 1) for n in range(len(names), len(keys))]
    screens = [Screen(name, key) for name, key in zip(names, keys, strict=False)]
    specials = [key for key in entry.keys if key.action is not mscreencap.Action.SCREEN]
    return run(screens, specials, notes, silent)


def _complain(text: str) -> None:
    for line in text.split("\n"):
        print(f"mscreen: {printable(line)}", file=sys.stderr)
