"""The jsh command: its arguments, the environment that it inherits, and its start-up files."""

from __future__ import annotations

import gc
import os
import sys

from shelltool.jsh.builtins import BUILTIN_NAMES, find_builtin
from shelltool.jsh.errors import KeyboardAbort, ShellError
from shelltool.jsh.execution import interpreter
from shelltool.jsh.execution.compiler import compile_command
from shelltool.jsh.processes.traps import undo_python_settings
from shelltool.jsh.state.options import INVOCATION_LETTERS, OptionWords
from shelltool.jsh.state.shell import Shell
from shelltool.jsh.syntax.input_buffer import InputBuffer
from shelltool.jsh.system import locales
from shelltool.jsh.system.line_reading import read_input_line
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import decode, from_os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    from shelltool.jsh.syntax.tree import Command

RECURSION_LIMIT = 100_000  # Python frames; the shell's own limits are meant to be reached first
_LOGIN_PROGRAMS = (b"login", b"sshd", b"sshd-session")
_LOGIN_OPTIONS = {b"su": {b"-", b"-l", b"--login"}, b"sudo": {b"-i", b"--login"}}


def _usage() -> str:
    return _(
        "usage: jsh [-abCefhilmnuvx] [-o option] [script [argument ...]]\n"
        "       jsh [options] -c commands [name [argument ...]]\n"
        "       jsh [options] -s [argument ...]\n"
    )


def _read_process_file(path: str) -> bytes | None:
    try:
        with open("/proc/" + path, "rb", buffering=0) as file:
            return file.read()
    except OSError:
        return None


def _inherited_environment() -> dict[str, str]:
    """The environment as the process was given it. In the C locale, Python has since added LC_CTYPE."""
    environment = {decode(name): decode(value) for name, value in os.environb.items() if name}
    if "LC_CTYPE" in environment and (original := _read_process_file("self/environ")) is not None:
        del environment["LC_CTYPE"]
        for entry in original.split(b"\0"):
            if entry.startswith(b"LC_CTYPE="):
                environment["LC_CTYPE"] = decode(entry.partition(b"=")[2])
    return environment


def _is_login(name: str, words: list[str]) -> bool:
    """`login` marks a login shell with a dash before its name, but the kernel drops a script's name."""
    if os.path.basename(name).startswith("-"):
        return True
    if words[:1] not in ([], ["-c"]):
        return False
    parent = (_read_process_file(f"{os.getppid()}/comm") or b"").strip()
    if parent in _LOGIN_OPTIONS:
        its_words = (_read_process_file(f"{os.getppid()}/cmdline") or b"").split(b"\0")
        return not _LOGIN_OPTIONS[parent].isdisjoint(its_words)
    return not words and parent in _LOGIN_PROGRAMS


def _run_if_present(shell: Shell, template: str) -> None:
    try:
        path = interpreter.expand_text(shell, template)
        try:
            script = interpreter.open_script(path)
        except (FileNotFoundError, NotADirectoryError):
            return
        except OSError as error:
            shell.report(_("cannot open %s: %s") % (path, reason(error)))
            return
        shell.status = interpreter.run_dot_script(shell, path, script)
    except KeyboardAbort:
        shell.write_error("\n")
    except ShellError as error:
        if not shell.interactive:
            raise
        shell.report(error)


def _run_start_up_files(shell: Shell) -> None:
    values = shell.variables.values
    if shell.options.login:
        _run_if_present(shell, "/etc/profile")
        if values.get("HOME"):
            _run_if_present(shell, "$HOME/.profile")
    if shell.interactive and values.get("ENV") and (os.getuid(), os.getgid()) == (os.geteuid(), os.getegid()):
        _run_if_present(shell, values["ENV"])


def _script(shell: Shell, path: str) -> InputBuffer:
    try:
        return interpreter.script_source(shell, path, interpreter.open_script(path))
    except OSError as error:
        status = 127 if isinstance(error, FileNotFoundError | NotADirectoryError) else 126
        raise ShellError(_("cannot open %s: %s") % (path, reason(error)), status) from None


def _take_arguments(shell: Shell, words: list[str]) -> InputBuffer | None:
    """Set the options and parameters. Returns the commands, or None if they are on standard input."""
    options = shell.options
    options.login = _is_login(shell.name, words)
    try:
        parsed = OptionWords(words, INVOCATION_LETTERS)
        if parsed.listing or (parsed.settings.get("command") and not parsed.operands):
            raise ShellError(_("%s: needs an argument") % ("-o" if parsed.listing else "-c"))
    except ShellError as error:
        raise ShellError(error.message + "\n" + _usage().rstrip(), 2) from None
    options.update(parsed.settings)
    operands = parsed.operands
    source = None
    if options.command:
        text = operands.pop(0)
        source = InputBuffer(text, operands[0] if operands else "jsh")
        interpreter.echo_if_verbose(shell, source)
        shell.name = operands.pop(0) if operands else shell.name
    elif operands and not options.stdin:
        shell.name = operands.pop(0)
        source = _script(shell, shell.name)
    else:
        options.stdin = True
        options.interactive = parsed.settings.get("interactive", os.isatty(0) and os.isatty(2))
    shell.arguments = operands
    shell.interactive = options.interactive
    options.monitor = parsed.settings.get("monitor", options.interactive)
    return source


def _run(shell: Shell, words: list[str]) -> int:
    if words == ["--help"]:
        shell.write(_usage())
        return 0
    source = _take_arguments(shell, words)
    if shell.interactive:
        from shelltool.jsh.interactive.command_loop import CommandLoop

        loop = CommandLoop(shell)
        _run_start_up_files(shell)
        return loop.run(source)
    shell.follow_monitor_option()
    _run_start_up_files(shell)
    source = source or interpreter.file_source(shell, "jsh", read_input_line)
    return interpreter.run_source(shell, source, last=shell.options.command)


class ShellHooks:
    """Joins the parts of the shell: see `Hooks` in state/shell.py."""

    compile_command = staticmethod(compile_command)
    find_builtin = staticmethod(find_builtin)

    def compile_substitution(self, shell: Shell, body: Command) -> Callable[[], str]:
        from shelltool.jsh.execution.subshells import compile_substitution

        return compile_substitution(shell, body)

    def import_lazy_modules(self) -> None:
        from shelltool.jsh.execution import subshells  # noqa: F401
        from shelltool.jsh.expansion import arithmetic  # noqa: F401
        from shelltool.jsh.processes import job_control  # noqa: F401

        for name in BUILTIN_NAMES:
            find_builtin(name)
        locales.translations()

    def run_new_shell(self, name: str, words: list[str], environment: dict[str, str]) -> NoReturn:
        shell = Shell(name, environment, self)
        interpreter.run_to_exit(shell, lambda: _run(shell, words))


def main(name: str = "") -> NoReturn:
    undo_python_settings()
    sys.setrecursionlimit(RECURSION_LIMIT)
    gc.freeze()  # or every subshell's first collection would copy the whole heap
    gc.set_threshold(20_000)
    ShellHooks().run_new_shell(
        name or from_os(sys.argv[0]), [from_os(word) for word in sys.argv[1:]], _inherited_environment()
    )
