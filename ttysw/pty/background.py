"""Telling programs whether the background is light or dark."""

from collections.abc import Mapping

from ttysw.palette import is_dark


def with_background(env: Mapping[str, str], colour: int) -> dict[str, str]:
    """COLORFGBG is rxvt's: the numbers of two of the sixteen colours, of which programs read the second."""
    return {**env, "COLORFGBG": "15;0" if is_dark(colour) else "0;15"}
