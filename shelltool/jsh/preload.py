"""Loads now what is otherwise loaded on first use, which takes a free descriptor and some memory."""

from shelltool.jsh import locales
from shelltool.jsh.builtins import BUILTIN_NAMES, find_builtin


def load_everything() -> None:
    from shelltool.jsh import arithmetic, jobcontrol, subshells  # noqa: F401

    for name in BUILTIN_NAMES:
        find_builtin(name)
    locales.translations()
