"""When a running group is saved, restored and forgotten."""

import contextlib
import signal
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from shelltool.layers.group import (
    GroupEvent,
    Launch,
    Layer,
    LayerAdded,
    LayerError,
    LayerRemoved,
    LayoutChanged,
    Notice,
)
from shelltool.layers.layout import Layout
from shelltool.layers.local import LocalGroup
from shelltool.layers.messages import describe, printable
from shelltool.layers.saved.background import BackgroundJob
from shelltool.layers.saved.command_lines import Offer, command_of
from shelltool.layers.saved.files import GroupFiles, Save
from shelltool.layers.saved.format import SavedGroup, SavedLayer
from shelltool.layers.saved.restoring import restore_layers
from ttysw.events import Event, Output, Resized, ScreenReplaced
from ttysw.loop import Timer

DELAY = 3.0  # seconds from a change to its save
_RETRY = 8.0  # seconds after a failure
# A shutdown may end the programs before it ends us, so a layer that ends stays in the save for this long.
_GRACE = 2.0
_KILLED = {128 + number for number in (signal.SIGHUP, signal.SIGKILL, signal.SIGTERM)}

Entries = dict[Layer, SavedLayer]


class _Ended(NamedTuple):
    at: float
    layer: Layer
    entry: SavedLayer
    layout: Layout  # the last that had it


def _was_killed(layer: Layer, status: int | None) -> bool:
    """After SIGHUP, zsh exits with the signal's number, as it does if a user leaves it after a failure."""
    unasked = not layer.busy and time.monotonic() - layer.typed_at > _GRACE
    return status in _KILLED or (status == signal.SIGHUP and unasked)


