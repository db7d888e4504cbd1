#!/usr/bin/env python3
"""Prints ext/core/decode/encoding_tables.h, from the codecs of Python's standard library."""

from typing import Iterable, Iterator

UPPER_HALF = range(0x80, 0x100)

# Each page's name, and its other spellings as rk_encoding_named() reduces them.
LATIN_NUMBERS = {1: 1, 2: 2, 3: 3, 4: 4, 9: 5, 10: 6, 13: 7, 14: 8, 15: 9, 16: 10}
CODE_PAGES = {
    **{f"windows-{n}": f"{n}" for n in range(1250, 1259)},
    **{
        f"iso-8859-{n}": f"8859{n}" + (f" latin{LATIN_NUMBERS[n]}" if n in LATIN_NUMBERS else "")
        for n in range(1, 17)
        if n != 12
    },
    "koi8-r": "koi8r koi8",
    "koi8-u": "koi8u",
    "macroman": "macroman macintosh mac macosroman xmacroman",
    "cp437": "437",
    "cp850": "850",
    "cp866": "866",
    "ascii": "ascii usascii",
}

# What a character of Windows-1252 may do in a word. The names are those of encodings.h.
TRAITS = {
    "RK_JOINS": "‘’“´–—…·\N{NO-BREAK SPACE}\N{SOFT HYPHEN}",
    "RK_CLOSES": "‘’“”«»‹›–—…™®\N{NO-BREAK SPACE}",
    "RK_NEVER_LAST": "•‚„¡¿¢£¤¥¦§¨¬¯¶¸ƒˆ˜‰‡¼¾",
    "RK_NEVER_INSIDE": "¢£¤¥¦§¨¬¯¶¸ƒˆ˜‰‡¼½¾¹³±",
}
SIGNS_NOT_LETTERS = "ƒˆªºµ"

# The letters beyond ASCII of the languages that Windows-1252 can write,
WESTERN_ALPHABETS = {
    "Albanian": "çë",
    "Catalan, Occitan": "àáçèéíïòóúü",
    "Danish, Norwegian": "åæøéèòóô",
    "Dutch, Afrikaans": "áéèêëíïóöôúüû",
    "Estonian": "äõöüšž",
    "Finnish, Swedish, German": "åäöüßé",
    "French": "àâæçèéêëîïôœùûüÿ",
    "Icelandic, Faroese": "áæðéíóöøúýþ",
    "Italian, Gaelic": "àèéìíòóùú",
    "Portuguese": "áàâãçéêíóôõúü",
    "Spanish, Irish": "áéíñóúü",
}

# and of those whose own code page it reads as letters too, but as the wrong ones.
LOOKALIKES = {
    "Croatian, Slovene": ("windows-1250", "čćđšž"),
    "Czech": ("windows-1250", "áčďéěíňóřšťúůýž"),
    "Hungarian": ("windows-1250", "áéíóöőúüű"),
    "Polish": ("windows-1250", "ąćęłńóśźż"),
    "Romanian": ("windows-1250", "ăâîşţ"),
    "Slovak": ("windows-1250", "áäčďéíĺľňóôŕšťúýž"),
    "Turkish": ("windows-1254", "âçğıİîöşûü"),
    "Latvian": ("windows-1257", "āčēģīķļņšūž"),
    "Lithuanian": ("windows-1257", "ąčęėįšųūž"),
}

