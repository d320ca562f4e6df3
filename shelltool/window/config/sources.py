"""The value of each resource, from all the places where a user can set it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar, overload

from shelltool.window.config import catalogue, saved
from shelltool.window.config.catalogue import Resource
from shelltool.window.config.fonts import FontName
from shelltool.window.config.options import CommandLine, UsageError
from shelltool.window.config.resources import Database, Entry, Reader, Warn
from shelltool.window.config.values import Geometry, Offset
from ttysw.palette import SCHEMES, Scheme, is_dark
from ttysw.system.files import FileError, decode_text

T = TypeVar("T")

# A source of higher rank wins, however specific the entries below it are.
UNSET, X_RESOURCES, SAVED, XRM_OPTION, OPTION, PROPERTIES = range(6)


class _Found(NamedTuple):
    value: Any
    rank: int


class Config:
    desktop_is_dark = False  # the same for every window; desktop/colour_scheme.py sets it

    def __init__(self, found: Mapping[Resource[Any], _Found] | None = None) -> None:
        self._found = dict(found or {})

    def overlaid(self, entries: list[Entry], rank: int, programs: list[str], warn: Warn) -> "Config":
        """A copy in which these entries win. Bad values are reported and passed over."""
        result = Config(self._found)
        database = Database(entries, programs)
        used = set()
        for resource in catalogue.ALL if entries else ():
            matches = [entry for name in resource.names for entry in database.matches(name)]
            used.update(matches)
            for entry in matches:
                try:
                    result._found[resource] = _Found(resource.read(entry.value), rank)
                    break
                except ValueError as wanted:
                    subject = entry.origin if rank == OPTION else f"{entry.origin}: {entry.name}"
                    warn(f"{subject} is {entry.value[:60]!r}; it must be {wanted}")
        for entry in entries:
            if entry not in used and entry.name.lower().startswith("term.") and "*" not in entry.name:
                _suggest(entry, warn)
        return result

    def changed(self, values: Mapping[str, str]) -> "Config":
        """With the choices made in Properties."""
        entries = [Entry(name, value, "Properties") for name, value in values.items()]
        return self.overlaid(entries, PROPERTIES, [""], lambda _: None)

    def for_new_window(self) -> "Config":
        """Without what would put a second window on top of the first, hide it, or give it the same name."""
        own = (catalogue.X, catalogue.Y, catalogue.ICON_X, catalogue.ICON_Y, catalogue.ICONIC)
        labels = (catalogue.HEADER, catalogue.ICON_LABEL)
        found = {
            resource: each
            for resource, each in self._found.items()
            if resource not in own and not (resource in labels and each.rank >= XRM_OPTION)
        }
        if geometry := found.get(catalogue.GEOMETRY):
            size = Geometry(width=geometry.value.width, height=geometry.value.height)
            found[catalogue.GEOMETRY] = geometry._replace(value=size)
        return Config(found)

    @overload
    def get(self, resource: Resource[T]) -> T | None: ...
    @overload
    def get(self, resource: Resource[T], default: T) -> T: ...
    def get(self, resource: Resource[T], default: T | None = None) -> T | None:
        return self._found[resource].value if resource in self._found else default

    def rank(self, resource: Resource[Any]) -> int:
        return self._found[resource].rank if resource in self._found else UNSET

    def fields(self, table: Mapping[str, Resource[Any]]) -> dict[str, Any]:
        """Keyword arguments for the fields whose resources are set."""
        return {field: self.get(resource) for field, resource in table.items() if resource in self._found}

    def font(self) -> FontName:
        font, scale = self.get(catalogue.FONT, FontName()), self.get(catalogue.SCALE)
        if scale and (font.size is None or self.rank(catalogue.SCALE) > self.rank(catalogue.FONT)):
            return font._replace(size=scale, in_pixels=False)
        return font

    def scheme_name(self) -> str:
        """Unless the user names one, the scheme that can be read with the colours that they do name."""
        foreground, background = self.get(catalogue.FOREGROUND), self.get(catalogue.BACKGROUND)
        dark = is_dark(background) if background is not None else not is_dark(foreground or 0)
        return self.get(catalogue.SCHEME, "dark" if dark else "light")

    def scheme(self) -> Scheme:
        def colour(resource: Resource[int], default: int) -> int:
            # Choosing a scheme sets aside the single colours of lesser sources.
            outranked = self.rank(resource) < self.rank(catalogue.SCHEME)
            return default if outranked else self.get(resource, default)

        name = self.scheme_name()
        base = SCHEMES[("dark" if self.desktop_is_dark else "light") if name == "desktop" else name]
        foreground = colour(catalogue.FOREGROUND, base.foreground)
        background = colour(catalogue.BACKGROUND, base.background)
        if self.get(catalogue.REVERSE_VIDEO):
            foreground, background = background, foreground
        if is_dark(background) != is_dark(base.background):
            base = SCHEMES["dark" if is_dark(background) else "light"]
        return replace(
            base,
            foreground=foreground,
            background=background,
            cursor=colour(
                catalogue.CURSOR_COLOUR, base.cursor if foreground == base.foreground else foreground
            ),
            ansi=tuple(map(colour, catalogue.ANSI_COLOURS, base.ansi)),
        )

    def geometry(self) -> Geometry:
        """In pixels. A side is None where the size in characters decides it."""
        whole, whole_rank = self.get(catalogue.GEOMETRY, Geometry()), self.rank(catalogue.GEOMETRY)

        def side(part: int | None, pixels: Resource[int], characters: Resource[int]) -> int | None:
            if part is not None and whole_rank >= max(self.rank(pixels), self.rank(characters)):
                return part
            return self.get(pixels) if self.rank(pixels) >= self.rank(characters) else None

        def offset(part: Offset | None, single: Resource[int]) -> Offset | None:
            pixels = self.get(single)
            return part if pixels is None or (part and whole_rank >= self.rank(single)) else Offset(pixels)

        return Geometry(
            side(whole.width, catalogue.WIDTH, catalogue.COLUMNS),
            side(whole.height, catalogue.HEIGHT, catalogue.ROWS),
            offset(whole.x, catalogue.X),
            offset(whole.y, catalogue.Y),
        )


def load(line: CommandLine, server_resources: bytes, warn: Warn) -> Config:
    """Mistakes in files are warnings; one on the command line raises UsageError."""
    programs = [line.name or line.tool, line.tool]
    home = os.path.expanduser("~")
    reader = Reader(warn)
    _read_existing(reader, [f"{home}/.Xdefaults", f"{home}/.Xresources"])
    try:
        reader.read(decode_text(server_resources, "the X server's resources"), "the X server's resources")
    except FileError as error:
        warn(str(error))
    _read_existing(reader, [os.environ.get("XENVIRONMENT", "")])
    config = Config().overlaid(reader.entries, X_RESOURCES, programs, warn)
    reader = Reader(warn)
    _read_existing(reader, [saved.path()])
    config = config.overlaid(reader.entries, SAVED, programs, warn)
    config = config.overlaid(line.resources, XRM_OPTION, programs, _refuse)
    return config.overlaid(line.options, OPTION, programs, _refuse)


def _read_existing(reader: Reader, paths: Iterable[str]) -> None:
    for path in paths:
        if os.path.lexists(path):
            reader.read_file(path)


def _refuse(message: str) -> None:
    raise UsageError(message)


def _suggest(entry: Entry, warn: Warn) -> None:
    """Other programs share these files and have term resources of their own, so only a near miss counts."""
    import difflib

    names = {name.lower(): name for resource in catalogue.ALL for name in resource.names}
    if near := difflib.get_close_matches(entry.name.lower()[:80], names, 1, 0.88):
        warn(f"{entry.origin}: there is no resource {entry.name}; did you mean {names[near[0]]}?")
