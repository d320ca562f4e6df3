"""Arithmetic expansion: C's integer expressions on signed 64-bit numbers, compiled to closures."""

from __future__ import annotations

import _operator as operator  # the public module is slower to import, and adds nothing that we use

from shelltool.jsh.errors import ShellError
from shelltool.jsh.syntax.input_buffer import MAX_NESTING
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import is_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from shelltool.jsh.state.shell import Shell

    Evaluate = Callable[[], int]

LARGEST = 2**63 - 1
SMALLEST = -(2**63)
HOLE = "\0"  # stands in an expression for a number that is supplied each time
_CACHE_SIZE = 2000


def _wrap(number: int) -> int:
    return (number - SMALLEST) % 2**64 + SMALLEST


def _divide(left: int, right: int) -> int:
    if not right:
        raise ShellError(_("arithmetic: division by zero"))
    return left // right if (left < 0) == (right < 0) else -(-left // right)


def _remainder(left: int, right: int) -> int:
    return left % right if left >= 0 and right > 0 else left - right * _divide(left, right)


_BINARY: dict[str, tuple[int, Callable[[int, int], int]]] = {  # precedence, and the operation
    "*": (10, operator.mul),
    "/": (10, _divide),
    "%": (10, _remainder),
    "+": (9, operator.add),
    "-": (9, operator.sub),
    "<<": (8, lambda left, right: left << (right & 63)),
    ">>": (8, lambda left, right: left >> (right & 63)),
    "<": (7, lambda left, right: 1 if left < right else 0),
    "<=": (7, lambda left, right: 1 if left <= right else 0),
    ">": (7, lambda left, right: 1 if left > right else 0),
    ">=": (7, lambda left, right: 1 if left >= right else 0),
    "==": (6, lambda left, right: 1 if left == right else 0),
    "!=": (6, lambda left, right: 1 if left != right else 0),
    "&": (5, operator.and_),
    "^": (4, operator.xor),
    "|": (3, operator.or_),
}
_PRECEDENCE = {"&&": 2, "||": 1} | {symbol: entry[0] for symbol, entry in _BINARY.items()}
_UNARY: dict[str, Callable[[int], int]] = {
    "+": operator.pos,
    "-": lambda number: _wrap(-number),
    "~": operator.invert,
    "!": lambda number: 0 if number else 1,
}
_ASSIGNMENTS = frozenset(("=", "*=", "/=", "%=", "+=", "-=", "<<=", ">>=", "&=", "^=", "|="))
_SYMBOLS = _ASSIGNMENTS | _PRECEDENCE.keys()


def parse_integer(text: str) -> int | None:
    """A decimal, octal or hexadecimal constant, with an optional sign and blanks round it."""
    text = text.strip(" \t\n")
    digits = text[1:] if text.startswith(("-", "+")) else text
    if not digits.isalnum() or digits.startswith(("0o", "0O")):
        return None
    try:
        return int(text, 16 if digits.startswith(("0x", "0X")) else 8 if digits[0] == "0" else 10)
    except ValueError:
        return None


def _tokens(text: str) -> list[str]:
    tokens = []
    position = 0
    while position < len(text):
        start, char = position, text[position]
        position += 1
        if char.isalnum() or char in "_\0":
            while position < len(text) and (text[position].isalnum() or text[position] in "_\0"):
                position += 1
        elif char in " \t\n":
            continue
        else:
            while position < len(text) and text[start : position + 1] in _SYMBOLS:
                position += 1
        tokens.append(text[start:position])
    return tokens


def _binary(symbol: str, left: Evaluate, right: Evaluate) -> Evaluate:
    if symbol == "&&":
        return lambda: 1 if left() and right() else 0
    if symbol == "||":
        return lambda: 1 if left() or right() else 0
    operation = _BINARY[symbol][1]

    def evaluate() -> int:
        result = operation(left(), right())
        return result if SMALLEST <= result <= LARGEST else _wrap(result)

    return evaluate


def _variable(shell: Shell, name: str) -> Evaluate:
    values = shell.variables.values

    def evaluate() -> int:
        text = values.get(name, "")
        if text.isdigit() and text[0] != "0" and len(text) < 19:
            return int(text)
        if name not in values:
            text = str(shell.command.line) if name == "LINENO" else shell.unset_parameter(name)
        number = parse_integer(text) if text.strip() else 0
        if number is None:
            raise ShellError(_("arithmetic: %s is not a number: %s") % (name, text))
        return _wrap(number)

    return evaluate


class _Compiler:
    def __init__(self, shell: Shell, text: str, holes: list[int]) -> None:
        self._shell = shell
        self._text = text
        self._holes = holes
        self._holes_used = 0
        self._depth = 0
        self._tokens = ["", "", *reversed(_tokens(text))]  # a stack, with "" for the end

    def compile(self) -> Evaluate:
        if not self._tokens[-1]:
            return lambda: 0
        result = self._assignment()
        if self._tokens[-1]:
            raise self._error(_("an operator"))
        return result

    def _error(self, expected: str) -> ShellError:
        return ShellError(_("arithmetic: expected %s in: %s") % (expected, self._text.strip()[:200]), 2)

    def _expect(self, symbol: str) -> None:
        if self._tokens.pop() != symbol:
            raise self._error(f"`{symbol}'")

    def _nested(self, read: Callable[[], Evaluate]) -> Evaluate:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise ShellError(_("nested more than %d deep") % MAX_NESTING, 2)
        result = read()
        self._depth -= 1
        return result

    def _assignment(self) -> Evaluate:
        if self._tokens[-2] not in _ASSIGNMENTS or not is_name(self._tokens[-1]):
            return self._conditional()
        name, symbol = self._tokens.pop(), self._tokens.pop()
        value = self._nested(self._assignment)
        if symbol != "=":
            value = _binary(symbol[:-1], _variable(self._shell, name), value)
        assign = self._shell.variables.assign

        def evaluate() -> int:
            result = value()
            assign(name, str(result))
            return result

        return evaluate

    def _conditional(self) -> Evaluate:
        condition = self._operations(1)
        if self._tokens[-1] != "?":
            return condition
        self._tokens.pop()
        if_true = self._nested(self._assignment)
        self._expect(":")
        if_false = self._nested(self._conditional)
        return lambda: if_true() if condition() else if_false()

    def _operations(self, weakest: int) -> Evaluate:
        result = self._operand()
        while (precedence := _PRECEDENCE.get(self._tokens[-1], 0)) >= weakest:
            result = _binary(self._tokens.pop(), result, self._operations(precedence + 1))
        return result

    def _operand(self) -> Evaluate:
        token = self._tokens.pop()
        if token == "(":
            result = self._nested(self._assignment)
            self._expect(")")
            return result
        if token in _UNARY:
            operation, operand = _UNARY[token], self._nested(self._operand)
            return lambda: operation(operand())
        if token == HOLE:
            holes, index = self._holes, self._holes_used
            self._holes_used += 1
            return lambda: holes[index]
        if is_name(token):
            return _variable(self._shell, token)
        number = parse_integer(token)
        if number is None:
            raise self._error(_("a number"))
        constant = _wrap(number)
        return lambda: constant


def compile_expression(shell: Shell, text: str, holes: list[int]) -> Evaluate:
    """Each HOLE in the text takes its value from `holes` at the time of evaluation."""
    return _Compiler(shell, text, holes).compile()


def evaluate_text(shell: Shell, text: str) -> int:
    cache = shell.expressions
    if text not in cache:
        if len(cache) >= _CACHE_SIZE:
            cache.clear()
        cache[text] = compile_expression(shell, text, [])
    return cache[text]()
