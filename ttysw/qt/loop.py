"""Qt's event loop, as the `Loop` that channels need."""

import math

from PySide6.QtCore import QCoreApplication, QObject, QSocketNotifier, Qt, QTimerEvent, Slot

from ttysw.loop import Callback, Timer


class _Notifier(QSocketNotifier):
    def __init__(self, fd: int, kind: QSocketNotifier.Type, callback: Callback, parent: QObject) -> None:
        super().__init__(fd, kind, parent)
        self.callback: Callback | None = callback
        self.activated.connect(self._fire)

    @Slot()
    def _fire(self) -> None:
        if self.callback:
            self.callback()


class _Alarm:
    def __init__(self, loop: "QtLoop", number: int, callback: Callback) -> None:
        self._loop = loop
        self._number = number
        self.callback = callback

    def cancel(self) -> None:
        # Qt reuses timer numbers, so an alarm that is over must not touch its successor.
        if self._loop._alarms.get(self._number) is self:
            del self._loop._alarms[self._number]
            self._loop.killTimer(self._number)


class QtLoop(QObject):
    """Use `QtLoop.shared()`: a closed channel still needs its loop, to reap its program."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._notifiers: dict[tuple[int, QSocketNotifier.Type], _Notifier] = {}
        self._alarms: dict[int, _Alarm] = {}

    @classmethod
    def shared(cls) -> "QtLoop":
        """The loop that lives as long as the application."""
        application = QCoreApplication.instance()
        if application is None:
            raise RuntimeError("create a QApplication before the first terminal")
        return application.findChild(cls, "shared") or cls._named("shared", application)

    @classmethod
    def _named(cls, name: str, parent: QObject) -> "QtLoop":
        loop = cls(parent)
        loop.setObjectName(name)
        return loop

    def add_reader(self, fd: int, callback: Callback) -> None:
        self._watch(fd, QSocketNotifier.Type.Read, callback)

    def remove_reader(self, fd: int) -> None:
        self._watch(fd, QSocketNotifier.Type.Read, None)

    def add_writer(self, fd: int, callback: Callback) -> None:
        self._watch(fd, QSocketNotifier.Type.Write, callback)

    def remove_writer(self, fd: int) -> None:
        self._watch(fd, QSocketNotifier.Type.Write, None)

    def call_later(self, seconds: float, callback: Callback) -> Timer:
        number = self.startTimer(max(0, math.ceil(seconds * 1000)), Qt.TimerType.PreciseTimer)
        alarm = self._alarms[number] = _Alarm(self, number, callback)
        return alarm

    def timerEvent(self, event: QTimerEvent) -> None:
        if alarm := self._alarms.get(event.timerId()):
            alarm.cancel()
            alarm.callback()

    def _watch(self, fd: int, kind: QSocketNotifier.Type, callback: Callback | None) -> None:
        notifier = self._notifiers.get((fd, kind))
        if notifier and callback:
            notifier.callback = callback
        elif callback:
            self._notifiers[fd, kind] = _Notifier(fd, kind, callback, self)
        elif notifier:
            del self._notifiers[fd, kind]
            notifier.callback = None
            notifier.setEnabled(False)
            notifier.deleteLater()  # it may be the one that is calling us
