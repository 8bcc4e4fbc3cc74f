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
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950")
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
        text = data.decode(name, errors="replace")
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
        return "utf-8", "The file is UTF-8 with some damaged characters, which were replaced."
    # On a few names a detector often mistakes Western text, so cp1252 stands wherever it fits.
    if _fits_latin(sample, "cp1252"):
        return "cp1252", "The file is not UTF-8 and was read as cp1252."
    name = _detected(sample)
    if name is None:
        return "cp1252", "The file is not UTF-8. It was read as cp1252, which does not fit it."
    return name, f"The file is not UTF-8 and cp1252 does not fit it, so it was read as {name}."


def _words_beyond_ascii(data: bytes) -> bytes:
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start()) + 1 if first else 0
    words = re.findall(rb"[\x40-\xff]+", data[start : start + _SAMPLED_BYTES])
    return b" ".join(islice((word for word in words if not word.isascii()), _SAMPLED_WORDS))


def _detected(sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    latin = [name for name in _LATIN if _fits_latin(sample, name)]
    is_mostly_ascii = 2 * sum(byte < 0x80 for byte in sample) > len(sample)
    candidates = latin if latin and is_mostly_ascii else list(_OTHER_SCRIPTS)
    best = from_bytes(sample, cp_isolation=candidates).best()
    if best is not None:
        return best.encoding
    return latin[0] if latin else None


def _fits_latin(sample: bytes, encoding: str) -> bool:
    """Whether nearly all words look like words of a language that is written in Latin letters."""
    try:
        words = sample.decode(encoding).split(" ")
    except UnicodeError:
        return False
    return 10 * sum(map(_is_garbled, words)) <= len(words)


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
