"""Compiles words into closures that expand them (XCU 2.6): to a string, a pattern or fields."""

from __future__ import annotations

from shelltool.jsh.errors import ShellError
from shelltool.jsh.expansion.fields import (
    BOUNDARY,
    MATCHED,
    QUOTED,
    SPLIT_AND_MATCHED,
    Piece,
    has_wildcard,
    make_fields,
    split_value,
)
from shelltool.jsh.syntax.patterns import escape
from shelltool.jsh.syntax.tree import Arithmetic, Literal, Parameter, Part, Substitution, Tilde, Unsplit, Word
from shelltool.jsh.system.locales import _, to_bytes, to_characters
from shelltool.jsh.system.strings import from_os, is_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from shelltool.jsh.state.shell import Shell

    Text = Callable[[], str]
    Fields = Callable[[], list[str]]
    Pieces = Callable[[], list[Piece]]

_LISTS = ("@", "*")
_CHOICES = ("-", ":-", "+", ":+")
_TRIMS = ("#", "##", "%", "%%")


def home_directory(shell: Shell, user: str) -> str | None:
    if not user:
        return shell.variables.values.get("HOME")
    import pwd

    try:
        return from_os(pwd.getpwnam(user).pw_dir)
    except KeyError:
        return None


def _join_list(shell: Shell, members: list[str]) -> str:
    return to_bytes(to_characters(shell.variables.values.get("IFS", " "))[:1]).join(members)


def _lookup(shell: Shell, name: str) -> Callable[[], str | None]:
    """A parameter's value, or None while it is unset."""
    values = shell.variables.values
    if name == "LINENO":
        return lambda: values.get(name, str(shell.command.line))
    if is_name(name):
        return lambda: values.get(name)
    if name.isdigit():
        index = int(name.lstrip("0")[:18] or "0") - 1
        if index < 0:
            return lambda: shell.name
        return lambda: shell.arguments[index] if index < len(shell.arguments) else None
    special: dict[str, Callable[[], str | None]] = {
        "?": lambda: str(shell.status),
        "#": lambda: str(len(shell.arguments)),
        "$": lambda: str(shell.pid),
        "!": lambda: str(shell.background_pid) if shell.background_pid else None,
        "-": shell.options.letters,
    }
    return special.get(name, lambda: _join_list(shell, shell.arguments))


def _value(shell: Shell, name: str) -> Text:
    if is_name(name) and name != "LINENO":
        values = shell.variables.values
        return lambda: values[name] if name in values else shell.unset_parameter(name)
    lookup = _lookup(shell, name)
    return lambda: shell.unset_parameter(name) if (value := lookup()) is None else value


def _uses_argument(shell: Shell, part: Parameter) -> Callable[[], bool]:
    """Whether `${name-word}` and its kin turn to their word."""
    lookup = _lookup(shell, part.name)
    missing = (None, "") if part.operator[0] == ":" else (None,)
    if part.operator[-1] == "+":
        return lambda: lookup() not in missing
    return lambda: lookup() in missing


def _trim(shell: Shell, part: Parameter) -> Callable[[str], str]:
    pattern, patterns = compile_pattern(shell, part.argument), shell.patterns
    longest = len(part.operator) == 2
    if part.operator[0] == "#":
        return lambda value: patterns[pattern()].without_prefix(value, longest)
    return lambda value: patterns[pattern()].without_suffix(value, longest)


