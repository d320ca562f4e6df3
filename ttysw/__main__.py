"""`python -m ttysw`: replay a recording and print the screen that it leaves."""

import argparse
import json
import os
import re
import sys
from typing import BinaryIO, NoReturn

from ttysw.emulator import Emulator
from ttysw.events import Reply

CHUNK = 1 << 16
MOST_REPLY_BYTES = 1 << 20


class _Arguments(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ttysw: {message}\n")


def _size(text: str) -> tuple[int, int]:
    if match := re.fullmatch("([0-9]{1,9})x([0-9]{1,9})", text):
        return int(match[1]), int(match[2])
    raise argparse.ArgumentTypeError(f"{text!r} is not ROWSxCOLS, such as 24x80")


def replay(emulator: Emulator, recording: BinaryIO) -> bytes:
    """Feed the whole recording, and return the start of what the terminal answered."""
    replies = bytearray()
    while data := recording.read(CHUNK):
        for event in emulator.feed(data):
            if isinstance(event, Reply) and len(replies) < MOST_REPLY_BYTES:
                replies += event.data
    return bytes(replies)


def main() -> int:
    arguments = _Arguments(prog="python -m ttysw", description="Replay a recording and print the screen.")
    arguments.add_argument("--term", default="sun-cmd", metavar="NAME", help="sun-cmd or xterm-256color")
    arguments.add_argument("--size", default=(35, 80), type=_size, metavar="ROWSxCOLS", help="default 35x80")
    arguments.add_argument(
        "--exact-sun",
        action=argparse.BooleanOptionalAction,
        help="be the original shelltool, or allow for today's programs as the window does; "
        "with neither, be the original but take scrolling regions",
    )
    arguments.add_argument("--json", action="store_true", help="print the screen, cursor and replies as JSON")
    arguments.add_argument("file", metavar="FILE", help="the recording, or - for standard input")
    options = arguments.parse_args()
    exact = options.exact_sun is not False
    try:
        emulator = Emulator(options.size[1], options.size[0], term=options.term, exact_sun=exact)
    except ValueError as error:
        arguments.error(str(error))
    emulator.terminal.regions_when_exact = options.exact_sun is None
    try:
        with open(0 if options.file == "-" else options.file, "rb") as recording:
            replies = replay(emulator, recording)
    except OSError as error:
        arguments.exit(1, f"ttysw: {options.file}: {error.strerror}\n")
    terminal = emulator.terminal
    rows = [row.rstrip(" ") for row in terminal.reader.rows()]
    if options.json:
        cursor = [terminal.cursor.y, terminal.cursor.x]
        rows = [json.dumps({"screen": rows, "cursor": cursor, "reply": replies.decode(errors="replace")})]
    try:
        with open(os.dup(1), "w", encoding="utf-8", errors="replace") as output:
            print(*rows, sep="\n", file=output)
    except BrokenPipeError:
        return 1
    except OSError as error:
        arguments.exit(1, f"ttysw: cannot print the screen: {error.strerror}\n")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
