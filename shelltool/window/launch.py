"""From a command line to a window with its program running."""

import os
import shutil
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from shelltool.layers.environment import user_shell
from shelltool.layers.group import CAPACITY, Group, Launch, Layer, LayerError, Notice
from shelltool.layers.opening import open_group
from shelltool.window.config import appearance, catalogue
from shelltool.window.config.options import CommandLine
from shelltool.window.config.resources import Warn
from shelltool.window.config.sources import Config
from shelltool.window.messages import StartError
from ttysw.emulator import Policy
from ttysw.pty.background import with_background
from ttysw.qt.loop import QtLoop
from ttysw.qt.render.fonts import cell_pixels
from ttysw.ttyswrc import Ttyswrc
from ttysw.vt import modes

if TYPE_CHECKING:
    from shelltool.window.window import Window


def open_window(
    line: CommandLine,
    config: Config,
    environment: Mapping[str, str],
    warn: Warn,
    cancelled: Callable[[], bool] = lambda: False,
    directory: str | None = None,
) -> "Window":
    def wait(group: Group, condition: Callable[[], object]) -> None:
        from shelltool.window.connection import wait_for

        wait_for(group, condition, cancelled)

    if config.scheme_name() == "desktop":
        from shelltool.window.desktop.colour_scheme import DesktopScheme

        DesktopScheme.read_now(QtLoop.shared())
    settings = appearance.terminal_settings(config, Ttyswrc(), lambda _: None)
    launch = Launch(
        term=config.get(catalogue.TERM_NAME, Launch.term),
        exact_sun=config.get(catalogue.EXACT_SUN, Launch.exact_sun),
        grapheme_clusters=config.get(catalogue.GRAPHEME_CLUSTERS, Launch.grapheme_clusters),
        columns=config.get(catalogue.COLUMNS, Launch.columns),
        lines=config.get(catalogue.ROWS, Launch.lines),
        history=config.get(catalogue.SAVE_LINES, Launch.history),
        policy=Policy(**config.fields(catalogue.POLICY)),
        options=(modes.SCROLLING,) if line.tool == "cmdtool" else (),
        env=with_background(environment, config.scheme().background),
        scheme=config.scheme(),
        cell=cell_pixels(settings.font, settings.line_spacing),
        directory=directory,
        follow_directory=True,
        login=line.login,
        shell_integration=config.get(catalogue.SHELL_INTEGRATION, True),
    )
    shell = user_shell(dict(environment), lambda _: None)  # the group warns, if it has to start it
    geometry = config.geometry()
    if geometry.width or geometry.height:
        from shelltool.window.panes import grid_for_pixels

        launch.lines, launch.columns = grid_for_pixels(launch, config, geometry)
    try:
        group = open_group(QtLoop.shared(), launch, line.group, CAPACITY, wait=wait)
    except LayerError as error:
        raise StartError(str(error)) from error
    if group.host:
        shell = line.group or ""  # for the title: the shell there is not ours
    if group.unrestored and not group.layers:
        from shelltool.window.restoring import offer_to_restore

        offer_to_restore(group, wait, cancelled, warn)
    # What a running group has on its screen was not asked for by this command, so it is never typed at.
    if not group.layers or line.program or line.typed:
        unsubscribe = group.subscribe(lambda event: isinstance(event, Notice) and warn(event.text))
        layer = _start_program(group, line, config, shell)
        unsubscribe()
        if line.typed:
            layer.channel.send(os.fsencode(line.typed))
    launch.title, launch.icon_label = _labels(line, config, shell)

    # Only now, so that the program starts up while the window is built.
    from shelltool.window.window import Window

    window = Window(group, config, warn)
    if line.console:
        window.show_console()
    window.present()
    if not group.layers:  # the program ended while we waited for the group's answer
        window.finish(layer.channel.exit_status or 0)
    return window


def _start_program(group: Group, line: CommandLine, config: Config, shell: str) -> Layer:
    program = line.program
    group.launch.title, group.launch.icon_label = _labels(line, config, (program or [shell])[0])
    if line.may_be_script and " " in program[0] and (group.host or not shutil.which(program[0])):
        program = ["/bin/sh", "-c", program[0]]
    try:
        return group.create(argv=program)
    except LayerError as error:
        group.close()
        name = (program or [shell])[0]
        exists = not group.host and (os.path.exists(name) if os.sep in name else shutil.which(name, os.F_OK))
        raise StartError(str(error), 126 if exists else 127) from error


def _labels(line: CommandLine, config: Config, program: str) -> tuple[str, str]:
    """The title and the icon label."""
    given = config.get(catalogue.HEADER)
    console = " (CONSOLE)" if line.console else ""
    title = f"{line.tool}{console} - {program}" if given is None else given
    label = config.get(catalogue.ICON_LABEL, given or ("Console" if line.console else program[:30]))
    return _printable(title), _printable(label)


def _printable(text: str) -> str:
    text = text.encode(errors="surrogateescape").decode(errors="replace")
    return "".join(" " if char < " " or "\x7f" <= char <= "\x9f" else char for char in text)