class Keeper:
    def __init__(self, group: LocalGroup, name: str, notify: Callable[[str], object]) -> None:
        self.keep = "layout"
        self.problem = ""  # with the last save
        self.offers: dict[Layer, Offer] = {}
        self.files = GroupFiles(name)
        self.unrestored: Save | None = self.files.restorable()  # left by an earlier group of this name
        self._group = group
        self._name = name
        self._notify = notify
        self._written: SavedGroup | None = None
        self._screens_changed = False
        self._entries: Entries = {}  # as last described
        self._layout = Layout()  # as it was before the event that is being handled
        self._ended: list[_Ended] = []
        self._last_was_killed = False
        self._timer: Timer | None = None
        self._job: BackgroundJob | None = None
        self._closed = False
        group.subscribe(self._on_group_event)

    def set_keep(self, keep: str) -> None:
        """Acts at once, so that whoever asked hears of a failure."""
        self.keep = keep
        self.pause()
        files = self.files
        try:
            if keep == "nothing":
                files.remove(files.own, files.earlier)
                self.unrestored, self._written, self.problem = None, None, ""
                return
            if self._group.layers:
                self._save_now(self._describe())
            if keep == "layout":
                files.earlier.drop_history()
                if self._group.layers:
                    files.own.drop_previous()
                else:
                    files.own.drop_history()
        except OSError as error:
            self.problem = self._explain(describe(error))
            self._save_in(_RETRY)
            advice = "; keep nothing deletes any saved history" if keep == "layout" else ""
            raise LayerError(self.problem + advice) from error

    def restore(self, launch: Launch, *, has_terminal: bool) -> list[str]:
        """Returns what went wrong on the way."""
        if self.unrestored is None:
            raise LayerError(f"{self._name}: there is no saved group to restore")
        loaded = self.unrestored.load()
        saved = loaded.group
        problems = [printable(loaded.warning)] if loaded.warning else []
        if not has_terminal:
            launch = replace(launch, lines=saved.lines, columns=saved.columns)
        for layer, entry in restore_layers(self._group, loaded, launch, problems).items():
            if entry.command:
                self.offers[layer] = Offer(self._group, layer, entry.command)
        if saved.keep == "history":
            self.keep = "history"
        self.pause()
        try:  # the old save goes only when there is a new one
            self._save_now(self._describe())
            self.files.earlier.remove()
        except OSError as error:
            problems.append(self._explain(describe(error)))
            self._save_in(_RETRY)
        self.unrestored = None
        return problems

    def pause(self) -> None:
        """Give up the save that is due or under way. `note_change` starts another."""
        if self._timer:
            self._timer.cancel()
        if self._job:
            self._job.cancel()
            self._written = None
        self._timer = self._job = None

    def note_change(self) -> None:
        if self._timer is None:
            self._save_in(DELAY)

    def shut_down(self) -> None:
        """A signal is about to end the group, which is to be restored later."""
        if self._closed:
            return
        self.pause()
        entries, layout = self._describe(shutting_down=True)
        if self.keep != "nothing" and entries:
            with contextlib.suppress(OSError):  # nobody is left to tell, and the last save stands
                self._save_now((entries, layout))
        self._closed = True

    def finish(self, *, has_quit: bool) -> None:
        """The group has ended, by `quit` or with its last layer."""
        if self._last_was_killed and not has_quit:
            self.shut_down()
        if self._closed:
            return
        self.pause()
        self._closed = True
        files = self.files
        saves = [save for save in (files.own, files.earlier) if has_quit or save is not self.unrestored]
        try:
            files.remove(*saves)
        except OSError as error:
            self._notify(printable(f"cannot delete {files.directory}: {describe(error)}"))

    def _on_group_event(self, event: GroupEvent) -> None:
        if self._group.ended or isinstance(event, Notice):
            return
        match event:
            case LayerAdded(layer):
                layer.channel.subscribe(self._on_layer_event)
                self._entries[layer] = self._entry(layer)
            case LayerRemoved(layer, status):
                self.offers.pop(layer, None)
                entry = self._entries.pop(layer)._replace(name=layer.name, directory=layer.directory)
                self._last_was_killed = _was_killed(layer, status)
                if status is not None:
                    self._ended.append(_Ended(time.monotonic(), layer, entry, self._layout))
            case LayoutChanged():
                self._layout = self._group.layout
        self.note_change()

    def _on_layer_event(self, event: Event) -> None:
        if isinstance(event, Output | Resized | ScreenReplaced):  # output also hints at a new command
            self._screens_changed = True
            self.note_change()

    def _entry(self, layer: Layer) -> SavedLayer:
        origin, offer = self._group.origin(layer), self.offers.get(layer)
        launch = origin.launch
        return SavedLayer(
            number=layer.number,
            name=layer.name,
            directory=layer.directory,
            command=(offer and offer.command) or command_of(layer, origin.argv, origin.is_shell),
            term=launch.term,
            exact_sun=launch.exact_sun,
            history_limit=launch.history,
            login=launch.login,
            set_prompt=launch.set_prompt,
            blocked=layer.blocked,
        )

    def _describe(self, *, shutting_down: bool = False) -> tuple[Entries, Layout]:
        entries = {}
        for layer in self._group.recent:
            entry = self._entry(layer)
            if shutting_down and not entry.command:  # it may have had its signal first
                entry = entry._replace(command=self._entries[layer].command)
            entries[layer] = self._entries[layer] = entry
        layout = self._group.layout
        self._ended = [each for each in self._ended if time.monotonic() - each.at < _GRACE]
        for ended in reversed(self._ended):
            if any(layer.number == ended.layer.number for layer in entries):
                break  # a new layer has its number, so this is no shutdown
            entries, layout = {ended.layer: ended.entry} | entries, ended.layout
        return entries, layout

    def _save_in(self, seconds: float) -> None:
        if self._timer:
            self._timer.cancel()
        wanted = self.keep != "nothing" and not self._closed
        self._timer = self._group.loop.call_later(seconds, self._save_if_changed) if wanted else None

    def _save_if_changed(self) -> None:
        self._timer = None
        if self._job:
            self._save_in(DELAY / 10)
            return
        entries, layout = self._describe()
        if self._ended:
            self._save_in(DELAY)
        saved = self._saved_group(entries, layout)
        if saved == self._written and not (self.keep == "history" and self._screens_changed):
            return
        try:
            if entries:
                self._set_aside()
                self._job = BackgroundJob(self._group.loop, lambda: self._write(saved, entries), self._saved)
            elif self.unrestored is not self.files.own and not self._last_was_killed:
                self.files.remove(self.files.own)
        except OSError as error:
            self._saved(describe(error))
        else:
            self._written, self._screens_changed = saved, False

    def _saved(self, problem: str) -> None:
        self._job = None
        before, self.problem = self.problem, problem and self._explain(problem)
        if problem:
            self._written = None
            self._save_in(_RETRY)
        if self.problem != before:
            self._notify(self.problem or f"{self._name} is being saved again")

    def _save_now(self, description: tuple[Entries, Layout]) -> None:
        saved = self._saved_group(*description)
        self._written = None
        self._set_aside()
        self._write(saved, description[0])
        self._written, self._screens_changed, self.problem = saved, False, ""
        if self._ended:
            self._save_in(DELAY)

    def _set_aside(self) -> None:
        """A group that starts afresh, perhaps from cron just after a reboot, leaves the save restorable."""
        if self.unrestored is self.files.own:
            self.files.own.move_to(self.files.earlier)
            self.unrestored = self.files.earlier

    def _saved_group(self, entries: Entries, layout: Layout) -> SavedGroup:
        return SavedGroup(self.keep, *self._group.area.size, tuple(entries.values()), layout)

    def _write(self, saved: SavedGroup, entries: Entries) -> None:
        snapshots = [layer.channel.emulator.snapshot() for layer in entries] if self.keep == "history" else []
        self.files.own.write(saved._replace(time=int(time.time())), snapshots)

    def _explain(self, problem: str) -> str:
        return printable(f"cannot save {self._name} in {self.files.directory}: {problem}")
