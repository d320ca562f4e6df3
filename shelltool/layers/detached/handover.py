"""The layers of a running group as bytes, for the code that an upgrade executes, and back.

Later releases must read this too, so it changes only by new optional fields. The form is a line of JSON, and
then the pieces of bytes whose sizes it gives. Descriptors stay open, and are named by their numbers.
"""

import json
from dataclasses import replace
from typing import IO

from shelltool.layers.detached import states
from shelltool.layers.detached.launches import unpack_launch
from shelltool.layers.detached.protocol import Fields, ProtocolError
from shelltool.layers.detached.script import pack_launch
from shelltool.layers.group import Layer
from shelltool.layers.local import LocalGroup, Origin
from shelltool.layers.saved.command_lines import Offer
from shelltool.layers.saved.keeper import Keeper
from ttysw.pty_channel import Handover
from ttysw.vt import snapshot

VERSION = 1
_LARGEST = 1 << 62


def write(file: IO[bytes], group: LocalGroup, keeper: Keeper, process: dict[str, object]) -> list[int]:
    """Returns the descriptors that must stay open. `process` is the state that lies outside the layers."""
    layers, pieces, descriptors = {}, [], []
    for layer in group.recent:
        origin, emulator, offer = group.origin(layer), layer.channel.emulator, keeper.offers.get(layer)
        program = group.hand_over(layer)
        own = [snapshot.dump(emulator.terminal, emulator.unfinished), program.output, program.input]
        shell = {"SHELL": (origin.launch.env or {}).get("SHELL", "")}
        layers[str(layer.number)] = {
            **states.pack_layer(layer),
            "argv": list(origin.argv),
            "is_shell": origin.is_shell,
            "launch": pack_launch(replace(origin.launch, env=shell, directory="/", policy=emulator.policy)),
            "window": states.pack_window_info(emulator),
            "program": program._asdict() | {"output": None, "input": None},
            "offer": {"command": offer.command, "typed": offer.typed} if offer and offer.command else None,
            "sizes": [len(piece) for piece in own],
        }
        pieces += own
        descriptors += [program.fd] if program.fd >= 0 else []
    values = {
        "version": VERSION,
        "lines": group.area.lines,
        "columns": group.area.columns,
        "layout": group.layout.to_data(),
        "layers": layers,
        "keep": keeper.keep,
        "unrestored": keeper.unrestored and keeper.unrestored.path,
        "process": process,
    }
    file.write(json.dumps(values).encode() + b"\n")
    file.writelines(pieces)
    file.flush()
    return descriptors


def read_header(file: IO[bytes]) -> Fields:
    file.seek(0)
    fields = Fields(json.loads(file.readline()))
    if fields.number("version") > VERSION:
        raise ProtocolError("it is older than the running group")
    return fields


def read_layers(file: IO[bytes], header: Fields, group: LocalGroup, keeper: Keeper, *, trial: bool) -> None:
    """A trial reads it all, but has no descriptors, and so leaves the programs alone."""
    group.resize(header.number("lines"), header.number("columns"))
    keeper.keep = header.text("keep")
    unrestored = header.text("unrestored") if header.has("unrestored") else None
    saves = keeper.files.own, keeper.files.earlier
    keeper.unrestored = next((save for save in saves if save.path == unrestored), None)
    layers = header.part("layers")
    for fields in map(layers.part, layers.names()):
        layer = _read_layer(file, fields, group, trial)
        if fields.has("offer"):
            offer = fields.part("offer")
            keeper.offers[layer] = Offer(group, layer, offer.text("command"), offer.flag("typed"))
    group.finish_adopting(header.layout("layout"))


def _read_layer(file: IO[bytes], fields: Fields, group: LocalGroup, trial: bool) -> Layer:
    screen, output, typed = (file.read(size) for size in fields.numbers("sizes", _LARGEST, 3))
    origin = Origin(unpack_launch(fields.part("launch")), fields.texts("argv"), fields.flag("is_shell"))
    values, window = fields.part("program"), states.unpack_window_info(fields.part("window"))
    program = Handover(
        pid=values.number("pid"),
        fd=values.number("fd", -1),
        tty_name=values.text("tty_name"),
        status=values.maybe_number("status"),
        lines_fed=values.number("lines_fed", -_LARGEST, _LARGEST),
        output=output,
        input=typed,
    )
    return group.adopt_layer(
        fields.number("number"),
        origin,
        states.unpack_status(fields),
        screen,
        window.apply,
        program._replace(fd=-1) if trial else program,
    )
