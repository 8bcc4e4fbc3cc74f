"""Turning a file's bytes into text."""

from __future__ import annotations

import codecs
import re
import unicodedata
from itertools import islice, pairwise

from capflp.files.messages import Remark, ask
from capflp.problem import InputError

# UTF-32's mark begins with that of UTF-16, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Code pages, the more common first.
_LATIN = ("cp1250", "cp850", "mac_roman", "cp1257", "cp852")
_ALPHABETS = {"cp1251": "CYRILLIC", "cp1253": "GREEK", "cp1255": "HEBREW", "cp1256": "ARABIC"}
_EAST_ASIAN = ("cp932", "gb18030", "cp949", "cp950")
_NEARLY_ALL = 0.9
_SAMPLED_BYTES = 2**20
_SAMPLED_WORDS = 500
_PUNCTUATION_IN_WORDS = "’‘´“”–—…°ºª·«»®™©²\u00a0\u00ad"


def decoded(data: bytes, encoding: str | None) -> tuple[str, str, list[Remark]]:
    """The text, the name of its encoding, and a remark if that was a guess."""
    known = encoding or _marked_encoding(data)
    name = known or "utf-8"
    remarks = []
    try:
        text = data.decode(name)
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}. Try utf-8 or cp1252.") from None
    except UnicodeError:
        if known:
            raise ask(f"The file is not valid {known}.", "Set --encoding.") from None
        # Every code page tried agrees on the characters of a number, so only names are at stake.
        name, fact = _guessed_encoding(data)
        text = _with_stray_bytes(data) if name == "utf-8" else data.decode(name, errors="replace")
        remarks.append(Remark(fact, "If names look wrong, set --encoding."))
    return text.lstrip("\ufeff").rstrip("\x1a\0"), name, remarks


def _marked_encoding(data: bytes) -> str | None:
    for mark, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return name
    # In UTF-16 every other byte of a digit or a Latin letter is 0.
    head = data[:2000]
    if head.count(0) <= len(head) / 4:
        return None
    return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"


def _guessed_encoding(data: bytes) -> tuple[str, str]:
    """The likeliest encoding of bytes that are not UTF-8, and a sentence that says so."""
    sample = _words_beyond_ascii(data)
    as_utf8 = sample.decode("utf-8", errors="replace")
    damaged = as_utf8.count("\ufffd")
    intact = sum(not character.isascii() for character in as_utf8) - damaged
    if intact > 2 * damaged:
        return "utf-8", "The file is UTF-8 with some stray bytes, which were read as cp1252."
    # On a few names a detector often mistakes Western text, so cp1252 stands wherever it fits.
    if _fits_latin(sample, "cp1252"):
        return "cp1252", "The file is not UTF-8 and was read as cp1252."
    name = _detected(sample)
    if name is None:
        return "cp1252", "The file is not UTF-8. It was read as cp1252, which does not fit it."
    return name, f"The file is not UTF-8 and cp1252 does not fit it, so it was read as {name}."


def _with_stray_bytes(data: bytes) -> str:
    """UTF-8 into which someone has pasted Windows text."""
    # This handler turns the byte b into the character 0xDC00 + b.
    text = data.decode("utf-8", errors="surrogateescape")
    strays = {0xDC00 + b: bytes([b]).decode("cp1252", errors="replace") for b in range(128, 256)}
    return text.translate(strays)


def _words_beyond_ascii(data: bytes) -> bytes:
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start()) + 1 if first else 0
    words = re.findall(rb"[\x40-\xff]+", data[start : start + _SAMPLED_BYTES])
    return b" ".join(islice((word for word in words if not word.isascii()), _SAMPLED_WORDS))


def _detected(sample: bytes) -> str | None:
    """charset-normalizer's choice, among the code pages in which the words look like words."""
    from charset_normalizer import from_bytes

    alphabets = [name for name, script in _ALPHABETS.items() if _fits(sample, name, script)]
    latin = [name for name in _LATIN if _fits_latin(sample, name)]
    likely = alphabets or latin
    best = from_bytes(sample, cp_isolation=likely or list(_EAST_ASIAN)).best()
    if best is not None:
        return best.encoding
    return likely[0] if likely else None


def _fits(sample: bytes, encoding: str, script: str) -> bool:
    """Whether nearly all words are of this script's letters, with capitals in the usual places."""
    words = sample.decode(encoding, errors="replace").split(" ")
    fitting = 0
    for word in words:
        is_in_script = all(unicodedata.name(letter, "").startswith(script) for letter in word)
        fitting += is_in_script and word in (word.lower(), word.upper(), word.capitalize())
    return fitting >= _NEARLY_ALL * len(words)


def _fits_latin(sample: bytes, encoding: str) -> bool:
    """Whether nearly all words look like words of a language that is written in Latin letters."""
    try:
        words = sample.decode(encoding).split(" ")
    except UnicodeError:
        return False
    return sum(not _is_garbled(word) for word in words) >= _NEARLY_ALL * len(words)


def _is_garbled(word: str) -> bool:
    letters = [character for character in word if character.isalpha()]
    if len(letters) > 2 and not any(letter.isascii() for letter in letters):
        return True
    for before, after in pairwise(word):
        if before.islower() and after.isupper() and not after.isascii():
            return True
        for sign, neighbour in ((before, after), (after, before)):
            is_sign = not sign.isascii() and unicodedata.category(sign) not in ("Ll", "Lu")
            if is_sign and sign not in _PUNCTUATION_IN_WORDS and neighbour.isalpha():
                return True
    return False
