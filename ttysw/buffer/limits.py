"""The bounds that keep untrusted output from using up time or memory."""

from typing import Final

MAX_SIZE: Final = 999  # lines, and columns
MAX_HISTORY: Final = 10_000_000  # lines
MAX_PARAMETERS: Final = 64  # in one control sequence
MAX_PARAMETER: Final = 65535  # larger values count as this one
MAX_STRING: Final = 1 << 20  # bytes of an OSC or DCS string; OSC 52 carries whole selections
MAX_LABEL: Final = 4096  # characters of a title, icon label, directory or link
MAX_CLUSTER: Final = 32  # code points in one cell
MAX_SAVED_LABELS: Final = 10
TABLE_BUDGET: Final = 1 << 17  # true-colour inks, links and clusters that are kept exactly
