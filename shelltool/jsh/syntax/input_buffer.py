"""The text being parsed: fetched no sooner than needed, with line numbers and aliases' values in place."""

from __future__ import annotations

from shelltool.jsh.errors import ParseError
from shelltool.jsh.system.locales import _

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

MAX_NESTING = 1000
_KEEP_AT_MOST = 4096  # characters already parsed; dropping them at every command would copy too much


class AliasValue:
    """Where an alias's value lies in the text. It follows the name, so that what was typed is kept."""

    def __init__(self, name: str, start: int, value: str) -> None:
        self.name = name
        self.start = start
        self.end = start + len(value)
        self.ends_in_blank = value.endswith((" ", "\t"))


class InputBuffer:
    """`fetch` returns one or more whole lines, or "" at the end of the input."""

    def __init__(
        self, text: str, origin: str, line: int = 1, fetch: Callable[[], str] | None = None, depth: int = 0
    ) -> None:
        self.text = text
        self.origin = origin
        self.position = 0
        self.depth = depth
        self.alias_values: list[AliasValue] = []
        self.echo: Callable[[str], None] | None = None  # is given the input once parsed, for `set -v`
        self.warn: Callable[[ParseError], None] | None = None  # hears of what an editor probably did
        self._fetch = fetch
        self._line = line
        self._counted = 0
        self._echoed = 0

    @property
    def line(self) -> int:
        if self.position >= self._counted:
            self._line += self.text.count("\n", self._counted, self.position)
        else:
            self._line -= self.text.count("\n", self.position, self._counted)
        self._counted = self.position
        return self._line

    def error(self, message: str, line: int = 0) -> ParseError:
        if "\r\n" in self.text:
            message = _("%s; some lines end in CR LF, not in LF alone") % message
        return ParseError(_("syntax error: %s") % message, self.origin, line or max(self.line, 1))

    def warn_once(self, message: str, line: int) -> None:
        warn, self.warn = self.warn, None
        if warn:
            warn(ParseError(message, self.origin, line))

    def descend(self) -> None:
        """Enter a nested construct; the caller lowers `depth` on leaving it."""
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(_("nested more than %d deep") % MAX_NESTING)

    def fill(self) -> bool:
        more = self._fetch() if self._fetch else ""
        if not more:
            self._fetch = None
        # With no other reference to it, Python extends the string in place instead of copying it.
        text, self.text = self.text, ""
        text += more.replace("\0", "")
        self.text = text
        return bool(more)

    def peek_raw(self) -> str:
        while self.position >= len(self.text):
            if not self.fill():
                return ""
        return self.text[self.position]

    def peek(self) -> str:
        """The next character after any line continuations, or "" at the end."""
        while True:
            try:
                char = self.text[self.position]
            except IndexError:
                if not self.fill():
                    return ""
                continue
            if char != "\\" or not self.text.startswith("\n", self.position + 1):
                return char
            self.position += 2

    def accept(self, char: str) -> bool:
        if self.peek() != char:
            return False
        self.position += 1
        return True

    def take_run(self, stops: frozenset[str]) -> str:
        """Take the next character, and all that follow it up to one of `stops`."""
        text, start = self.text, self.position
        end, size = start + 1, len(text)
        while end < size and text[end] not in stops:
            end += 1
        self.position = end
        return text[start:end]

    def take_line(self) -> str:
        if not self.peek_raw():
            return ""
        start = self.position
        self.position = self.text.find("\n", start) + 1 or len(self.text)
        return self.text[start : self.position]

    def insert_alias(self, name: str, value: str) -> None:
        here = self.position
        self._line = self.line - value.count("\n")
        self.text = self.text[:here] + value + self.text[here:]
        for outer in self.alias_values:
            if outer.end >= here:
                outer.end += len(value)
        self.alias_values.append(AliasValue(name, here, value))

    def typed(self, start: int, end: int) -> str:
        """A stretch of the text without the values of the aliases named in it."""
        kept = ""
        for value in self.alias_values:
            if start < value.start <= end:
                kept += self.text[start : value.start]
                start = value.end
        return kept + self.text[start:end]

    def finish_command(self) -> None:
        """Let go of what has been parsed."""
        if self.echo:
            self.echo(self.typed(self._echoed, self.position))
        if self.alias_values and all(value.end <= self.position for value in self.alias_values):
            self.alias_values.clear()
        if not self.alias_values and self.position >= min(_KEEP_AT_MOST, len(self.text)):
            self._line = self.line
            self.text = self.text[self.position :]
            self.position = self._counted = 0
        self._echoed = self.position
