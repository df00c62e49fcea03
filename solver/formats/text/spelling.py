"""Other ways to write a number or a time, turned into the official ones before a line is cut into cells."""

import re

_PLAIN_CHARACTERS = str.maketrans(
    "\N{MINUS SIGN}\N{EN DASH}\N{RIGHT SINGLE QUOTATION MARK}⁺⁰¹²³⁴⁵⁶⁷⁸⁹"
    + "".join(chr(ord(plain) + 0xFEE0) for plain in "0123456789+-.,:/"),  # The full-width forms.
    "--'+0123456789" + "0123456789+-.,:/",
)
_UNUSUAL_CELL = re.compile(r"(?<![^\s,;\"])[\d⁺⁰¹²³⁴-⁹\u2212\u2013\u2019\uff0b-\uff1a+.:/()-]+(?![^\s,;\"])")
"""A cell that holds nothing but figures and signs, so that no name is touched."""
_THOUSANDS_SPACE = re.compile(r"(?<=\d)[\xa0\u2009\u202f](?=\d{3}(?![\d/:]))")
_HALF_DAY = re.compile(r":\d\d ?[AaPp]\.?[Mm]\b")
_TWELVE_HOURS = re.compile(r"\b(0?[1-9]|1[0-2]):(\d\d)(?::00)? ?([AaPp])\.?[Mm]\b\.?")
_DAY_OFFSET = re.compile(
    r"(:\d\d) *(?P<bracket>[(\[])?(?:[DJ])?\+ ?(?P<days>\d{1,3})(?: ?(?:days?|d)\b)?"
    r"(?(bracket)[)\]])(?![^\s,;\"-])",
    re.IGNORECASE,
)


def respelt(text: str) -> str:
    """Returns the text with plain figures and signs, 24-hour times, and day offsets joined to their times.

    This cannot wait for the cells, since a blank in ``4:00 PM`` or ``01:30 +1`` would make two of one.
    """
    if not text.isascii():
        text = _UNUSUAL_CELL.sub(lambda cell: cell[0].translate(_PLAIN_CHARACTERS), text)
        if " " in text:  # Otherwise no-break spaces may be what parts the cells.
            text = _THOUSANDS_SPACE.sub("", text)
    if _HALF_DAY.search(text):
        text = _TWELVE_HOURS.sub(_on_the_full_clock, text)
    return _DAY_OFFSET.sub(r"\1+\g<days>", text) if "+" in text else text


def _on_the_full_clock(time: re.Match[str]) -> str:
    return f"{int(time[1]) % 12 + 12 * (time[3] in 'Pp'):02}:{time[2]}"
