"""Lays out menus and the toolbar."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QColor
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QWidget

from sfjssp_gui.ui.widgets.theme import CHOICES, theme

SEPARATOR = None


def fill(menu: QMenu, entries: Iterable[QAction | QMenu | None]) -> QMenu:
    for entry in menu.actions():
        menu.removeAction(entry)
    for new in entries:
        if new is SEPARATOR:
            menu.addSeparator()
        elif isinstance(new, QMenu):
            menu.addMenu(new)
        else:
            menu.addAction(new)
    return menu


def colours_menu(window: QWidget) -> QMenu:
    def choose(choice: str) -> None:
        QSettings().setValue("theme", choice)
        theme().apply(choice)

    menu, group = QMenu("&Colours", window), QActionGroup(window)
    for choice in CHOICES:
        entry = group.addAction(menu.addAction(choice, partial(choose, choice)))
        entry.setCheckable(True)
        entry.setChecked(choice == theme().choice)
    return menu


def toolbar(left: Iterable[QAction | QWidget | None], right: Iterable[QAction], main: QAction) -> QToolBar:
    """`main` stands out from the others."""
    bar, spacer = QToolBar("Toolbar", movable=False), QWidget()
    bar.setObjectName("toolbar")
    bar.setIconSize(QSize(18, 18))
    bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    bar.toggleViewAction().setVisible(False)
    spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    for entry in (*left, spacer, *right):
        if entry is SEPARATOR:
            bar.addSeparator()
        elif isinstance(entry, QWidget):
            bar.addWidget(entry)
        else:
            bar.addAction(entry)
    main.setIcon(theme().icon("solve", QColor("white")))
    main.setIconVisibleInMenu(False)
    bar.widgetForAction(main).setObjectName("solve")
    return bar
