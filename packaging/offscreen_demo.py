"""What `make run` does with no display: a short exchange with a real shell, and a screenshot of it."""

import os
import sys
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import QTimer

from shelltool.window import application
from shelltool.window.config import options, sources
from shelltool.window.launch import open_window
from shelltool.window.messages import Reporter
from ttysw.child import wait_for_hangups
from ttysw.qt import TerminalWidget

PROMPT = "demo$ "
COMMANDS = ["echo $TERM; stty size; tput colors", "ls --color=auto -F", "echo $((6 * 7))"]
PATIENCE_MS = 30_000


def main() -> int:
    picture = Path(sys.argv[1]).resolve()
    line = options.parse("shelltool", ["-Wh", "16", "-xrm", "term.name: sun-cmd", "/bin/sh"])
    app = application.create(line, Reporter(line.tool))
    window = open_window(line, sources.load(line, b"", print), {**os.environ, "PS1": PROMPT}, print)
    [terminal] = window.findChildren(TerminalWidget)
    typed = 0

    def answer_prompt() -> None:
        nonlocal typed
        if terminal.text().count(PROMPT) <= typed:
            return
        if typed == len(COMMANDS):
            app.exit(0)
        else:
            terminal.send(COMMANDS[typed] + "\r")
            typed += 1

    terminal.screen_changed.connect(answer_prompt)
    QTimer.singleShot(PATIENCE_MS, lambda: app.exit(1))
    failed = app.exec()
    print(terminal.text().rstrip(), end="\n\n")
    picture.parent.mkdir(parents=True, exist_ok=True)
    saved = window.grab().save(str(picture))
    window.finish(0)
    wait_for_hangups()
    if failed or not saved:
        sys.exit("The shell did not answer." if failed else f"Cannot save {picture}.")
    print(f"There is no display, so that ran in an off-screen window. Its screenshot is {picture}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