def _parameter(shell: Shell, part: Parameter) -> Text:
    name, operator = part.name, part.operator
    if operator == "bad":

        def refuse() -> str:
            raise ShellError(_("%s: bad substitution") % name, 2)

        return refuse
    value = _value(shell, name)
    if not operator:
        return value
    if operator == "length":
        return _value(shell, "#") if name in _LISTS else lambda: str(len(to_characters(value())))
    if operator in _TRIMS:
        trim = _trim(shell, part)
        return lambda: trim(value())
    uses_argument, argument = _uses_argument(shell, part), compile_text(shell, part.argument)

    def assign() -> str:
        if not is_name(name):
            raise ShellError(_("%s: cannot be assigned to") % name)
        shell.variables.assign(name, argument())
        return value()

    def complain() -> str:
        usual = _("parameter null or not set") if operator == ":?" else _("parameter not set")
        raise ShellError(f"{name}: {argument() or usual}")

    if operator[-1] == "+":
        return lambda: argument() if uses_argument() else ""
    fallback = {"-": argument, "=": assign, "?": complain}[operator[-1]]
    return lambda: fallback() if uses_argument() else value()


def _arithmetic(shell: Shell, expression: Word) -> Text:
    """The expression is parsed once, with holes for its expansions, which nearly always give numbers."""
    from shelltool.jsh.expansion.arithmetic import HOLE, compile_expression, evaluate_text

    template = "".join([part.text if isinstance(part, Literal) else HOLE for part in expression])
    expansions = [_part(shell, part) for part in expression if not isinstance(part, Literal)]
    holes = [0] * len(expansions)
    try:
        evaluate = compile_expression(shell, template, holes)
    except ShellError:  # reported if it is reached, unless the expansions complete it
        evaluate = None
    if evaluate and not expansions:
        return lambda: str(evaluate())
    between = template.split(HOLE)

    def expand() -> str:
        texts = [expansion() for expansion in expansions]
        if evaluate:
            for index, text in enumerate(texts):
                if not (text.isdigit() and len(text) < 19 and (text[0] != "0" or text == "0")):
                    break
                holes[index] = int(text)
            else:
                return str(evaluate())
        whole = "".join([before + text for before, text in zip(between, [*texts, ""], strict=True)])
        return str(evaluate_text(shell, whole))

    return expand


def _part(shell: Shell, part: Part) -> Text:
    if isinstance(part, Parameter):
        return _parameter(shell, part)
    if isinstance(part, Literal):
        text = part.text
        return lambda: text
    if isinstance(part, Arithmetic):
        return _arithmetic(shell, part.expression)
    if isinstance(part, Substitution):
        return shell.hooks.compile_substitution(shell, part.body)
    if isinstance(part, Unsplit):
        return compile_text(shell, part.word)
    assert isinstance(part, Tilde)
    user = part.user
    return lambda: "~" + user if (home := home_directory(shell, user)) is None else home


def _concatenation(texts: list[Text]) -> Text:
    if len(texts) == 1:
        return texts[0]
    if len(texts) == 2:
        first, second = texts
        return lambda: first() + second()
    return lambda: "".join([text() for text in texts])


def compile_text(shell: Shell, word: Word) -> Text:
    """Expansion without splitting or matching, as for an assignment."""
    return _concatenation([_part(shell, part) for part in word])


def _pattern_part(shell: Shell, part: Part) -> Text:
    if isinstance(part, Literal):
        constant = escape(part.text) if part.quoted else part.text
        return lambda: constant
    if isinstance(part, Parameter) and part.operator in _CHOICES and not part.quoted:
        uses_argument, argument = _uses_argument(shell, part), compile_pattern(shell, part.argument)
        value = _value(shell, part.name) if part.operator[-1] == "-" else lambda: ""
        return lambda: argument() if uses_argument() else value()
    text = _part(shell, part)
    return (lambda: escape(text())) if part.quoted else text


def compile_pattern(shell: Shell, word: Word) -> Text:
    return _concatenation([_pattern_part(shell, part) for part in word])


def _is_list(part: Part) -> bool:
    """Whether the part gives a field for each positional parameter."""
    return (
        isinstance(part, Parameter)
        and (part.name == "@" or (part.name == "*" and not part.quoted))
        and part.operator != "length"
    )


def _keeps_structure(part: Part) -> bool:
    """Whether one string would lose something: several fields, or quoting inside the part."""
    if isinstance(part, Parameter) and part.operator in _CHOICES:
        return _is_list(part) or not part.quoted or any(_keeps_structure(inner) for inner in part.argument)
    return _is_list(part)


