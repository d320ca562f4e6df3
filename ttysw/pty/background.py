"""Whether a background is light or dark, and telling programs so."""

from collections.abc import Mapping


def is_dark(colour: int) -> bool:
    return 299 * (colour >> 16) + 587 * (colour >> 8 & 255) + 114 * (colour & 255) < 128_000


def with_background(env: Mapping[str, str], colour: int) -> dict[str, str]:
    """COLORFGBG is rxvt's: the numbers of two of the sixteen colours, of which programs read the second."""
    return {**env, "COLORFGBG": "15;0" if is_dark(colour) else "0;15"}
