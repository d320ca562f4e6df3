"""echo and printf."""

from __future__ import annotations

from shelltool.jsh.builtins.arguments import plain_operands, usage_error
from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.syntax.escapes import expand_echo, read_format_escape
from shelltool.jsh.system.locales import _, to_characters
from shelltool.jsh.system.strings import encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

MAX_WIDTH = 100_000_000
_CACHE_SIZE = 500
_DIGITS = {8: "01234567", 10: "0123456789", 16: "0123456789abcdefABCDEF"}


def echo(shell: Shell, words: list[str]) -> int:
    bare = len(words) > 1 and words[1] == "-n"
    text = " ".join(words[2 if bare else 1 :])
    if "\\" in text:
        text, cut_short = expand_echo(text)
        bare |= cut_short
    shell.write(text if bare else text + "\n")
    return 0


def _span(text: str, position: int, chars: str) -> int:
    while position < len(text) and text[position] in chars:
        position += 1
    return position


class _Conversion:
    """One `%` directive of a format, read from just after the percent sign."""

    def __init__(self, text: str, start: int) -> None:
        position = _span(text, start, "-+ #0'")
        self.flags = text[start:position].replace("'", "")
        self.width, position = self._number(text, position)
        self.precision = None
        if text.startswith(".", position):
            self.precision, position = self._number(text, position + 1)
        position = _span(text, position, "hlL")
        self.letter = text[position : position + 1]
        self.end = position + 1
        self.text = text[start - 1 : self.end]

    @staticmethod
    def _number(text: str, start: int) -> tuple[str, int]:
        end = start + 1 if text.startswith("*", start) else _span(text, start, _DIGITS[10])
        return text[start:end], end


_formats: dict[str, list[str | _Conversion]] = {}


def _parse_format(text: str) -> list[str | _Conversion]:
    items: list[str | _Conversion] = []
    literal, position = "", 0
    while position < len(text):
        char = text[position]
        position += 1
        if char == "\\":
            char, position = read_format_escape(text, position)
        elif char == "%" and text.startswith("%", position):
            position += 1
        elif char == "%":
            conversion = _Conversion(text, position)
            items += [literal, conversion]
            literal, char, position = "", "", conversion.end
        literal += char
    return [*items, literal]


def _character_code(text: str) -> int:
    char = to_characters(text)[:1] or "\0"
    return encode(char)[0] if "\udc80" <= char <= "\udcff" else ord(char)


def _leading_integer(text: str) -> tuple[int, bool]:
    """As C's strtol: the value of as much as makes sense, and whether that was everything."""
    text = text.lstrip(" \t\n")
    start = 1 if text.startswith(("-", "+")) else 0
    base = 16 if text.startswith(("0x", "0X"), start) else 8 if text.startswith("0", start) else 10
    start += 2 if base == 16 else 0
    end = _span(text, start, _DIGITS[base])
    value = int(text[start:end].lstrip("0")[:30] or "0", base)
    return -value if text.startswith("-") else value, start < end == len(text)


def _hexadecimal_float(number: float, precision: int | None) -> str:
    mantissa, letter, exponent = abs(number).hex().partition("p")
    if not letter:
        return mantissa
    digits = mantissa[2] + mantissa[4:].ljust(13, "0")
    if precision is not None and precision < 13:
        digits = f"{round(int(digits, 16) / 16 ** (13 - precision)):0{precision + 1}x}"
    fraction = digits[1:].rstrip("0") if precision is None else digits[1:].ljust(precision, "0")
    return f"0x{digits[0]}{'.' if fraction else ''}{fraction}p{exponent}"


