"""Reads one word: its quoting, and the expansions in it."""

from __future__ import annotations

from shelltool.jsh.syntax.tree import Arithmetic, Literal, Parameter, Part, Substitution, Tilde, Word
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import is_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.errors import ParseError
    from shelltool.jsh.syntax.input_buffer import InputBuffer
    from shelltool.jsh.syntax.parser import Parser

DELIMITERS = frozenset(" \t\n;&|<>()")
_CLOSING_BRACE = frozenset("}")
_RUN_STOPS = DELIMITERS | frozenset("\\'\"$`}")
_QUOTED_RUN_STOPS = frozenset('\\"$`}()')
_SPECIAL_PARAMETERS = frozenset("@*#?-$!")


def _add_text(word: Word, text: str, quoted: bool) -> None:
    last = word[-1] if word else None
    if isinstance(last, Literal) and last.quoted == quoted:
        last.text += text
    else:
        word.append(Literal(text, quoted))


def with_tildes(word: Word, *, assignment: bool = False) -> Word:
    """Mark `~user` at the start of a word, and in an assignment after each colon too."""
    result: Word = []
    for part in word:
        if not isinstance(part, Literal) or part.quoted or "~" not in part.text:
            result.append(part)
            continue
        pieces = part.text.split(":") if assignment else [part.text]
        for index, piece in enumerate(pieces):
            if index:
                _add_text(result, ":", False)
            prefix, slash, rest = piece.partition("/")
            complete = slash or index < len(pieces) - 1 or part is word[-1]
            if prefix.startswith("~") and complete and (index or part is word[0]):
                result.append(Tilde(prefix[1:]))
                piece = slash + rest
            if piece:
                _add_text(result, piece, False)
    return result


def as_assignment(word: Word) -> tuple[str, Word] | None:
    first = word[0]
    if not isinstance(first, Literal) or first.quoted:
        return None
    name, equals, value = first.text.partition("=")
    if not equals or not is_name(name):
        return None
    return name, with_tildes([Literal(value, False), *word[1:]] if value else word[1:], assignment=True)


