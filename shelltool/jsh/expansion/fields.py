"""The last steps of expanding a word: field splitting and pathname expansion."""

from __future__ import annotations

import os

from shelltool.jsh.state.variables import DEFAULT_IFS
from shelltool.jsh.syntax.patterns import PatternCache, escape
from shelltool.jsh.system.locales import collated, to_bytes, to_characters
from shelltool.jsh.system.strings import from_os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

# What may still happen to a piece of a word. BOUNDARY has no text: it separates the members of $@.
QUOTED, MATCHED, SPLIT_AND_MATCHED, BOUNDARY = range(4)
Piece = tuple[str, int]


def has_wildcard(text: str) -> bool:
    return "*" in text or "?" in text or ("[" in text and "]" in text)


def directory_entries(directory: str) -> list[str]:
    try:
        return [from_os(name) for name in os.listdir(directory or ".")]
    except OSError:
        return []


def matching_paths(patterns: PatternCache, text: str) -> list[str]:
    paths = [""]
    components = text.replace("\\/", "/").split("/")
    wild = False
    for index, component in enumerate(components):
        slash = "/" if index < len(components) - 1 else ""
        pattern = patterns[component]
        if pattern.literal is not None:
            paths = [path + pattern.literal + slash for path in paths]
            if not slash:
                paths = [path for path in paths if wild and os.path.lexists(path)]
            continue
        wild = True
        dotted = component.startswith((".", "\\."))
        paths = [
            path + name + slash
            for path in paths
            for name in directory_entries(path)
            if (dotted or name[0] != ".") and pattern.matches(name)
        ]
    return collated(paths)


def _split(pieces: list[Piece], separators: str) -> list[list[Piece]]:
    fields: list[list[Piece]] = []
    field: list[Piece] = []
    after_blank = False  # blanks ended the last field, so a separator beside them starts no empty one
    wide = not separators.isascii()
    separators = to_characters(separators)
    for text, kind in pieces:
        if kind == BOUNDARY:
            if field:
                fields.append(field)
            field, after_blank = [], False
            continue
        if kind == SPLIT_AND_MATCHED:
            text, start = to_characters(text) if wide else text, 0
            for index in [index for index, char in enumerate(text) if char in separators]:
                if index > start:
                    field.append((to_bytes(text[start:index]), kind))
                start = index + 1
                blank = text[index] in DEFAULT_IFS
                if field or not (blank or after_blank):
                    fields.append(field)
                    field, after_blank = [], blank
                elif not blank:
                    after_blank = False
            text = to_bytes(text[start:])
        if text or kind == QUOTED:
            field.append((text, kind))
    return [*fields, field] if field else fields


def make_fields(shell: Shell, pieces: list[Piece]) -> list[str]:
    result = []
    for field in _split(pieces, shell.variables.values.get("IFS", DEFAULT_IFS)):
        text = "".join([piece for piece, kind in field])
        if has_wildcard(text) and not shell.options.noglob:
            pattern = "".join([escape(piece) if kind == QUOTED else piece for piece, kind in field])
            result += matching_paths(shell.patterns, pattern) or [text]
        else:
            result.append(text)
    return result


def split_value(shell: Shell, value: str) -> list[str]:
    """The fields of a word that is one unquoted expansion."""
    if shell.variables.values.get("IFS", DEFAULT_IFS) == DEFAULT_IFS and not has_wildcard(value):
        return [field for field in value.replace("\n", " ").replace("\t", " ").split(" ") if field]
    return make_fields(shell, [(value, SPLIT_AND_MATCHED)])
