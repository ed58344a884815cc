"""The manual, read from the files that ship with the program."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QPainter, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from sfjssp_gui.resources import shipped
from sfjssp_gui.ui.widgets.basic import STRETCH, button, column, named, row

_PICTURE_WIDTH = 760


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Screenshots are wider than the page, and without a frame they look like controls."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image, density = QImage(str(shipped("docs") / "images" / QUrl(name).fileName())), self.devicePixelRatioF()
        image = image.scaledToWidth(int(_PICTURE_WIDTH * density), Qt.TransformationMode.SmoothTransformation)
        with QPainter(image) as painter:
            painter.setPen(Qt.GlobalColor.gray)
            painter.drawRect(image.rect().adjusted(0, 0, -1, -1))
        image.setDevicePixelRatio(density)
        return image


class GuideWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Planner's guide")
        self.resize(860, min(760, self.screen().availableSize().height() - 60))
        self.browser: QTextBrowser = named(_Browser(openExternalLinks=True), "Guide")
        self.browser.document().setDocumentMargin(22)
        back = button("&Back", self.browser.backward)
        back.setEnabled(False)
        self.browser.backwardAvailable.connect(back.setEnabled)
        self.setLayout(column(self.browser, row(back, STRETCH, button("&Close", self.close)), margin=8))
        self.browser.setSource(
            QUrl.fromLocalFile(shipped("docs") / "guide.md"), QTextDocument.ResourceType.MarkdownResource
        )
