"""Light and dark looks, and icons that follow them."""

from __future__ import annotations

from functools import cache
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from sfjssp_gui import resources
from sfjssp_gui.printing.colours import DARK, LIGHT, Colours

CHOICES = ("System", "Light", "Dark")
_LIGHT_EXTRAS = {
    "window": "#F3F5F8",
    "border": "#B9C1CB",
    "selection": "#D7E8F8",
    "warning": "#FCEFC7",
    "fault": "#FBDADD",
    "good": "#146C38",
}
_DARK_EXTRAS = {
    "window": "#14181E",
    "border": "#566170",
    "selection": "#27466A",
    "warning": "#4D4019",
    "fault": "#5C262D",
    "good": "#6FDB9C",
}


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.choice, self.colours, self._extras = "System", LIGHT, _LIGHT_EXTRAS
        self._applied: Colours | None = None
        QApplication.styleHints().colorSchemeChanged.connect(lambda: self.apply(self.choice))

    def colour(self, name: str) -> QColor:
        return QColor(self._extras[name])

    def apply(self, choice: str) -> None:
        self.choice = choice
        is_dark = choice == "Dark" or (
            choice != "Light" and QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        )
        self.colours, self._extras = (DARK, _DARK_EXTRAS) if is_dark else (LIGHT, _LIGHT_EXTRAS)
        application = QApplication.instance()
        if self.colours is self._applied or not isinstance(application, QApplication):
            return
        if self._applied is None:
            application.setStyle("Fusion")
        self._applied = self.colours
        application.setPalette(self._palette())
        size = application.font().pointSizeF()
        names = {name: colour.name() for name, colour in vars(self.colours).items() if isinstance(colour, QColor)}
        names |= self._extras | {
            "primary": LIGHT.accent.name(),
            "figure_size": f"{1.4 * size}pt",
            "title_size": f"{2.2 * size}pt",
        }
        application.setStyleSheet(
            Template((resources.FOLDER / "style.qss").read_text(encoding="utf-8")).substitute(names)
        )
        self.changed.emit()

    def _palette(self) -> QPalette:
        colours, role = self.colours, QPalette.ColorRole
        palette = QPalette(colours.band, self.colour("window"))
        for roles, colour in (
            ((role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText), colours.text),
            ((role.Base, role.ToolTipBase), colours.ground),
            ((role.AlternateBase,), colours.band),
            ((role.Highlight,), self.colour("selection")),
            ((role.Link, role.Accent), colours.accent),
            ((role.PlaceholderText,), colours.faint_text),
        ):
            for each in roles:
                palette.setColor(each, colour)
        for each in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, self.colour("border"))
        return palette

    def icon(self, name: str, colour: QColor | None = None) -> QIcon:
        icon = QIcon(_drawn(name, (colour or self.colours.text).name()))
        icon.addPixmap(_drawn(name, self._extras["border"]), QIcon.Mode.Disabled)
        return icon


def bold_font() -> QFont:
    font = QApplication.font()
    font.setBold(True)
    return font


def small_font() -> QFont:
    font = QApplication.font()
    font.setPointSizeF(max(7.5, 0.88 * font.pointSizeF()))
    return font


@cache
def theme() -> Theme:
    return Theme()


@cache
def _drawn(name: str, colour: str) -> QPixmap:
    drawing = (resources.FOLDER / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    pixmap = QPixmap(72, 72)
    pixmap.fill(Qt.GlobalColor.transparent)
    painter = QPainter(pixmap)
    QSvgRenderer(drawing).render(painter)
    painter.end()
    return pixmap
