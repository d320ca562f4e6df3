"""The interactive shell: prompts, notices, and carrying on after whatever goes wrong."""

from __future__ import annotations

import os

from shelltool.jsh.errors import Exit, InputError, Interrupted, Jump, KeyboardAbort, ShellError, Suspended
from shelltool.jsh.execution import interpreter
from shelltool.jsh.execution.compiler import compile_command
from shelltool.jsh.interactive.mail import MailWatch
from shelltool.jsh.interactive.prompt_marks import PromptMarks
from shelltool.jsh.processes.job_notices import pending_notices
from shelltool.jsh.state.history import History
from shelltool.jsh.syntax.input_buffer import InputBuffer
from shelltool.jsh.syntax.parser import Parser
from shelltool.jsh.syntax.tree import Command
from shelltool.jsh.system import signal
from shelltool.jsh.system.line_reading import read_input_line
from shelltool.jsh.system.locales import _

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

    from shelltool.jsh.interactive.line_editor import Editor
    from shelltool.jsh.state.shell import Shell

_IGNORED_ENDS_OF_FILE = 50  # a terminal that has gone gives them without end
_LEAVE_THE_PROMPT = (signal.SIGINT, signal.SIGHUP)


class CommandLoop:
    def __init__(self, shell: Shell) -> None:
        self._shell = shell
        self._editor: Editor | None = None
        self._mail = MailWatch(shell)
        self._marks = PromptMarks(shell)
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
        shell.hooks.import_lazy_modules()

    def run(self, script: InputBuffer | None) -> int:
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
                if commands and not parser:
                    self._marks.before_command()
                for command in commands or []:
                    self._run_typed(command)
            except Exit:
                raise
            except KeyboardAbort:
                shell.traps.discard(signal.SIGINT)
                shell.status = 128 + signal.SIGINT
                shell.write_error("\n")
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
        shell.history = History(
            shell.variables.values, shell.options, shell.report, shell.directory, persistent=on_terminal
        )
        if on_terminal:
            try:
                from shelltool.jsh.interactive.line_editor import Editor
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
        self._marks.after_command()
        interpreter.run_pending_traps(shell)
        shell.write_error(pending_notices(shell.jobs))
        self._mail.check()
        self._marks.before_prompt()
        self._lines = []
        source = interpreter.echo_if_verbose(shell, InputBuffer("", "", self._line_number, self._read_line))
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
                shell.write_error(self._immediate_notices())
                if self._editor and self._editor.is_usable():
                    line = self._edit_line(self._editor, prompt)
                else:
                    shell.write_error(prompt)
                    line = read_input_line()
            finally:
                self._prompt = None
                traps.interrupting = ()
        except Interrupted:
            self._lines = []
            interpreter.run_pending_traps(shell)
            raise KeyboardAbort from None
        interpreter.run_pending_traps(shell)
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
        if not (self._editor and self._editor.has_ended_line()):
            shell.write_error("\n")
        self._ends_of_file += 1
        if shell.options.ignoreeof and self._ends_of_file < _IGNORED_ENDS_OF_FILE:
            shell.write_error(_("use `exit' to leave the shell") + "\n")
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
            return pending_notices(self._shell.jobs) if self._shell.options.notify else ""
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, previous)

    def _on_child(self, number: int, frame: FrameType | None) -> None:
        if self._prompt is None:
            return  # the table may be in use, and is brought up to date before the next prompt
        if notices := self._immediate_notices():
            self._shell.write_error("\n" + notices)
            if self._editor and self._editor.is_usable():
                self._editor.redraw(self._prompt)
            else:
                self._shell.write_error(self._prompt)
