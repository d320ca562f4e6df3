"""Fuzzes jsh's parsers: commands, arithmetic and patterns. Nothing is ever executed."""

import contextlib
import sys

import atheris

with atheris.instrument_imports(include=["shelltool.jsh"]):
    from shelltool.jsh.errors import ParseError, ShellError
    from shelltool.jsh.expansion.arithmetic import compile_expression
    from shelltool.jsh.main import RECURSION_LIMIT, ShellHooks
    from shelltool.jsh.state.shell import Shell
    from shelltool.jsh.syntax import escapes  # noqa: F401 (the lexer would load it late, without instruments)
    from shelltool.jsh.syntax.input_buffer import InputBuffer
    from shelltool.jsh.syntax.parser import Parser
    from shelltool.jsh.syntax.patterns import Pattern
    from shelltool.jsh.system.strings import decode

ALIASES = {"a": "b ", "b": "a", "e": "", "i": "if x; then\n", "q": "echo '", "h": "cat <<E\nx\nE\n"}
SHELL = Shell("jsh", {"LANG": "C.UTF-8"}, ShellHooks())


def outcome(source):
    """How many commands there are before the end or an error, and that error."""
    parser, count = Parser(source, ALIASES), 0
    try:
        while (commands := parser.next_line()) is not None:
            count += len(commands)
    except ParseError as error:
        return count, error.message, error.line
    return count, None, None


def parse(data):
    data = data.replace(b"\0", b"")
    text = decode(data)
    lines = iter([line + "\n" for line in text.split("\n")])
    whole = outcome(InputBuffer(text + "\n", "fuzz"))
    assert whole == outcome(InputBuffer("", "fuzz", fetch=lambda: next(lines, "")))
    outcome(InputBuffer(text, "fuzz"))
    with contextlib.suppress(ShellError):
        compile_expression(SHELL, text, [])
    pattern, _, subject = text[:200].partition("\n")
    compiled = Pattern(pattern)
    if compiled.matches(subject):
        assert compiled.without_prefix(subject, True) == compiled.without_suffix(subject, True) == ""


if __name__ == "__main__":
    sys.setrecursionlimit(RECURSION_LIMIT)
    atheris.Setup(sys.argv, parse)
    atheris.Fuzz()
