"""A screen as text for people to read, in a failure's message or a snapshot file."""

import difflib
from pathlib import Path

from ttysw.emulator import Emulator
from ttysw.reading.runs import Style


def picture(emulator: Emulator, *, styles: bool = False) -> str:
    """The frame keeps blank rows, and keeps editors from trimming anything."""
    terminal = emulator.terminal
    edge = "─" * terminal.columns
    lines = [f"┌{edge}┐", *(f"│{row}│" for row in terminal.reader.rows()), f"└{edge}┘"]
    if styles:
        lines += [
            f"row {row}, columns {run.column}-{run.column + run.width - 1}: {_describe(run.style)}"
            for row, runs in enumerate(emulator.runs())
            for run in runs
            if run.style != Style()
        ]
    return "\n".join(lines) + "\n"


def _describe(style: Style) -> str:
    return " ".join(
        name if value is True else f"{name}={value}"
        for name, value, default in zip(Style._fields, style, Style(), strict=True)
        if value != default
    )


def read(path: Path) -> str | None:
    try:
        return path.read_text("utf-8-sig", "replace").rstrip("\n") + "\n"
    except FileNotFoundError:
        return None


def difference(expected: str, actual: str, path: Path) -> str:
    lines = difflib.unified_diff(expected.split("\n"), actual.split("\n"), str(path), "screen", lineterm="")
    return "\n".join(lines).rstrip()
