"""The state of one shell, its output and its error messages."""

from __future__ import annotations

import os

from shelltool.jsh.errors import BuiltinError, ParseError, ShellError
from shelltool.jsh.processes.jobs import JobTable
from shelltool.jsh.processes.traps import RunningTrap, Traps
from shelltool.jsh.state.options import Options
from shelltool.jsh.state.variables import DEFAULT_IFS, Saved, Variables
from shelltool.jsh.syntax.patterns import PatternCache
from shelltool.jsh.syntax.tree import Command
from shelltool.jsh.system import locales, signal
from shelltool.jsh.system.descriptors import write_all
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import NoReturn, Protocol

    from shelltool.jsh.processes.job_control import JobControl, StartBarrier
    from shelltool.jsh.state.history import History

    Run = Callable[[], int]  # a compiled command: it sets Shell.status, and returns that too
    Builtin = Callable[["Shell", list[str]], int]

    class Hooks(Protocol):
        """The calls that go from a lower part of the shell to a higher one. `main` supplies them.

        The language is recursive: a word may hold commands, and a command may be a built-in that runs more.
        """

        def compile_command(self, shell: Shell, command: Command, last: bool = False) -> Run: ...

        def compile_substitution(self, shell: Shell, body: Command) -> Callable[[], str]: ...

        def find_builtin(self, name: str) -> Builtin | None: ...

        def import_lazy_modules(self) -> None:
            """Import now what is otherwise imported on first use, which takes a descriptor and memory."""

        def run_new_shell(self, name: str, words: list[str], environment: dict[str, str]) -> NoReturn:
            """Make this process a fresh shell with these arguments."""


DEFAULT_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
MAX_CALL_DEPTH = 1000
# So that a message shows the carriage return of a DOS file, and a file's name cannot drive the terminal.
_VISIBLE_CONTROLS = {code: "^" + chr(code ^ 0x40) for code in (*range(32), 127) if chr(code) not in "\t\n"}


def names_working_directory(path: str) -> bool:
    try:
        return (
            path.startswith("/") and {".", ".."}.isdisjoint(path.split("/")) and os.path.samefile(path, ".")
        )
    except OSError:
        return False


