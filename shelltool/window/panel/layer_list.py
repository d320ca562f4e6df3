"""The panel's rows, one for each layer. Names and commands are painted, so they are never markup."""

import os
from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QContextMenuEvent, QFont, QKeyEvent, QPainter, QPolygon
from PySide6.QtWidgets import (
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from shelltool.layers.group import NAME_LENGTH, Group, Layer
from shelltool.layers.messages import printable
from shelltool.window.commands import LayerCommands

Index = QModelIndex | QPersistentModelIndex

MARK_COLOURS = {
    "zoomed": "#26734d",
    "blocked": "#b3261e",
    "output": "#1a5fb4",
    "bell": "#9a5b00",
    "failed": "#b3261e",
    "waiting": "#5e6670",
    "ended": "#5e6670",
}
_PROGRESS_COLOURS = {"running": "#26734d", "busy": "#26734d", "failed": "#b3261e", "paused": "#9a5b00"}
_PADDING = 5
_GUTTER = 42  # for the mark of the current layer, and the number


def marks(layer: Layer, zoomed: bool = False) -> list[str]:
    shown = (
        zoomed,
        layer.blocked,
        layer.new_output,
        layer.bell,
        layer.failed,
        layer.waiting,
        layer.exit_status is not None,
    )
    return [mark for mark, on in zip(MARK_COLOURS, shown, strict=True) if on]


def progress_text(layer: Layer) -> str:
    words = (
        "" if layer.progress == "running" else layer.progress,
        "" if layer.percent is None else f"{layer.percent}%",
    )
    return " ".join(filter(None, words))


def short_directory(layer: Layer) -> str:
    home, path = os.path.expanduser("~").rstrip("/"), layer.directory
    return printable("~" + path[len(home) :] if home and f"{path}/".startswith(f"{home}/") else path)


class LayerList(QListWidget):
    typed = Signal(str)

    def __init__(self, group: Group, commands: LayerCommands, menu_actions: list[QAction]) -> None:
        super().__init__()
        self.layers: list[Layer] = []
        self._filter: list[str] = []
        self._group = group
        self._commands = commands
        self._menu_actions = menu_actions
        self.setAccessibleName("Layers")
        self.setItemDelegate(_RowDelegate(self, commands.rename))
        self.setEditTriggers(QListWidget.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(self._on_click)
        self.itemDoubleClicked.connect(self._on_double_click)

    @property
    def selected(self) -> Layer | None:
        row = self.currentRow()
        return self.layers[row] if 0 <= row < len(self.layers) and not self.isRowHidden(row) else None

    def set_filter(self, text: str) -> None:
        """Show only the layers that have each word in their name, command or directory."""
        self._filter = text.casefold().split()
        self.refresh()
        if not self.selected:
            self.select(next(filter(self._matches, self.layers), None))

    def _matches(self, layer: Layer) -> bool:
        text = f"{layer.name} {layer.command} {short_directory(layer)}".casefold()
        # The home directory's own name would match nearly every layer, so it counts only in a path.
        return all(
            word in text or ("/" in word and word in layer.directory.casefold()) for word in self._filter
        )

    def refresh(self) -> None:
        # Rows come and go one by one, so that a name that is being edited survives the end of another layer.
        present, selected = self._group.by_split(), self.selected
        for layer in set(self.layers).difference(present):
            row = self.layers.index(layer)
            del self.layers[row]
            self.takeItem(row)
        for row, layer in enumerate(present):
            if self.layers[row : row + 1] != [layer]:
                if layer in self.layers:  # it has joined or left a split
                    old_row = self.layers.index(layer)
                    del self.layers[old_row]
                    self.takeItem(old_row)
                item = QListWidgetItem()
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                self.layers.insert(row, layer)
                self.insertItem(row, item)
        if selected is not self.selected:
            self.select(selected)
        for layer in self.layers:
            self.refresh_row(layer)

    def refresh_row(self, layer: Layer) -> None:
        """The text is for screen readers. Changing it also repaints the row."""
        if layer in self.layers:
            words = [layer.name, layer.command, short_directory(layer), *["current"] * layer.current]
            words += [f"split {place[0] + 1} of {place[1]}"] if (place := self.place_in_split(layer)) else []
            words += [progress_text(layer)] if layer.progress else []
            self.item(self.layers.index(layer)).setText(", ".join(words + self.marks(layer)))
            self.setRowHidden(self.layers.index(layer), not self._matches(layer))

    def place_in_split(self, layer: Layer) -> tuple[int, int] | None:
        """Its index among the layers of its split, and their number."""
        together = self._group.layout.together(layer.number)
        return (together.index(layer.number), len(together)) if len(together) > 1 else None

    def marks(self, layer: Layer) -> list[str]:
        return marks(layer, any(tree.zoomed == layer.number for tree in self._group.layout.trees))

    def select(self, layer: Layer | None) -> None:
        if layer in self.layers:
            self.setCurrentRow(self.layers.index(layer))

    def edit_name(self, layer: Layer) -> None:
        self.setRowHidden(self.layers.index(layer), False)
        self.select(layer)
        self.editItem(self.currentItem())

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        had_keyboard = editor.hasFocus()
        super().closeEditor(editor, hint)
        if had_keyboard:
            self._commands.focus_terminal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        layer = self.selected
        match event.key():
            case _ if self.state() == QListWidget.State.EditingState:
                pass  # the Return that ended the edit
            case Qt.Key.Key_Return | Qt.Key.Key_Enter if layer:
                self._commands.resume(layer)
            case Qt.Key.Key_F2 if layer:
                self.edit_name(layer)
            case Qt.Key.Key_Space if layer:
                self._commands.toggle_block(layer)
            case Qt.Key.Key_Delete if layer:
                self._commands.delete(layer)
            case Qt.Key.Key_Insert:
                self._commands.create()
            case _:
                super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        if search.isprintable():
            self.typed.emit(search)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if layer := self.selected:
            for label, handler in (
                ("Resume", self._commands.resume),
                ("Rename", self.edit_name),
                ("Unblock" if layer.blocked else "Block", self._commands.toggle_block),
                ("Delete", self._commands.delete),
            ):
                # The layer may end while the menu is up, and its number go to another.
                menu.addAction(label).triggered.connect(
                    lambda _=False, handler=handler: layer in self.layers and handler(layer)
                )
            self._add_split_items(menu, layer)
            menu.addSeparator()
        menu.addActions(self._menu_actions)
        menu.popup(event.globalPos())

    def _add_split_items(self, menu: QMenu, layer: Layer) -> None:
        items = {"Take Out of the Split": "unsplit"} if self.place_in_split(layer) else {}
        if not layer.current:
            items |= {"Show Beside the Current Layer": "join right", "Show Below It": "join down"}

        def run(command: str) -> None:
            if layer in self.layers:
                self._commands.run(f"{command} {layer.number}")

        for label, command in items.items():
            menu.addAction(label).triggered.connect(lambda _=False, command=command: run(command))

    def _on_click(self, item: QListWidgetItem) -> None:
        if self.state() != QListWidget.State.EditingState:
            self._commands.resume(self.layers[self.row(item)])

    def _on_double_click(self, item: QListWidgetItem) -> None:
        self.edit_name(self.layers[self.row(item)])


class _RowDelegate(QStyledItemDelegate):
    def __init__(self, rows: LayerList, rename: Callable[[Layer, str], object]) -> None:
        super().__init__(rows)
        self._rows = rows
        self._rename = rename

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, 2 * self._rows.fontMetrics().height() + 2 * _PADDING + 2)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        layer, palette = self._rows.layers[index.row()], self._rows.palette()
        ink, accent = palette.text().color(), palette.highlight().color()
        faint, tint = QColor(ink), QColor(accent)
        faint.setAlphaF(0.65)
        tint.setAlphaF(0.18)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, tint)
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(accent)
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        upper = option.rect.adjusted(_GUTTER, _PADDING, -_PADDING, 0)
        upper.setHeight(self._rows.fontMetrics().height())
        lower = upper.translated(0, upper.height() + 2)
        if layer.current:
            tip = QPoint(option.rect.left() + 13, upper.center().y() + 1)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(accent)
            painter.drawPolygon(QPolygon([tip, tip + QPoint(-8, -5), tip + QPoint(-8, 5)]))
        if place := self._rows.place_in_split(layer):  # one bar runs down all the rows of a split
            first, last = place[0] == 0, place[0] == place[1] - 1
            bar = option.rect.adjusted(0, _PADDING * first, 0, -_PADDING * last)
            bar.setWidth(3)
            painter.fillRect(bar, accent if layer.visible else faint)
        self._write(painter, upper.translated(-26, 0), str(layer.number), faint)
        for mark in reversed(self._rows.marks(layer)):
            lower.setRight(self._badge(painter, lower, mark, MARK_COLOURS[mark]))
        if colour := _PROGRESS_COLOURS.get(layer.progress):
            bar = QRect(upper.left(), option.rect.bottom() - 3, upper.width(), 3)
            painter.fillRect(bar, tint)
            bar.setWidth(bar.width() * (layer.percent or 0) // 100)
            painter.fillRect(bar, QColor(colour))
            upper.setRight(self._badge(painter, upper, progress_text(layer), colour))
        self._write(painter, lower, short_directory(layer), faint, elide=Qt.TextElideMode.ElideLeft)
        upper.setLeft(self._write(painter, upper, layer.name, ink, bold=True) + 8)
        self._write(painter, upper, layer.command, ink)
        painter.restore()

    def _write(
        self,
        painter: QPainter,
        room: QRect,
        text: str,
        colour: QColor,
        *,
        bold: bool = False,
        elide: Qt.TextElideMode = Qt.TextElideMode.ElideRight,
    ) -> int:
        """Returns where the text ends."""
        font = QFont(self._rows.font())
        font.setBold(bold)
        painter.setFont(font)
        painter.setPen(colour)
        text = painter.fontMetrics().elidedText(text, elide, room.width())
        painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
        return room.left() + painter.fontMetrics().horizontalAdvance(text)

    def _badge(self, painter: QPainter, room: QRect, mark: str, colour: str) -> int:
        """Drawn at the right of the room. Returns where the room now ends."""
        font = QFont(self._rows.font())
        font.setPixelSize(max(8, room.height() * 2 // 3))
        painter.setFont(font)
        badge = QRect(room)
        badge.setLeft(room.right() - painter.fontMetrics().horizontalAdvance(mark) - 8)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(badge, 4, 4)
        painter.setPen(QColor("white"))
        painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, mark)
        return badge.left() - 4

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return _NameEditor(self._rows.layers[index.row()], parent)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Left alone, or each change of the layer's marks would undo what has been typed."""

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        if isinstance(editor, _NameEditor):
            self._rename(editor.layer, editor.text().strip())


class _NameEditor(QLineEdit):
    def __init__(self, layer: Layer, parent: QWidget) -> None:
        super().__init__(layer.name, parent)
        self.layer = layer
        self.setMaxLength(NAME_LENGTH)
