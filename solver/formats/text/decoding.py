"""Decoding a file's bytes into text."""

import codecs
import re
import unicodedata
from collections.abc import Iterable

from solver.formats.problems import LineError, Warn, quoted

_WESTERN = "cp1252"
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark begins the same
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_WHOLE_WORD = re.compile(rb"(?:[\x80-\xff]{3}|(?:[\x80-\xff][\x40-\xff]){4})[\x40-\xff]*")
"""Matches a word of a non-Latin script, in which all letters are outside ASCII and not just a few."""
_UNUSUAL_WORD = re.compile(r"[^\s,;]{0,20}[^\x00-\x7f][^\s,;]{0,20}")


def decode(data: bytes, warn: Warn, code_page: str | None = None) -> str:
    """Returns the file's text. Text that is not Unicode is read in ``code_page``, or in a guessed one."""
    encoding = _unicode_form(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise LineError(f"the text is damaged: it starts as {encoding} but does not go on so") from None
        code_page = code_page or guess_code_page([data])
        text = data.decode(code_page, errors="replace")
        example = _UNUSUAL_WORD.search(text, 0, _SAMPLE)
        warn(
            None,
            f"the text is not UTF-8 and was read as {code_page.replace('cp', 'Windows-')}; if "
            f"{quoted(example[0]) if example else 'a name'} is wrong, save the file as UTF-8",
        )
    if "\0" in text:
        raise LineError("this is not a text file")
    if not text.isascii():
        # macOS keeps an accent apart from its letter, and files that were joined have marks inside.
        text = unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\u200b", ""))
    return text.removesuffix("\x1a")


def guess_code_page(files: Iterable[bytes]) -> str:
    """Guesses one code page for all the files, so that a name reads the same in each."""
    legacy = [data[:_SAMPLE] for data in files if _is_legacy(data)]
    words = sorted({word for data in legacy for word in _WHOLE_WORD.findall(data)})
    if not words:
        return _WESTERN
    import charset_normalizer  # seldom needed, and slow to import

    guess = charset_normalizer.from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best()
    return guess.encoding if guess else _WESTERN


def _is_legacy(data: bytes) -> bool:
    if data.isascii() or data.startswith(b"PK\x03\x04") or _unicode_form(data) != "utf-8":
        return False
    try:
        data.decode()
    except UnicodeDecodeError:
        return True
    return False


def _unicode_form(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of the first character.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data.find(b"\0", 0, 2), "utf-8")
