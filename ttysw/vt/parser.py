"""The tokenizer: UTF-8 and ECMA-48 sequences, as a state machine that may be fed any part at a time.

Text goes straight to the printer, and the commonest sequences to common.py. The rest go to a dispatcher,
which looks them up in the dialect's tables.
"""

from typing import Protocol

from ttysw.buffer.limits import MAX_PARAMETER, MAX_PARAMETERS, MAX_STRING
from ttysw.vt.common import CommonSequences
from ttysw.vt.modes import CORNER_WAITS_BIT
from ttysw.vt.pen import OMITTED, Parameters
from ttysw.vt.printer import Printer

GROUND = 0
CHARACTER = 1  # inside a UTF-8 character
ESCAPE = 2
CSI = 3
STRING = 4
STRING_ESCAPE = 5
PRINTER = 6  # everything goes to a printer, which we do not have

ESC = 0x1B
SHORT_STRING = 2048
IMAGE_START = 40  # a string shows within so many bytes whether it is an image
# A reset must end printer mode too, or stray output could silence the terminal for good.
PRINTER_ENDS = (b"\x1b[4i", b"\x1bc")


class StringSink(Protocol):
    """Takes strings that are too long to be buffered."""

    def begin(self, introducer: int, body: bytearray) -> bool: ...
    def write(self, data: bytes) -> None: ...
    def end(self) -> None: ...
    def cancel(self) -> None: ...


class Dispatcher(Protocol):
    def text(self, text: str) -> None: ...
    def control(self, code: int) -> None: ...
    def escape(self, key: int) -> None: ...
    def csi(self, key: int, parameters: list[int]) -> None: ...
    def string(self, introducer: int, body: bytes, terminator: str) -> None: ...
    def image_strings(self) -> StringSink | None: ...


