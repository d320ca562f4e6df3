"""The reading methods that an `Emulator` and a `Screen` share."""

from typing import TYPE_CHECKING

from ttysw.vt.terminal import Terminal

if TYPE_CHECKING:
    from ttysw.reading.runs import Run


class Readable:
    """The window uses none of this, so the modules behind it are loaded at first use."""

    _vt: Terminal  # not `_terminal`, which a subclass is likely to want for itself

    def rows(self) -> list[str]:
        """The screen's rows, without blanks at their ends."""
        return self._vt.reader.rows(padded=False)

    def runs(self, *, history: bool = False) -> "list[list[Run]]":
        """For each row, its stretches of text in one style, as far as the last cell that holds anything."""
        from ttysw.reading.runs import runs

        return runs(self._vt, history)

    def html(self, *, history: bool = False, scheme: str | None = None) -> str:
        """A `pre` element that needs no style sheet."""
        from ttysw.reading.export import to_html

        return to_html(self._vt, history, scheme)

    def svg(self, *, history: bool = False, scheme: str | None = None) -> str:
        """A whole SVG document."""
        from ttysw.reading.export import to_svg

        return to_svg(self._vt, history, scheme)
