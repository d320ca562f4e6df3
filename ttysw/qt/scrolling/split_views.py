"""The views of one text, one above another, and the scrollbar's menu that splits and joins them."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QSplitter, QVBoxLayout, QWidget

from ttysw.qt.menus import show_once
from ttysw.qt.notice import Notice
from ttysw.qt.scrolling.appearance import Appearance
from ttysw.qt.scrolling.edit_commands import EditCommands
from ttysw.qt.scrolling.edit_view import EditView

MIN_ROWS = 2


class SplitViews(QWidget):
    menu_requested = Signal(QPoint)
    find_requested = Signal()
    zoom_requested = Signal(int)

    def __init__(
        self,
        commands: EditCommands,
        appearance: Appearance,
        make_view: Callable[[Appearance], EditView],
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.commands = commands
        self.views: list[EditView] = []
        self._appearance = appearance
        self._make_view = make_view
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._splitter)
        self.setAutoFillBackground(True)
        self.notice = Notice(self, at_right=True)
        commands.notice.connect(self.show_notice)
        self._use(self._add_view(0))

    @property
    def current(self) -> EditView:
        return next(view for view in self.views if view is self.commands.view)

    def apply_appearance(self, appearance: Appearance) -> None:
        self._appearance = appearance
        with self.keeping_places():
            for view in self.views:
                view.apply_appearance(appearance)

    @contextmanager
    def keeping_places(self) -> Iterator[None]:
        with ExitStack() as stack:
            for view in self.views:
                stack.enter_context(view.keeping_place())
            yield

    def show_notice(self, text: str) -> None:
        self.notice.show(text, briefly=True)

    def scrollbar_menu(self, view: EditView, row: int) -> QMenu:
        menu = QMenu("Scrollbar", self)
        menu.addAction("Here to top", partial(view.jump, row))
        menu.addAction("Top to here", partial(view.jump, -row))
        menu.addAction("Previous", view.jump_back)
        self.add_split_actions(menu, view, row)
        return menu

    def add_split_actions(self, menu: QMenu, view: EditView, row: int | None = None) -> None:
        rows = int(view.height() / self._appearance.cell.height())
        row = min(max(rows // 2 if row is None else row, MIN_ROWS), rows - MIN_ROWS)
        menu.addAction("Split View", partial(self._split, view, row)).setEnabled(rows > 2 * MIN_ROWS)
        menu.addAction("Join Views", partial(self._join, view)).setEnabled(len(self.views) > 1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.notice.place()

    def _split(self, view: EditView, row: int) -> None:
        """The new view goes above, so that the one with the prompt stays where it is."""
        index, sizes = self.views.index(view), self._splitter.sizes()
        top = view.verticalScrollBar().value()
        height = round(row * self._appearance.cell.height()) + self._appearance.settings.margin + 1
        sizes[index : index + 1] = [height, sizes[index] - height - self._splitter.handleWidth()]
        with self.keeping_places():
            added = self._add_view(index)
            added.setTextCursor(view.textCursor())
            self._splitter.setSizes(sizes)
        added.verticalScrollBar().setValue(top)

    def _join(self, view: EditView) -> None:
        index = max(0, self.views.index(view) - 1)
        gone = self.views.pop(index)
        gone.hide()
        gone.setParent(self)
        gone.deleteLater()
        self._use(self.views[index])
        self.setFocus()

    def _add_view(self, index: int) -> EditView:
        view = self._make_view(self._appearance)
        view.setMinimumHeight(round(self._appearance.cell.height()))
        view.focused.connect(partial(self._use, view))
        view.menu_requested.connect(self.menu_requested)
        view.find_requested.connect(self.find_requested)
        view.zoom_requested.connect(self.zoom_requested)
        view.scrollbar_menu_requested.connect(partial(self._show_scrollbar_menu, view))
        self.views.insert(index, view)
        self._splitter.insertWidget(index, view)
        view.show()
        return view

    def _use(self, view: EditView) -> None:
        self.commands.view = view
        self.setFocusProxy(view)

    def _show_scrollbar_menu(self, view: EditView, position: QPoint) -> None:
        show_once(self.scrollbar_menu(view, view.row_at(position)), position)
