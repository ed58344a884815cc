"""Names as people refer to them: in another case or width, without their zeros, or several in one cell."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from sfjssp_gui.files import vocabulary
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.names import ShopNames, names_in, operation_reference
from sfjssp_gui.shop.schema import Column, Names, Table
from sfjssp_gui.shop.tables import Row, Shop

# A list in one of these stands for a row for each name.
LISTING = {schema.SHIFTS: ("Who",), schema.ABSENCES: ("Who",), schema.SKILLS: ("Worker", "Station")}
_ENDS_IN_NUMBER = re.compile(r"(.*?\D)(\d+)")
_NUMBER_OR_LETTER = re.compile(r"\s*\d+$|[\s-]\w$")
_DASHES = str.maketrans(dict.fromkeys("‐‑–—−", "-"))


def _loosely(name: str) -> str:
    folded = "".join(unicodedata.normalize("NFKC", name).translate(_DASHES).casefold().split())
    return folded.lstrip("0") if folded.isdecimal() else folded


class Spellings:
    def __init__(self, known: Iterable[str]) -> None:
        self.known = set(known)
        self._alike: dict[str, list[str]] = defaultdict(list)

    def meant(self, text: str) -> str | None:
        """The name that the text is but for case, width, spaces and leading zeros, if there is only one."""
        if text in self.known:
            return text
        if not self._alike:
            for name in self.known:
                self._alike[_loosely(name)].append(name)
        alike = self._alike.get(_loosely(text), ())
        return alike[0] if len(alike) == 1 else None


@cache
def _joining(entry: str) -> str:
    """A capital letter between two names is more likely part of one: Line E 2."""
    words = {*vocabulary.words("words", entry), *vocabulary.spellings(vocabulary.entry("words", entry))}
    return "|".join(f"(?i:{re.escape(word)})" if word[1:] else word for word in sorted(words))


def _parts(text: str, separator: str) -> list[str]:
    """In "Lathe 1 or 2", the second is a lathe too."""
    first, *others = [part.strip() for part in re.split(separator, text) if part.strip()] or [text]
    stem = _ENDS_IN_NUMBER.fullmatch(first)
    return [first, *(stem[1] + part if stem and part.isdecimal() else part for part in others)]


def alternatives(text: str, stations: Spellings) -> list[str]:
    """The stations in "Lathe 1 or Lathe 2". A slash may also be part of a name, as in "Cut/Bend"."""
    if stations.meant(text):
        return [text]
    found = []
    bare = re.sub(rf"\(((?:{_joining('or')})\s[^()]+)\)$", r" \1", re.sub(rf"^(?:{_joining('either')})\s", "", text))
    for part in _parts(bare, rf"(?:^|\s)(?:{_joining('or')})\s|\|"):
        slashed = _parts(part, "/")
        are_siblings = (
            len({_NUMBER_OR_LETTER.sub("", name).casefold() for name in slashed}) == 1 and not part[0].isdigit()
        )
        are_several = not stations.meant(part) and (are_siblings or " / " in part or all(map(stations.meant, slashed)))
        found += slashed if are_several else [part]
    return found


def may_list(name: str) -> bool:
    return bool(re.search(rf"(?:^|[\s(])(?:{_joining('or')})\s|[|/]", name))


class References:
    """Rewrites the names in a row as the shop defines them. `changes` gathers what it read as something else."""

    def __init__(self, shop: Shop) -> None:
        self._shop, self._names = shop, ShopNames(shop)
        self._spellings: dict[Names, Spellings] = {}
        self._meant: dict[tuple[Names, bool, str], tuple[str, ...]] = {}
        self.changes: dict[str, tuple[str, ...]] = {}

    def spellings(self, kind: Names) -> Spellings:
        if kind not in self._spellings:
            known = [*self._names.of(kind & ~Names.STATION), *(self._stations() if Names.STATION in kind else ())]
            self._spellings[kind] = Spellings(known)
        return self._spellings[kind]

    def _stations(self) -> list[str]:
        if self._shop.rows(schema.STATIONS):
            return self._names.stations
        named = names_in((*self._shop.rows(schema.OPERATIONS), *self._shop.rows(schema.ROUTES)), "Stations")
        single = Spellings(name for name in named if not may_list(name))
        return [station for name in named for station in alternatives(name, single)]

    def names_somebody(self, text: str) -> bool:
        known = self.spellings(Names.WORKER_OR_STATION)
        return any(map(known.meant, (text, *self._listed(text, Names.WORKER_OR_STATION))))

    def is_part_of_a_name(self, text: str) -> bool:
        """Such as a worker's first name."""
        return any(text.casefold() in name.casefold().split() for name in self.spellings(Names.WORKER).known)

    def _with_stems(self, names: tuple[str, ...]) -> tuple[str, ...]:
        """In "Mill 1, 2", the second is a mill too, unless a station has that number for its name."""
        stem = _ENDS_IN_NUMBER.fullmatch(names[0])
        if not stem or not any(map(str.isdecimal, names)):
            return names
        whole = tuple(stem[1] + name if name.isdecimal() and not self._lone.meant(name) else name for name in names)
        if whole != names:
            self.changes[", ".join(names)] = whole
        return whole

    @cached_property
    def _lone(self) -> Spellings:
        """The stations that are listed, or else that come first in some step's cell."""
        if self._shop.rows(schema.STATIONS):
            return self.spellings(Names.STATION_OR_GROUP)
        rows = (*self._shop.rows(schema.OPERATIONS), *self._shop.rows(schema.ROUTES))
        return Spellings(row["Stations"][0] for row in rows if isinstance(row["Stations"], tuple))

    def respelt(self, table: Table, rows: Iterable[Row], *, keys_too: bool = False) -> Iterator[Row]:
        """With `keys_too`, also the names that the rows define."""
        columns = [(c, kind) for c in table.columns if (kind := c.refers_to or (c.defines if keys_too else None))]
        sound: set[tuple[str, object]] = set()
        for row in rows:
            for column, kind in columns:
                value = row.cells.get(column.heading)
                if isinstance(value, str | tuple) and (column.heading, value) not in sound:
                    if (meant := self._value(value, table, column, kind)) == value:
                        sound.add((column.heading, value))
                    else:
                        row = row.with_cell(column.heading, meant)
            yield row

    def _value(self, value: str | tuple[str, ...], table: Table, column: Column, kind: Names) -> object:
        if isinstance(value, tuple):
            is_list = Names.STATION in kind
            value = self._with_stems(value) if is_list else value
            return tuple(dict.fromkeys(name for text in value for name in self._names_in(text, kind, is_list=is_list)))
        names = self._names_in(value, kind, is_list=column.heading in LISTING.get(table, ()))
        return names if names[1:] else names[0] if names else None

    def _names_in(self, text: str, kind: Names, *, is_list: bool) -> tuple[str, ...]:
        known = self.spellings(kind)
        if text in known.known:
            return (text,)
        if (kind, is_list, text) not in self._meant:
            parts = self._listed(text, kind) if is_list and not known.meant(text) else [text]
            self._meant[kind, is_list, text] = tuple(dict.fromkeys(self._name(part, kind) for part in parts))
        if (meant := self._meant[kind, is_list, text]) != (text,):
            self.changes[text] = meant
        return meant

    def _name(self, text: str, kind: Names) -> str:
        meant = self.spellings(kind).meant(text)
        if not meant and Names.OPERATION in kind and (key := operation_reference(text)):
            job = self.spellings(Names.JOB_OR_PRODUCT).meant(key.job)
            return text if job in (None, key.job) else f"{job}/{text.rpartition('/')[2]}"
        return meant or text

    def _listed(self, text: str, kind: Names) -> list[str]:
        known = self.spellings(kind)
        if kind == Names.WORKER_OR_STATION and vocabulary.plain(text) in vocabulary.words("words", "everyone"):
            return []
        if kind == Names.STATION_OR_GROUP and (stations := alternatives(text, known)) != [text]:
            return stations
        # The finest cut comes last, since "Smith, J; Doe, A" has commas in its names.
        cuts = [_parts(text, separator) for separator in (";", "[;,]", rf"[;,/&+]|\s(?:{_joining('and')})\s")]
        if kind == Names.STATION_OR_GROUP:
            # "Lathe and Crane" asks for both at once, which is no choice between them.
            del cuts[-1]
        whole = next((parts for parts in cuts if all(map(known.meant, parts))), None)
        return whole or (cuts[-1] if any(map(known.meant, cuts[-1])) else [text])
