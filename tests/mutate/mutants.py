"""The small breakages that can be made in a C file."""
import hashlib
import re
from collections import Counter
from dataclasses import dataclass
from typing import Iterator

TOKEN = re.compile(r"""(?P<skip>/\*.*?\*/|//[^\n]*|^[ \t]*\#(?:\\\n|[^\n])*)
                       |"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\d[\w.]*(?:(?<=e)-\d+)?|\w+
                       |<<=?|>>=?|->|&&|\|\||[-+*/%&|^<>=!]=|\S""", re.S | re.M | re.X)
INTEGER = re.compile(r"(0x[\da-f]+|\d+)[ul]*", re.I)
OTHER_BOUND = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
OPENING, CLOSING = ("(", "[", "{"), (")", "]", "}")
AROUND_A_CONDITION = {",", ";", "?", ":", "=", "|=", "&=", "+=", "return", "||"}
TAKE_BIT_NUMBERS = {"bits_of", "PB"}  # their last two arguments are the high and the low bit


@dataclass(frozen=True)
class Edit:
    kind: str
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Mutant:
    name: str  # stays the same while its line does, wherever that moves
    path: str
    line: int
    edit: Edit
    before: str
    after: str

    def applied_to(self, source: str) -> str:
        return source[:self.edit.start] + self.edit.text + source[self.edit.end:]

    def drawn(self, seed: int, one_in: int) -> bool:
        return int(digest(seed, self.name), 16) % one_in == 0


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:8]


class Code:
    """The tokens of a file, without comments and preprocessor lines."""

    def __init__(self, source: str) -> None:
        found = [match for match in TOKEN.finditer(source) if not match["skip"]]
        self.source = source
        self.words = [match[0] for match in found] + [""]
        self.spans = [match.span() for match in found]
        self.partner: dict[int, int] = {}
        unclosed: list[int] = []
        for at, word in enumerate(self.words):
            if word in OPENING:
                unclosed.append(at)
            elif word in CLOSING:
                self.partner[at] = unclosed.pop()
                self.partner[self.partner[at]] = at

    def text(self, first: int, last: int) -> str:
        return self.source[self.spans[first][0]:self.spans[last][1]]

    def replace(self, kind: str, first: int, last: int, text: str) -> Edit:
        return Edit(kind, self.spans[first][0], self.spans[last][1], text)

    def integer(self, at: int) -> int | None:
        match = INTEGER.fullmatch(self.words[at])
        return int(match[1], 16 if "x" in match[1] else 10) if match else None

    def renumber(self, kind: str, at: int, value: int) -> Edit:
        return self.replace(kind, at, at, hex(value) if self.words[at].startswith("0x") else str(value))

    def reach(self, at: int, step: int, stops: set[str]) -> int:
        """The farthest token from `at` inside the same brackets, short of any stop."""
        inward, outward = (OPENING, CLOSING) if step > 0 else (CLOSING, OPENING)
        while self.words[at + step] not in stops and self.words[at + step] not in outward:
            at += step
            if self.words[at] in inward:
                at = self.partner[at]
        return at

    def items(self, opening: int) -> list[tuple[int, int]]:
        """The first and last token of each item of a list in brackets."""
        found, at = [], opening
        while at + 1 < self.partner[opening]:
            found.append((at + 1, self.reach(at, 1, {","})))
            at = found[-1][1] + 1
        return found


def bounds(code: Code, at: int) -> Iterator[Edit]:
    """< for <=, and a limit that is out by one, whether it is compared with or named."""
    word, value = code.words[at], code.integer(at)
    if word in OTHER_BOUND:
        yield code.replace("bound", at, at, OTHER_BOUND[word])
    elif value is not None and code.words[at - 1] in OTHER_BOUND:
        if code.words[at - 1] in (">", "<="):  # the other direction is the same as changing the operator
            yield code.renumber("bound", at, value + 1)
        elif value:
            yield code.renumber("bound", at, value - 1)
    elif value and code.words[at - 1] == "=" and code.words[at - 2].isupper():
        yield code.renumber("bound", at, value - 1)


def masks(code: Code, at: int) -> Iterator[Edit]:
    """A mask or a bit field that lacks its highest or its lowest bit."""
    value = code.integer(at)
    if value and (code.words[at - 1] in ("&", "&=", "~") or code.words[at].startswith("0x") and value <= 0xFF
                  and code.words[at - 1] in (",", "?", ":", "{")):
        for bit in sorted({value & -value, 1 << value.bit_length() - 1}):
            yield code.renumber("mask", at, value ^ bit)
    elif code.words[at] in TAKE_BIT_NUMBERS and code.words[at + 1] == "(":
        (high_at, _), (low_at, _) = code.items(at + 1)[-2:]
        high, low = code.integer(high_at), code.integer(low_at)
        if high is not None and low is not None:
            yield code.renumber("mask", high_at, high - 1 if high > low else high + 1)


def conditions(code: Code, at: int) -> Iterator[Edit]:
    """One operand of && or || left out, or an `if` that has only one never taken."""
    word = code.words[at]
    if word in ("&&", "||"):
        stops = AROUND_A_CONDITION | {word}
        first = code.reach(at, -1, stops)
        if code.words[first - 1] != word:
            yield code.replace("condition", first, at, "")
        yield code.replace("condition", at, code.reach(at, 1, stops), "")
    elif word == "if":
        closing = code.partner[at + 1]
        if code.reach(at + 1, 1, {"&&", "||"}) == closing - 1:
            yield code.replace("condition", at + 2, closing - 1, "0")


def rows(code: Code, at: int) -> Iterator[Edit]:
    """Two neighbours in a table change places. Where rows start with a key, the keys stay."""
    is_array = code.words[at - 2:at + 1] == ["]", "=", "{"] and code.words[code.partner[at - 2] - 1] not in ("{", ",")
    if not is_array and code.words[at - 1:at + 1] != ["MEANINGS", "("]:
        return
    values = []
    for first, last in code.items(at):
        if code.words[first] == "[":
            first = code.partner[first] + 2
        elif code.words[last] in CLOSING and len(members := code.items(code.partner[last])) > 1:
            first, last = members[1][0], members[-1][1]
        values.append((first, last))
    for one, other in zip(values, values[1:]):
        between = code.source[code.spans[one[1]][1]:code.spans[other[0]][0]]
        if code.text(*one) != code.text(*other):
            yield code.replace("rows", one[0], other[1], code.text(*other) + between + code.text(*one))


def mutants_of(path: str, source: str) -> list[Mutant]:
    code = Code(source)
    seen: Counter[tuple[str, str]] = Counter()
    found = []
    for at in range(2, len(code.spans)):
        for edit in (edit for kind in (bounds, masks, conditions, rows) for edit in kind(code, at)):
            start, end = source.rfind("\n", 0, edit.start) + 1, source.index("\n", edit.end)
            before = " ".join(source[start:end].split())
            after = " ".join((source[start:edit.start] + edit.text + source[edit.end:end]).split())
            seen[before, after] += 1
            name = digest(path, before, after, seen[before, after])
            found.append(Mutant(name, path, source.count("\n", 0, edit.start) + 1, edit, before, after))
    return found
