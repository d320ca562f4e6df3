"""Keeping text readable on its background. A colour is 0xRRGGBB, and contrast is WCAG's ratio.

No sixteen colours can all be read on white and on each other, so a poor pair is mended as it is drawn.
"""

from array import array

POOR = 3.0
GOOD = 4.5
_LINEAR = array("d", [n / 255 / 12.92 if n <= 10 else ((n / 255 + 0.055) / 1.055) ** 2.4 for n in range(256)])


def _light(colour: int) -> float:
    red, green, blue = _LINEAR[colour >> 16 & 255], _LINEAR[colour >> 8 & 255], _LINEAR[colour & 255]
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05


def contrast(one: int, other: int) -> float:
    ratio = _light(one) / _light(other)
    return ratio if ratio >= 1 else 1 / ratio


def _towards(colour: int, level: int, sixteenths: int) -> int:
    mixed = 0
    for shift in range(0, 24, 8):
        mixed |= ((colour >> shift & 255) * (16 - sixteenths) + level * sixteenths) >> 4 << shift
    return mixed


def readable(text: int, background: int) -> int:
    """The text's colour, made just light or dark enough if its contrast is poor."""
    if contrast(text, background) >= POOR:
        return text
    level = 255 if contrast(0xFFFFFF, background) > contrast(0, background) else 0
    step = 1
    while step < 16 and contrast(_towards(text, level, step), background) < GOOD:
        step += 1
    return _towards(text, level, step)


def may_adjust(fg: int, bg: int, code: int) -> bool:
    """Whether a character's colours, in the form that cells have them, are ours to mend.

    They are if the scheme chose one of them, since the program could not know what it would be.
    """
    if fg == bg:  # the user's own pair, or text that is meant to be hidden
        return False
    if not bg:
        return fg <= 16
    # Blocks, Powerline's arrows and mosaics are pictures, whose colours must match their neighbours'.
    if 0x2580 <= code <= 0x259F or 0xE0B0 <= code <= 0xE0D7:
        return False
    if 0x1CC00 <= code <= 0x1CEBF or 0x1FB00 <= code <= 0x1FBFF:
        return False
    return fg <= 16 or bg <= 16