def _list_pieces(shell: Shell, part: Parameter, kind: int) -> Pieces:
    trim = _trim(shell, part) if part.operator in _TRIMS else str
    check = _part(shell, part) if part.operator.endswith(("=", "?")) else str

    def pieces() -> list[Piece]:
        check()
        result = []
        for member in shell.arguments:
            result += [(trim(member), kind), ("", BOUNDARY)]
        return result[:-1]

    return pieces


def _part_pieces(shell: Shell, part: Part, literal_kind: int) -> Pieces:
    kind = QUOTED if part.quoted else literal_kind if isinstance(part, Literal) else SPLIT_AND_MATCHED
    if not isinstance(part, Parameter) or not _keeps_structure(part):
        text = _part(shell, part)
        return lambda: [(text(), kind)]
    if part.operator not in _CHOICES:
        return _list_pieces(shell, part, kind)
    uses_argument = _uses_argument(shell, part)
    argument = _word_pieces(shell, part.argument, SPLIT_AND_MATCHED)
    instead = Literal("", part.quoted) if part.operator[-1] == "+" else Parameter(part.name, part.quoted)
    otherwise = _part_pieces(shell, instead, kind)
    return lambda: (argument() or [("", kind)]) if uses_argument() else otherwise()


def _word_pieces(shell: Shell, word: Word, literal_kind: int) -> Pieces:
    parts = [_part_pieces(shell, part, literal_kind) for part in word]
    return lambda: [piece for part in parts for piece in part()]


def _is_one_field(word: Word) -> bool:
    unquoted = ""
    for part in word:
        if isinstance(part, Literal):
            unquoted += "" if part.quoted else part.text
        elif not part.quoted or _keeps_structure(part):
            return False
    return not has_wildcard(unquoted)


def constant_field(word: Word) -> str | None:
    """The field that a word always gives, if there is one."""
    texts = [part.text for part in word if isinstance(part, Literal)]
    return "".join(texts) if len(texts) == len(word) and _is_one_field(word) else None


def _fields(shell: Shell, word: Word) -> Fields:
    first = word[0]
    if len(word) == 1 and _is_list(first) and first.quoted and not getattr(first, "operator", ""):
        return lambda: shell.arguments
    if any(_keeps_structure(part) for part in word):
        pieces = _word_pieces(shell, word, MATCHED)
        return lambda: make_fields(shell, pieces())
    is_inert = shell.splitting_characters.isdisjoint
    texts = [_part(shell, part) for part in word]
    if len(word) == 1 and not isinstance(first, Literal):
        text = texts[0]
        return lambda: [value] if (value := text()) and is_inert(value) else split_value(shell, value)
    kinds = [
        QUOTED if part.quoted else MATCHED if isinstance(part, Literal) else SPLIT_AND_MATCHED
        for part in word
    ]

    def expand() -> list[str]:
        values = [text() for text in texts]
        whole = "".join(values)
        if whole and is_inert(whole):
            return [whole]
        return make_fields(shell, list(zip(values, kinds, strict=True)))

    return expand


def compile_fields(shell: Shell, words: list[Word]) -> Fields:
    """Full expansion of a command's words. Each call gives a new list."""
    template: list[str] = []
    steps: list[tuple[int, Text | None, Fields | None]] = []  # places count from the end, which stays put
    for index, word in enumerate(words):
        constant = constant_field(word)
        template.append(constant or "")
        if constant is None and _is_one_field(word):
            steps.append((index - len(words), compile_text(shell, word), None))
        elif constant is None:
            steps.append((index - len(words), None, _fields(shell, word)))
    if not steps:
        return template.copy

    def expand() -> list[str]:
        result = template.copy()
        for place, text, fields in steps:
            if text:
                result[place] = text()
            elif fields:
                result[place : place + 1 or None] = fields()
        return result

    return expand
