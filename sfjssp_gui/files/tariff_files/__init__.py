"""Reads prices and carbon figures as their providers publish them. What a file does not state is asked, not guessed."""

from sfjssp_gui.files.tariff_files.questions import Answers, Question, UnansweredError
from sfjssp_gui.files.tariff_files.reader import looks_like_tariff, read_tariff

__all__ = ["Answers", "Question", "UnansweredError", "looks_like_tariff", "read_tariff"]
