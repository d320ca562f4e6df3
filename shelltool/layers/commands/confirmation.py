"""What an interactive `>>>` does that a script's commands do not: it asks before it ends programs."""

from collections.abc import Sequence
from dataclasses import dataclass

from shelltool.layers.commands.interpreter import parse
from shelltool.layers.group import Group, Layer, LayerError
from shelltool.layers.messages import printable
from shelltool.layers.names import exact_layer, find_layer
from ttysw.system import processes

CHOICES = "Hang up? (y/n) "
RESTORE_CHOICES = "Restore it? (y/n) "


@dataclass(frozen=True)
class Question:
    line: str  # the command that waits for the answer
    text: str


def is_exit(line: str, layers: Sequence[Layer]) -> bool:
    """`exit` has no abbreviation and yields to a layer of that name, so that it takes no word from them."""
    return line.strip() == "exit" and not exact_layer("exit", layers)


def is_yes(answer: str) -> bool:
    return answer.strip().lower() in ("y", "yes")


def layers_ended_by(line: str, layers: Sequence[Layer]) -> list[Layer]:
    try:
        command, text = parse(line, layers)
        if command and command.name == "delete":
            return list(dict.fromkeys(find_layer(word, layers) for word in text.split()))
    except LayerError:
        return []  # running the line will say what is wrong with it
    return list(layers) if command and command.name == "quit" and not text else []


def question_before(line: str, layers: Sequence[Layer]) -> Question | None:
    """What to ask before running the line, if it would end a program other than a shell."""
    running = [
        f"{', '.join(names)} {'is' if len(names) == 1 else 'are'} running in layer {layer.name}."
        for layer in layers_ended_by(line, layers)
        if (names := _programs(layer))
    ]
    return Question(line, "\n".join(running)) if running else None


def offer_to_restore(group: Group) -> Question:
    time, _, names = group.unrestored.partition("  ")
    if not names:
        return Question("restore", f"The group {group.name} was saved, but its file seems to be damaged.")
    return Question("restore", f"The group {group.name} was saved on {time}, with these layers: {names}")


def _programs(layer: Layer) -> list[str]:
    """Stopped and background jobs count, since the hangup ends them too."""
    if layer.exit_status is not None:
        return []
    members = processes.session_members(layer.channel.pid) if layer.channel.pid else []
    if not members:  # /proc does not show them to us
        return [layer.command or "A program"] if layer.busy else []
    alive = (
        process for process in map(processes.describe, members) if process and not _has_ended(process.pid)
    )
    names = (printable(each.command) for each in alive if not processes.runs_interactive_shell(each))
    return list(dict.fromkeys(names))


def _has_ended(pid: int) -> bool:
    stat = processes.read_stat(pid)
    return stat is None or stat.state == "Z"
