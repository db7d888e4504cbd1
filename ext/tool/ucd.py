"""Reads the files of the Unicode Character Database.

Users store values that depend on them, so the version is fixed.
"""

import sys
from pathlib import Path
from typing import Iterator

VERSION = "15.0.0"
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)  # taken apart and put together in unicode.c

Mapping = dict[int, list[int]]


def codes(field: str) -> list[int]:
    return [int(code, 16) for code in field.split()]


class Database:
    """What the tables need to know about every character."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.case_folding: Mapping = {
            int(r[0], 16): codes(r[2]) for r in self.records("CaseFolding.txt") if r[1] in "CF"
        }
        self.names: dict[int, str] = {}
        self.categories: dict[int, str] = {}
        self.canonical: Mapping = {}
        self.compatible: Mapping = {}
        previous = 0
        for record in self.records("UnicodeData.txt"):
            code = int(record[0], 16)
            first = previous if record[1].endswith("Last>") else code
            self.names[code] = record[1]
            self.categories.update(dict.fromkeys(range(first, code + 1), record[2]))
            tag, _, parts = record[5].rpartition(">")
            if parts:
                (self.compatible if tag else self.canonical)[code] = codes(parts)
            previous = code

    def records(self, name: str) -> Iterator[list[str]]:
        lines = (self.folder / name).read_text(encoding="utf-8").splitlines()
        if lines[0].startswith("#") and VERSION not in lines[0]:
            sys.exit(f"{self.folder / name} is not from Unicode {VERSION}")
        for line in lines:
            if ";" in (data := line.partition("#")[0]) and not data.startswith("@"):
                yield [field.strip() for field in data.split(";")]

    def having(self, name: str, *values: str) -> set[int]:
        """Gives the characters to which the file `name` gives one of the values."""
        found: set[int] = set()
        for span, value, *_ in self.records(name):
            if set(value.split()) & set(values):
                first, _dots, last = span.partition("..")
                found.update(range(int(first, 16), int(last or first, 16) + 1))
        return found

    def in_categories(self, majors: str) -> set[int]:
        return {code for code, category in self.categories.items() if category[0] in majors}
