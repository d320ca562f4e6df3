"""pyte's streams. They use our parser for our screens, and pyte's own for any other listener."""

import codecs
import warnings
from typing import Any

from pyte.streams import ByteStream as _PyteByteStream
from pyte.streams import Stream as _PyteStream

from ttysw.compat.routes import ScreenDispatcher
from ttysw.compat.screen import Screen

_C1 = {"\x9b": "\x1b[", "\x9c": "\x1b\\", "\x9d": "\x1b]"}


class Stream(_PyteStream):
    """In place of `pyte.Stream`. There is no window, so requests do nothing."""

    _vt_dispatcher: ScreenDispatcher | None = None

    def attach(self, screen: Any) -> None:
        if not isinstance(screen, Screen) or self._vt_needs_pytes_parser():
            self._vt_dispatcher = None
            super().attach(screen)
            return
        if self.strict and self.events is not _PyteStream.events:
            for event in self.events:
                if not hasattr(screen, event):
                    raise TypeError(f"{screen} has no method for the event {event!r}")
        if self.listener is not None:
            warnings.warn(f"a stream has one listener, so {self.listener} is replaced", DeprecationWarning, 2)
        self.listener = screen
        self._vt_dispatcher = ScreenDispatcher(screen, self)

    def _vt_needs_pytes_parser(self) -> bool:
        """Whether the tables give a meaning to what starts a string for ours, or let output turn pages."""
        methods = {*self.basic.values(), *self.escape.values(), *self.csi.values()}
        return "prev_page" in methods or not self.escape.keys().isdisjoint("PX^_")

    def feed(self, data: str) -> None:
        if self._vt_dispatcher is None:
            _PyteStream.feed(self, data)
            return
        if not isinstance(data, str):
            raise TypeError(f"Stream takes text, not {type(data).__name__}: use ByteStream for bytes")
        if not data.isascii():
            for control, sequence in _C1.items():
                data = data.replace(control, sequence)
        self._vt_parse(self._vt_dispatcher, data.encode(errors="replace"), True)

    def _vt_parse(self, dispatcher: ScreenDispatcher, data: bytes, text: bool) -> None:
        screen: Any = self.listener
        if screen is None:
            raise RuntimeError("no screen is attached to this stream")
        if len(screen.__dict__) != dispatcher.attribute_count:  # a method may have been assigned
            dispatcher.plan()
        if data:
            screen._vt_before_feed()
        parser, at = dispatcher.parser, 0
        while at < len(data):
            parser.utf8 = text or self.use_utf8
            at = parser.parse(data, at)
        screen._vt.events.clear()
        if screen._vt_held:
            screen._vt_refresh()

    def select_other_charset(self, code: str) -> None:
        """`@` for Latin-1, `G` or `8` for UTF-8. It makes a difference only to bytes."""
        if code in ("@", "G", "8"):
            self.use_utf8 = code != "@"

    def _charset_asked_for(self, code: str) -> None:
        """Output cannot turn UTF-8 off with `ESC %`, unless a subclass has its own method for that."""
        if type(self).select_other_charset is not Stream.select_other_charset:
            self.select_other_charset(code)


class ByteStream(Stream, _PyteByteStream):
    """In place of `pyte.ByteStream`: the same, for bytes."""

    def __init__(self, screen: Any = None, strict: bool = True) -> None:
        self.utf8_decoder = codecs.getincrementaldecoder("utf-8")("replace")  # for other listeners
        _PyteStream.__init__(self, screen, strict)

    def feed(self, data: bytes) -> None:  # type: ignore[override]
        if self._vt_dispatcher is None:
            _PyteStream.feed(self, self.utf8_decoder.decode(data) if self.use_utf8 else str(data, "latin-1"))
        elif isinstance(data, str):
            raise TypeError("ByteStream takes bytes, not text: use Stream for text")
        else:
            self._vt_parse(self._vt_dispatcher, bytes(data), False)
