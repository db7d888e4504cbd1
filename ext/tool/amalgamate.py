#!/usr/bin/env python3
"""Usage: amalgamate.py EXT_FOLDER SOURCE...

Prints the sources as one C file: the headers that have include guards, once each, and then each
source with its unguarded headers written out. To keep the sources apart as the compiler would,
a name private to one gets that file's prefix, and its macros are undefined at its end. What the
sources share becomes static, so that the entry point is the only symbol left.
"""

import re
import sys
from pathlib import Path
from typing import Iterator

from c_source import Item, Source, Token, declarators, type_names

ENTRY_POINT = "sqlite3_rabinkarp_init"
LICENCES = ("../LICENSE", "packaging/LICENSE-UNICODE")
INCLUDE = re.compile(r'^#include "(.+)".*\n', re.MULTILINE)
GUARD = re.compile(r"^#ifndef (\w+_H)\n#define \1\n", re.MULTILINE)
API_POINTER = re.compile(r"^SQLITE_EXTENSION_INIT[13]\n", re.MULTILINE)

PROLOGUE = """\
/* rabinkarp: literal text search for SQLite, as one generated file. Edit the sources instead.
 *
 * To load it at run time:  cc -O2 -shared -fPIC rabinkarp.c -o rabinkarp.so
 * To link it statically:   cc -O2 -DSQLITE_CORE -c rabinkarp.c, and see rabinkarp.h.
 *
{licences}
 */
#include <sqlite3ext.h>

#define RK_PRIVATE static __attribute__((unused))
/* ISO C lets only an extern array be declared without its size. */
#define RK_DEFINED_BELOW __extension__ RK_PRIVATE

#ifndef SQLITE_CORE
RK_PRIVATE const sqlite3_api_routines *sqlite3_api;
#endif
"""

Edit = tuple[int, int, str]  # the start and length of what goes, and what takes its place


def apply(text: str, edits: list[Edit]) -> str:
    pieces, done = [], 0
    for start, length, replacement in sorted(edits):
        pieces += [text[done:start], replacement]
        done = start + length
    return "".join(pieces) + text[done:]


def section(name: str, text: str) -> str:
    return f"\n/* {f' {name} ':=^94} */\n\n{text}"


def private_keywords(macros: dict[str, list[str]]) -> set[str]:
    """The words that keep a declaration inside its file, macros for them included."""
    words = {"static", "typedef"}
    while more := {name for name, body in macros.items() if words & set(body)} - words:
        words |= more
    return words


def is_private(declaration: list[Item], keywords: set[str]) -> bool:
    return any(item.text in keywords for item in declaration)


def make_static(source: Source, keywords: set[str]) -> Iterator[Edit]:
    for declaration in source.declarations:
        names = [token.text for token in declarators(declaration)]
        first = declaration[0]
        if is_private(declaration, keywords) or not names or ENTRY_POINT in names:
            continue
        # `struct tag;` declares nothing that has linkage.
        if not isinstance(first, Token) or first.text == "struct" and len(declaration) == 3:
            continue
        if first.text == "extern":
            yield first.start, len("extern"), "RK_DEFINED_BELOW"
        else:
            yield first.start, 0, "RK_PRIVATE "


def rename_private(source: Source, keywords: set[str], shared: Source,
                   prefix: str) -> Iterator[Edit]:
    names: set[str] = set()
    for declaration in source.declarations:
        names.update(type_names(declaration))
        if is_private(declaration, keywords):
            names.update(token.text for token in declarators(declaration))
    # A source may complete a struct that a header left opaque.
    names -= {b.text for a, b in zip(shared.tokens, shared.tokens[1:]) if a.text == "struct"}
    # A macro that pastes `stem_##n` defines every name that starts with the stem.
    stems = tuple(a.text for a, b in zip(source.tokens, source.tokens[1:])
                  if b.text == "##" and a.text.endswith("_"))
    for token in source.tokens:
        if token.text in names or token.text.startswith(stems):
            if not token.is_member and token.text not in source.macros:
                yield token.start, 0, prefix


class Amalgamation:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.headers: dict[str, str] = {}  # each after those it includes

    def read(self, name: str) -> str:
        text = (self.folder / name).read_text(encoding="utf-8")
        return INCLUDE.sub(lambda match: self.include(match[1]), API_POINTER.sub("", text))

    def include(self, name: str) -> str:
        if name not in self.headers:
            text = self.read(name)
            if not GUARD.search(text):
                return text
            self.headers[name] = text
        return ""

    def sections(self, names: list[str]) -> Iterator[str]:
        licences = "\n".join((self.folder / name).read_text(encoding="utf-8") for name in LICENCES)
        yield PROLOGUE.format(
            licences="\n".join(f" * {line}".rstrip() for line in licences.splitlines()))

        sources = {name: Source(self.read(name)) for name in names}
        shared = Source("".join(section(name, text) for name, text in self.headers.items()))
        yield apply(shared.text, list(make_static(shared, private_keywords(shared.macros))))

        for name, source in sources.items():
            keywords = private_keywords(shared.macros | source.macros)
            prefix = re.sub(r"\W", "_", name.removesuffix(".c")) + "__"
            edits = [*make_static(source, keywords),
                     *rename_private(source, keywords, shared, prefix)]
            yield section(name, apply(source.text, edits))
            yield from (f"#undef {macro}\n" for macro in source.macros)


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    names = sorted(Path(path).resolve().relative_to(folder).as_posix() for path in sys.argv[2:])
    sys.stdout.buffer.write("".join(Amalgamation(folder).sections(names)).encode())


if __name__ == "__main__":
    main()
