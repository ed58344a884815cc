"""A model as an LP or MPS file, for use with any solver."""

from __future__ import annotations

from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.child import private_folder
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.milp.programme import Programme
from sfjssp_gui.solve.milp.question import Question, formulation_for
from sfjssp_gui.solve.milp.refusals import why_not


def model_file(model: Model, options: SolveOptions, suffix: str) -> bytes:
    """For the first weight set, or 1,1,1. Where due dates come first, the model allows no lateness."""
    if suffix.lower() not in (".lp", ".mps"):
        raise SolveError("A model file's name must end in .lp or .mps.")
    formulation = formulation_for(model, options.formulation)
    if reason := why_not(model, formulation, plain=options.plain):
        raise SolveError(f"There is no model to export: {reason}.")
    weights = (options.weights or (EQUAL,))[0].scaled(options.factors or EQUAL)
    question = Question(
        model, formulation, weights, options.plain, most_lateness=0.0 if model.has_binding_due_dates else None
    )
    with private_folder() as folder:
        Programme(question).export(path := folder / f"model{suffix}")
        return path.read_bytes()