class WordReader:
    def __init__(self, source: InputBuffer, parser: Parser) -> None:
        self._source = source
        self._parser = parser
        self._not_arithmetic: set[tuple[int, int]] = set()

    def unquoted(self, stops: frozenset[str] = DELIMITERS) -> Word:
        source = self._source
        word: Word = []
        while (char := source.peek()) and char not in stops:
            if char not in "\\'\"$`":
                _add_text(word, source.take_run(_RUN_STOPS), False)
                continue
            source.position += 1
            if char == "\\":
                escaped = source.peek_raw()
                source.position += len(escaped)
                _add_text(word, escaped or "\\", True)
            elif char == "'":
                _add_text(word, self._single_quoted(), True)
            elif char == '"':
                self._double_quoted(word)
            elif char == "`":
                word.append(self._backquoted(quoted=False))
            elif source.accept("'"):
                _add_text(word, self._dollar_quoted(), True)
            else:
                self._dollar(word, quoted=False)
        return word

    def here_document(self) -> Word:
        """All of the source, read as the body of a here-document."""
        word: Word = []
        while char := self._source.peek():
            self._quoted_piece(word, char, "$`\\")
        return word

    def _unclosed(self, closer: str, line: int) -> ParseError:
        return self._source.error(_("end of file unexpected (expected %s)") % f"`{closer}'", line)

    def _single_quoted(self) -> str:
        source = self._source
        start = searched = source.position
        while (end := source.text.find("'", searched)) < 0:
            searched = len(source.text)
            if not source.fill():
                raise self._unclosed("'", source.line)
        source.position = end + 1
        return source.text[start:end]

    def _dollar_quoted(self) -> str:
        from shelltool.jsh.syntax.escapes import expand_dollar_quoted

        text = self._single_quoted()
        while (len(text) - len(text.rstrip("\\"))) % 2:
            text += "'" + self._single_quoted()
        return expand_dollar_quoted(text)

    def _double_quoted(self, word: Word, escapable: str = '$`\\"') -> None:
        source = self._source
        line = source.line
        if source.peek() == '"':
            _add_text(word, "", True)
        while (char := source.peek()) != '"':
            if not char:
                raise self._unclosed('"', line)
            self._quoted_piece(word, char, escapable)
        source.position += 1

    def _quoted_piece(self, word: Word, char: str, escapable: str) -> None:
        source = self._source
        if char not in "\\$`":
            _add_text(word, source.take_run(_QUOTED_RUN_STOPS), True)
            return
        source.position += 1
        if char == "$":
            self._dollar(word, quoted=True)
        elif char == "`":
            word.append(self._backquoted(quoted=True))
        else:
            escaped = source.peek_raw()
            source.position += len(escaped)
            _add_text(word, escaped if escaped and escaped in escapable else "\\" + escaped, True)

    def _backquoted(self, quoted: bool) -> Part:
        source = self._source
        line = source.line
        escapable = ("$", "`", "\\", '"') if quoted else ("$", "`", "\\")
        body = []
        while (char := source.peek()) != "`":
            if not char:
                raise self._unclosed("`", line)
            source.position += 1
            if char == "\\" and source.peek_raw() in escapable:
                char = source.peek_raw()
                source.position += 1
            body.append(char)
        source.position += 1
        return Substitution(self._parser.nested("".join(body), line).whole_input(), quoted)

    def _dollar(self, word: Word, quoted: bool) -> None:
        source = self._source
        source.descend()
        if source.accept("{"):
            word.append(self._braced(quoted))
        elif source.accept("("):
            word.append(self._arithmetic(quoted) or Substitution(self._parser.substitution(), quoted))
        elif name := self._parameter_name(braced=False):
            word.append(Parameter(name, quoted))
        else:
            _add_text(word, "$", quoted)
        source.depth -= 1

    def _parameter_name(self, braced: bool) -> str:
        source = self._source
        char = source.peek()
        if char in _SPECIAL_PARAMETERS or (char.isdigit() and not braced):
            source.position += 1
            return char
        name = ""
        numeric = char.isdigit()
        while char.isdigit() or (not numeric and is_name(char)):
            name += char
            source.position += 1
            char = source.peek()
        return name

    def _braced(self, quoted: bool) -> Part:
        source = self._source
        start, line = source.position, source.line
        name = self._parameter_name(braced=True)
        if name == "#":
            after_hash = source.position
            measured = self._parameter_name(braced=True)
            if measured and source.accept("}"):
                return Parameter(measured, quoted, "length")
            source.position = after_hash
        if name and source.accept("}"):
            return Parameter(name, quoted)
        operator = self._operator()
        if quoted and not operator.startswith(("#", "%")):
            argument = self._quoted_argument()
        else:
            argument = with_tildes(self.unquoted(_CLOSING_BRACE))
        if not source.accept("}"):
            raise self._unclosed("}", line)
        if name and operator:
            return Parameter(name, quoted, operator, argument)
        # An error only if it is reached: scripts keep other shells' forms behind a test.
        return Parameter("${" + source.text[start : source.position], quoted, "bad")

    def _operator(self) -> str:
        source = self._source
        colon = ":" if source.accept(":") else ""
        char = source.peek()
        if char in ("-", "=", "?", "+"):
            source.position += 1
            return colon + char
        if char in ("#", "%") and not colon:
            source.position += 1
            return char * 2 if source.accept(char) else char
        return ""

    def _quoted_argument(self) -> Word:
        source = self._source
        word: Word = []
        while (char := source.peek()) and char != "}":
            if source.accept('"'):
                self._double_quoted(word, '$`\\"}')
            else:
                self._quoted_piece(word, char, '$`\\"}')
        return word

    def _arithmetic(self, quoted: bool) -> Part | None:
        """Read what follows `$(`, unless it proves to be a command, such as `$((a); b)`."""
        source = self._source
        start, line = source.position, source.line
        # Remembering failures keeps nested attempts from taking exponential time.
        if (line, start) in self._not_arithmetic or not source.accept("("):
            return None
        word: Word = []
        depth = 1
        while depth:
            char = source.peek()
            if not char:
                raise self._unclosed("))", line)
            if char in '()"':
                source.position += 1
                depth += (char == "(") - (char == ")")
                if depth and char != '"':
                    _add_text(word, char, True)
            else:
                self._quoted_piece(word, char, '$`\\"')
        if source.accept(")"):
            return Arithmetic(word, quoted)
        self._not_arithmetic.add((line, start))
        source.position = start
        return None
