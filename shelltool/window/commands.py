"""What the user can do to layers, whether by a key, a menu or the panel."""

from collections.abc import Callable

from shelltool.layers.group import Group, Layer, LayerError, Result
from shelltool.window.panes import Panes


class LayerCommands:
    """The group's operations, with the questions, error messages and changes of focus that a user expects."""

    def __init__(
        self, group: Group, panes: Panes, show_error: Callable[[str], object], confirms: Callable[[], bool]
    ) -> None:
        """`confirms` says whether the user wants to be asked before a running program is hung up."""
        self.confirms = confirms
        self._group = group
        self._panes = panes
        self._show_error = show_error
        self._asking = False
        panes.resume_requested.connect(lambda layer: self.run(f"resume {layer.number}"))
        panes.zoom_requested.connect(lambda layer: self.run(f"zoom {layer.number}"))
        panes.divider_dragged.connect(group.move_divider)

    def run(self, line: str, *, quiet: bool = False) -> None:
        """Run one of shl's commands, without waiting for it. If `quiet`, a failure needs no message."""

        def done(result: Result) -> None:
            if not result.ok and not quiet:
                self._show_error(result.text)
            elif result.resumed and not self._panes.has_keyboard():
                self.focus_terminal()

        self._group.execute(line, done)

    def run_on_current(self, command: str) -> None:
        """The bare command might mean a layer whose name begins with it."""
        if self._group.current:
            self.run(f"{command} {self._group.current.number}")

    def focus_terminal(self) -> None:
        self._panes.focus_current()

    def create(self) -> None:
        self._attempt(self._group.start_layer)
        self.focus_terminal()

    def resume(self, layer: Layer) -> None:
        self._attempt(lambda: self._group.resume(layer))
        self.focus_terminal()

    def resume_number(self, number: int) -> None:
        for layer in self._group.layers:
            if layer.number == number:
                self.resume(layer)

    def cycle(self, step: int) -> None:
        layers, current = self._group.by_split(), self._group.current
        if current:
            self.resume(layers[(layers.index(current) + step) % len(layers)])

    def toggle(self) -> None:
        self._attempt(self._group.toggle)
        self.focus_terminal()

    def toggle_block(self, layer: Layer) -> None:
        self._attempt(lambda: (self._group.unblock if layer.blocked else self._group.block)(layer))

    def rename(self, layer: Layer, name: str) -> None:
        if name and name != layer.name and layer in self._group.layers:
            self._attempt(lambda: self._group.rename(layer, name))

    def delete(self, layer: Layer) -> None:
        def delete() -> None:
            if layer in self._group.layers:  # it may have ended while the user was thinking
                self._attempt(lambda: self._group.delete(layer))

        self.confirm([layer], "Delete Layer", delete)

    def quit(self) -> None:
        self.confirm(self._group.layers, "End Group", lambda: self._attempt(self._group.quit))

    def confirm_edits(self, layers: list[Layer]) -> bool:
        """Whether the file editors of these layers may close."""
        return self._panes.confirm_close(layers)

    def confirm(self, layers: list[Layer], verb: str, proceed: Callable[[], object]) -> None:
        """Go ahead at once, unless that would end a program or lose an edit."""
        if self._asking or not self.confirm_edits(layers):
            return
        self._group.refresh()
        busy = [layer for layer in layers if layer.busy]
        if busy and self.confirms():
            from shelltool.window.dialogs import ask_to_hang_up

            def answered(yes: bool) -> None:
                self._asking = False
                if yes:
                    proceed()

            ask_to_hang_up(self._panes.window(), busy, verb, answered)
            self._asking = True
        else:
            proceed()

    def _attempt(self, operation: Callable[[], object]) -> None:
        try:
            operation()
        except LayerError as error:
            self._show_error(str(error))
