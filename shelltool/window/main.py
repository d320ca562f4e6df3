"""The entry points. Whatever can fail before Qt is loaded fails here, and fast."""

import gc
import importlib
import os
import signal
import sys
from typing import TYPE_CHECKING

from shelltool import __version__
from shelltool.inherited import undo_locale_coercion
from shelltool.window.config import options
from shelltool.window.messages import Reporter, StartError

if TYPE_CHECKING:
    from shelltool.window.desktop.x11 import Connection

# These name this one launch to the desktop, so they must not reach programs started in the window.
_LAUNCH_TOKENS = ("DESKTOP_STARTUP_ID", "XDG_ACTIVATION_TOKEN")
_BASE_DIRECTORIES = (
    "XDG_CACHE_HOME",
    "XDG_CONFIG_HOME",
    "XDG_DATA_HOME",
    "XDG_STATE_HOME",
    "XDG_RUNTIME_DIR",
)


def main() -> int:
    """Like the original, it starts in scrolling mode if a link gives it the other name."""
    return _run("cmdtool" if os.path.basename(sys.argv[0]) == "cmdtool" else "shelltool")


def cmdtool() -> int:
    return _run("cmdtool")


def _run(tool: str) -> int:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    reporter = Reporter(tool)
    try:
        line = options.parse(tool, sys.argv[1:])
        if line.help or line.version:
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
            print(options.usage(tool) if line.help else _version(tool))
            return 0
        if line.install_terminfo:
            from shelltool.window.desktop import system_terminfo

            system_terminfo.install(line.terminfo_directory, reporter.say)
            return 0
        if os.path.basename(sys.argv[0]) == "x-terminal-emulator":
            line = options.with_xterm_geometry(line)
        reporter.capture_stderr()
        return _open_window(line, reporter)
    except options.UsageError as error:
        reporter.say(str(error))
        return 2
    except StartError as error:
        reporter.say(str(error))
        return error.status
    except OSError as error:  # such as having no descriptors left
        reporter.say(f"cannot start: {error.strerror or error}")
        return 1


def _version(tool: str) -> str:
    import ttysw

    core = "compiled" if ttysw.COMPILED else "interpreted, and so slower: install again with a C compiler"
    return f"{tool} {__version__} (core: {core})"


def _open_window(line: options.CommandLine, reporter: Reporter) -> int:
    gc.disable()  # until the window is up: starting makes many objects and no garbage
    from shelltool.window.config import sources

    if line.display is not None:
        os.environ["DISPLAY"] = line.display
    environment = {name: value for name, value in os.environ.items() if name not in _LAUNCH_TOKENS}
    for name in _BASE_DIRECTORIES:
        if not os.path.isabs(os.environ.get(name, "/")):
            del os.environ[name]  # it is to be ignored, but fontconfig would use it
    undo_locale_coercion(environment)
    platform = os.environ.get("QT_QPA_PLATFORM") or ""
    wayland = line.display is None and bool(os.environ.get("WAYLAND_DISPLAY"))
    needs_x = platform == "xcb" or line.display is not None or not (platform or wayland)
    server, problem = _connect(os.environ.get("DISPLAY", ""))
    settings = sources.load(line, server.resources() if server else b"", reporter.warn)
    if needs_x:
        if problem:
            raise StartError(problem)
        os.environ["QT_QPA_PLATFORM"] = "xcb"
    if line.group is None:
        # Once PySide is loaded, it reads the source of each module that is imported.
        importlib.import_module("shelltool.layers.local")
    try:
        from shelltool.window import application
    except ImportError as error:
        raise StartError(f"cannot load Qt: {error}; install the package that has it") from error
    qt = application.create(line, reporter)
    # Not sooner: a server whose last client leaves resets itself.
    if server:
        server.close()
    return application.run(qt, line, settings, environment, reporter)


def _connect(display: str) -> "tuple[Connection | None, str]":
    """The X server, or why there is none."""
    if not display:
        return None, "no display: set DISPLAY or WAYLAND_DISPLAY, or use shl for layers in a text terminal"
    from shelltool.window.desktop.x11 import Connection

    try:
        server = Connection.open(display)
    except OSError as error:
        return None, f"cannot load the X library: {error}; install libxcb1"
    return server, "" if server else f"cannot open display {display}: no X server there lets us in"
