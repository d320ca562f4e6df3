"""Font names in the forms that X, OpenWindows and fontconfig use."""

import re
from typing import NamedTuple

MIN_SIZE, MAX_SIZE = 4, 200
SCALES = {"small": 10, "medium": 12, "large": 14, "extra_large": 19}

# Families that came with X or OpenWindows. Where one is not installed, the default font stands in silently.
_CLASSIC = re.compile(r"|fixed|screen|lucida.*|cour(ier)?|gallant|serif|cmr|pcfont|sail|clean|terminal")
_STYLE = re.compile(r"[- ](bold|medium|roman|regular|italic|oblique)+$", re.IGNORECASE)
_NUMBER = r"\d{1,4}(?:\.\d{1,4})?"


class FontName(NamedTuple):
    family: str = ""  # empty for the default
    size: float | None = None
    in_pixels: bool = False  # otherwise in points
    bold: bool = False

    @property
    def classic(self) -> bool:
        return bool(_CLASSIC.fullmatch(self.family.lower()))


def parse_font(name: str) -> FontName:
    name = name.strip().strip('"').removeprefix("xft:")
    font = _cell_alias(name) or _logical_name(name) or _sunview_file(name) or _family_and_size(name)
    if font.size is not None and not MIN_SIZE <= font.size <= MAX_SIZE:
        raise ValueError(f"a font whose size is from {MIN_SIZE} to {MAX_SIZE}")
    return font


def _cell_alias(name: str) -> FontName | None:
    """``9x15bold`` gives the size of a cell, and a font's cells are a sixth taller than its pixel size."""
    cell = re.fullmatch(r"\d{1,2}x(\d{1,2})(bold)?", "6x13" if name == "fixed" else name)
    return cell and FontName("", round(int(cell[1]) * 6 / 7), True, bool(cell[2]))


def _logical_name(name: str) -> FontName | None:
    """``-foundry-family-weight-slant-width-style-pixels-decipoints-...``; a * may cover several fields."""
    if not name.startswith(("-", "*")):
        return None
    fields = name.removeprefix("-").split("-")
    family = fields[1].strip("*?") if len(fields) > 1 else ""
    bold = any("bold" in field.lower() for field in fields[2:])
    sizes = [int(field) if re.fullmatch(r"\d{1,4}", field) else 0 for field in fields]
    if len(fields) == 14:
        pixels, decipoints = sizes[6:8]
    else:
        first = next((size for size in sizes[2:8] if size), 0)
        pixels, decipoints = (first, 0) if first < 60 else (0, first)
    if pixels:
        return FontName(family, pixels, True, bold)
    return FontName(family, decipoints / 10 or None, False, bold)


def _sunview_file(name: str) -> FontName | None:
    """``/usr/lib/fonts/fixedwidthfonts/screen.b.14``."""
    file = re.fullmatch(r"(\w+)\.([rb])\.(\d{1,2})", name.rpartition("/")[2])
    return file and FontName(file[1], int(file[3]), True, file[2] == "b")


def _family_and_size(name: str) -> FontName:
    """``lucidasanstypewriter-bold-14``, ``DejaVu Sans Mono 11`` or ``Hack:pixelsize=15:bold``."""
    family, _, properties = name.partition(":")
    bold = "bold" in properties.lower()
    if given := re.search(rf"(?:^|:)(pixel)?size=({_NUMBER})", properties):
        return FontName(family.strip(), float(given[2]), bool(given[1]), bold)
    size: float | None = None
    if sized := re.search(rf"(?:^|[- ])({_NUMBER})$", family):
        family, size = family[: sized.start()], float(sized[1])
    if style := _STYLE.search(family[-40:]):
        family, bold = family[: -len(style[0])], bold or "bold" in style[0].lower()
    return FontName(family.strip(), size, False, bold)
