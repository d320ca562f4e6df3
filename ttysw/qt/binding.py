"""Refusing to run inside PyQt, whose widgets and copy of Qt cannot be mixed with PySide6's."""

import sys


def conflict_with_pyqt() -> str | None:
    """What to tell a host that uses PyQt. It must be asked before PySide6 is loaded or called."""
    for name in ("PyQt6", "PyQt5"):
        if core := sys.modules.get(f"{name}.QtCore"):
            application = core.QCoreApplication.instance()
            # Where both bindings share one Qt, PyQt also sees an application that PySide6 made.
            sip = sys.modules.get(f"{name}.sip")
            owns_it = application is not None and (sip is None or sip.ispycreated(application))
            if owns_it or "PySide6.QtCore" not in sys.modules:
                return (
                    f"this program uses {name}, but ttysw.qt needs PySide6, and one program cannot use both: "
                    "change to PySide6, or draw a ttysw.Emulator yourself, which needs no Qt"
                )
    return None
