"""Splits the source into tokens, substitutes aliases and collects here-documents."""

from __future__ import annotations

from shelltool.jsh.syntax.tree import Literal, Redirection, Word, plain_text
from shelltool.jsh.syntax.words import DELIMITERS, WordReader
from shelltool.jsh.system.locales import _

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.syntax.input_buffer import InputBuffer
    from shelltool.jsh.syntax.parser import Parser

# An operator's kind is its own text.
WORD, DESCRIPTOR, NEWLINE, END = "word", "descriptor", "\n", "end"
REDIRECTIONS = frozenset(("<", ">", ">>", ">|", "<>", "<&", ">&", "<<", "<<-"))
RESERVED_WORDS = frozenset(
    {"!", "{", "}", "case", "do", "done", "elif", "else", "esac"}
    | {"fi", "for", "if", "in", "then", "until", "while"}
)
_OPERATORS = REDIRECTIONS | {"&&", "||", ";;", ";&"}
_END_OF_LINE = frozenset("\n")


class Token:
    def __init__(self, kind: str, start: int, line: int, word: Word) -> None:
        self.kind = kind
        self.start = start
        self.typed_start = start  # of the alias's name, if this token begins an alias's value
        self.line = line
        self.word = word
        self.plain = plain_text(word)


def remove_quotes(text: str) -> str:
    result, quote = "", ""
    chars = iter(text)
    for char in chars:
        if char == "\\" and quote != "'":
            escaped = next(chars, "")
            result += "\\" + escaped if quote and escaped not in '$`"\\' else escaped
        elif char == quote:
            quote = ""
        elif char in "'\"" and not quote:
            quote = char
        else:
            result += char
    return result


class Lexer:
    """Looks one token ahead, and only when asked: the next line may be a command's input."""

    def __init__(self, source: InputBuffer, parser: Parser, aliases: dict[str, str]) -> None:
        self.words = WordReader(source, parser)
        self.taken_end = 0  # where the last token taken ends
        self.awaited_documents: list[tuple[Redirection, str]] = []
        self._source = source
        self._parser = parser
        self._aliases = aliases
        self._next: Token | None = None

    def peek(self) -> Token:
        if self._next is None:
            previous_end = self._source.position
            token = self._next = self._read()
            for value in self._source.alias_values:
                if value.ends_in_blank and previous_end <= value.end <= token.start:
                    return self.peek_command()
        return self._next

    def take(self) -> Token:
        token = self._next or self.peek()
        self._next = None
        self.taken_end = self._source.position
        return token

    def peek_command(self) -> Token:
        """The next token, in a place where an alias is substituted."""
        token = self._next or self.peek()
        while token.plain in self._aliases and self._is_alias(token):
            self._source.insert_alias(token.plain, self._aliases[token.plain])
            typed_start, self._next = token.typed_start, None
            token = self._next = self._read()
            token.typed_start = typed_start
        return token

    def _is_alias(self, token: Token) -> bool:
        if token.kind != WORD or token.plain in RESERVED_WORDS:
            return False
        return not any(
            value.name == token.plain and value.start <= token.start < value.end
            for value in self._source.alias_values
        )

    def _read(self) -> Token:
        source = self._source
        while (char := source.peek()) == " " or char == "\t":
            source.position += 1
        if char == "#":
            source.take_run(_END_OF_LINE)
            char = source.peek()
        start, line = source.position, source.line
        if char and char not in DELIMITERS:
            token = Token(WORD, start, line, self.words.unquoted())
            if source.text.startswith("\r\n", source.position - 1):
                message = _("warning: this line ends in CR LF, unlike the first, so the CR is taken as text")
                source.warn_once(message, source.line)
            if token.plain.isdigit() and len(token.plain) < 10 and source.peek() in ("<", ">"):
                token.kind = DESCRIPTOR
            return token
        source.position += len(char)
        if char in ("", "\n"):
            self._read_documents()
            return Token(char or END, start, line, [])
        while char not in "()" and (following := source.peek()) and char + following in _OPERATORS:
            char += following
            source.position += 1
        return Token(char, start, line, [])

    def _read_documents(self) -> None:
        awaited, self.awaited_documents = self.awaited_documents, []
        for redirection, written in awaited:
            written = written.replace("\\\n", "")
            delimiter = remove_quotes(written)
            line = self._source.line
            quoted = delimiter != written
            body = self._read_body(delimiter, quoted, strip_tabs=redirection.operator == "<<-")
            if quoted:
                redirection.target = [Literal(body, True)]
            else:
                redirection.target = self._parser.nested(body, line).expandable_text()

    def _read_body(self, delimiter: str, quoted: bool, strip_tabs: bool) -> str:
        lines: list[str] = []
        near_miss = 0  # the first line that only looks like the delimiter
        while line := self._source.take_line():
            if strip_tabs:
                line = line.lstrip("\t")
            while not quoted and line.endswith("\\\n") and (len(line) - len(line[:-1].rstrip("\\"))) % 2 == 0:
                line = line[:-2] + self._source.take_line()
            if line.removesuffix("\n") == delimiter:
                return "".join(lines)
            if not near_miss and delimiter and line.rstrip() == delimiter:
                near_miss = self._source.line - line.endswith("\n")
            lines.append(line)
        if near_miss:
            message = _("warning: blanks or a CR after `%s' keep it from ending the here-document")
            self._source.warn_once(message % delimiter, near_miss)
        return "".join(lines)
