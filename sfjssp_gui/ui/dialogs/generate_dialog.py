"""Asks for a random shop's profile, seed and size."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from sfjssp_gui.shop.generator import PROFILES, Size, generate
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.fields import count_field


class GenerateDialog(FormDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(
            parent,
            "Generate a shop",
            "Generate",
            "A random shop to experiment with. The same seed gives the same shop.",
        )
        self.profile = choice_field("Profile", {name: f"{name.capitalize()} shop" for name in PROFILES})
        self.seed = count_field(2**31 - 1, 1)
        self.form.addRow("&Profile", self.profile)
        self.form.addRow("&Seed", self.seed)
        self.counts = [count_field(most, zero_means="As in the profile") for most in (5000, 100, 200, 200)]
        for text, field in zip(("&Jobs", "S&teps in a job", "St&ations", "&Workers"), self.counts, strict=True):
            self.form.addRow(text, field)

    def shop(self) -> Shop:
        """Raises ValueError for too large a one."""
        return generate(
            self.profile.currentData(), self.seed.value(), Size(*(field.value() or None for field in self.counts))
        )
