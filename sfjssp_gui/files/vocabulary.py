"""The words of vocabulary.toml, and the forms in which words are compared."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

_ACCENT = re.compile("[\u0300-\u036f]")
_WORD_IN_WORD = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)")
_TOKEN = re.compile(r"\d+(?:[.,' ]\d{3})+(?!\d)|\d+(?:[.,]\d+)?|[^\W\d_]+|[/:%€$£¥]")
_UMLAUTS_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def plain(text: str) -> str:
    """Without letter case, accents and width."""
    if text.isascii():
        return text.lower()
    return _ACCENT.sub("", unicodedata.normalize("NFKD", text.replace("º", "°"))).casefold()


def squeezed(text: str) -> str:
    """Without letter case, spaces and punctuation, so that Set-ups matches SETUPS."""
    return re.sub(r"[\W_]+", "", text.casefold())


@lru_cache(maxsize=4096)
def tokens(text: str) -> tuple[str, ...]:
    """Words, numbers and the signs that units are written with."""
    return tuple(_TOKEN.findall(plain(_WORD_IN_WORD.sub(" ", text))))


def name_keys(words: Sequence[str]) -> set[str]:
    """Two names are the same if they share one of these."""
    parts = [word for word in words if word.isalnum()]
    singular = [word.removesuffix("s") if word[2:] else word for word in parts]
    # The s of "Time (s)" is no plural.
    return {"".join(parts[:-1] + singular[-1:]), "".join(singular), " ".join(sorted(singular))} - {""}


@cache
def _everything() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def entry(*path: str) -> Any:
    found = _everything()
    for name in path:
        found = found.get(name, {})
    return found


def spellings(listing: str) -> Iterator[str]:
    """Each word of an entry, also as it is typed without umlauts."""
    for word in map(str.strip, listing.split(",")):
        yield from dict.fromkeys((word, word.translate(_UMLAUTS_SPELT_OUT)))


@cache
def words(*path: str) -> frozenset[str]:
    """An entry's words and its own name, plain."""
    return frozenset(map(plain, (path[-1], *spellings(entry(*path)))))


@cache
def _meanings(section: str) -> dict[str, str]:
    return {squeezed(word) or word: name for name in entry(section) for word in words(section, name)}


def is_weighty(name: str) -> bool:
    """Whether a sheet or column of this name looks as if it changes the plan."""
    said, endings = tokens(name), tuple(words("weighty", "endings"))
    return any(word in words("weighty", "words") or word.endswith(endings) for word in (*said, "-".join(said[:2])))


def meaning(section: str, text: str) -> str | None:
    """The name of the entry that has this word."""
    return _meanings(section).get(squeezed(plain(text)) or text)
