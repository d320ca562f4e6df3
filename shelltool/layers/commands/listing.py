"""The `layers` command."""

import json
import os
from collections.abc import Sequence
from pathlib import Path

from shelltool.layers.commands.call import Call
from shelltool.layers.group import Layer, Result
from shelltool.layers.messages import printable
from ttysw.system.processes import session_members


def layers(call: Call) -> Result:
    words = call.words()
    options = {word for word in words if word.startswith("-")}
    if not options <= {"-l"} and options != {"--json"}:
        raise call.misuse()
    call.text = " ".join(word for word in words if word not in options)
    call.group.refresh()
    chosen = call.layers() if call.text else call.group.layers
    if "--json" in options:
        return Result(
            text=json.dumps([_record(layer, call.group.device(layer)) for layer in chosen], indent=2)
        )
    summaries = table(
        [(layer.name, str(layer.channel.pid), _flags(layer), layer.command) for layer in chosen]
    )
    if "-l" not in options:
        return Result(text=summaries)
    parts = []
    for layer, summary in zip(chosen, summaries.splitlines(), strict=True):
        parts += [summary, *("  " + row for row in _processes(layer, call.group.device(layer)).splitlines())]
    return Result(text="\n".join(parts))


def table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _flags(layer: Layer) -> str:
    flags = {
        "current": layer.current,
        "blocked": layer.blocked,
        "output": layer.new_output,
        "bell": layer.bell,
        "waiting": layer.waiting,
        f"exit={layer.exit_status}": layer.exit_status is not None,
    }
    return ",".join(name for name, on in flags.items() if on) or "-"


def _record(layer: Layer, device: str) -> dict[str, object]:
    channel = layer.channel
    return {
        **{name: value for name, value in vars(layer).items() if name != "channel"},
        "pgid": channel.pid,
        "tty": device,
        "term": channel.emulator.term,
        "title": channel.terminal.title,
        "lines": channel.terminal.lines,
        "columns": channel.terminal.columns,
    }


def _processes(layer: Layer, device: str) -> str:
    if not device or layer.channel.pid is None:
        return ""
    rows = [("UID", "PID", "PPID", "PGID", "S", "TTY", "TIME", "COMMAND")]
    for pid in sorted(session_members(layer.channel.pid)):
        folder = Path(f"/proc/{pid}")
        try:
            head, _, tail = (folder / "stat").read_text(errors="replace").rpartition(")")
            command = (folder / "cmdline").read_text(errors="replace").replace("\0", " ").strip()
            uid = folder.stat().st_uid
        except OSError:
            continue  # it has just ended
        state, parent, group, *rest = tail.split()
        seconds = (int(rest[8]) + int(rest[9])) // os.sysconf("SC_CLK_TCK")
        name = printable(command or f"[{head.partition('(')[2]}]")[:200]
        time = f"{seconds // 60}:{seconds % 60:02}"
        rows.append((str(uid), str(pid), parent, group, state, device.removeprefix("/dev/"), time, name))
    return table(rows)
