"""The images over one painter's rows, and what has to be sent when they change."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from shelltool.layers.text.images.cells import Row, around_text, separate, with_boxes
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from shelltool.layers.text.terminal.graphics import Graphics
from ttysw.images.image import Strip
from ttysw.images.store import ImageStore
from ttysw.view.changed_cells import UNKNOWN, changed_columns

if TYPE_CHECKING:
    from shelltool.layers.text.images.encoder import ImageEncoder

Move = Callable[[int, int], object]  # sends the cursor to a row and a column of the painter's
_SCREENS_AT_ONCE = 8  # of images; any that have scrolled by before those are drawn as boxes
_LIKELY_CELL = 10, 20
_DELETE_AT_CURSOR = "\x1b_Ga=d,d=C,q=2\x1b\\"


class Overlay:
    """Each drawing calls `prepare` and `erase`, then writes the text, and then calls `draw`."""

    def __init__(self, terminal: RealTerminal, capabilities: Capabilities, out: list[str]) -> None:
        self._terminal = terminal
        self._capabilities = capabilities
        self._out = out
        self._graphics = Graphics()
        self._encoder: ImageEncoder | None = None
        self._shown: dict[int, list[Strip]] = {}
        self._wanted: dict[int, list[Strip]] = {}
        self._due: dict[int, list[Strip]] = {}  # from the top down

    @property
    def first_due(self) -> int | None:
        return next(iter(self._due), None)

    @property
    def height(self) -> int:
        return max(self._shown, default=-1) + 1

    def covers(self, y: int, x: int) -> bool:
        return any(strip.start <= x < strip.stop for strip in self._shown.get(y, ()))

    def commit(self, count: int) -> None:
        """The painter has let go of its first rows."""
        self._shown = {y - count: strips for y, strips in self._shown.items() if y >= count}

    def forget(self) -> None:
        self._shown, self._due = {}, {}

    def prepare(
        self, store: ImageStore | None, rows: Sequence[Row], columns: int, alternate: bool
    ) -> list[Row]:
        """Note the rows' images, and return the text to draw."""
        self._wanted, result = {}, list(rows)
        room = _SCREENS_AT_ONCE * self._terminal.lines * self._terminal.columns
        for y in reversed(range(len(rows))) if store else ():
            assert store
            cells, strips = separate(store, rows[y], columns, alternate)
            room -= sum(strip.stop - strip.start for strip in strips)
            if strips and (room < 0 or not self._has_protocol()):
                cells = with_boxes(cells, strips)
            elif strips:
                is_kitty = self._graphics.protocol == "kitty"
                self._wanted[y] = strips if is_kitty else list(around_text(strips, cells))
            result[y] = cells, rows[y][1]
        return result

    def erase(self, shown: list["array[int]"], rows: Sequence[Row], move: Move) -> None:
        """Remove the images that are out of date. Text in `shown` that this spoils becomes unknown."""
        self._due = {}
        for y in sorted(self._shown.keys() | self._wanted.keys()):
            old, new = self._shown.get(y, []), self._wanted.get(y, [])
            if old == new and not (old and self._is_overwritten(old, shown[y], rows[y][0])):
                continue
            if new:
                self._due[y] = new
            if self._graphics.protocol == "kitty":
                for strip in old:
                    move(y, strip.start)
                    self._out.append(_DELETE_AT_CURSOR)
            elif old and not _hides(new, old):
                for strip in old:
                    move(y, strip.start)
                    self._out.append(f"\x1b[{strip.stop - strip.start}X")
                shown[y] = array("q", [UNKNOWN]) * max(len(shown[y]), *(strip.stop for strip in old))
        self._shown = self._wanted

    def draw(self, stop: int, move: Move) -> None:
        """The images of the rows above this one. The terminal must be showing those rows."""
        due = {y: self._due.pop(y) for y in list(self._due) if y < stop}
        if not (due and self._encoder):
            return
        cell = self._terminal.cell or self._graphics.cell or _LIKELY_CELL
        is_sixel = self._graphics.protocol == "sixel"
        widest, tallest = self._graphics.largest if is_sixel else (1 << 20, 1 << 20)
        for y, top, count in _blocks(due, max(1, widest // cell[0]), max(1, tallest // cell[1])):
            for row, text in enumerate(self._encoder.encode(top, count, cell), y):
                move(row, top.start)
                self._out += ["\x1b7", text, "\x1b8"]

    def _has_protocol(self) -> bool:
        if self._encoder is None:
            self._graphics = graphics = self._terminal.image_support(self._capabilities)
            # The other protocols scale an image to its cells, but a sixel of the wrong size would spill.
            if graphics.protocol == "none" or (
                graphics.protocol == "sixel" and not (self._terminal.cell or graphics.cell)
            ):
                return False
            from shelltool.layers.text.images.encoder import ImageEncoder

            self._encoder = ImageEncoder(graphics)
        return True

    def _is_overwritten(self, strips: list[Strip], old: "array[int]", new: "array[int]") -> bool:
        """Painters may rewrite a row from its first change on, which only kitty's images survive."""
        changed = changed_columns(old, new[: self._terminal.columns])
        return (
            self._graphics.protocol != "kitty"
            and bool(changed)
            and min(changed.start, len(old), len(new)) < max(strip.stop for strip in strips)
        )


def _hides(new: list[Strip], old: list[Strip]) -> bool:
    """As a film's next frame does, which would flicker if the last were erased first."""
    return len(new) == len(old) and all(
        top[1:] == below[1:]
        and top.placement.box == below.placement.box
        and (top.placement.image.opaque or (top.placement.in_cells and not top.placement.overlay))
        for top, below in zip(new, old, strict=True)
    )


def _blocks(rows: dict[int, list[Strip]], widest: int, tallest: int) -> Iterator[tuple[int, Strip, int]]:
    """Strips that go on below each other, as the first's row, the first, and their count. Lowest z first."""
    blocks: dict[tuple[int, Strip], int] = {}
    continued_by: dict[tuple[int, Strip], tuple[int, Strip]] = {}
    for y, strips in rows.items():
        for strip in strips:
            for start in range(strip.start, strip.stop, widest):
                part = strip._replace(start=start, stop=min(strip.stop, start + widest))
                first = continued_by.pop((y, part), (y, part))
                blocks[first] = blocks.get(first, 0) + 1
                if blocks[first] < tallest:
                    continued_by[y + 1, part._replace(row=part.row + 1)] = first
    for y, top in sorted(blocks, key=lambda first: first[1].placement.order):
        yield y, top, blocks[y, top]
