"""The interactive shell: prompts, notices, and carrying on after whatever goes wrong."""

from __future__ import annotations

import os

from shelltool.jsh import interpreter
from shelltool.jsh.errors import Abandon, Exit, InputError, Interrupted, Jump, ShellError, Suspended
from shelltool.jsh.execution import compile_command
from shelltool.jsh.history import History
from shelltool.jsh.lines import read_input_line
from shelltool.jsh.locales import _
from shelltool.jsh.mail import MailWatch
from shelltool.jsh.notices import pending_notices
from shelltool.jsh.parser import Parser
from shelltool.jsh.preload import load_everything
from shelltool.jsh.source import Source
from shelltool.jsh.system import signal
from shelltool.jsh.tree import Command

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

    from shelltool.jsh.editing import Editor
    from shelltool.jsh.shell import Shell

_IGNORED_ENDS_OF_FILE = 50  # a terminal that has gone gives them without end
_LEAVE_THE_PROMPT = (signal.SIGINT, signal.SIGHUP)


class Conversation:
    def __init__(self, shell: Shell) -> None:
        self._shell = shell
        self._editor: Editor | None = None
        self._mail = MailWatch(shell)
        self._lines: list[str] = []  # of the command being typed
        self._line_number = 1
        self._prompt: str | None = None  # while it waits for an answer
        self._ends_of_file = 0
        shell.follow_monitor_option()
        traps = shell.traps
        traps.set_own(signal.SIGINT, traps.note)
        traps.set_own(signal.SIGQUIT, signal.SIG_IGN)
        traps.set_own(signal.SIGTERM, signal.SIG_IGN)
        traps.set_own(signal.SIGXFSZ, signal.SIG_IGN)  # after `ulimit -f`, the history file may be too big
        traps.set_own(signal.SIGHUP, self._on_hangup)
        traps.set_own(signal.SIGCHLD, self._on_child)
        load_everything()

    def run(self, script: Source | None) -> int:
        """Take commands from the script if there is one, else from the user."""
        shell = self._shell
        parser = Parser(script, shell.aliases) if script else None
        if not script:
            self._set_up_editing()
        while True:
            commands = None
            try:
                commands = parser.next_line() if parser else self._read_commands()
                if commands is None and (parser or self._may_leave()):
                    return shell.status
                for command in commands or []:
                    self._run_typed(command)
            except Exit:
                raise
            except Abandon:
                shell.traps.discard(signal.SIGINT)
                shell.status = 128 + signal.SIGINT
                shell.tell("\n")
            except Jump:
                pass  # `return` with no function to leave
            except Exception as error:
                shell.status = interpreter.report_failure(shell, error)
                unreadable = isinstance(error, InputError) or not isinstance(error, ShellError)
                if commands is None and (parser or unreadable):
                    return shell.status  # there is no reading on
            if not shell.interactive:  # a copy of the shell, made to finish a suspended command
                return shell.status

    def _set_up_editing(self) -> None:
        shell = self._shell
        on_terminal = os.isatty(0) and os.isatty(2)
        shell.history = History(shell, persistent=on_terminal)
        if on_terminal:
            try:
                from shelltool.jsh.editing import Editor
            except ImportError:  # a Python built without readline
                return
            self._editor = Editor(shell, shell.history)

    def _run_typed(self, command: Command) -> None:
        shell = self._shell
        control = shell.control
        if control:
            control.typed = command
        try:
            compile_command(shell, command)()
        except Suspended as suspension:
            shell.status = suspension.status
        finally:
            if control:
                control.typed = None
        if not shell.interactive:
            raise Exit(shell.status)

    def _read_commands(self) -> list[Command] | None:
        shell = self._shell
        shell.command = Command()
        interpreter.act_on_signals(shell)
        shell.tell(pending_notices(shell))
        self._mail.check()
        self._lines = []
        source = interpreter.echo_if_verbose(shell, Source("", "", self._line_number, self._read_line))
        parser = Parser(source, shell.aliases)
        try:
            commands = parser.next_line()
            while commands is not None and source.position < len(source.text):  # pasted, or from an alias
                commands += parser.next_line() or []
            return commands
        finally:
            self._line_number += "".join(self._lines).count("\n")
            if shell.history:
                shell.history.add("".join(self._lines).strip("\n"))

    def _read_line(self) -> str:
        shell, traps = self._shell, self._shell.traps
        prompt = interpreter.expand_prompt(shell, "PS2" if self._lines else "PS1")
        try:
            try:
                traps.interrupting = _LEAVE_THE_PROMPT
                self._prompt = prompt
                shell.tell(self._immediate_notices())
                if self._editor and self._editor.is_usable():
                    line = self._edit_line(self._editor, prompt)
                else:
                    shell.tell(prompt)
                    line = read_input_line()
            finally:
                self._prompt = None
                traps.interrupting = ()
        except Interrupted:
            self._lines = []
            interpreter.act_on_signals(shell)
            raise Abandon from None
        interpreter.act_on_signals(shell)
        if line:
            self._lines.append(line)
            self._ends_of_file = 0
        return line

    def _edit_line(self, editor: Editor, prompt: str) -> str:
        """Readline drops what it was writing when a signal interrupts it. Its wait for a key still ends."""
        numbers = {signal.SIGWINCH, *self._shell.traps.handled()}.difference(_LEAVE_THE_PROMPT)
        try:
            for number in numbers:
                signal.siginterrupt(number, False)
            return editor.read_line(prompt)
        finally:
            for number in numbers:
                signal.siginterrupt(number, True)

    def _may_leave(self) -> bool:
        shell = self._shell
        if not os.isatty(0):
            return True
        shell.tell("\n")
        self._ends_of_file += 1
        if shell.options.ignoreeof and self._ends_of_file < _IGNORED_ENDS_OF_FILE:
            shell.tell(_("use `exit' to leave the shell") + "\n")
            return False
        return not shell.control or shell.control.may_exit()

    def _on_hangup(self, number: int, frame: FrameType | None) -> None:
        if self._shell.control:
            self._shell.control.hang_up(stopped_only=False)
        self._shell.traps.note(number)

    def _immediate_notices(self) -> str:
        """Bring the jobs up to date at the prompt, and give what `set -b` has to say of them."""
        previous = signal.pthread_sigmask(signal.SIG_BLOCK, ())
        try:
            # A handler that broke in between waitpid and the table would lose a child's status.
            signal.pthread_sigmask(signal.SIG_BLOCK, (signal.SIGCHLD, *_LEAVE_THE_PROMPT))
            self._shell.jobs.poll()
            return pending_notices(self._shell) if self._shell.options.notify else ""
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, previous)

    def _on_child(self, number: int, frame: FrameType | None) -> None:
        if self._prompt is None:
            return  # the table may be in use, and is brought up to date before the next prompt
        if notices := self._immediate_notices():
            self._shell.tell("\n" + notices)
            if self._editor and self._editor.is_usable():
                self._editor.redraw(self._prompt)
            else:
                self._shell.tell(self._prompt)
