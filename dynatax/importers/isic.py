"""Divisions of ISIC Rev. 4, through which tables, capital stocks and defaults are matched."""

import re

Divisions = frozenset[int]

_SECTION_STARTS = (1, 5, 10, 35, 36, 41, 45, 49, 55, 58, 64, 68, 69, 77, 84, 85, 86, 90, 94, 97, 99)
_SECTIONS = {
    letter: frozenset(range(start, end))
    for letter, start, end in zip(
        "ABCDEFGHIJKLMNOPQRSTU", _SECTION_STARTS, (*_SECTION_STARTS[1:], 100), strict=True
    )
}


def in_ranges(text: str) -> Divisions:
    """The divisions in text such as "5-9, 35"."""
    spans = re.findall(r"(\d{1,2})(?:\s*[-–]\s*(\d{1,2}))?", text)
    return frozenset(d for low, high in spans for d in range(int(low), int(high or low) + 1))


def in_code(code: str) -> Divisions:
    """The divisions in a code such as C, CPA_C101, D10T12, C22_23 or "B06 & B07"."""
    code = code.upper().strip().removeprefix("CPA_")
    if code in _SECTIONS:
        return _SECTIONS[code]
    spans = re.findall(r"(?:^|[^A-Z\d.])[A-U]?(\d\d)(?:[T_-][A-U]?(\d\d)(?!\d))?", code)
    return in_ranges(",".join(f"{low}-{high or low}" for low, high in spans))
