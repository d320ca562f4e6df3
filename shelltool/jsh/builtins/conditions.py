"""test and [."""

from __future__ import annotations

import _operator as operator
import os
import stat

from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.system.locales import _, collated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from shelltool.jsh.state.shell import Shell


def _integer(text: str) -> int:
    if "_" not in text:
        try:
            return int(text)
        except ValueError:
            pass
    raise BuiltinError(_("%s: not a valid number") % text, 2)


def _status(path: str) -> os.stat_result | None:
    try:
        return os.stat(path)
    except OSError:
        return None


def _mode_test(test: Callable[[int], object]) -> Callable[[str], bool]:
    return lambda path: (status := _status(path)) is not None and bool(test(status.st_mode))


def _access_test(mode: int) -> Callable[[str], bool]:
    return lambda path: os.access(path, mode, effective_ids=True)


def _is_newer(first: str, second: str) -> bool:
    one, other = _status(first), _status(second)
    return one is not None and (other is None or one.st_mtime_ns > other.st_mtime_ns)


def _is_same_file(first: str, second: str) -> bool:
    one, other = _status(first), _status(second)
    return one is not None and other is not None and os.path.samestat(one, other)


def _sorts_before(first: str, second: str) -> bool:
    return collated([second, first])[0] != second


_UNARY: dict[str, Callable[[str], bool]] = {
    "-n": bool,
    "-z": operator.not_,
    "-b": _mode_test(stat.S_ISBLK),
    "-c": _mode_test(stat.S_ISCHR),
    "-d": os.path.isdir,
    "-e": os.path.exists,
    "-f": os.path.isfile,
    "-g": _mode_test(lambda mode: mode & stat.S_ISGID),
    "-G": lambda path: (status := _status(path)) is not None and status.st_gid == os.getegid(),
    "-h": os.path.islink,
    "-k": _mode_test(lambda mode: mode & stat.S_ISVTX),
    "-L": os.path.islink,
    "-O": lambda path: (status := _status(path)) is not None and status.st_uid == os.geteuid(),
    "-p": _mode_test(stat.S_ISFIFO),
    "-r": _access_test(os.R_OK),
    "-s": lambda path: (status := _status(path)) is not None and status.st_size > 0,
    "-S": _mode_test(stat.S_ISSOCK),
    "-t": lambda text: 0 <= _integer(text) < 2**31 and os.isatty(int(text)),
    "-u": _mode_test(lambda mode: mode & stat.S_ISUID),
    "-w": _access_test(os.W_OK),
    "-x": _access_test(os.X_OK),
}
_BINARY: dict[str, Callable[[str, str], bool]] = {
    "=": operator.eq,
    "==": operator.eq,
    "!=": operator.ne,
    "<": _sorts_before,
    ">": lambda left, right: _sorts_before(right, left),
    "-eq": lambda left, right: _integer(left) == _integer(right),
    "-ne": lambda left, right: _integer(left) != _integer(right),
    "-lt": lambda left, right: _integer(left) < _integer(right),
    "-le": lambda left, right: _integer(left) <= _integer(right),
    "-gt": lambda left, right: _integer(left) > _integer(right),
    "-ge": lambda left, right: _integer(left) >= _integer(right),
    "-nt": _is_newer,
    "-ot": lambda left, right: _is_newer(right, left),
    "-ef": _is_same_file,
}


class _Expression:
    """The grammar with -a, -o and parentheses, for what the count of arguments does not settle."""

    def __init__(self, words: list[str]) -> None:
        self._stack = words[::-1]

    def evaluate(self) -> bool:
        result = self._either()
        if self._stack:
            raise BuiltinError(
                _("%s unexpected (expected %s)") % (f"`{self._stack[-1]}'", _("an operator")), 2
            )
        return result

    def _accept(self, word: str) -> bool:
        if self._stack[-1:] != [word]:
            return False
        self._stack.pop()
        return True

    def _either(self) -> bool:
        result = self._both()
        while self._accept("-o"):
            result |= self._both()
        return result

    def _both(self) -> bool:
        result = self._primary()
        while self._accept("-a"):
            result &= self._primary()
        return result

    def _primary(self) -> bool:
        stack = self._stack
        if not stack:
            raise BuiltinError(_("an argument is missing"), 2)
        word = stack.pop()
        if len(stack) >= 2 and stack[-1] in _BINARY:
            return _BINARY[stack.pop()](word, stack.pop())
        if stack and word == "!":
            return not self._primary()
        if stack and word == "(":
            result = self._either()
            if not self._accept(")"):
                raise BuiltinError(_("%s is missing") % "`)'", 2)
            return result
        return _UNARY[word](stack.pop()) if stack and word in _UNARY else word != ""


def _holds(words: list[str]) -> bool:
    count = len(words)
    if count == 3:
        left, middle, right = words
        if middle in _BINARY:
            return _BINARY[middle](left, right)
        if middle in ("-a", "-o"):
            return bool(left and right if middle == "-a" else left or right)
    if count < 2:
        return count == 1 and words[0] != ""
    if count == 2 and words[0] in _UNARY:
        return _UNARY[words[0]](words[1])
    if count <= 4 and words[0] == "!":
        return not _holds(words[1:])
    if count <= 4 and words[0] == "(" and words[-1] == ")":
        return _holds(words[1:-1])
    return _Expression(words).evaluate()


def test(shell: Shell, words: list[str]) -> int:
    return 0 if _holds(words[1:]) else 1


def bracket(shell: Shell, words: list[str]) -> int:
    if words[-1] != "]":
        raise BuiltinError(_("%s is missing") % "`]'", 2)
    return 0 if _holds(words[1:-1]) else 1
