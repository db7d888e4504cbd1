#!/usr/bin/python3
"""Compares the option `loose` with ICU at primary strength and with PostgreSQL's unaccent.

Usage: compare_loose.py EXTENSION UNACCENT_RULES

It asks the built extension, and lists every difference. It fails if the two agree on fewer than
97% of a peer's letters. It needs Debian's own Python, which has the module icu.
"""

import importlib
import sqlite3
import sys
from collections import defaultdict
from pathlib import Path
from typing import Callable, Iterable

icu = importlib.import_module("icu")  # it has no type stubs

LEAST_AGREEMENT = 0.97
SURROGATES = range(0xD800, 0xE000)

Pair = tuple[str, str]
Equality = Callable[[str, str], bool]


def category(character: str) -> str:
    names = icu.Char.getPropertyValueName
    return str(names(icu.UProperty.GENERAL_CATEGORY, icu.Char.charType(character), 0))


def assigned() -> list[str]:
    everything = (chr(code) for code in range(0x110000) if code not in SURROGATES)
    return [c for c in everything if category(c) not in ("Cn", "Co")]


def loose_equality(db: sqlite3.Connection) -> Equality:
    """The brackets let a text fold to nothing, and make a match take all of it."""
    query = "SELECT rk_count('[' || ? || ']', '[' || ? || ']', 'loose')"
    return lambda a, b: bool(db.execute(query, (a, b)).fetchone()[0])


def icu_classes(characters: list[str]) -> dict[bytes, list[str]]:
    collator = icu.Collator.createInstance(icu.Locale.getRoot())
    collator.setStrength(icu.Collator.PRIMARY)
    collator.setAttribute(icu.UCollAttribute.NORMALIZATION_MODE, icu.UCollAttributeValue.ON)
    classes: dict[bytes, list[str]] = defaultdict(list)
    for text in ["", *characters]:
        classes[collator.getSortKey(text)].append(text)
    # A ligature's class has no single plain letter, so its spelling is put in front.
    spellings = {collator.getSortKey(a + b): a + b for a in "adhlostvz" for b in "aelosuvwyz"}
    for key, members in classes.items():
        plain = icu.Normalizer2.getNFKDInstance().normalize(members[0])
        if key in spellings:
            members.insert(0, spellings[key])
        elif len(plain) > 1 and collator.getSortKey(plain) == key:
            members.insert(0, plain)
    return classes


def only_ours(db: sqlite3.Connection, classes: dict[bytes, list[str]]) -> list[Pair]:
    """The classes that `loose` joins to an earlier one."""
    db.execute("CREATE TABLE firsts(text)")
    db.executemany("INSERT INTO firsts VALUES (?)", [(m[0],) for m in classes.values() if m[0]])
    return db.execute("""
        SELECT text, (SELECT text FROM firsts WHERE rowid = earliest) FROM (
            SELECT text, f.rowid AS own, min(tag) AS earliest FROM firsts AS f, rk_matches(text,
                (SELECT rk_set(text, rowid) FROM firsts), 'loose')
            WHERE len = length(text) GROUP BY f.rowid)
        WHERE earliest < own""").fetchall()


def unaccent_pairs(rules: Path) -> list[Pair]:
    lines = (line.partition("\t") for line in rules.read_text(encoding="utf-8").splitlines())
    return [(character, plain.strip()) for character, _, plain in lines]


def is_letter(pair: Pair) -> bool:
    return category(pair[0][0]).startswith("L")


def show(title: str, pairs: Iterable[Pair]) -> None:
    def visible(text: str) -> str:
        return "".join(c if category(c)[0] in "LNPS" else f"<{ord(c):04X}>" for c in text)

    listed = [f"{visible(a)}={visible(b)}" for a, b in pairs]
    print(f"\n{title} ({len(listed)}):", *listed)


def compare(peer: str, pairs: list[Pair], equal: Equality) -> bool:
    missed = [pair for pair in pairs if not equal(*pair)]
    show(f"Letters that only {peer} equates", filter(is_letter, missed))
    show(f"Other characters that only {peer} equates", (p for p in missed if not is_letter(p)))
    letters = sum(map(is_letter, pairs))
    share = 1 - sum(map(is_letter, missed)) / letters
    print(f"\nloose agrees with {peer} on {share:.2%} of its {letters:,} letters.")
    return share >= LEAST_AGREEMENT


def main(extension: str, rules: Path) -> None:
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(extension)
    equal = loose_equality(db)
    classes = icu_classes(assigned())

    show("Characters that loose equates and ICU does not", only_ours(db, classes))
    primary = [(member, members[0]) for members in classes.values() for member in members[1:]]
    agreed = [compare(f"ICU {icu.ICU_VERSION}", primary, equal),
              compare("unaccent", unaccent_pairs(rules), equal)]
    sys.exit(not all(agreed))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
