"""Resizing at a prompt. The redraws are what bash 5.2, zsh 5.9 and fish 3.6 send, less their colours."""

import copy

import pytest

from tests.ttysw.transcript import feed, terminal

UP = "\x1b[A"
OUTPUT = "".join(f"out{n}\n" for n in range(12))
COMMAND = "$ echo " + "w" * 50
REDRAWS = {
    "bash": lambda up: "\r\x1b[K\r" + f"{UP}\x1b[K\r" * up,
    "zsh": lambda up: UP * up + "\r\r\x1b[J",
    "fish": lambda up: "\x1b]0;~\a\r\r" + UP * up,
    "prompt_toolkit": lambda up: "\x1b[99D" + (f"\x1b[{up}A" if up else "") + "\x1b[J",
}


def at_prompt(text, output=OUTPUT):
    return terminal((output + text).replace("\n", "\r\n"), columns=40, lines=10)


def shown(emulator):
    return emulator.screen.text().rstrip("\n")


@pytest.mark.parametrize("output", ["", "out\n", OUTPUT])
@pytest.mark.parametrize("shell", REDRAWS)
def test_a_redraw_neither_repeats_the_command_nor_erases_output(shell, output):
    emulator, up = at_prompt(COMMAND, output), 1
    for columns in (20, 80, 30, 11, 58, 25):
        emulator.screen.resize(10, columns)
        feed(emulator, REDRAWS[shell](up) + COMMAND)
        assert shown(emulator) == output + COMMAND
        up = len(COMMAND) // columns


@pytest.mark.parametrize("sizes", [[(10, 20), (10, 13)], [(10, 90), (4, 30)], [(3, 5), (20, 5), (20, 60)]])
def test_a_slow_shell_may_miss_several_sizes(sizes):
    emulator = at_prompt(COMMAND)
    for size in sizes:
        emulator.screen.resize(*size)
    feed(emulator, REDRAWS["bash"](1) + COMMAND)
    assert shown(emulator) == OUTPUT + COMMAND


@pytest.mark.parametrize("columns", [15, 100])
def test_zsh_goes_up_over_a_prompt_and_a_command_of_several_lines(columns):
    text = f"{'-' * 35}\n{COMMAND}\necho two"
    emulator = at_prompt(text)
    emulator.screen.resize(10, columns)
    feed(emulator, f"\x1b[2A\r\r{UP}\x1b[J" + text.replace("\n", "\r\n"))
    assert shown(emulator) == OUTPUT + text


@pytest.mark.parametrize("columns", [15, 100])
def test_bash_first_goes_down_from_the_middle_of_a_command(columns):
    emulator = at_prompt(f"{COMMAND}{UP}\r\x1b[2C")
    emulator.screen.resize(10, columns)
    feed(emulator, "\r\n" + REDRAWS["bash"](1) + "$ short")
    assert shown(emulator) == OUTPUT + "$ short"


@pytest.mark.parametrize("columns", [15, 100])
@pytest.mark.parametrize("more", ["\nnext", "more\nnext", "\n\nnext"])
def test_a_program_that_does_not_redraw_goes_on_where_it_was(columns, more):
    emulator = at_prompt(COMMAND)
    emulator.screen.resize(10, columns)
    feed(emulator, more.replace("\n", "\r\n"))
    assert shown(emulator) == OUTPUT + COMMAND + more


def test_once_a_program_has_written_it_moves_in_the_new_rows():
    emulator = at_prompt(COMMAND, "")
    emulator.screen.resize(10, 10)
    feed(emulator, f"!{UP}\r")
    assert (emulator.screen.cursor.y, emulator.screen.cursor.x) == (4, 0)


def test_a_snapshot_between_the_resize_and_the_redraw():
    emulator = at_prompt(COMMAND)
    emulator.screen.resize(10, 100)
    screen = copy.deepcopy(emulator.screen)
    screen.cursor_up()
    screen.carriage_return()
    screen.erase_in_display()
    assert screen.text().rstrip() == OUTPUT.rstrip()
