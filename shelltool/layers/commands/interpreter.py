"""Reading one line of shl's language, for every front end."""

from collections.abc import Callable, Sequence

from shelltool.layers.commands.call import Call, Command, Persistence, first_word
from shelltool.layers.commands.table import ADDED, ORIGINAL, YIELDING
from shelltool.layers.group import Done, Launch, Layer, LayerError, OwningGroup, Result
from shelltool.layers.messages import describe, printable
from shelltool.layers.names import exact_layer
from ttysw.loop import Callback

_BY_NAME = {command.name: command for command in (*ORIGINAL, *ADDED)}


def interpret(
    group: OwningGroup,
    line: str,
    done: Done,
    launch: Launch,
    detach: Callback | None = None,
    persistence: Persistence | None = None,
) -> Callable[[], None]:
    """Run a line and pass its result to `done`, now or later. Returns a function that cancels it."""
    outcome: Result | Callable[[], None]
    try:
        command, text = parse(line, group.layers)
        outcome = Result()
        if command:
            outcome = command.run(Call(group, launch, detach, command.usage, text, done, persistence))
    except LayerError as error:
        outcome = Result(False, printable(str(error)))
    except Exception as fault:  # a command that goes wrong must not take the layers with it
        outcome = Result(False, describe(fault))
    if isinstance(outcome, Result):
        done(outcome)
        return lambda: None
    return outcome


def parse(line: str, layers: Sequence[Layer]) -> tuple[Command | None, str]:
    """The command that a line means, and its arguments. A layer's bare name means `resume`."""
    word, text = first_word(line)
    if not word:
        return None, ""
    if word == "?":
        return _BY_NAME["help"], text
    for command in ORIGINAL:  # no two of them start with the same letter
        if command.name.startswith(word):
            return command, text
    if not text and word != "detach" and exact_layer(word, layers):
        return _BY_NAME["resume"], word
    if word in _BY_NAME:
        return _BY_NAME[word], text
    commands = [command for command in ADDED if command.name.startswith(word)]
    named = [layer for layer in layers if not text and layer.name.startswith(word)]
    if not commands and not named:
        commands = [command for command in YIELDING if command.name.startswith(word)]
    if len(commands) + len(named) > 1:
        choices = [command.name for command in commands] + [f"layer {layer.name}" for layer in named]
        raise LayerError(f"{word}: ambiguous; it could be {' or '.join(choices)}")
    if commands:
        return commands[0], text
    if named:
        return _BY_NAME["resume"], word
    raise LayerError(f"{word}: no such command{'' if text else ' or layer'}; type help for a list")
