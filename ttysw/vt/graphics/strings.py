"""Takes the control strings that carry images from the parser, a part at a time.

All the state is in the store's `incoming`, so that a snapshot can be taken in the middle of an image.
"""

import re

from ttysw.images.limits import MAX_HEADER
from ttysw.vt.graphics import iterm, kitty, sixel
from ttysw.vt.graphics.placing import store_of
from ttysw.vt.terminal import Terminal

_SIXEL = "sixel"
_SIXEL_START = re.compile(rb"([0-9;]{0,32})q")
_WITH_HEADERS = {kitty.PROTOCOL: kitty, iterm.PROTOCOL: iterm}


class ImageStrings:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal

    def begin(self, introducer: int, body: bytearray) -> bool:
        """Take over the string that starts in this way, if it is an image's."""
        if introducer == 0x5F and body.startswith(b"G"):
            protocol, start = kitty.PROTOCOL, 1
        elif introducer == 0x5D and body.startswith(b"1337;"):
            protocol, start = iterm.PROTOCOL, 5
        elif introducer == 0x50 and (match := _SIXEL_START.match(body)):
            protocol, start = _SIXEL, match.end()
            sixel.begin(self._terminal, bytes(match[1]))
        else:
            return False
        incoming = store_of(self._terminal).incoming
        incoming.protocol, incoming.header = protocol, None if protocol == _SIXEL else b""
        self.write(bytes(body[start:]))
        return True

    def write(self, data: bytes) -> None:
        incoming = store_of(self._terminal).incoming
        if incoming.sixel:
            incoming.sixel.feed(data)
            return
        if incoming.header is not None and incoming.protocol in _WITH_HEADERS:
            data = incoming.header + data
            match = _WITH_HEADERS[incoming.protocol].HEADER.match(data, 0, MAX_HEADER)
            if match:
                self._take_header(match[0])
                data = data[match.end() :]
            elif len(data) < MAX_HEADER:
                incoming.header = data
                return
            else:
                incoming.protocol, incoming.header = "", None
        if incoming.protocol and incoming.transfer:
            incoming.transfer.write(data)

    def end(self) -> None:
        incoming = store_of(self._terminal).incoming
        if incoming.header is not None and incoming.protocol in _WITH_HEADERS:
            self._take_header(incoming.header)
        protocol, decoder, transfer = incoming.protocol, incoming.sixel, incoming.transfer
        incoming.protocol, incoming.sixel = "", None
        if decoder:
            sixel.end(self._terminal, decoder)
        elif protocol in _WITH_HEADERS and transfer and incoming.last:
            incoming.transfer = None
            _WITH_HEADERS[protocol].end(self._terminal, transfer)

    def cancel(self) -> None:
        incoming = store_of(self._terminal).incoming
        if incoming.protocol in _WITH_HEADERS:
            incoming.transfer = None
        incoming.protocol, incoming.header, incoming.sixel = "", None, None

    def _take_header(self, header: bytes) -> None:
        incoming = store_of(self._terminal).incoming
        incoming.header = None
        if not _WITH_HEADERS[incoming.protocol].begin(incoming, header.decode("latin-1")):
            incoming.protocol = ""
