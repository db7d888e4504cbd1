"""Works out what the option `loose` makes of each character.

In short: decompose, fold the case, and then take the plainest character that sorts alike at the
first level of Unicode's collation table. `make compare-loose` shows where that departs from ICU
and from PostgreSQL's unaccent. Users store values that depend on it, so it must not change.
"""

import re
import unicodedata

from ucd import Database, Mapping, codes

Weights = tuple[int, ...]

# Characters that the collation table keeps apart, and that people type alike.
SPELLINGS = {
    "'": "‘’‚‛‹›′ʹʻʼʽˈ´׳",
    '"': "“”„‟«»″ʺ〝〞〟״",
    "...": "⋯",
    "/": "⁄∕",
    "~": "〜",
    "b": "ᴃ",
    "d": "ᴆꝱ",
    "e": "ɛᶓəǝ",
    "g": "ɡ",
    "h": "ɧ",
    "hv": "ƕ",
    "i": "ıɩ",
    "j": "ȷ",
    "l": "ꝇꝲ",
    "m": "ꝳ",
    "n": "ŋꝴ",
    "o": "ɔ",
    "oi": "ƣ",
    "q": "ĸ",
    "r": "ꝵꝶ",
    "t": "ꝷ",
    "th": "þᵺꝥꝧ",
    "ue": "ᵫ",
    "v": "ỽ",
    "\u0627": "\u0671\u0672\u0673",  # alef with wasla or a wavy hamza
    "\u0643": "\u06a9",  # kaf and yeh, as Persian keyboards have them
    "\u064a": "\u06cc",
    "ゝ": "ヽ",
    "\u3099": "゛",
    "\u309a": "゜",
}
# These have the property Dash, but do not look like one.
NO_DASHES = "⁓〜〰゠᐀"

# Marks that the collation table ignores, and that change what is meant: the voicing of kana, the
# stroke of ≠, and parts of Thai, Lao and Khmer vowels. read_meaningful_marks adds whole classes.
VOICING = (0x3099, 0x309A)
MEANINGFUL_MARKS = (*VOICING, 0x338, 0xE4D, 0xECD, 0x17C6)
LETTERS_AS_ACCENTS = range(0x363, 0x370)  # as for `noaccent`; the table sorts them as letters
ALEF = 0x627  # the only letter whose hamza is an accent

# A letter with a stroke, a hook or the like, and a small capital.
LATIN_VARIANT = re.compile(
    r"LATIN (?:SMALL |CAPITAL )?(?:CAPITAL )?LETTER (?:SMALL CAPITAL |BARRED |DOTLESS |LONG )?"
    r"([A-Z]|AE|OE|DZ)(?: BAR| DIGRAPH)?(?: WITH .*)?"
)
HANGUL_VOWELS = range(0x1161, 0x1176)
HANGUL_TAILS = range(0x11A8, 0x11C3)
CONTROLS = ("Cc", "Cf")
IDEOGRAPH_WEIGHTS = range(0xFB40, 0xFBC0)


class Collation:
    """The first level of the Default Unicode Collation Element Table."""

    def __init__(self, data: Database) -> None:
        self.weights: dict[int, Weights] = {}
        ranked = []
        for characters, elements in data.records("allkeys.txt"):
            code, *others = codes(characters)
            levels = [codes(e.replace(".", " ")) for e in re.findall(r"\[.(.*?)\]", elements)]
            if not others:
                self.weights[code] = tuple(level[0] for level in levels if level[0])
                is_variant = code in data.compatible or code in data.case_folding
                if len(self.weights[code]) == 1 and not (is_variant or code in data.canonical):
                    is_small_kana = " LETTER SMALL " in data.names[code]
                    ranked.append((len(levels), is_small_kana, levels[0][1:], code))
        self.plainest = {self.weights[rank[-1]][0]: rank[-1] for rank in sorted(ranked)[::-1]}

    def plain(self, code: int) -> list[int]:
        weights = self.weights.get(code)
        if weights and len(weights) == 2 and weights[0] in IDEOGRAPH_WEIGHTS:
            return [(weights[0] & 0x3F) << 15 | weights[1] & 0x7FFF]
        if weights is None or not all(weight in self.plainest for weight in weights):
            return [code]
        return [self.plainest[weight] for weight in weights]