# UTF-8 as an automaton: for each state, the bytes that it takes and where they lead.
UTF8_STATES: dict[str, list[tuple[int, int, str]]] = {
    "malformed": [],
    "between": [
        (0x00, 0x7F, "between"),
        (0xC2, 0xDF, "one more"),
        (0xE0, 0xE0, "after E0"),
        (0xE1, 0xEC, "two more"),
        (0xED, 0xED, "after ED"),
        (0xEE, 0xEF, "two more"),
        (0xF0, 0xF0, "after F0"),
        (0xF1, 0xF3, "three more"),
        (0xF4, 0xF4, "after F4"),
    ],
    "one more": [(0x80, 0xBF, "between")],
    "two more": [(0x80, 0xBF, "one more")],
    "three more": [(0x80, 0xBF, "two more")],
    "after E0": [(0xA0, 0xBF, "one more")],
    "after ED": [(0x80, 0x9F, "one more")],
    "after F0": [(0x90, 0xBF, "two more")],
    "after F4": [(0x80, 0x8F, "two more")],
}
STATE_BITS = 6


def character(byte: int, page: str) -> str:
    """Empty if the page has none. Windows itself reads its gaps below A0 as control codes."""
    gap = chr(byte) if page.startswith("windows") and byte < 0xA0 else ""
    return bytes([byte]).decode(page, errors="ignore") or gap


def rows(items: Iterable[str], per_row: int, indent: int) -> Iterator[str]:
    listed = list(items)
    for start in range(0, len(listed), per_row):
        yield " " * indent + ", ".join(listed[start:start + per_row]) + ","


def code_pages() -> Iterator[str]:
    yield "static const rk_encoding code_pages[] = {"
    for page, spellings in CODE_PAGES.items():
        yield f'    {{"{page}", "{spellings}", RK_CODE_PAGE, (const uint16_t[128]){{'
        yield from rows((f"0x{ord(character(b, page) or chr(0)):04X}" for b in UPPER_HALF), 11, 8)
        yield "    }},"
    yield "};"
    yield f"enum {{ WINDOWS_1252 = {list(CODE_PAGES).index('windows-1252')} }};"


def traits(byte: int) -> str:
    char = bytes([byte]).decode("windows-1252", errors="ignore")
    if not char:
        return "RK_UNASSIGNED"
    if char.isalpha() and char not in SIGNS_NOT_LETTERS:
        return "RK_LOWER" if char.islower() else "RK_UPPER"
    return " | ".join(name for name, chars in TRAITS.items() if char in chars) or "0"


def western_traits() -> Iterator[str]:
    yield "const uint8_t rk_western_traits[256] = {"
    yield from rows((f"[0x{b:02X}] = {traits(b)}" for b in range(256) if traits(b) != "0"), 2, 4)
    yield "};"


def alphabet(letters: str, page: str) -> str:
    both_cases = sorted(set((letters + letters.upper()).encode(page)) & set(UPPER_HALF))
    return '"' + "".join(f"\\x{byte:02X}" for byte in both_cases) + '"'


def alphabets() -> Iterator[str]:
    yield "const rk_alphabet rk_alphabets[] = {"
    for language, letters in WESTERN_ALPHABETS.items():
        yield f"    /* {language} */"
        yield f"    {{&code_pages[WINDOWS_1252], {alphabet(letters, 'windows-1252')}}},"
    for language, (page, letters) in LOOKALIKES.items():
        yield f"    /* {language} */"
        yield f"    {{&code_pages[{list(CODE_PAGES).index(page)}], {alphabet(letters, page)}}},"
    yield "    {NULL, NULL},"
    yield "};"


def utf8_steps() -> Iterator[str]:
    shift = {state: STATE_BITS * number for number, state in enumerate(UTF8_STATES)}
    steps = [0] * 256
    for state, moves in UTF8_STATES.items():
        for first, last, target in moves:
            for byte in range(first, last + 1):
                steps[byte] |= shift[target] << shift[state]
    yield "const uint64_t rk_utf8_steps[256] = {"
    yield from rows((f"0x{step:013X}" for step in steps), 5, 4)
    yield "};"


def main() -> None:
    print("/* Generated by ext/tool/encoding_tables.py, for encodings.c alone. Do not edit. */")
    print("// clang-format off")
    for table in (code_pages, western_traits, alphabets, utf8_steps):
        print("", *table(), sep="\n")


if __name__ == "__main__":
    main()
