"""Lists the changes that help, best first. It stays beside the plan, which the planner may look at meanwhile."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QWidget

from sfjssp_gui.schedule.remedies.findings import NOTHING_HELPS, RENEGOTIATION, Advice, Findings
from sfjssp_gui.ui.widgets.basic import button, column, label, named, sentence

TRYING = "Changes to the shop are being tried, for up to a minute. Nothing is changed until you pick one."
OUT_OF_DATE = "The shop or the plan has changed since these changes were tried. Look again."


class AdviceDialog(QDialog):
    applied = Signal(object)
    retry_wanted = Signal()

    def __init__(self, parent: QWidget, progress: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("What would help?")
        self._advice: dict[int, Advice] = {}
        self._is_current = True
        self.bottleneck, self.aim = label(role="heading", wraps=True), label(wraps=True)
        self.method, self.problem = label(role="faint", wraps=True), label(role="error", wraps=True)
        self.lines: QListWidget = named(QListWidget(), "Changes that help, best first")
        self.lines.setWordWrap(True)
        self.lines.setSpacing(3)
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lines.currentRowChanged.connect(self._enable)
        tip = "Change the shop and keep this schedule. Undo takes both back."
        self.apply_button = button(
            "Make this change", lambda: self.applied.emit(self._advice[self.lines.currentRow()]), tip
        )
        self.retry_button = button("Look again", self.retry_wanted.emit)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.addButton(self.apply_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(self.retry_button, QDialogButtonBox.ButtonRole.ResetRole)
        buttons.rejected.connect(self.reject)
        parts = self.bottleneck, self.aim, self.lines, self.method, self.problem, progress, buttons
        self.setLayout(column(*parts, margin=12, spacing=8, grows=self.lines))
        # Only once it is in the dialog, or Close would take its place.
        self.apply_button.setDefault(True)
        self.resize(820, 580)

    def show_trying(self) -> None:
        self._start(bottleneck="", aim=TRYING, method="")
        self.retry_button.setEnabled(False)

    def show_refusal(self, reason: str) -> None:
        self._start(bottleneck="", aim=reason, method="")

    def show_findings(self, findings: Findings) -> None:
        self._start(findings.bottleneck, findings.aim_text, findings.method_text)
        if findings.unchanged:
            self._add_heading("Against your plan")
            self._add(findings.unchanged)
        if findings.tried:
            self._add_heading("Changes that help, best first" if findings.offered else NOTHING_HELPS)
        best = self.lines.count() if findings.offered else next(iter(self._advice), -1)
        for advice in findings.offered:
            self._add(advice)
        if findings.renegotiation:
            self._add_heading(RENEGOTIATION)
            self._add(findings.renegotiation)
        if findings.not_offered:
            self._add_heading("Tried, with no clear gain")
        for change in findings.not_offered:
            self._add_text(change)
        self.lines.setCurrentRow(best if len(self._advice) != 1 else next(iter(self._advice)))

    def set_current(self, is_current: bool) -> None:
        """Whether the findings are still for the shop and the plan on show."""
        self._is_current = is_current
        self.problem.setText("" if is_current else OUT_OF_DATE)
        self.problem.setVisible(not is_current)
        self._enable()

    def _start(self, bottleneck: str, aim: str, method: str) -> None:
        self._advice = {}
        self.lines.clear()
        for shown, text in ((self.bottleneck, bottleneck), (self.aim, aim), (self.method, method)):
            shown.setText(text)
            shown.setVisible(bool(text))
        self.retry_button.setEnabled(True)
        self._enable()

    def _add(self, advice: Advice) -> None:
        self._advice[self.lines.count()] = advice
        self.lines.addItem(f"{advice.change}\n→ {sentence(advice.effect)}")

    def _add_heading(self, text: str) -> None:
        font = QFont(self.font())
        font.setBold(True)
        self._add_text(text).setFont(font)

    def _add_text(self, text: str) -> QListWidgetItem:
        item = QListWidgetItem(text, self.lines)
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        return item

    def _enable(self) -> None:
        self.apply_button.setEnabled(self._is_current and self.lines.currentRow() in self._advice)
