"""Finds the formulas in a sentence, and spells them in TeX.

Claims and docs write mathematics in Unicode, which reads well in a terminal and on GitHub. The site
typesets it. Each character is translated where it stands, so a formula cannot change its meaning.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₗₘₙᵣₛ", "0123456789+-ijklmnrs", strict=True))
SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱᵏᵐⁿᵖ", "0123456789+-ikmnp", strict=True))
_SYMBOLS = {
    "−": "-",
    "′": "'",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
    "·": r"\cdot ",
    "…": r"\ldots ",
    "½": r"\tfrac{1}{2}",
    "Σ": r"\sum ",
    "∫": r"\int ",
    "√": r"\surd ",
}
_FUNCTIONS = "arcsin|min|max|log|exp|sup|inf"
# Letters side by side are a word, except these products.
_PRODUCTS = "mk|km|mn|qn|pn|qd|dt|dx|du|RR"
_OPERATORS = "=<>≤≥≠≈±+−×·/∪∩∈→"
_OPENING, _CLOSING = "([{⌊⌈", ")]}⌋⌉"
_SCRIPTS = "".join([*SUBSCRIPTS, *SUPERSCRIPTS])
_GREEK = "α-ωΔΣΦ"
_MATHEMATICAL = re.compile(
    rf"(?:(?<![A-Za-z])(?:{_FUNCTIONS}|{_PRODUCTS}|[A-Za-z])(?![A-Za-z0-9])|_[A-Za-z{_GREEK}]"
    rf"|(?<=\d)\.(?=\d)|[0-9{_GREEK}{_SCRIPTS}{_OPERATORS}()\[\]{{}}⌊⌋⌈⌉|,;′√∫½∞…])+"
)
_SIGN_OF_A_FORMULA = re.compile(rf"[A-Za-z{_GREEK}{_SCRIPTS}√⌊⌈]")
# Words and items of a list, when no operator joins them to anything.
_NO_FORMULA = re.compile(rf"\(?(?:[aAI]|{_FUNCTIONS})\)?|\([a-e]\)")
# An initial in a list of authors, the name of an appendix, or a unit after its number.
_NAME_OR_UNIT = re.compile(
    r"(?<=[a-z] )[A-Z](?=\. [A-Z][a-z]+(?: and|,) [A-Z][a-z])"
    r"|(?<=[Aa]ppendix )[A-Z]"
    r"|(?<=\d )(?:s|km)\b"
)
# A formula is set in pieces of about this many characters, so that a narrow page can wrap it.
_PIECE = 18


@dataclass(frozen=True)
class Span:
    text: str
    is_formula: bool


def spans(sentence: str) -> list[Span]:
    """The sentence, cut into prose and formulas. Their texts add up to it."""
    found, done = [], 0
    for start, stop in _formulas(sentence):
        found.append(Span(sentence[done:start], is_formula=False))
        for index, piece in enumerate(_pieces(sentence[start:stop])):
            if index > 0:
                found.append(Span(" ", is_formula=False))
            found.append(Span(piece, is_formula=True))
        done = stop
    found.append(Span(sentence[done:], is_formula=False))
    return [span for span in found if span.text]


def as_tex(formula: str) -> str:
    tex = re.sub(r"([{}])", r"\\\1", formula)
    tex = re.sub(rf"({_FUNCTIONS})", r"\\\1 ", tex)
    tex = re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "{,}", tex)
    tex = re.sub(r"_(\w\(\w\)|\w)", r"_{\1}", tex)
    tex = re.sub(r"√(\d+|[A-Za-z])", r"\\sqrt{\1}", tex)
    parts = []
    for mark, characters in groupby(tex, key=_script_mark):
        if mark:
            raised = SUBSCRIPTS if mark == "_" else SUPERSCRIPTS
            parts.append(mark + "{" + "".join(raised[each] for each in characters) + "}")
        else:
            parts += (_SYMBOLS.get(each, each) for each in characters)
    # An operator at the end of a piece keeps its spacing if something follows it.
    ending = r"{}\!" if formula[-1] in _OPERATORS else ""
    return "".join(parts) + ending


def _script_mark(character: str) -> str:
    if character in SUBSCRIPTS:
        return "_"
    return "^" if character in SUPERSCRIPTS else ""


def _formulas(sentence: str) -> Iterator[tuple[int, int]]:
    for words in _runs(sentence):
        start, stop = _trimmed(sentence, words[0][0], words[-1][1])
        text = sentence[start:stop]
        if _NO_FORMULA.fullmatch(text) or _NAME_OR_UNIT.match(sentence, start):
            continue
        if _SIGN_OF_A_FORMULA.search(text):
            yield start, stop


def _runs(sentence: str) -> Iterator[list[tuple[int, int]]]:
    """Stretches of mathematical words, each held together by operators or by open brackets."""
    run: list[tuple[int, int]] = []
    for word in re.finditer(r"\S+", sentence):
        # Without the full stop, or the second half of a word such as "p-quantile".
        core = re.sub(r"-[a-z]{2,}.*", "", word[0]).rstrip(".:?!")
        is_mathematical = _MATHEMATICAL.fullmatch(core) is not None
        if run and not (is_mathematical and _continues(sentence[run[0][0] : word.start()], core)):
            yield run
            run = []
        if is_mathematical:
            run.append((word.start(), word.start() + len(core)))
    if run:
        yield run


def _continues(before: str, word: str) -> bool:
    before = before.rstrip()
    if before[-1] in ".:?!" or "-" in before:
        return False
    if before[-1] in _OPERATORS + "∫Σ" or word[0] in _OPERATORS:
        return True
    return _depth(before) > 0 and before[-1] in ",;"


def _depth(text: str) -> int:
    return sum(map(text.count, _OPENING)) - sum(map(text.count, _CLOSING))


def _trimmed(sentence: str, start: int, stop: int) -> tuple[int, int]:
    """Without the punctuation and the brackets that belong to the sentence."""
    while start < stop:
        depth = _depth(sentence[start:stop])
        if sentence[stop - 1] in ",; " or (sentence[stop - 1] == ")" and depth < 0):
            stop -= 1
        elif sentence[start] == "(" and depth > 0:
            start += 1
        else:
            break
    return start, stop


def _pieces(formula: str) -> list[str]:
    pieces = [""]
    words = formula.split()
    for index, word in enumerate(words):
        rest = " ".join(words[index:])
        is_long_enough = len(pieces[-1]) >= _PIECE and len(rest) >= _PIECE // 2
        if is_long_enough and pieces[-1][-1] in _OPERATORS + ",;":
            pieces.append(word)
        else:
            pieces[-1] = f"{pieces[-1]} {word}".lstrip()
    return pieces
