"""What a new layer runs, where, and with which environment, made good where the user's is lacking."""

import os
import pwd
import re
import shlex
from collections.abc import Callable, Sequence

from shelltool.layers.group import Launch

Warn = Callable[[str], object]


def layer_environment(launch: Launch, layer: str, group: str | None, warn: Warn) -> dict[str, str]:
    env = dict(os.environ if launch.env is None else launch.env)
    if not env.get("HOME"):
        env["HOME"] = _home()
        warn(f"HOME is not set; using {env['HOME']}")
    env["SHL_LAYER"] = layer
    env.pop("SHL_GROUP", None)
    if group:
        env["SHL_GROUP"] = group
    if launch.set_prompt:
        # Shells expand PS1, so an odd name goes in by way of a variable, whose value they leave alone.
        shown = layer if re.fullmatch(r"[\w().,:+=@/-]+", layer) else "${SHL_LAYER}"
        env["PS1"] = shown + ("# " if os.geteuid() == 0 else " ")
        if os.path.basename(env.get("SHELL", "")) == "bash":
            # Most systems' bashrc replaces PS1, so set it again before the first prompt.
            env.setdefault(
                "PROMPT_COMMAND",
                '[ -z "$SHL_PS1" ] || { PS1=$SHL_PS1; unset SHL_PS1; }',
            )
            env["SHL_PS1"] = env["PS1"]
    return env


def _can_run(program: str, search_path: str | None) -> bool:
    if os.sep in program:
        return os.access(program, os.X_OK) and not os.path.isdir(program)
    import shutil  # slow to import, and SHELL is nearly always a path

    return shutil.which(program, path=search_path) is not None


def user_shell(env: dict[str, str], warn: Warn) -> str:
    shell = env.get("SHELL")
    if shell and _can_run(shell, env.get("PATH")):
        return shell
    warn(
        f"SHELL is {shell}, which cannot be run; using /bin/sh"
        if shell
        else "SHELL is not set; using /bin/sh"
    )
    env["SHELL"] = "/bin/sh"
    return "/bin/sh"


def starting_directory(wanted: Sequence[str | None], env: dict[str, str], warn: Warn) -> str:
    """The first of the directories that can be entered. None stands for this process's."""
    problem = ""
    for directory in (*wanted, env["HOME"], "/"):
        try:
            directory = os.getcwd() if directory is None else directory
        except OSError:
            directory = ""
        if os.path.isdir(directory) and os.access(directory, os.X_OK):
            break
        name = directory.removesuffix(" (deleted)") or "the working directory"
        problem = problem or f"{name} is gone or cannot be entered"
    assert directory is not None
    if problem:
        warn(f"{problem}; starting in {directory}")
    if not _same_place(env.get("PWD", ""), directory):  # a name through a symbolic link is worth keeping
        env["PWD"] = directory
    return directory


def command_words(command: str, launch: Launch) -> list[str]:
    """A plain command runs directly, so that a failure to start it can be reported; others need a shell."""
    if not re.search(r"[|&;<>()$`*?\[\]{}~#!\\\n]|^\w+=", command):
        try:
            return shlex.split(command)
        except ValueError:
            pass
    env = dict(os.environ if launch.env is None else launch.env)
    return [user_shell(env, lambda _: None), "-c", command]


def _same_place(one: str, other: str) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return False


def _home() -> str:
    try:
        return pwd.getpwuid(os.getuid()).pw_dir
    except KeyError:
        return "/"
