"""The locale that the shell's variables select: character set, collation and language of messages."""

from __future__ import annotations

import _locale
import os

from shelltool.jsh.system.strings import decode, encode, from_os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gettext import NullTranslations

VARIABLES = ("LC_ALL", "LC_CTYPE", "LC_COLLATE", "LC_MESSAGES", "LANG")
_CATALOGUES = os.path.join(os.path.dirname(os.path.dirname(__file__)), "locale")
_CATEGORIES = {
    "LC_CTYPE": _locale.LC_CTYPE,
    "LC_COLLATE": _locale.LC_COLLATE,
    "LC_MESSAGES": _locale.LC_MESSAGES,
}


def _is_plain(name: str) -> bool:
    return name.partition(".")[0] in ("C", "POSIX")


class Locale:
    """Making one sets the process's locale."""

    def __init__(self, values: dict[str, str]) -> None:
        names = {
            variable: values.get("LC_ALL") or values.get(variable) or values.get("LANG") or "C"
            for variable in _CATEGORIES
        }
        try:
            self._apply(names)
        except (_locale.Error, ValueError):  # type: ignore[attr-defined]
            # One invalid value means that none is set.
            names = dict.fromkeys(names, "C")
            self._apply(names)
        self.collates = not _is_plain(names["LC_COLLATE"])
        self.language = "" if _is_plain(names["LC_MESSAGES"]) else names["LC_MESSAGES"]
        self.encoding = _locale.nl_langinfo(_locale.CODESET)
        try:
            "a".encode(self.encoding)
        except (LookupError, OSError):
            self.encoding = "ascii"

    @staticmethod
    def _apply(names: dict[str, str]) -> None:
        for variable, category in _CATEGORIES.items():
            _locale.setlocale(category, names[variable])


_values: dict[str, str] = {}
_active: Locale | None = None


def select(values: dict[str, str]) -> None:
    """Follow these variables from now on. Most scripts never need the locale, so it loads on first use."""
    global _values, _active
    _values, _active = values, None


def active() -> Locale:
    global _active
    if _active is None:
        _active = Locale(_values)
    return _active


def to_characters(text: str) -> str:
    """Group a string's bytes into the locale's characters. Invalid bytes stay as they are."""
    return text if text.isascii() else encode(text).decode(active().encoding, "surrogateescape")


def to_bytes(characters: str) -> str:
    if characters.isascii():
        return characters
    return decode(characters.encode(active().encoding, "surrogateescape"))


def collated(names: list[str]) -> list[str]:
    if len(names) > 1 and active().collates:
        return sorted(names, key=lambda name: _locale.strxfrm(to_characters(name)))
    return sorted(names)


def translations() -> NullTranslations | None:
    language = active().language
    if not language:
        return None
    try:
        import gettext

        return gettext.translation("jsh", _CATALOGUES, [language])
    except (OSError, ImportError):  # no such language, or no descriptor to read it with
        return None


def _(message: str) -> str:
    """Translate a message."""
    catalogue = translations()
    return decode(catalogue.gettext(message).encode(active().encoding, "replace")) if catalogue else message


def reason(error: OSError) -> str:
    """The system's words for an error."""
    active()
    return to_bytes(os.strerror(error.errno)) if error.errno else from_os(str(error))
