"""Starting a shell so that it marks its prompts, with no change to the user's start-up files."""

import os
from collections.abc import Sequence

from ttysw.system.files import resource_path

_OFF = ("0", "false", "no", "off")
_LOGIN_OPTIONS = {"-l", "--login", "-il", "-li"}


def integrate(argv: Sequence[str], env: dict[str, str], *, login: bool) -> Sequence[str]:
    """The command to run instead, with `env` changed to suit. Any other option leaves a shell as it is."""
    program, *options = argv
    if env.get("SHELLTOOL_INTEGRATION", "").lower() in _OFF or not set(options) <= {"-i", *_LOGIN_OPTIONS}:
        return argv
    scripts = resource_path("shell-integration")
    # A group can outlive its installation, and a shell sent to a missing file would read none of the user's.
    if not os.path.isdir(scripts):
        return argv
    match os.path.basename(program):
        case "bash" if env.keys() & {"POSIXLY_CORRECT", "POSIX_PEDANTIC", "SHELLOPTS"}:
            pass  # these decide its mode, and so which files it reads
        case "bash" if login or _LOGIN_OPTIONS.intersection(options):
            if not set(scripts) & set("$`\\"):  # bash expands ENV
                _replace(env, "ENV", f"{scripts}/bash_profile")
                return [program, "--posix", *options]
        case "bash":
            return [program, "--rcfile", f"{scripts}/bashrc", *options]
        case "zsh" if os.path.isfile(f"{scripts}/zsh/.zshenv"):
            _replace(env, "ZDOTDIR", f"{scripts}/zsh")
        case "fish":
            quoted = f"{scripts}/hooks.fish".replace("\\", "\\\\").replace("'", "\\'")
            return [program, f"--init-command=source '{quoted}'", *options]
        case "jsh":
            env["SHELLTOOL_MARK_PROMPTS"] = "1"
    return argv


def _replace(env: dict[str, str], name: str, value: str) -> None:
    """The script puts the user's value back."""
    if name in env:
        env[f"SHELLTOOL_{name}"] = env[name]
    env[name] = value
