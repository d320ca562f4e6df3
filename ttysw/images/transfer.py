"""An image that is still arriving."""

import binascii
from dataclasses import dataclass, field

from ttysw.images.sixel import SixelDecoder

_ALPHABET = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_NOT_BASE64 = bytes(set(range(256)) - set(_ALPHABET + b"="))


@dataclass
class Transfer:
    """Decodes base64 as it comes. After an error it keeps nothing, and the rest is thrown away."""

    protocol: str
    header: str
    limit: int
    error: str = ""
    data: bytearray = field(default_factory=bytearray)
    rest: bytes = b""  # less than a group of four

    def write(self, text: bytes) -> None:
        if self.error:
            return
        # Some programs pad each chunk, and others cut one long text anywhere.
        *padded, last = (self.rest + text.translate(None, _NOT_BASE64)).split(b"=")
        for part in padded:
            self._decode(part)
        whole = len(last) & ~3
        self._decode(last[:whole])
        self.rest = last[whole:]
        if len(self.data) > self.limit:
            self.fail("EFBIG:there is too much data")

    def fail(self, error: str) -> None:
        self.error, self.rest = self.error or error, b""
        self.data.clear()

    def finish(self) -> bytes:
        self.write(b"=")
        data = bytes(self.data)
        self.data.clear()
        return data

    def _decode(self, text: bytes) -> None:
        if len(text) & 3 == 1:
            text = text[:-1]
        if text:
            self.data += binascii.a2b_base64(text + b"==" if len(text) & 3 else text)


@dataclass
class Incoming:
    protocol: str = ""  # of the string that the parser is inside
    header: bytes | None = None  # its keys so far, until its data begins
    last: bool = False  # whether it ends the transfer
    transfer: Transfer | None = None  # which may span several strings
    sixel: SixelDecoder | None = None
    registers: list[int] | None = None  # the colours that sixels share
