"""The `pager` command. It runs where the layer does, so that it has the whole history in any front end."""

import os

from shelltool.layers.commands.call import Call
from shelltool.layers.group import LayerError, Result
from shelltool.layers.names import exact_layer, find_layer
from ttysw.view.viewport import Viewport

# $1 is the file, which goes as soon as it is open, and $2 is where less starts. The layer ends with the
# pager, so less must not quit on a short text, and we wait after a pager that fails or does not wait itself.
_SCRIPT = """exec <"$1"; rm -f "$1"
export LESS="-+F $LESS -+F -+E -+e $2"
[ -n "$PAGER" ] || PAGER=$(command -v less || echo more)
eval "$PAGER" && case ${PAGER##*/} in cat* | more*) false ;; esac && exit
printf '[Press Return]'; read -r line </dev/tty"""


def pager(call: Call) -> Result:
    import tempfile

    only_output = call.take_option("-o")
    words = call.words(most=1)
    layer = find_layer(words[0], call.group.layers) if words else call.group.current
    if layer is None:
        raise LayerError("there is no layer to read; create one")
    screen = layer.channel.terminal
    if not only_output:
        text = screen.reader.text()
    elif span := Viewport(screen).command_output():
        text = screen.reader.text_between(*span)
    else:
        raise LayerError(f"the shell in {layer.name} has marked no command's output (OSC 133)")
    try:
        descriptor, path = tempfile.mkstemp(prefix="shl-pager-")
    except OSError as error:
        raise LayerError(f"cannot make a file for the pager: {error.strerror}") from error
    try:
        with open(descriptor, "wb") as file:
            file.write(text.rstrip("\n").encode(errors="replace") + b"\n")
        name = "" if exact_layer("pager", call.group.layers) else "pager"
        start = "" if only_output else "+G"
        call.group.add_layer(call.launch, name, ["/bin/sh", "-c", _SCRIPT, "pager", path, start])
    except BaseException:
        os.unlink(path)
        raise
    return Result(resumed=True)
