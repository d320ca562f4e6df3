"""Shell variables, their attributes, and the environment made from them."""

from __future__ import annotations

from shelltool.jsh.errors import ShellError
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import encode, is_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from shelltool.jsh.state.options import Options

Saved = dict[str, tuple[str | None, bool, bool]]  # value, exported, read-only

DEFAULT_IFS = " \t\n"


class Variables:
    """Read `values` directly; change it only through the methods."""

    def __init__(self, environment: dict[str, str], options: Options) -> None:
        self.values = {name: value for name, value in environment.items() if is_name(name)}
        self.exported = set(self.values)
        self.readonly: set[str] = set()
        self._options = options
        self._foreign = {name: value for name, value in environment.items() if name not in self.values}
        self._watchers: dict[str, Callable[[], None]] = {}
        self._guarded = set(self.values)  # every name for which assignment may be more than a store
        self._environment: dict[bytes, bytes] | None = None

    def watch(self, name: str, changed: Callable[[], None]) -> None:
        self._watchers[name] = changed
        self._guarded.add(name)

    def assign(self, name: str, value: str) -> None:
        if name not in self._guarded and not self._options.allexport:
            self.values[name] = value
            return
        self._check_writable(name)
        self.values[name] = value
        if self._options.allexport:
            self.export(name)
        self._changed(name)

    def unset(self, name: str) -> None:
        self._check_writable(name)
        self.values.pop(name, None)
        self._changed(name)
        self.exported.discard(name)

    def export(self, name: str) -> None:
        self.exported.add(name)
        self._guarded.add(name)
        self._environment = None

    def make_readonly(self, name: str) -> None:
        self.readonly.add(name)
        self._guarded.add(name)

    def save(self, name: str, saved: Saved) -> None:
        if name not in saved:
            saved[name] = (self.values.get(name), name in self.exported, name in self.readonly)

    def restore(self, saved: Saved) -> None:
        for name, (value, exported, readonly) in saved.items():
            if value is None:
                self.values.pop(name, None)
            else:
                self.values[name] = value
            if name in self._guarded:
                if exported:
                    self.exported.add(name)
                self._changed(name)
                if not exported:
                    self.exported.discard(name)
                if not readonly:
                    self.readonly.discard(name)

    def environment(self) -> dict[bytes, bytes]:
        """What a program is given. The same object is returned until something in it changes."""
        if self._environment is None:
            passed = self._foreign | {
                name: value for name, value in self.values.items() if name in self.exported
            }
            self._environment = {encode(name): encode(value) for name, value in passed.items()}
        return self._environment

    def _check_writable(self, name: str) -> None:
        if name in self.readonly:
            raise ShellError(_("%s: is read only") % name)

    def _changed(self, name: str) -> None:
        if name in self.exported:
            self._environment = None
        if name in self._watchers:
            self._watchers[name]()
