"""The `layers` command."""

import json
import os
from collections.abc import Sequence

from shelltool.layers.commands.call import Call
from shelltool.layers.group import Layer, OwningGroup, Result
from shelltool.layers.messages import printable
from shelltool.layers.tiling import Rect
from ttysw.system.processes import read_stat, read_strings, session_members


def layers(call: Call) -> Result:
    words = call.words()
    options = {word for word in words if word.startswith("-")}
    if not options <= {"-l"} and options != {"--json"}:
        raise call.misuse()
    call.text = " ".join(word for word in words if word not in options)
    call.group.refresh()
    chosen = call.layers() if call.text else call.group.layers
    if "--json" in options:
        places = call.group.places()
        return Result(text=json.dumps([_record(call.group, each, places[each]) for each in chosen], indent=2))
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
        "visible": layer.visible and not layer.current,
        "blocked": layer.blocked,
        "output": layer.new_output,
        "bell": layer.bell,
        "failed": layer.failed,
        "waiting": layer.waiting,
        f"exit={layer.exit_status}": layer.exit_status is not None,
    }
    return ",".join(name for name, on in flags.items() if on) or "-"


def _record(group: OwningGroup, layer: Layer, place: Rect) -> dict[str, object]:
    channel, tree = layer.channel, group.layout.tree_of(layer.number)
    return {
        **{name: value for name, value in vars(layer).items() if name != "channel"},
        "pgid": channel.pid,
        "tty": group.device(layer),
        "term": channel.emulator.term,
        "title": channel.terminal.title,
        "lines": channel.terminal.lines,
        "columns": channel.terminal.columns,
        "top": place.top,
        "left": place.left,
        "split": group.layout.together(layer.number) if tree else [],
        "zoomed": bool(tree and tree.zoomed == layer.number),
    }


def _processes(layer: Layer, device: str) -> str:
    if not device or layer.channel.pid is None:
        return ""
    rows: list[Sequence[str]] = [("UID", "PID", "PPID", "PGID", "S", "TTY", "TIME", "COMMAND")]
    for pid in sorted(session_members(layer.channel.pid)):
        stat = read_stat(pid)
        try:
            uid = os.stat(f"/proc/{pid}").st_uid
        except OSError:
            continue
        if stat is None:
            continue  # it has just ended
        name = printable(" ".join(read_strings(pid, "cmdline")).strip() or f"[{stat.command}]")[:200]
        time = f"{stat.cpu_seconds // 60}:{stat.cpu_seconds % 60:02}"
        numbers = map(str, (uid, pid, stat.parent, stat.process_group))
        rows.append((*numbers, stat.state, device.removeprefix("/dev/"), time, name))
    return table(rows)
