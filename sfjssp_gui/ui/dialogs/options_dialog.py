"""The solve options. Solve works well with none of them touched."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFormLayout, QWidget

from sfjssp_gui.schedule.choosing import EQUAL, THESIS_FACTORS
from sfjssp_gui.schedule.result import FORMULATIONS, SOLVER_NAMES, SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.figures import Goals
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.basic import holding, label, row
from sfjssp_gui.ui.widgets.fields import check_box, count_field, number_field

_ENGINES = {"auto": "Search, then prove (recommended)", "search": "Search only", "milp": "Exact model (MILP) only"}
_FACTORS = {
    "auto": (None, "Worked out from the shop"),
    "thesis": (THESIS_FACTORS, "As in the thesis"),
    "raw": (EQUAL, "None: raw values"),
}


class OptionsDialog(FormDialog):
    def __init__(self, parent: QWidget, options: SolveOptions, goals: Goals) -> None:
        super().__init__(
            parent,
            "Solve options",
            "Use these options",
            "They are saved with the shop, and seldom need changing.",
        )
        self._given = options
        self.seconds = number_field("Time limit", options.time_limit, least=1, most=86_400, decimals=0, suffix=" s")
        self.wanted = choice_field(
            "Find", {False: "All the trade-offs", True: "One schedule, by these weights"}, bool(options.weights)
        )
        names = [goal.better.capitalize() for goal in goals]
        given = options.weights[0] if options.weights else EQUAL
        self.weights = [
            number_field(name, weight, most=1000, decimals=3) for name, weight in zip(names, given, strict=True)
        ]
        weights = holding(
            row(*(part for name, field in zip(names, self.weights, strict=True) for part in (label(name), field)))
        )
        current = next((key for key, (factors, _) in _FACTORS.items() if factors == options.factors), "own")
        texts = {key: text for key, (_, text) in _FACTORS.items()} | ({"own": "As saved"} if current == "own" else {})
        self.factors = choice_field("Factors", texts, current)
        self.engine = choice_field("Method", _ENGINES, options.engine)
        self.formulation = choice_field("Formulation", {name: name for name in FORMULATIONS}, options.formulation)
        self.plain = check_box("As published, without added inequalities", options.plain)
        self.solver = choice_field("Solver", SOLVER_NAMES, options.solver)
        self.threads = count_field(256, options.threads or 0, "All cores")
        self.seed = count_field(2**31 - 1, options.seed % 2**31)
        rows = QFormLayout()
        rows.setContentsMargins(0, 0, 0, 0)
        for text, field in (
            *(("&Find", self.wanted), ("", weights), ("F&actors", self.factors)),
            *(("&Method", self.engine), ("F&ormulation", self.formulation), ("", self.plain), ("&Solver", self.solver)),
            *(("T&hreads", self.threads), ("Random s&eed", self.seed)),
        ):
            rows.addRow(text, field)
        # Settings that are not the usual ones are never out of sight.
        is_usual = replace(options, time_limit=SolveOptions.time_limit, work_limit=None) == SolveOptions()
        self.for_experts, experts = check_box("Show the options for e&xperts", not is_usual), holding(rows)
        experts.setVisible(not is_usual)
        self.for_experts.toggled.connect(experts.setVisible)
        self.for_experts.toggled.connect(lambda: QTimer.singleShot(0, self, self.adjustSize))
        self.form.addRow("&Time limit", self.seconds)
        self.form.addRow(self.for_experts)
        self.form.addRow(experts)

        def refresh() -> None:
            weights.setEnabled(self.wanted.currentData())
            for field in (self.formulation, self.plain, self.solver):
                field.setEnabled(self.engine.currentData() != "search")
            is_empty = self.wanted.currentData() and not any(field.value() for field in self.weights)
            self.show_fault("At least one weight must be above 0." if is_empty else "")

        for signal in (
            self.wanted.currentIndexChanged,
            self.engine.currentIndexChanged,
            *(w.valueChanged for w in self.weights),
        ):
            signal.connect(refresh)
        refresh()

    def options(self) -> SolveOptions:
        weights, factors = (
            Objectives(*(field.value() for field in self.weights)),
            _FACTORS.get(self.factors.currentData()),
        )
        return replace(
            self._given,
            time_limit=self.seconds.value(),
            weights=(weights,) if self.wanted.currentData() else (),
            factors=factors[0] if factors else self._given.factors,
            engine=self.engine.currentData(),
            formulation=self.formulation.currentData(),
            plain=self.plain.isChecked(),
            solver=self.solver.currentData(),
            threads=self.threads.value() or None,
            seed=self.seed.value(),
            work_limit=None,
        )
