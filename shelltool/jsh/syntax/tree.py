"""The syntax tree. A word is a list of parts, each of which knows whether it was quoted."""

from __future__ import annotations


class Part:
    quoted = False


Word = list[Part]


class Literal(Part):
    def __init__(self, text: str, quoted: bool) -> None:
        self.text = text
        self.quoted = quoted


class Tilde(Part):
    quoted = True  # a home directory is never split or matched

    def __init__(self, user: str) -> None:
        self.user = user


class Parameter(Part):
    """`${name<operator>argument}`. `${#name}` has the operator "length", and a malformed one "bad"."""

    def __init__(self, name: str, quoted: bool, operator: str = "", argument: Word | None = None) -> None:
        self.name = name
        self.quoted = quoted
        self.operator = operator
        self.argument = argument or []


class Substitution(Part):
    def __init__(self, body: Command, quoted: bool) -> None:
        self.body = body
        self.quoted = quoted


class Arithmetic(Part):
    def __init__(self, expression: Word, quoted: bool) -> None:
        self.expression = expression
        self.quoted = quoted


class Unsplit(Part):
    """The value in `export name=value`, which gives one field however it is quoted."""

    quoted = True

    def __init__(self, word: Word) -> None:
        self.word = word


def plain_text(word: Word) -> str:
    """The word's text if it has no quoting or expansion, else the empty string."""
    if len(word) == 1 and isinstance(word[0], Literal) and not word[0].quoted:
        return word[0].text
    return ""


class Redirection:
    """For a here-document, `target` is the body."""

    def __init__(self, descriptor: int, operator: str, target: Word) -> None:
        self.descriptor = descriptor
        self.operator = operator
        self.target = target


class Command:
    origin = ""  # the file that it was read from
    line = 0
    text = ""  # as it was typed
    in_background = False  # it is all that its process runs, so its redirections are never undone


class Simple(Command):
    def __init__(self) -> None:
        self.assignments: list[tuple[str, Word]] = []
        self.words: list[Word] = []
        self.redirections: list[Redirection] = []


class Pipeline(Command):
    def __init__(self, stages: list[Command]) -> None:
        self.stages = stages


class Not(Command):
    def __init__(self, body: Command) -> None:
        self.body = body


class AndOr(Command):
    def __init__(self, first: Command, rest: list[tuple[str, Command]]) -> None:
        self.first = first
        self.rest = rest


class Background(Command):
    def __init__(self, body: Command) -> None:
        self.body = body


class Sequence(Command):
    def __init__(self, commands: list[Command]) -> None:
        self.commands = commands


class Subshell(Command):
    def __init__(self, body: Command) -> None:
        self.body = body


class Redirected(Command):
    def __init__(self, body: Command, redirections: list[Redirection]) -> None:
        self.body = body
        self.redirections = redirections


class If(Command):
    def __init__(self, branches: list[tuple[Command, Command]], otherwise: Command | None) -> None:
        self.branches = branches
        self.otherwise = otherwise


class While(Command):
    def __init__(self, condition: Command, body: Command, until: bool) -> None:
        self.condition = condition
        self.body = body
        self.until = until


class For(Command):
    def __init__(self, name: str, words: list[Word], body: Command) -> None:
        self.name = name
        self.words = words
        self.body = body


class CaseItem:
    def __init__(self, patterns: list[Word], body: Command, falls_through: bool) -> None:
        self.patterns = patterns
        self.body = body
        self.falls_through = falls_through


class Case(Command):
    def __init__(self, subject: Word, items: list[CaseItem]) -> None:
        self.subject = subject
        self.items = items


class FunctionDefinition(Command):
    def __init__(self, name: str, body: Command) -> None:
        self.name = name
        self.body = body
