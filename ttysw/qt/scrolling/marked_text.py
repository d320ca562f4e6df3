"""Finding text between pairs of delimiters, and fields. A span is the (start, stop) of a slice."""

import re

Span = tuple[int, int]
Pair = tuple[str, str]

FIELD: Pair = ("|>", "<|")
PAIRS: tuple[Pair, ...] = (
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ('"', '"'),
    ("'", "'"),
    ("`", "`"),
    ("/*", "*/"),
    FIELD,
)


def marked_spans(text: str, pair: Pair) -> list[Span]:
    """Every stretch between a pair of delimiters, with them, in the order in which they start."""
    left, right = pair
    spans: list[Span] = []
    opened: list[int] = []
    # A stray apostrophe must not turn all later quotations inside out, so those end with their line.
    marks = [left, right, "\n"] if left == right else [left, right]
    for match in re.finditer("|".join(map(re.escape, marks)), text):
        if match[0] == "\n":
            opened.clear()
        elif match[0] == right and opened:
            spans.append((opened.pop(), match.end()))
        elif match[0] == left:
            opened.append(match.start())
    return sorted(spans)


def next_marked(text: str, pair: Pair, at: Span, backward: bool = False) -> Span | None:
    spans = marked_spans(text, pair)
    if backward:
        found = [span for span in spans if span[0] < at[0]] or spans
        return found[-1] if found else None
    found = [span for span in spans if span[0] >= at[0] + (at[0] < at[1])] or spans
    return found[0] if found else None


def enclosing(text: str, pair: Pair, at: Span) -> Span | None:
    """The smallest marked stretch that holds more than the span."""
    around = [
        span for span in marked_spans(text, pair) if span[0] <= at[0] and at[1] <= span[1] and span != at
    ]
    return around[-1] if around else None
