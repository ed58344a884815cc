"""What a price file leaves open, and only the planner can say."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sfjssp_gui.shop.problems import ShopError, listed

AREA, UNIT, FILE_ZONE, SHOP_ZONE = "area", "unit", "file-zone", "zone"
Answers = Mapping[str, str]
_MOST_LISTED = 60


class Question(NamedTuple):
    """`key` is also its flag on the command line. The suggestion is never taken unasked."""

    key: str
    text: str
    choices: Sequence[str]
    suggestion: str | None = None

    def __str__(self) -> str:
        example = self.suggestion or ("Europe/London" if self.key.endswith(SHOP_ZONE) else self.choices[0])
        few = len(self.choices) <= _MOST_LISTED
        choices = f" There are {listed((f'“{each}”' for each in self.choices), _MOST_LISTED)}." if few else ""
        return f'{self.text}{choices} Answer as in --{self.key} "{example}".'


class UnansweredError(ShopError):
    def __init__(self, *questions: Question) -> None:
        super().__init__(*map(str, questions))
        self.questions = questions
