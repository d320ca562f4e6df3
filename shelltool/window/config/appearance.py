"""Resources, turned into the settings that the panes take."""

from PySide6.QtGui import QFont, QFontDatabase, QFontInfo, QGuiApplication

from shelltool.window.config import catalogue
from shelltool.window.config.fonts import FontName
from shelltool.window.config.resources import Warn
from shelltool.window.config.sources import Config
from ttysw import ttyswrc
from ttysw.qt.render.fonts import default_font
from ttysw.qt.scrolling import TextSettings
from ttysw.qt.settings import BoldStyle, Settings


def read_key_map(config: Config, warn: Warn) -> ttyswrc.Ttyswrc:
    use_alternate = config.get(catalogue.USE_ALTERNATE_TTYSWRC, True)
    key_map = ttyswrc.load(config.get(catalogue.ALTERNATE_TTYSWRC) if use_alternate else None)
    for warning in key_map.warnings:
        warn(warning)
    return key_map


def terminal_settings(config: Config, key_map: ttyswrc.Ttyswrc, warn: Warn) -> Settings:
    fields = config.fields(catalogue.SETTINGS)
    fields["fallback_fonts"] = _installed_families(fields.get("fallback_fonts", ()), warn)
    return Settings(
        font=qt_font(config.font(), warn),
        scheme=config.scheme(),
        bold_style=BoldStyle(config.get(catalogue.BOLD_STYLE, BoldStyle.FONT.value)),
        ttyswrc=key_map,
        **fields,
    )


def text_settings(config: Config) -> TextSettings:
    return TextSettings(**config.fields(catalogue.TEXT_SETTINGS))


def qt_font(name: FontName, warn: Warn) -> QFont:
    font = default_font()
    if family := _installed_family(name.family):
        font.setFamilies([family])
    elif name.family.lower().startswith("cour"):
        font.setFamilies(["Courier"])  # fontconfig knows its modern stand-ins
    elif not name.classic:
        warn(f"no font named {name.family!r} is installed; using {QFontInfo(font).family()}")
    if name.size and name.in_pixels:
        font.setPointSizeF(name.size * 72 / QGuiApplication.primaryScreen().logicalDotsPerInch())
    elif name.size:
        font.setPointSizeF(name.size)
    font.setBold(name.bold)
    return font


def _installed_families(names: tuple[str, ...], warn: Warn) -> tuple[str, ...]:
    found = {name: _installed_family(name) for name in names}
    for name in found:
        if not found[name]:
            warn(f"no font named {name!r} is installed; leaving it out of term.fallbackFonts")
    return tuple(filter(None, found.values()))


def _installed_family(wanted: str) -> str | None:
    """X names are in lower case, and OpenWindows left the spaces out."""
    key = wanted.lower().replace(" ", "")
    if key in ("mono", "monospace"):
        return default_font().family()
    families = QFontDatabase.families() if key else []
    return next((name for name in families if name.partition(" [")[0].lower().replace(" ", "") == key), None)