class _Formatter:
    def __init__(self, arguments: list[str]) -> None:
        self.pieces: list[str] = []
        self.problems: list[str] = []
        self._arguments = arguments[::-1]
        self._stopped = False

    def run(self, items: list[str | _Conversion]) -> None:
        while True:
            remaining = len(self._arguments)
            for item in items:
                self.pieces.append(item if isinstance(item, str) else self._convert(item))
                if self._stopped:
                    return
            if len(self._arguments) in (0, remaining):
                return

    def _next(self) -> str:
        return self._arguments.pop() if self._arguments else ""

    def _next_integer(self, signed: bool = True) -> int:
        text = self._next()
        if text.isdigit() and text[0] != "0" and len(text) < 19:
            return int(text)
        if text.startswith(("'", '"')):
            return _character_code(text[1:])
        value, complete = _leading_integer(text)
        if text and not complete:
            self.problems.append(_("%s: not a valid number") % text)
        lowest, highest = (-(2**63), 2**63 - 1) if signed else (1 - 2**64, 2**64 - 1)
        if not lowest <= value <= highest:
            self.problems.append(_("%s: out of range") % text)
            return lowest if value < 0 and signed else highest
        return value if signed else value % 2**64

    def _next_float(self) -> float:
        text = self._next()
        if text.startswith(("'", '"')):
            return _character_code(text[1:])
        usable = text.partition("_")[0][:400]
        while usable:
            try:
                value = float.fromhex(usable) if "x" in usable.lower() else float(usable)
                break
            except (ValueError, OverflowError):
                usable = usable[:-1]
        else:
            value = 0.0
        if usable != text:
            self.problems.append(_("%s: not a valid number") % text)
        return value

    def _size(self, text: str) -> int:
        size = self._next_integer() if text == "*" else int(text.lstrip("0")[:10] or "0")
        if abs(size) > MAX_WIDTH:
            self.problems.append(_("%s: out of range") % size)
            return 0
        return size

    def _convert(self, conversion: _Conversion) -> str:
        if conversion.text == "%s":
            return self._next()
        if conversion.text == "%d":
            return str(self._next_integer())
        letter, flags = conversion.letter, conversion.flags
        width = self._size(conversion.width) if conversion.width else 0
        precision = None if conversion.precision is None else self._size(conversion.precision)
        if precision is not None and precision < 0:
            precision = None
        if width < 0:
            flags, width = flags + "-", -width
        if letter in ("s", "b", "c"):
            text = self._next()
            if letter == "b":
                text, self._stopped = expand_echo(text)
            text = (text[:1] or "\0") if letter == "c" else text[:precision]
        elif letter in ("d", "i", "u", "o", "x", "X"):
            text = self._integer(letter, flags, width, precision)
        elif letter in ("a", "A"):
            number = self._next_float()
            text = ("-" if str(number)[0] == "-" else "") + _hexadecimal_float(number, precision)
            text = text.upper() if letter == "A" else text
        elif letter in ("e", "E", "f", "F", "g", "G"):
            text = f"%{flags}*.*{letter}" % (width, 6 if precision is None else precision, self._next_float())
        else:
            self.problems.append(_("%s: not a valid conversion") % conversion.text)
            self._stopped = True
            return ""
        return text.ljust(width) if "-" in flags else text.rjust(width)

    def _integer(self, letter: str, flags: str, width: int, precision: int | None) -> str:
        signed = letter in "di"
        value = self._next_integer(signed)
        digits = format(abs(value), letter if letter in "oxX" else "d")
        if precision is not None:
            digits = (digits if value else "").zfill(precision)
        prefix = ""
        if signed:
            prefix = "-" if value < 0 else "+" if "+" in flags else " " if " " in flags else ""
        elif "#" in flags and letter == "o" and not digits.startswith("0"):
            prefix = "0"
        elif "#" in flags and letter in "xX" and value:
            prefix = "0" + letter
        if "0" in flags and "-" not in flags and precision is None:
            digits = digits.zfill(width - len(prefix))
        return prefix + digits


def printf(shell: Shell, words: list[str]) -> int:
    operands = plain_operands(words)
    if not operands:
        raise usage_error("printf format [argument ...]")
    if operands[0] not in _formats:
        if len(_formats) >= _CACHE_SIZE:
            _formats.clear()
        _formats[operands[0]] = _parse_format(operands[0])
    formatter = _Formatter(operands[1:])
    formatter.run(_formats[operands[0]])
    shell.write("".join(formatter.pieces))
    if formatter.problems:
        raise BuiltinError("; ".join(formatter.problems))
    return 0