class Parser:
    def __init__(self, printer: Printer, common: CommonSequences, dispatcher: Dispatcher) -> None:
        self.printer = printer
        self.common = common
        self.editor = printer.editor
        self.cursor = printer.cursor
        self.modes = printer.modes
        self.charsets = printer.charsets
        self.buffers = printer.buffers
        self.dispatcher = dispatcher
        # A program that overrides pyte's methods has these sent to the dispatcher.
        self.direct = True  # False diverts text
        self.diverted_controls = 0  # a bit for each byte
        self.diverted_csi = 0  # a bit for each final byte, counted from @
        self.utf8 = True
        self.paging = False  # whether to stop at the end of a page
        self.stopping = False  # set during a sequence, to return straight after it
        self.state = GROUND
        self.key = 0  # the sequence's private marker, intermediates and final, a byte each
        self.intermediates = 0
        self.broken = False  # malformed or over a limit: read to its end, then drop it
        self.colons = False
        self.parameters = Parameters()
        self.body = bytearray()
        self.sink: StringSink | None = None  # takes the current string, in place of `body`
        self.unfinished = bytearray()

    def parse(self, data: bytes, start: int) -> int:
        """Interpret the data from `start`, and return the offset reached."""
        end = len(data)
        at = start
        began = -1  # where the current sequence began, if in this data
        runs = self.direct and self.utf8 and not self.paging
        self.stopping = False
        while at < end and not self.stopping:
            byte = data[at]
            state = self.state
            if state == GROUND:
                if self.paging and self.page_is_full(byte):
                    break
                began = at
                if byte == ESC:
                    self.begin(ESCAPE)
                    if at + 2 < end and data[at + 1] == 0x5B:  # a CSI that is all here takes one turn
                        self.state = CSI
                        at += 2
                        if 48 <= data[at] <= 59:
                            at = self.read_parameters(data, at, end)
                        if at == end or not 64 <= data[at] < 127:
                            continue
                        self.end_csi(data[at])
                    elif after := self.read_whole_osc(data, at, end):
                        self.state = GROUND
                        at = after
                        continue
                elif byte < 32:
                    self.control(byte)
                else:
                    if runs:
                        at = self.printer.write_run(data, at, end)
                    elif not self.direct:
                        at = self.divert_text(data, at, end)
                    if at == began:
                        at = self.read_character(data, at, end)
                    continue
            elif state == CHARACTER:
                at = self.finish_character(data, at)
                continue
            elif state == CSI and 48 <= byte <= 59:
                at = self.read_parameters(data, at, end)
                continue
            elif state == STRING and byte >= 32:
                at = self.read_string(data, at, end)
                continue
            elif state == PRINTER:
                self.print_byte(byte)
            elif state == STRING_ESCAPE:
                if byte != 0x5C:  # not ST: the string is abandoned for a new sequence
                    self.cancel_string()
                    self.begin(ESCAPE)
                    continue
                self.end_string("\x1b\\")
            elif byte < 32:
                self.control_in_sequence(byte)
            elif byte > 127:  # no sequence holds these, so this one was cut short
                self.state = GROUND
                continue
            elif byte < 127:
                self.sequence_byte(byte)
            at += 1
        self.remember(data, start, began, at)
        return at

    def remember(self, data: bytes, start: int, began: int, at: int) -> None:
        if self.unfinished and (began >= 0 or self.state == GROUND):
            self.unfinished.clear()
        if self.sink is not None:  # it holds all but the string's introducer
            self.unfinished.clear()
            self.unfinished += bytes([ESC, self.key, ESC])[: 3 if self.state == STRING_ESCAPE else 2]
        elif self.state != GROUND:
            start = max(start, began)
            room = MAX_STRING + 16 - len(self.unfinished)
            self.unfinished += data[start : min(at, start + room)]

    def page_is_full(self, byte: int) -> bool:
        if byte == 0x0C and self.modes.sun:
            return self.editor.lines_fed > 1
        if self.editor.lines_fed < self.buffers.grid.lines:
            return False
        if byte < 32:
            return byte == 0x0A
        widest = 2 if byte >= 0xE1 else 1
        return self.cursor.pending or self.cursor.x + widest > self.cursor.edge() + (
            0 if self.modes.as_sun() else 1
        )

    def begin(self, state: int) -> None:
        self.state = state
        self.key = 0
        self.intermediates = 0
        self.broken = False
        self.colons = False
        self.parameters.count = 0

    def divert_text(self, data: bytes, start: int, end: int) -> int:
        """Give the dispatcher all the whole characters before the next control, and return their end."""
        at = start
        while at < end and data[at] >= 32:
            decoded = (
                self.printer.decode(data, at, end) if self.utf8 and data[at] > 127 else data[at] << 3 | 1
            )
            if not decoded or 0x7F <= decoded >> 3 < 0xA0:
                break
            at += decoded & 7
        if at > start:
            self.dispatcher.text(data[start:at].decode("utf-8" if self.utf8 else "latin-1", "replace"))
        return at

    def read_character(self, data: bytes, at: int, end: int) -> int:
        if data[at] < 128 or not self.utf8:
            self.character(data[at])
            return at + 1
        decoded = self.printer.decode(data, at, end)
        if not decoded:
            self.state = CHARACTER
            return end
        self.character(decoded >> 3)
        return at + (decoded & 7)

    def finish_character(self, data: bytes, at: int) -> int:
        joined = bytes(self.unfinished) + data[at : at + 3]
        self.state = GROUND
        return at + self.read_character(joined, 0, len(joined)) - len(self.unfinished)

    def character(self, code: int) -> None:
        if 0x80 <= code < 0xA0 or (
            code == 0x7F and not (self.charsets.translation or self.charsets.single_shift)
        ):
            return  # DEL is a letter only in a set of 96
        if self.direct:
            self.printer.write(code)
        else:
            self.dispatcher.text(chr(code))

    def control(self, byte: int) -> None:
        self.printer.last_code = 0  # as in xterm, REP follows its character directly
        self.printer.may_join = 0
        if self.modes.as_sun() and 0x08 <= byte <= 0x0D:
            if byte == 0x0D and not self.modes.exact:
                self.printer.cancel_wrap()
            else:
                self.printer.settle()
        if self.diverted_controls >> byte & 1:
            self.dispatcher.control(byte)
        elif byte == 0x0D:
            self.cursor.carriage_return()
        elif byte == 0x0A:
            self.editor.linefeed()
        elif byte == 0x08:
            self.cursor.back(1)
        elif byte == 0x09:
            self.cursor.tab()
        elif byte and not self.common.control(byte):
            self.dispatcher.control(byte)

    def control_in_sequence(self, byte: int) -> None:
        if byte in (0x18, 0x1A):  # CAN and SUB cancel it
            self.cancel_string()
            self.state = GROUND
        elif self.state != STRING:
            if byte == ESC:
                self.begin(ESCAPE)
            else:
                self.control(byte)
        elif byte == ESC:
            self.state = STRING_ESCAPE
        elif byte == 0x07 and self.key == 0x5D:  # BEL ends an OSC
            self.end_string("\a")

    def sequence_byte(self, byte: int) -> None:
        if byte < 48:
            self.intermediates += 1
            if self.intermediates > 2:
                self.broken = True
                self.intermediates = 2
            else:
                self.key = self.key << 8 | byte
        elif self.state == ESCAPE:
            self.end_escape(byte)
        elif byte >= 64:
            self.end_csi(self.key << 8 | byte)
        elif not self.key and not self.parameters.count:
            self.key = byte
        elif not (self.modes.sun and byte == self.key == 0x3E):  # Sun repeats its > in a list
            self.broken = True

    def end_escape(self, byte: int) -> None:
        if not self.key and byte == 0x5B:
            self.state = CSI
        elif not self.key and byte in (0x5D, 0x50, 0x58, 0x5E, 0x5F):  # OSC, DCS, SOS, PM, APC
            self.state = STRING
            self.printer.last_code = 0
            self.key = byte
            self.body.clear()
        else:
            self.state = GROUND
            self.printer.last_code = self.printer.may_join = 0
            if not (self.broken or self.common.escape(self.key << 8 | byte)):
                self.dispatcher.escape(self.key << 8 | byte)

    def read_parameters(self, data: bytes, at: int, end: int) -> int:
        parameters = self.parameters
        if self.intermediates:
            self.broken = True
        if not parameters.count:
            parameters.count = 1
            parameters.values[0] = OMITTED
        last = parameters.count - 1
        value = parameters.values[last]
        while at < end:
            byte = data[at]
            if 48 <= byte <= 57:
                value = min(max(value, 0) * 10 + byte - 48, MAX_PARAMETER)
            elif byte != 58 and byte != 59:
                break
            elif last + 1 == MAX_PARAMETERS:
                self.broken = True
            else:
                parameters.values[last] = value
                value = OMITTED
                last += 1
                parameters.after_colon[last] = byte == 58
                if byte == 58:
                    self.colons = True
            at += 1
        parameters.values[last] = value
        parameters.count = last + 1
        return at

    def end_csi(self, key: int) -> None:
        self.state = GROUND
        if not self.broken:
            self.run_csi(key)
        self.printer.last_code = 0
        if key != 0x6D:  # a change of colour does not end a cluster
            self.printer.may_join = 0

    def run_csi(self, key: int) -> None:
        if self.modes.as_sun() and key < 0x100 and key != 0x6D:  # m
            # tmux fills the bottom right cell whatever terminfo says, and then jumps away with H or f.
            if key in (0x48, 0x66) and (self.modes.exact or self.modes.has(CORNER_WAITS_BIT)):
                self.printer.wrapped_to = -1
            else:
                self.printer.settle()
        direct = key > 0x7E or not self.diverted_csi >> (key & 0x3F) & 1
        if key == 0x6D and (direct or self.colons):  # m
            self.printer.select_rendition(self.parameters)
        elif key == 0x69 and self.parameters.get(0) == 5:  # i
            self.state = PRINTER
            self.body.clear()
        elif not self.colons and not (direct and self.common.basic_csi(key, self.parameters)):
            self.dispatcher.csi(key, self.parameters.as_list())

    def read_whole_osc(self, data: bytes, at: int, end: int) -> int:
        """Carry out a common OSC that is all here, and return its end, or else 0."""
        start = stop = at + 2
        if start >= end or data[at + 1] != 0x5D:
            return 0
        limit = min(end, start + SHORT_STRING)
        while stop < limit and data[stop] >= 32:
            stop += 1
        if stop < end and data[stop] == 0x07:
            after = stop + 1
        elif stop + 1 < end and data[stop] == ESC and data[stop + 1] == 0x5C:
            after = stop + 2
        else:
            return 0
        self.printer.last_code = 0
        return after if self.common.osc(data, start, stop) else 0

    def read_string(self, data: bytes, at: int, end: int) -> int:
        stop = at
        while stop < end and data[stop] >= 32:
            stop += 1
        if self.sink is None and len(self.body) < IMAGE_START:
            stop = min(stop, at + MAX_STRING // 2)  # an image must be recognised before it is too long
        if self.sink is not None:
            self.sink.write(data[at:stop])
        elif len(self.body) + stop - at > MAX_STRING:
            self.broken = True
        elif not self.broken:
            undecided = len(self.body) < IMAGE_START
            self.body += data[at:stop]
            if undecided and self.may_be_image():
                sink = self.dispatcher.image_strings()
                if sink is not None and sink.begin(self.key, self.body):
                    self.sink = sink
        return stop

    def may_be_image(self) -> bool:
        first = self.body[0]
        if self.key == 0x5D:
            return first == 0x31 and self.body.startswith(b"1337;")
        if self.key == 0x50:
            return first == 0x71 or 0x30 <= first <= 0x3B  # q, or its parameters
        return self.key == 0x5F and first == 0x47  # G

    def cancel_string(self) -> None:
        if self.sink is not None:
            self.sink.cancel()
            self.sink = None

    def end_string(self, terminator: str) -> None:
        self.state = GROUND
        if self.sink is not None:
            sink, self.sink = self.sink, None
            sink.end()
        elif not self.broken:
            self.dispatcher.string(self.key, bytes(self.body), terminator)
        self.body.clear()

    def print_byte(self, byte: int) -> None:
        if byte == ESC or len(self.body) > 3:
            self.body.clear()
        self.body.append(byte)
        if self.body in PRINTER_ENDS:
            self.state = GROUND
            if byte == 0x63:
                self.dispatcher.escape(byte)

    def resume(self, unfinished: bytes) -> None:
        """Get inside a sequence whose start another parser has read, and acted on the controls in."""
        quiet = bytes([byte for byte in unfinished if byte >= 32 or byte == ESC])
        self.parse(quiet, 0)