class Loose:
    """`mapping` has the characters that change, but for the spaces and the invisible ones.

    `composites` has the letters that stay apart from their base, by that base and their mark.
    """

    def __init__(self, data: Database) -> None:
        self.data = data
        self.collation = Collation(data)
        self.spaces = data.having("PropList.txt", "White_Space")
        self.invisible = data.having("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point")
        self.spellings = self.read_spellings()
        self.composites: dict[tuple[int, int], int] = {}
        for code, parts in sorted(data.canonical.items()):
            if self.stays_apart(code, parts):
                self.composites.setdefault((self.fold(parts[0])[0], parts[1]), code)
        self.mapping: Mapping = {
            code: folded
            for code in data.names.keys() - self.spaces - self.invisible
            if (folded := self.fold(code)) != [code]
        }

    def read_meaningful_marks(self) -> set[int]:
        """Vowel signs, tone marks, visargas, and the anusvaras that are as wide as a letter."""
        data, name = self.data, "IndicSyllabicCategory.txt"
        marks = data.having(name, "Vowel_Dependent", "Tone_Mark", "Visarga")
        marks |= {code for code in data.having(name, "Bindu") if data.categories[code] == "Mc"}
        ignored = {code for code in marks if not self.collation.weights[code]}
        return (ignored - self.invisible) | set(MEANINGFUL_MARKS)

    def read_spellings(self) -> dict[int, str]:
        dashes = self.data.having("PropList.txt", "Dash") - set(map(ord, NO_DASHES))
        spellings = dict.fromkeys(dashes, "-") | dict.fromkeys(self.spaces, " ")
        spellings |= dict.fromkeys([*self.invisible, *LETTERS_AS_ACCENTS], "")
        spellings |= {mark: chr(mark) for mark in self.read_meaningful_marks()}
        for code, name in self.data.names.items():
            is_plain = code not in self.data.canonical and code not in self.data.compatible
            if is_plain and (variant := LATIN_VARIANT.fullmatch(name)):
                spellings[code] = variant[1].lower()
        return spellings | {ord(c): plain for plain, group in SPELLINGS.items() for c in group}

    def stays_apart(self, code: int, parts: list[int]) -> bool:
        if len(parts) != 2 or parts[0] == ALEF or code in self.data.case_folding:
            return False
        weights = self.collation.weights
        return parts[1] in VOICING or weights[code] != weights[parts[0]] + weights[parts[1]]

    def compose(self, base: int, mark: int) -> int | None:
        if mark in HANGUL_VOWELS or mark in HANGUL_TAILS:  # the same in every version of Unicode
            syllable = unicodedata.normalize("NFC", chr(base) + chr(mark))
            return ord(syllable) if len(syllable) == 1 else None
        return self.composites.get((base, mark))

    def joining(self) -> set[int]:
        """Gives the characters that may become part of the one before them.

        Variants of jamo are not among them: ㅋㅠ are letters on their own, and never a syllable.
        """
        marks = {mark for _, mark in self.composites}
        variants = {code for code, folded in self.mapping.items() if marks & set(folded[:1])}
        assert all(len(self.mapping[code]) == 1 for code in variants)
        return marks | variants | {*HANGUL_VOWELS, *HANGUL_TAILS}

    def fold(self, code: int) -> list[int]:
        if code in self.spellings:
            return [ord(c) for c in self.spellings[code]]
        parts = self.parts(code)
        if parts == [code]:
            return parts
        folded: list[int] = []
        for part in parts:
            if folded and (composite := self.compose(folded[-1], part)):
                folded[-1] = composite
            else:
                folded += self.fold(part)
        return folded

    def parts(self, code: int) -> list[int]:
        """Takes one step towards the folded form. Gives `code` alone if there is none to take."""
        data = self.data
        if code in data.canonical:
            return data.canonical[code]
        if code in data.compatible:
            parts = data.compatible[code]
            if parts[0] != ord(" "):
                return parts
            # An accent that stands alone is no space.
            return parts[1:] if self.collation.weights[code] == () else self.collation.plain(code)
        if code in data.case_folding and data.categories[code] != "Mn":
            return data.case_folding[code]
        return [code] if data.categories.get(code) in CONTROLS else self.collation.plain(code)
