"""The sequences that are Sun's own, or mean something else in its dialect."""

from ttysw.vt import modes
from ttysw.vt.controls.margins import set_side_margins_or_save
from ttysw.vt.terminal import Terminal

_SUN_OPTIONS = range(32)


def form_feed(terminal: Terminal) -> None:
    # Sun's entry has no alternate terminal, so this is all that saves the shell's text from an editor.
    terminal.clear_screen()
    terminal.editor.lines_fed = 0


def scroll_step_or_region(terminal: Terminal, step: int = 0, *more: int) -> None:
    regions = terminal.regions_when_exact or not terminal.exact_sun
    if more and regions:
        terminal.set_region(step, more[0])
    elif terminal.editor.set_scroll_step(step) and regions:
        terminal.set_region(0, 0)


def reset_or_save(terminal: Terminal, left: int, right: int) -> None:
    if terminal.modes.as_sun():
        terminal.editor.scroll_step = 1
        terminal.reset_rendition()
    else:
        set_side_margins_or_save(terminal, left, right)


def restore_cursor(terminal: Terminal) -> None:
    if not terminal.modes.as_sun():
        terminal.restore_cursor()


def switch_options(terminal: Terminal, on: bool, *options: int | None) -> None:
    for option in options:
        if option == modes.SCROLLING:
            (terminal.end_cursor_addressing if on else terminal.begin_cursor_addressing)()
        elif option is not None and option in _SUN_OPTIONS:
            terminal.set_option(option, on)


def report_options(terminal: Terminal, *options: int | None) -> None:
    for option in options:
        if option is not None:
            terminal.reply(f"\x1b[>{option}{'h' if option in terminal.options else 'l'}")
