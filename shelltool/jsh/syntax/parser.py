"""The grammar of POSIX sh (XCU 2.10), by recursive descent."""

from __future__ import annotations

from shelltool.jsh.syntax import tree
from shelltool.jsh.syntax.input_buffer import InputBuffer
from shelltool.jsh.syntax.lexer import (
    DESCRIPTOR,
    END,
    NEWLINE,
    REDIRECTIONS,
    RESERVED_WORDS,
    WORD,
    Lexer,
    Token,
)
from shelltool.jsh.syntax.tree import Command, Word
from shelltool.jsh.syntax.words import as_assignment, with_tildes
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import is_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.errors import ParseError

_CLOSING_WORDS = frozenset(("}", "do", "done", "elif", "else", "esac", "fi", "then"))
_CLOSING_KINDS = frozenset((")", ";;", ";&", END))


def _joined(commands: list[Command]) -> Command:
    return commands[0] if len(commands) == 1 else tree.Sequence(commands)


class Parser:
    def __init__(self, source: InputBuffer, aliases: dict[str, str]) -> None:
        self._source = source
        self._aliases = aliases
        self._lexer = Lexer(source, self, aliases)

    def next_line(self) -> list[Command] | None:
        """The commands up to the next newline that ends one, or None at the end of the input."""
        lexer = self._lexer
        commands: list[Command] = []
        try:
            while lexer.peek_command().kind not in (NEWLINE, END):
                if not self._list_item(commands) and lexer.peek().kind not in (NEWLINE, END):
                    raise self._unexpected(_("the end of the command"))
            return commands if lexer.take().kind == NEWLINE or commands else None
        finally:
            self._source.finish_command()

    def whole_input(self) -> Command:
        commands = self._list()
        if self._lexer.peek().kind != END:
            raise self._unexpected(_("a command"))
        return _joined(commands)

    def expandable_text(self) -> Word:
        """The whole input as a here-document or a prompt: expansions count, quotes do not."""
        return self._lexer.words.here_document()

    def substitution(self) -> Command:
        """What follows `$(`."""
        lexer = self._lexer
        outer, lexer.awaited_documents = lexer.awaited_documents, []
        commands = self._list()
        self._expect(")")
        lexer.awaited_documents[:0] = outer
        return _joined(commands)

    def nested(self, text: str, line: int) -> Parser:
        """A parser for text lifted out of this one's input."""
        source = InputBuffer(text, self._source.origin, line, depth=self._source.depth)
        source.descend()
        return Parser(source, self._aliases)

    def _unexpected(self, expected: str) -> ParseError:
        token = self._lexer.peek()
        if token.kind == END:
            return self._source.error(_("end of file unexpected (expected %s)") % expected, token.line)
        found = f"`{self._source.text[token.start : self._source.position][:60]}'"
        if token.kind == NEWLINE:
            found = _("newline")
        return self._source.error(_("%s unexpected (expected %s)") % (found, expected), token.line)

    def _accept(self, text: str) -> bool:
        """Take an operator or a reserved word if it comes next."""
        token = self._lexer.peek()
        if (token.plain if token.kind == WORD else token.kind) != text:
            return False
        self._lexer.take()
        return True

    def _expect(self, text: str) -> None:
        if not self._accept(text):
            raise self._unexpected(f"`{text}'")

    def _word(self) -> Word:
        if self._lexer.peek().kind != WORD:
            raise self._unexpected(_("a word"))
        return with_tildes(self._lexer.take().word)

    def _skip_newlines(self) -> None:
        while self._lexer.peek().kind == NEWLINE:
            self._lexer.take()

    def _command_start(self) -> Token:
        while (token := self._lexer.peek_command()).kind == NEWLINE:
            self._lexer.take()
        return token

    def _located(self, command: Command, first: Token) -> Command:
        command.origin = self._source.origin
        command.line = first.line
        command.text = self._source.typed(first.typed_start, self._lexer.taken_end)
        return command

    def _list_item(self, commands: list[Command]) -> bool:
        """Add one command, and tell whether `;` or `&` ended it."""
        first = self._lexer.peek()
        command = self._and_or()
        kind = self._lexer.peek().kind
        commands.append(self._located(tree.Background(command), first) if kind == "&" else command)
        return self._accept("&") or self._accept(";")

    def _list(self) -> list[Command]:
        commands: list[Command] = []
        while True:
            token = self._command_start()
            if token.kind in _CLOSING_KINDS or token.plain in _CLOSING_WORDS:
                return commands
            if not self._list_item(commands) and self._lexer.peek().kind != NEWLINE:
                return commands

    def _body(self, closer: str = "") -> Command:
        commands = self._list()
        if not commands:
            raise self._unexpected(_("a command"))
        if closer:
            self._expect(closer)
        return _joined(commands)

    def _and_or(self) -> Command:
        start = self._lexer.peek()
        first = self._pipeline()
        rest = []
        while self._lexer.peek().kind in ("&&", "||"):
            rest.append((self._lexer.take().kind, self._pipeline()))
        return self._located(tree.AndOr(first, rest), start) if rest else first

    def _pipeline(self) -> Command:
        start = self._command_start()
        negated = self._accept("!")
        first = self._lexer.peek_command()
        stages = [self._command()]
        while self._accept("|"):
            self._command_start()
            stages.append(self._command())
        command = self._located(tree.Pipeline(stages), first) if len(stages) > 1 else stages[0]
        return self._located(tree.Not(command), start) if negated else command

    def _command(self) -> Command:
        first = self._lexer.peek()
        if first.kind != "(" and first.plain not in RESERVED_WORDS:
            return self._located(self._simple(), first)
        self._source.descend()
        command = self._located(self._compound(), first)
        self._source.depth -= 1
        redirections = []
        while redirection := self._redirection():
            redirections.append(redirection)
        return self._located(tree.Redirected(command, redirections), first) if redirections else command

    def _compound(self) -> Command:
        if self._accept("("):
            return tree.Subshell(self._body(")"))
        if self._accept("{"):
            return tree.Sequence([self._body("}")])
        if self._accept("if"):
            return self._if()
        if self._accept("while"):
            return tree.While(self._body("do"), self._body("done"), until=False)
        if self._accept("until"):
            return tree.While(self._body("do"), self._body("done"), until=True)
        if self._accept("for"):
            return self._for()
        if self._accept("case"):
            return self._case()
        raise self._unexpected(_("a command"))

    def _if(self) -> Command:
        branches = [(self._body("then"), self._body())]
        while self._accept("elif"):
            branches.append((self._body("then"), self._body()))
        otherwise = self._body() if self._accept("else") else None
        self._expect("fi")
        return tree.If(branches, otherwise)

    def _for(self) -> Command:
        lexer = self._lexer
        if not is_name(lexer.peek().plain):
            raise self._unexpected(_("a variable name"))
        name = lexer.take().plain
        words: list[Word] = [[tree.Parameter("@", quoted=True)]]
        if not self._accept(";"):
            self._skip_newlines()
            if self._accept("in"):
                words = []
                while lexer.peek().kind == WORD:
                    words.append(self._word())
                if not self._accept(NEWLINE):
                    self._expect(";")
        self._command_start()
        self._expect("do")
        return tree.For(name, words, self._body("done"))

    def _case(self) -> Command:
        subject = self._word()
        self._skip_newlines()
        self._expect("in")
        self._skip_newlines()
        items = []
        while not self._accept("esac"):
            if not self._accept("(") and self._lexer.peek().kind != WORD:
                raise self._unexpected("`esac'")
            patterns = [self._word()]
            while self._accept("|"):
                patterns.append(self._word())
            self._expect(")")
            body = _joined(self._list())
            falls_through = self._accept(";&")
            items.append(tree.CaseItem(patterns, body, falls_through))
            if not falls_through and self._lexer.peek().plain != "esac" and not self._accept(";;"):
                raise self._unexpected(_("`;;' or `esac'"))
            self._skip_newlines()
        return tree.Case(subject, items)

    def _simple(self) -> Command:
        lexer = self._lexer
        command = tree.Simple()
        while True:
            token = lexer.peek() if command.words else lexer.peek_command()
            if token.kind == WORD:
                lexer.take()
                if not command.words and (assignment := as_assignment(token.word)):
                    command.assignments.append(assignment)
                else:
                    command.words.append(with_tildes(token.word))
            elif redirection := self._redirection():
                command.redirections.append(redirection)
            else:
                break
        if command.assignments or command.redirections:
            return command
        if not command.words:
            raise self._unexpected(_("a command"))
        if token.kind == "(" and len(command.words) == 1:
            return self._function(tree.plain_text(command.words[0]))
        return command

    def _function(self, name: str) -> Command:
        if not is_name(name):
            raise self._source.error(_("`(' unexpected (expected a function name before it)"))
        self._expect("(")
        self._expect(")")
        self._command_start()
        self._source.descend()
        body = self._command()
        self._source.depth -= 1
        return tree.FunctionDefinition(name, body)

    def _redirection(self) -> tree.Redirection | None:
        lexer = self._lexer
        kind = lexer.peek().kind
        if kind == DESCRIPTOR:
            descriptor = int(lexer.take().plain)
        elif kind in REDIRECTIONS:
            descriptor = 0 if kind[0] == "<" else 1
        else:
            return None
        operator = lexer.take().kind
        target = lexer.peek()
        if target.kind == DESCRIPTOR:  # as in 2>&1>file
            target.kind = WORD
        redirection = tree.Redirection(descriptor, operator, self._word())
        if operator.startswith("<<"):
            lexer.awaited_documents.append((redirection, self._source.text[target.start : lexer.taken_end]))
            redirection.target = []
        return redirection
