"""The table of built-ins. Each takes the shell and its words, name included, and returns a status.

To add one, write the function in a module here and list it below. Modules load on first use.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Builtin

_FUNCTIONS = {  # name: module and function
    ".": "flow.dot",
    ":": "flow.true",
    "[": "conditions.bracket",
    "alias": "aliases.alias",
    "bg": "jobs.bg",
    "break": "flow.break_",
    "cd": "directories.cd",
    "chdir": "directories.cd",
    "command": "lookup.command",
    "continue": "flow.continue_",
    "echo": "printing.echo",
    "eval": "flow.eval_",
    "exec": "flow.exec_",
    "exit": "flow.exit_",
    "export": "parameters.export",
    "false": "flow.false",
    "fc": "history.fc",
    "fg": "jobs.fg",
    "getopts": "getopts.getopts",
    "hash": "lookup.hash_",
    "history": "history.history_",
    "jobs": "jobs.jobs",
    "kill": "jobs.kill",
    "local": "parameters.local",
    "printf": "printing.printf",
    "pwd": "directories.pwd",
    "read": "reading.read",
    "readonly": "parameters.readonly",
    "return": "flow.return_",
    "set": "parameters.set_",
    "shift": "parameters.shift",
    "source": "flow.dot",
    "stop": "jobs.stop",
    "suspend": "jobs.suspend",
    "test": "conditions.test",
    "times": "resources.times",
    "trap": "signals.trap",
    "true": "flow.true",
    "type": "lookup.type_",
    "ulimit": "resources.ulimit",
    "umask": "resources.umask",
    "unalias": "aliases.unalias",
    "unset": "parameters.unset",
    "wait": "jobs.wait",
}
BUILTIN_NAMES = _FUNCTIONS.keys()
_loaded: dict[str, Builtin] = {}


def find_builtin(name: str) -> Builtin | None:
    if name not in _loaded and name in _FUNCTIONS:
        module, function = _FUNCTIONS[name].split(".")
        _loaded[name] = getattr(__import__(f"{__name__}.{module}", fromlist=[function]), function)
    return _loaded.get(name)
