"""The switch character, which takes the keyboard from a layer to its manager."""

import re
import termios
from functools import cache

from ttysw.channel import Channel

CONTROL_Z = 0x1A


def split_at_switch(channel: Channel, typed: bytes) -> tuple[bytes, bytes | None]:
    """What was typed before the channel's switch character, and after it (None if it was not typed)."""
    modes = channel.tty_modes()  # Linux stores swtch there, but does not act on it
    match = _spellings((modes and modes.cc[termios.VSWTC]) or CONTROL_Z).search(typed)
    return (typed[: match.start()], typed[match.end() :]) if match else (typed, None)


@cache
def _spellings(character: int) -> re.Pattern[bytes]:
    forms = [re.escape(bytes([character]))]
    if character < 0x20:
        # vim turns on xterm's modifyOtherKeys, under which a control key comes as a sequence.
        key = ord(chr(character + 0x40).lower())
        forms += [rb"\x1b\[27;5;%d~" % key, rb"\x1b\[%d;5u" % key]
    return re.compile(b"|".join(forms))
