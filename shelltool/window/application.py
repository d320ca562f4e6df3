"""The Qt application: starting it without an abort, running its windows, and ending on a signal."""

import gc
import linecache
import os
import signal
from collections.abc import Mapping

from PySide6.QtCore import QLibraryInfo, QMessageLogContext, Qt, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QPixmapCache
from PySide6.QtWidgets import QApplication

from shelltool.signals import signals_as_events
from shelltool.window.config import catalogue
from shelltool.window.config.options import CommandLine
from shelltool.window.config.sources import Config
from shelltool.window.launch import open_window
from shelltool.window.messages import DEBUG, Reporter
from shelltool.window.open_windows import OpenWindows
from ttysw.buffer.unicode import width_tables
from ttysw.child import wait_for_hangups
from ttysw.qt.loop import QtLoop

_SETTLED_SECONDS = 0.1
_ENDING_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM)
_SET_FOR_QT = ("LC_CTYPE", "QT_QPA_PLATFORM", "QT_XCB_GL_INTEGRATION", "RESOURCE_NAME")


def create(line: CommandLine, reporter: Reporter) -> QApplication:
    def on_message(kind: QtMsgType, _: QMessageLogContext, text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            reporter.say(
                _platform_problem() if "platform plugin" in text else text.strip().partition("\n")[0]
            )
            os._exit(1)  # Qt would abort as soon as we returned
        if "connection broke" in text:
            reporter.warn("the connection to the display was lost")
            if "Wayland" in text:
                os._exit(1)  # Qt would exit at once, with 255
        elif DEBUG:
            reporter.say(f"Qt: {text}")

    qInstallMessageHandler(on_message)
    # Nothing here draws with OpenGL, and loading a driver costs time and memory.
    os.environ.setdefault("QT_XCB_GL_INTEGRATION", "none")
    os.environ["RESOURCE_NAME"] = line.name or line.tool
    QApplication.setApplicationName(line.tool.capitalize())
    QApplication.setDesktopFileName(line.name or line.tool)  # Wayland's app-id
    # A Qt built with libSM would have us restarted at the next login with -session, which we refuse.
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DisableSessionManager)
    qt = QApplication([line.tool])  # Qt would take options such as -title and -reverse for itself
    QPixmapCache.setCacheLimit(0)  # a timer would wake an idle window for minutes, to empty it
    qt.setQuitOnLastWindowClosed(False)
    return qt


def _platform_problem() -> str:
    import ctypes
    import glob

    platform = (os.environ.get("QT_QPA_PLATFORM") or "wayland").split(";")[0].split(":")[0]
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)
    plugins = glob.glob(f"{glob.escape(folder)}/platforms/libq{glob.escape(platform)}*.so")
    if not plugins:
        return f"Qt has no platform named {platform}; unset QT_QPA_PLATFORM"
    try:
        ctypes.CDLL(plugins[0])
    except OSError as error:
        return f"Qt cannot load its {platform} platform: {error}; install the package that has that library"
    display = os.environ.get("WAYLAND_DISPLAY" if platform.startswith("wayland") else "DISPLAY", "")
    return f"cannot open the {platform} display {display}".rstrip()


def run(
    qt: QApplication, line: CommandLine, config: Config, environment: Mapping[str, str], reporter: Reporter
) -> int:
    if tenths := config.get(catalogue.MULTI_CLICK_TIMEOUT):
        qt.setDoubleClickInterval(100 * tenths)
    # A signal that is ignored, as nohup leaves SIGHUP, stays so.
    ending = [number for number in _ENDING_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    windows = OpenWindows(line, environment, reporter.warn, qt.exit)
    caught: list[int] = []  # while ssh connects

    def on_signal(number: int) -> None:
        caught.append(number)
        windows.finish(128 + number)

    with signals_as_events(QtLoop.shared(), ending, on_signal):
        windows.add(open_window(line, config, environment, reporter.warn, lambda: bool(caught)))
        _restore_variables(environment)
        linecache.clearcache()  # PySide has had the source of each module read
        # Nearly all that exists now lasts as long as the process, so later collections need not look at it.
        gc.freeze()
        gc.enable()
        # So that later output need not wait for them.
        QtLoop.shared().call_later(_SETTLED_SECONDS, width_tables)
        if windows.windows:
            qt.exec()
            windows.finish(1)  # if any is left, Qt stopped because the display has gone
        wait_for_hangups()
    return windows.status


def _restore_variables(environment: Mapping[str, str]) -> None:
    """Qt has read them, now that there is a window. A browser or a filter that it starts must not."""
    for name in _SET_FOR_QT:
        if name in environment:
            os.environ[name] = environment[name]
        else:
            os.environ.pop(name, None)
