"""Giving a channel's bytes straight to a terminal that speaks its dialect."""

import re
from collections.abc import Callable

from shelltool.layers.text.output.alignment import has_doubtful
from shelltool.layers.text.output.mode_switches import BRACKET_PASTES
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.pty.channel import Channel

_INTERCEPTED = re.compile(
    # kitty's keyboard flags stay in the emulator, and `KeyboardProtocols` asks the terminal for them.
    rb"\x1b(?=c|\[[2!<=>?])(?:\[[<=>?][0-9;]*u"
    rb"|\[2(?P<title>[23])(?:;[0-9]*)*t"  # the terminal's title stack holds the title that we must give back
    rb"|\[\?2027(?:[hl]|\$p)"  # the widths that count are the emulator's
    rb"|(?P<ends_brackets>(?P<resets>c|\[!p)|\[\?(?:[0-9]*;)*2004(?:;[0-9]*)*[lr]))"
)
# What the emulator answers or carries out for the layer, so that the terminal must not.
_LAYERS_OWN = re.compile(
    rb"\x1b(?=[]P]|\[[>?])(?:\[>0*q|\[\?996n|\[\?20(?:31|48)\$p"
    rb"|(?:P\+q|\]0*(?:99;|777;notify;|9;(?!(?:[1-9]|1[0-2])[;\x07\x1b])))[^\x07\x1b]*(?:\x07|\x1b\\)"
    rb"|\[\?(?P<modes>(?:[0-9]*;)*20(?:31|48)(?:;[0-9]*)*)(?P<switch>[hlrs]))"
)


def _other_modes(match: re.Match[bytes]) -> bytes:
    others = [
        number for number in (match["modes"] or b"").split(b";") if number not in (b"", b"2031", b"2048")
    ]
    return b"\x1b[?" + b";".join(others) + match["switch"] if others else b""


# These are for the emulator alone, which answers them too.
_IMAGE = re.compile(rb"\x1b(?:P[0-9;]*q|_G|\]1337;(?:File|Multipart))")
_GOES_UP = re.compile(rb"\x1b(?:\[[0-9;]*[AFHdfu]|[M8])")
_PLACEHOLDER = "\U0010eeee".encode()


class PassThrough:
    """Until `close`, the terminal gets the channel's output, and answers its queries.

    `stop` is told whether what comes next may change the rows above the cursor.
    """

    def __init__(
        self,
        channel: Channel,
        write: Callable[[bytes], object],
        capabilities: Capabilities,
        keeps_brackets: bool,
        stop: Callable[[bool], object],
    ) -> None:
        self._channel = channel
        self._write = write
        self._stop = stop
        self._capabilities = capabilities
        self._brackets_again = BRACKET_PASTES.encode() if keeps_brackets else b""
        self.after_reset = b""  # sets the modes again that the terminal has on for us
        self._held = channel.emulator.unfinished  # the start of a sequence, which goes once it is complete
        channel.answers_queries, channel.relay = False, self._relay
        channel.before_relay = self._check
        channel.ask_terminal = None if capabilities.exact_sun else write

    def close(self) -> None:
        self._channel.answers_queries, self._channel.relay = True, None
        self._channel.before_relay = self._channel.ask_terminal = None

    def _check(self, output: bytes) -> None:
        """Images have to be drawn, and so has text that the terminal may measure differently."""
        data, images = self._held + output, self._channel.terminal.images
        if _IMAGE.search(data) or (images and (images.incoming.protocol or _PLACEHOLDER in data)):
            self._stop(_GOES_UP.search(data) is not None)
        elif not output.isascii() and (
            self._channel.terminal.printer.takes_letters() or has_doubtful(data.decode(errors="ignore"))
        ):
            self._stop(False)

    def _relay(self, output: bytes) -> None:
        data = self._held + output if self._held else output
        self._held = unfinished = self._channel.emulator.unfinished
        if unfinished:
            # Of a string past the emulator's limit we have no whole copy, so the terminal gets none of it.
            data = data[: -len(unfinished)] if data.endswith(unfinished) else b""
        if b"\x1b" in data:
            data = _INTERCEPTED.sub(self._intercept, _LAYERS_OWN.sub(_other_modes, data))
        self._write(data)

    def _intercept(self, match: re.Match[bytes]) -> bytes:
        if match["ends_brackets"]:
            return match[0] + self._brackets_again + (self.after_reset if match["resets"] else b"")
        if match["title"] == b"3":
            title = self._capabilities.title(self._channel.terminal.title)
            return title.encode(self._capabilities.encoding, "replace")
        return b""
