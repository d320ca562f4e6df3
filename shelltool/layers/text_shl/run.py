"""Setting up text-mode shl, and taking it down again whatever happens."""

import contextlib
import os
import signal
import sys
from collections.abc import Sequence
from functools import partial

from shelltool.layers.group import Launch, LayerError
from shelltool.layers.opening import open_group
from shelltool.layers.text.output.multiplexer import Multiplexer
from shelltool.layers.text.terminal.detect import detect_capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from shelltool.layers.text_shl.connection import ConnectionDisplay
from shelltool.layers.text_shl.session import Session
from shelltool.signals import FATAL, signals_as_events
from ttysw.loop import SelectorLoop

_SIGNALS = (*FATAL, signal.SIGWINCH, signal.SIGTSTP, signal.SIGCONT)


def run(name: str | None, program: Sequence[str]) -> int:
    if name is not None and ":" not in name:
        from shelltool.layers.detached.nesting import check_attachable

        check_attachable(name)
    if not os.isatty(0):
        raise LayerError("standard input is not a terminal; scripts use -g NAME -c COMMAND")
    loop = SelectorLoop()
    session: Session | None = None
    early_signals: list[int] = []

    def on_signal(number: int) -> None:
        if session:
            session.handle_signal(number)
        elif number in FATAL:  # while ssh connects
            sys.exit(128 + number)
        else:
            early_signals.append(number)

    with contextlib.ExitStack() as stack:
        stack.enter_context(signals_as_events(loop, _SIGNALS, on_signal))
        if name is None:
            from ttysw.child import wait_for_hangups

            stack.callback(wait_for_hangups)
        terminal = stack.enter_context(RealTerminal(loop))
        capabilities = detect_capabilities()
        multiplexer = Multiplexer(terminal, capabilities, local=name is None)
        stack.callback(multiplexer.close)
        launch = Launch(
            term=capabilities.layer_term,
            exact_sun=capabilities.exact_sun,
            columns=terminal.columns,
            lines=terminal.lines,
            cell=terminal.cell or Launch.cell,
            set_prompt=True,
            shell_integration=True,
            control_characters=terminal.control_characters,
        )
        display = ConnectionDisplay(loop, terminal, capabilities)
        terminal.on_hangup = lambda: on_signal(signal.SIGHUP)
        group = stack.enter_context(contextlib.closing(open_group(loop, launch, name, wait=display.wait)))
        display.screen = session = Session(group, terminal, capabilities, multiplexer)
        display.watch(group)
        for number in early_signals:
            loop.call_later(0, partial(on_signal, number))
        stack.callback(session.close)
        status = session.run(loop, program)
        exit_message = session.exit_message
    if exit_message:
        print(f"shl: {exit_message}", file=sys.stderr)
    return status
