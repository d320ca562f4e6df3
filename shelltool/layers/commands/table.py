"""shl's commands. Those for scripts are in scripting.py, and the listings in listing.py."""

from dataclasses import replace

from shelltool.layers.commands import listing, paging, persistence, scripting, splitting
from shelltool.layers.commands.call import Call, Command
from shelltool.layers.environment import command_words
from shelltool.layers.group import LayerError, Result
from shelltool.layers.names import find_layer


def create(call: Call) -> Result:
    name = call.take_word()
    launch = replace(call.launch, login=True) if name.startswith("-") else call.launch
    command = call.text.strip()
    call.group.add_layer(launch, name.removeprefix("-"), command_words(command, launch) if command else ())
    return Result(resumed=True)


def block(call: Call) -> Result:
    for layer in call.layers():
        call.group.block(layer)
    return Result()


def unblock(call: Call) -> Result:
    for layer in call.layers():
        call.group.unblock(layer)
    return Result()


def delete(call: Call) -> Result:
    for layer in call.layers():
        if layer in call.group.layers:  # it may be named twice
            call.group.delete(layer)
    return Result()


def resume(call: Call) -> Result:
    words = call.words(most=1)
    layer = find_layer(words[0], call.group.layers, prefix=True) if words else call.group.current
    if layer is None:
        raise LayerError("there is no layer to resume; create one")
    call.group.resume(layer)
    return Result(resumed=True)


def toggle(call: Call) -> Result:
    call.words(most=0)
    call.group.toggle()
    return Result(resumed=True)


def rename(call: Call) -> Result:
    *old, new = call.words(1, 2)
    layer = find_layer(old[0], call.group.layers) if old else call.group.current
    if layer is None:
        raise LayerError("there is no layer to name; create one")
    call.group.rename(layer, new)
    return Result()


def quit_group(call: Call) -> Result:
    call.words(most=0)
    if call.persistence:
        call.persistence.forget()
    call.group.quit()
    return Result()


def detach(call: Call) -> Result:
    call.words(most=0)
    if call.detach is None:
        raise LayerError("only a named group can be detached: start one with shl -g or shelltool -group")
    call.detach()
    return Result()


def show_help(call: Call) -> Result:
    rows = [(command.usage, command.summary) for command in (*ORIGINAL, *ADDED, *YIELDING)]
    rows.insert(len(ORIGINAL), ("NAME", "resume that layer; its digit will do"))
    rows.append(("exit", "leave this prompt, as Ctrl-D does; a named group runs on"))
    return Result(text=listing.table(rows) + "\nAny unique prefix of a command will do.")


# An added command never takes an abbreviation from the original ones.
ORIGINAL = (
    Command("create", "[NAME [COMMAND ...]]", "start a layer and go to it; -NAME for a login shell", create),
    Command("block", "NAME ...", "stop a layer's output while it is not current", block),
    Command("unblock", "NAME ...", "let it through again", unblock),
    Command("delete", "NAME ...", "hang up a layer's processes", delete),
    Command("layers", "[-l | --json] [NAME ...]", "list layers; -l with their processes", listing.layers),
    Command("resume", "[NAME]", "go to a layer, by default the current one", resume),
    Command("toggle", "", "go to the layer that was current before", toggle),
    Command("help", "", "show this list, as ? does", show_help),
    Command("quit", "", "hang up every layer and end", quit_group),
)
ADDED = (
    Command("name", "[OLD] NEW", "rename a layer, by default the current one", rename),
    Command("detach", "", "leave a named group running", detach),
    Command("send", "[-n] NAME TEXT", "type text and, without -n, Return", scripting.send),
    Command("capture", "[-a] NAME", "print the screen; -a with its history", scripting.capture),
    Command(
        "wait", "NAME PATTERN [SECONDS]", "wait until a layer shows a regular expression", scripting.wait
    ),
)
# These yield to every other meaning of a word, so that they take none from a command or a layer's name.
YIELDING = (
    Command("split", "right|down [NAME [COMMAND ...]]", "start a layer beside this one", splitting.split),
    Command("join", "right|down NAME", "put a layer beside this one", splitting.join),
    Command("unsplit", "[NAME]", "take a layer out of its split", splitting.unsplit),
    Command("zoom", "[NAME]", "give a layer all the space, or give it back", splitting.zoom),
    Command("focus", "left|right|up|down|next", "go to a layer of this split", splitting.focus),
    Command("swap", "[NAME] NAME|DIRECTION", "exchange two layers' places", splitting.swap),
    Command("resize", "[NAME] DIRECTION [CELLS]", "move a divider; or lines|columns N", splitting.resize),
    Command("keep", "[history|layout|nothing]", "say what a named group saves on disk", persistence.keep),
    Command("restore", "", "bring back the saved group of this name", persistence.restore),
    Command("upgrade", "", "make a named group run the installed shelltool", persistence.upgrade),
    Command("pager", "[-o] [NAME]", "read the history; -o the last output", paging.pager),
)