class Shell:
    def __init__(self, name: str, environment: dict[str, str], hooks: Hooks) -> None:
        self.hooks = hooks
        self.name = name  # $0
        self.arguments: list[str] = []
        self.status = 0
        self.pid = os.getpid()
        self.background_pid = 0
        self.options = Options()
        self.variables = Variables(environment, self.options)
        self.functions: dict[str, Run] = {}
        self.aliases: dict[str, str] = {}
        self.traps = Traps()
        self.jobs = JobTable()
        self.control: JobControl | None = None  # while this very process does job control
        self.in_job = False  # a subshell of a shell that does job control
        self.interactive = False  # unlike the option, false in subshells
        self.history: History | None = None
        self.directory = ""  # the logical working directory

        self.command = Command()  # the one being run, for messages, $LINENO and the names of jobs
        self.locals: Saved | None = None  # what the running function has to put back
        self.local_options: dict[str, bool] | None = None  # likewise, after `local -`
        self.call_depth = 0  # of functions, dot scripts, evals and traps
        self.loop_depth = 0
        self.condition_depth = 0  # above zero, `set -e` is suspended
        self.substitution_status = 0
        self.running_trap: RunningTrap | None = None
        self.option_offset = 0  # how far `getopts` is into a word such as -abc
        self.captured: list[str] | None = None  # takes the place of standard output

        self.program_paths: dict[str, str] = {}
        self.patterns = PatternCache()
        self.expressions: dict[str, Callable[[], int]] = {}
        self.compiled_lines: dict[tuple[str, str, int], Run] = {}  # by text, file and line
        self.splitting_characters: set[str] = set()  # an expansion without any is one field as it stands
        self._set_up_variables()

    def _set_up_variables(self) -> None:
        variables = self.variables
        variables.watch("IFS", self._separators_changed)
        variables.watch("PATH", self.program_paths.clear)
        variables.watch("OPTIND", lambda: setattr(self, "option_offset", 0))
        for name in locales.VARIABLES:
            variables.watch(name, self._locale_changed)
        self._locale_changed()
        variables.unset("LINENO")
        variables.assign("IFS", DEFAULT_IFS)
        variables.assign("OPTIND", "1")
        variables.assign("PPID", str(os.getppid()))
        prompt = "$ " if os.geteuid() else "# "
        for name, value in (("PATH", DEFAULT_PATH), ("PS1", prompt), ("PS2", "> "), ("PS4", "+ ")):
            if name not in variables.values:
                variables.assign(name, value)
        self.directory = variables.values.get("PWD", "")
        if not names_working_directory(self.directory):
            try:
                self.directory = decode(os.getcwdb())
            except OSError as error:
                self.report(_("cannot find the working directory: %s") % reason(error))
        variables.assign("PWD", self.directory)
        variables.export("PWD")

    def _separators_changed(self) -> None:
        self.splitting_characters.clear()
        self.splitting_characters.update(self.variables.values.get("IFS", DEFAULT_IFS), "*?[")

    def _locale_changed(self) -> None:
        locales.select(self.variables.values)
        self.patterns.clear()

    @property
    def search_path(self) -> str:
        return self.variables.values.get("PATH", DEFAULT_PATH)

    def unset_parameter(self, name: str) -> str:
        """What a parameter that is not set expands to."""
        if self.options.nounset:
            raise ShellError(f"{name}: {_('parameter not set')}")
        return ""

    def too_deep(self) -> ShellError:
        return ShellError(
            _("functions, eval, dot scripts or traps nested more than %d deep") % MAX_CALL_DEPTH, 2
        )

    def follow_monitor_option(self) -> None:
        if self.options.monitor and not self.control:
            from shelltool.jsh.processes.job_control import JobControl

            self.control = JobControl(self.jobs, self.traps, self.interactive, self.write_error, self.fork)
        elif self.control and not self.options.monitor:
            self.control.close()
            self.control = None
        self.jobs.tracks_stops = self.control is not None

    def fork(self, ignoring: Iterable[int] = (), barrier: StartBarrier | None = None) -> int:
        """Fork, and make the child a subshell."""
        # Until the child has its own dispositions, a signal sent to it would go to our handlers.
        held = [*self.traps.handled(), *ignoring]
        previous = signal.pthread_sigmask(signal.SIG_BLOCK, held) if held else ()
        try:
            pid = os.fork()
            if pid == 0:
                self.traps.enter_subshell()
                self.jobs.enter_subshell()
                self.in_job |= self.control is not None
                self.control, self.interactive, self.running_trap = None, False, None
                for number in ignoring:
                    signal.signal(number, signal.SIG_IGN)
                if barrier:
                    barrier.wait()
            return pid
        except OSError as error:
            raise ShellError(_("cannot fork: %s") % reason(error), 2) from None
        finally:
            if held:
                signal.pthread_sigmask(signal.SIG_SETMASK, previous)

    def write(self, text: str) -> None:
        """A built-in's output."""
        if self.captured is not None:
            self.captured.append(text)
            return
        try:
            write_all(1, text)
        except OSError as error:
            raise BuiltinError(_("write error: %s") % reason(error)) from None

    def write_error(self, text: str, descriptor: int = 2) -> None:
        """Write to standard error. If that fails there is nowhere left to say so."""
        try:
            write_all(descriptor, text)
        except OSError:
            return

    def report(self, problem: str | ShellError) -> None:
        """An error is told once, at the first chance, so that the redirections round it still apply."""
        if isinstance(problem, ShellError):
            if problem.reported:
                return
            problem.reported = True
        place = problem if isinstance(problem, ParseError) else self.command
        message = problem if isinstance(problem, str) else problem.message
        prefix = f"{place.origin}:{place.line}" if place.origin else "jsh"
        self.write_error(f"{prefix}: {message}\n".translate(_VISIBLE_CONTROLS))
