"""The window. It makes the document, the features and the pages, places their actions, and passes on their wishes."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QSettings, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget, QTabBar

from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.advice import AdviceActions
from sfjssp_gui.ui.actions.exports import ExportActions
from sfjssp_gui.ui.actions.files import FileActions
from sfjssp_gui.ui.actions.help import HelpActions
from sfjssp_gui.ui.actions.imports import ImportActions
from sfjssp_gui.ui.actions.orders import OrderActions
from sfjssp_gui.ui.actions.progress import ProgressActions
from sfjssp_gui.ui.actions.promise import PromiseActions
from sfjssp_gui.ui.actions.side_by_side import SideBySideActions
from sfjssp_gui.ui.actions.solve import SolveActions
from sfjssp_gui.ui.actions.undo import UndoActions
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.menus import SEPARATOR, colours_menu, fill, toolbar
from sfjssp_gui.ui.shop.page import ShopPage
from sfjssp_gui.ui.shop.sheet_panel import Panel
from sfjssp_gui.ui.status_bar import StatusBar
from sfjssp_gui.ui.welcome_page import WelcomePage
from sfjssp_gui.ui.widgets.basic import Banner, column, holding, named

if TYPE_CHECKING:
    from sfjssp_gui.ui.plan.page import PlanPage

SHOP_TAB, PLAN_TAB = 0, 1
_PLAN_PAGE_DELAY_MS, _MESSAGE_MS = 200, 6000
_USUAL_SIZE, _ROOM_FOR_FRAME = QSize(1500, 920), QSize(16, 44)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.document = document = Document(self)
        self.files, self.solves = FileActions(self, document), SolveActions(self, document)
        self.imports = ImportActions(self, document, lambda: self.shop_page.panel.table)
        self.exports = ExportActions(self, document, lambda path: self.plan_page.gantt.view.write_picture(path))
        self.orders = OrderActions(self, document, lambda: self.plan_page.orders.shown())
        self.progress = ProgressActions(self, document, self.solves.solve)
        self.promises, self.advice = PromiseActions(self, document), AdviceActions(self, document)
        self.side_by_side = SideBySideActions(self, document)
        self.undos, self.help = UndoActions(self, document), HelpActions(self, document)

        self.welcome_page = WelcomePage(self.files, self.imports.import_action, self.help.guide_action)
        self.shop_page, self.pages, self.banner = ShopPage(document), QStackedWidget(), Banner()
        self.pages.addWidget(self.welcome_page)
        self.pages.addWidget(self.shop_page)
        self.page_tabs: QTabBar = named(QTabBar(drawBase=False, usesScrollButtons=False), "Pages")
        self.page_tabs.setObjectName("pages")
        self.page_tabs.addTab("Shop")
        self.page_tabs.addTab("Plan")
        self.setCentralWidget(holding(column(self.banner, self.pages, spacing=0, grows=self.pages)))
        self.setStatusBar(StatusBar(document, self.solves.solver))
        self._place_actions()
        self._connect()
        self._show_title()
        self.resize((self.screen().availableSize() - _ROOM_FOR_FRAME).boundedTo(_USUAL_SIZE))
        self.restoreGeometry(_stored("geometry"))

    def _place_actions(self) -> None:
        files, solves, exports, own = self.files, self.solves, self.exports, ActionSet(self, self.document)
        steps = self.undos.undo_action, self.undos.redo_action
        find = own.add("&Find", self._find, QKeySequence.StandardKey.Find, when=own.is_open)
        menus = {
            "&File": (
                *(files.new_action, files.open_action, files.recent_menu, files.samples_menu, files.generate_action),
                *(self.imports.import_action, self.imports.again_action, files.reading_action, SEPARATOR),
                *(files.save_action, files.save_as_action),
                *(fill(QMenu("&Export", self), (self.orders.excel_action, *exports.export_actions)), SEPARATOR),
                *(exports.print_action, exports.print_changed_action, self.orders.print_action, SEPARATOR),
                own.add("E&xit", self.close, "Ctrl+Q"),
            ),
            "&Edit": (*steps, SEPARATOR, find),
            "&Plan": (
                *(solves.solve_action, solves.afresh_action, solves.stop_action, solves.options_action, SEPARATOR),
                *(solves.search_near_action, solves.improve_action, SEPARATOR),
                *(self.promises.promise_action, self.advice.advise_action, self.side_by_side.compare_action, SEPARATOR),
                *(self.progress.update_action, solves.replan_action, solves.absence_action, solves.unpin_action),
            ),
            "&View": (
                own.add("&Shop", lambda: self._show_page(SHOP_TAB), "Ctrl+1", when=own.is_open),
                own.add("&Plan", self.show_plan, "Ctrl+2", when=own.is_open),
                *(SEPARATOR, colours_menu(self), SEPARATOR),
            ),
            "&Help": (self.help.guide_action, self.help.about_action),
        }
        made = {title: fill(self.menuBar().addMenu(title), entries) for title, entries in menus.items()}
        self._view_menu, edit = made["&View"], made["&Edit"]
        edit.aboutToShow.connect(
            lambda: fill(edit, (*steps, SEPARATOR, *self.shop_page.edit_actions(), SEPARATOR, find))
        )
        left = (
            *(self.page_tabs, SEPARATOR, files.open_action, files.save_action, self.imports.again_action),
            *(*steps, SEPARATOR),
            *(solves.solve_action, solves.stop_action, solves.time_limit, solves.options_action),
        )
        self.addToolBar(
            toolbar(
                left, (self.progress.update_action, solves.replan_action, exports.print_action), solves.solve_action
            )
        )

    def _connect(self) -> None:
        document = self.document
        for feature in self.findChildren(ActionSet):
            feature.said.connect(self.banner.say)
            feature.reported.connect(self.banner.report)
            feature.table_wanted.connect(lambda table: self.show_table(table).fit())
        for signal in (self.undos.told, document.front.live_changed):
            signal.connect(self.banner.withdraw_report)
        # One banner that offers Solve is enough.
        self.progress.solve_offered.connect(lambda: self.plan_page.stale_banner.hide())
        self.solves.noticed.connect(lambda *notice: self.plan_page.banner.say(*notice))
        self.solves.solver.progressed.connect(lambda activity, *_: self.plan_page.show_activity(activity))
        self.undos.cells_changed.connect(lambda change, was: self.show_table(change.table).show_change(change, was))
        self.undos.schedules_changed.connect(self.show_plan)
        self.undos.told.connect(lambda text: self.statusBar().showMessage(text, _MESSAGE_MS))
        self.page_tabs.currentChanged.connect(self._show_page)
        document.opened.connect(self._show_opened)
        document.blocked.connect(self.show_problem)
        document.front.live_changed.connect(lambda: document.front.is_live and self.show_plan())
        for signal in (document.opened, document.undo_stack.cleanChanged, self.files.saved):
            signal.connect(self._show_title)

    @cached_property
    def plan_page(self) -> PlanPage:
        """Made when first needed: pyqtgraph takes a while to load."""
        from sfjssp_gui.ui.plan.page import PlanActions, PlanPage

        solves = self.solves
        follow_ups = solves.search_near_action, solves.improve_action
        offered = PlanActions(solves.solve_action, solves.replan_action, follow_ups, self.exports.print_changed_action)
        page = PlanPage(self.document, offered)
        page.hand_edits.absence_wanted.connect(solves.add_absence)
        page.orders.offer(self.orders.excel_action, self.orders.print_action)
        page.hand_edits.progress_reported.connect(self.progress.correct)
        page.orders.offer_question(self.promises.promise_action)
        page.bottleneck.offer(self.advice.advise_action)
        self.pages.addWidget(page)
        self._view_menu.addActions(page.gantt.zoom_actions)
        for name, splitter in page.splitters.items():
            splitter.restoreState(_stored(name))
        return page

    def show_plan(self) -> PlanPage:
        self._show_page(PLAN_TAB)
        return self.plan_page

    def show_table(self, table: Table) -> Panel:
        self._show_page(SHOP_TAB)
        return self.shop_page.show_table(table)

    def show_problem(self, problem: Problem) -> None:
        self._show_page(SHOP_TAB)
        self.shop_page.show_problem(problem)
        self.shop_page.panel.banner.say(f"Mend this first. {problem.cause}")

    def _show_opened(self) -> None:
        self.banner.hide()
        # While the planner looks at the tables, so that Solve need not wait for it.
        QTimer.singleShot(_PLAN_PAGE_DELAY_MS, self, lambda: self.plan_page)
        self._show_page(SHOP_TAB)
        self.shop_page.show_opened()
        if self.document.plan.result.schedules:
            self._show_page(PLAN_TAB)

    def _show_page(self, tab: int) -> None:
        self.pages.setCurrentWidget(self.plan_page if tab == PLAN_TAB else self.shop_page)
        self.page_tabs.setCurrentIndex(tab)

    def _find(self) -> None:
        (self.plan_page if self.page_tabs.currentIndex() == PLAN_TAB else self.shop_page).start_finding()

    def _show_title(self) -> None:
        document = self.document
        self.page_tabs.setEnabled(document.is_open)
        self.setWindowTitle(
            f"{document.name.replace('[*]', '[*][*]')}[*] – SFJSSP" if document.is_open else "SFJSSP[*]"
        )
        self.setWindowModified(not document.undo_stack.isClean())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        task = self.imports.import_table if path.suffix.lower() in (".csv", ".tsv") else self.files.open
        # A dialog inside the drop would freeze the program that the file came from.
        QTimer.singleShot(0, self, lambda: task(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        # First of all, so that no error in saving can close the window on unsaved work.
        event.ignore()
        if not self.files.may_leave():
            return
        event.accept()
        self.solves.solver.close()
        self.advice.bar.abandon()
        self.files.close()
        # The stack empties itself as it is destroyed, and would tell those who are gone already.
        self.document.undo_stack.blockSignals(True)
        settings = QSettings()
        settings.setValue("geometry", self.saveGeometry())
        for name, splitter in self.plan_page.splitters.items() if "plan_page" in vars(self) else ():
            settings.setValue(name, splitter.saveState())


def _stored(name: str) -> QByteArray:
    value = QSettings().value(name)
    return value if isinstance(value, QByteArray) else QByteArray()
