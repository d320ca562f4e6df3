"""Making a saved group's layers again, each with a new shell."""

from dataclasses import replace
from functools import partial

from shelltool.layers.group import Launch, Layer, LayerError
from shelltool.layers.layout import Layout
from shelltool.layers.local import LocalGroup
from shelltool.layers.messages import printable
from shelltool.layers.names import checked_name
from shelltool.layers.saved.files import Loaded, local_time
from shelltool.layers.saved.format import SavedLayer
from shelltool.layers.tiling import Node
from ttysw.emulator import Emulator
from ttysw.vt import modes
from ttysw.vt.notifications import Progress

_CANCEL = b"\x18"  # ends any sequence that the save cut in two


def restore_layers(
    group: LocalGroup, loaded: Loaded, launch: Launch, problems: list[str]
) -> dict[Layer, SavedLayer]:
    """They are added to any that the group has. If one cannot be started, none is."""
    saved = loaded.group
    if not group.layers:
        group.resize(launch.lines, launch.columns)
    area = group.area
    places = saved.layout.places(area)
    made: dict[Layer, SavedLayer] = {}
    try:
        for entry, snapshot in zip(saved.layers, loaded.snapshots, strict=True):
            lines, columns = places.get(entry.number, area).size
            own = replace(_launch_of(entry, launch), lines=lines, columns=columns)
            prepare = partial(prepare_screen, entry, snapshot, saved.time, problems)
            layer = group.add_layer(own, _free_name(entry, group), number=entry.number, prepare=prepare)
            made[layer] = entry
            group.launch.lines, group.launch.columns = area.size  # a first layer sets them
            if entry.blocked:
                group.block(layer)
    except LayerError:
        for layer in made:
            group.delete(layer)
        raise
    numbers: dict[Node, Node] = {entry.number: layer.number for layer, entry in made.items()}
    group.set_layout(Layout(group.layout.trees + saved.layout.replaced(numbers).trees))
    return made


def _launch_of(entry: SavedLayer, launch: Launch) -> Launch:
    """The environment is that of whoever asks, since the old DISPLAY and agent have gone."""
    return replace(
        launch,
        term=entry.term,
        exact_sun=entry.exact_sun,
        history=entry.history_limit,
        directory=entry.directory if "\0" not in entry.directory else "",
        login=entry.login,
        set_prompt=entry.set_prompt,
        follow_directory=False,
        background=False,
    )


def _free_name(entry: SavedLayer, group: LocalGroup) -> str:
    """Empty for a layer that is to be named after its number."""
    if entry.name == f"({entry.number})":
        return ""
    try:
        return checked_name(entry.name, group.layers, group.capacity)
    except LayerError:
        return ""


def prepare_screen(
    entry: SavedLayer, snapshot: bytes, time: int, problems: list[str], emulator: Emulator
) -> None:
    if snapshot:
        try:
            _load_history(emulator, snapshot)
        except ValueError as error:
            problems.append(printable(f"{entry.name}: its history cannot be restored: {error}"))
    if snapshot or entry.command:
        running = f" It was running: {printable(entry.command)}" if entry.command else ""
        emulator.feed(f"\x1b[7m[Restored from {local_time(time)}.]\x1b[m{running}\r\n".encode())


def _load_history(emulator: Emulator, snapshot: bytes) -> None:
    """Keep the text, and undo all that the old programs had set: the new shell knows nothing of it."""
    terminal = emulator.terminal
    size, labels = (terminal.lines, terminal.columns), (terminal.title, terminal.icon_name)
    clusters = terminal.clusters_by_default
    emulator.restore(snapshot)
    emulator.feed(_CANCEL)
    terminal.end_cursor_addressing()
    if terminal.alternate:
        terminal.switch_modes(False, True, 1049)
    terminal.modes.bits = modes.bits_of(modes.DEFAULTS)
    terminal.clusters_by_default = clusters
    terminal.soft_reset()
    terminal.saved_modes.clear()
    terminal.palette.reset()
    terminal.progress = Progress()
    terminal.options.clear()
    terminal.title, terminal.icon_name = labels
    terminal.directory = ""
    used = [y for y, row in enumerate(terminal.reader.rows(padded=False)) if row]
    terminal.cursor.place(max([terminal.cursor.y, *used]), 0)
    if terminal.cursor.y in used:
        emulator.feed(b"\n")
    terminal.resize(*size)
    emulator.take_events()
