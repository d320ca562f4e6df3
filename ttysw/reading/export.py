"""A screen as HTML or SVG. Output is untrusted, so text is escaped and only web and mail links are kept."""

import re
from collections.abc import Iterator
from html import escape

from ttysw import palette
from ttysw.buffer import cells
from ttysw.reading.runs import ANSI_NAMES, Run, Style, line_numbers, runs
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

_FONT = "ui-monospace,Menlo,Consolas,DejaVu Sans Mono,monospace"  # some SVG viewers cannot read such a list
_FONT_SIZE, _CELL_WIDTH, _CELL_HEIGHT, _BASELINE = 15, 9, 18, 14
_SAFE_LINK = re.compile("https?://|mailto:", re.IGNORECASE)
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_CSS_UNDERLINES = {"double": "double", "curly": "wavy", "dotted": "dotted", "dashed": "dashed"}


class _Colours:
    def __init__(self, terminal: Terminal, scheme: str | None) -> None:
        shown = terminal.palette
        if scheme is not None:
            if scheme not in palette.SCHEMES:
                raise ValueError(f"unknown colour scheme {scheme!r}: use {', '.join(palette.SCHEMES)}")
            shown = palette.Palette()
            shown.scheme, shown.overrides = palette.SCHEMES[scheme], terminal.palette.overrides
        self._named = {name: f"#{shown.table[index]:06x}" for index, name in enumerate(ANSI_NAMES)}
        self.fg, self.bg = (f"#{shown.table[at]:06x}" for at in (palette.FOREGROUND, palette.BACKGROUND))
        if modes.REVERSE_VIDEO in terminal.modes:
            self.fg, self.bg = self.bg, self.fg

    def value(self, name: str, default: str) -> str:
        return default if name == "default" else self._named.get(name, name)

    def of(self, style: Style) -> tuple[str, str]:
        fg, bg = self.value(style.fg, self.fg), self.value(style.bg, self.bg)
        if style.dim:
            pairs = zip(bytes.fromhex(fg[1:]), bytes.fromhex(bg[1:]), strict=True)
            fg = "#" + bytes((3 * front + 2 * back) // 5 for front, back in pairs).hex()
        return (bg, fg) if style.reverse else (fg, bg)


def _escaped(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text))


def _shown(run: Run) -> str:
    return " " * run.width if run.style.conceal else run.text


def _linked(markup: str, style: Style) -> str:
    return f'<a href="{_escaped(style.link)}">{markup}</a>' if _SAFE_LINK.match(style.link) else markup


def _lines(style: Style) -> str:
    wanted = {"underline": style.underline, "line-through": style.strike, "overline": style.overline}
    return " ".join(name for name, on in wanted.items() if on)


def _css(style: Style, colours: _Colours) -> str:
    fg, bg = colours.of(style)
    rules = {
        "color": fg != colours.fg and fg,
        "background": bg != colours.bg and bg,
        "font-weight": style.bold and "bold",
        "font-style": style.italic and "italic",
        "text-decoration": _lines(style),
        "text-decoration-style": _CSS_UNDERLINES.get(style.underline),
        "text-decoration-color": style.underline and colours.value(style.underline_colour, ""),
    }
    return ";".join(f"{name}:{value}" for name, value in rules.items() if value)


def to_html(terminal: Terminal, history: bool, scheme: str | None) -> str:
    colours = _Colours(terminal, scheme)

    def span(run: Run) -> str:
        text, css = _escaped(_shown(run)), _css(run.style, colours)
        return _linked(f'<span style="{css}">{text}</span>' if css else text, run.style)

    body = "\n".join("".join(map(span, row)) for row in runs(terminal, history))
    # A browser drops the first newline in a pre element, which would otherwise be an empty first row.
    return f'<pre style="color:{colours.fg};background:{colours.bg};font-family:{_FONT}">\n{body}</pre>\n'


def _pieces(terminal: Terminal, number: int, run: Run) -> Iterator[tuple[str, int, int]]:
    """The text, column and width of each part that is placed by itself, since fonts differ outside ASCII."""
    text = _shown(run)
    if text.isascii():
        yield text, run.column, run.width
        return
    row = terminal.reader.line(number).cells
    for column in range(run.column, run.column + run.width):
        if text := terminal.reader.cell_text(row[column]):
            yield text, column, 2 if row[column] & cells.WIDE else 1


def to_svg(terminal: Terminal, history: bool, scheme: str | None) -> str:
    colours, rows = _Colours(terminal, scheme), runs(terminal, history)
    boxes, texts = [], []
    for y, (number, row) in enumerate(zip(line_numbers(terminal, history), rows, strict=True)):
        top = y * _CELL_HEIGHT
        for run in row:
            style = run.style
            fg, bg = colours.of(style)
            if bg != colours.bg:
                boxes.append(
                    f'<rect x="{run.column * _CELL_WIDTH}" y="{top}" width="{run.width * _CELL_WIDTH}" '
                    f'height="{_CELL_HEIGHT}" fill="{bg}" shape-rendering="crispEdges"/>'
                )
            wanted = {
                "fill": fg,
                "font-weight": style.bold and "bold",
                "font-style": style.italic and "italic",
                "text-decoration": _lines(style),
            }
            attributes = " ".join(f'{name}="{value}"' for name, value in wanted.items() if value)
            for text, column, width in _pieces(terminal, number, run):
                if text.strip() or _lines(style):
                    x, length = column * _CELL_WIDTH, width * _CELL_WIDTH
                    place = f'x="{x}" y="{top + _BASELINE}" textLength="{length}" xml:space="preserve"'
                    texts.append(_linked(f"<text {place} {attributes}>{_escaped(text)}</text>", style))
    width, height = terminal.columns * _CELL_WIDTH, len(rows) * _CELL_HEIGHT
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="{_FONT_SIZE}">'
    )
    background = f'<rect width="{width}" height="{height}" fill="{colours.bg}"/>'
    return "\n".join([head, background, *boxes, *texts, "</svg>\n"])
