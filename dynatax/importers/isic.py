"""Divisions of ISIC Rev. 4, through which tables, capital stocks and defaults are matched."""

import re
from itertools import islice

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
    code = code.zfill(2) if code.isdecimal() else code
    if code in _SECTIONS:
        return _SECTIONS[code]
    spans = re.findall(r"(?:^|[^A-Z\d.])[A-U]?(\d\d)(?:[T_-][A-U]?(\d\d)(?!\d))?", code)
    return in_ranges(",".join(f"{low}-{high or low}" for low, high in spans))


# The first of these that is found in an industry's name gives a division of its kind.
_NAMES = (
    (r"dwelling|housing|real estate|imputed rent|owner.occup", 68),
    (r"renting|rental|leasing", 77),
    (r"wholesale|retail|\btrade\b|\bsale\b|distributive", 46),
    (r"hotel|restaurant|accommodation|catering|food service", 55),
    (r"\bmining|quarr|petroleum extraction|crude|oil and gas|\bcoal\b", 8),
    (r"electricity|utilit|\bgas\b|water supply|purification|sewer|refuse|energy", 35),
    (r"telecom|communication(?!.*equip)|computer and related|software|information|broadcast", 61),
    (
        r"manufactur|machin|equipment|products|\bfood|beverage|tobacco|textile|spinning|fabric"
        r"|apparel|leather|footwear|wood|paper|printing|refiner|chemical|rubber|plastic|glass"
        r"|mineral|metal|steel|vehicle|furniture|instrument",
        28,
    ),
    (r"agricult|farm|crop|livestock|forest|fish", 1),
    (r"construction|building", 41),
    (r"transport|storage|warehous|\bpost", 49),
    (r"financ|bank|insurance|pension", 64),
    (r"public admin|government|defen[cs]e|education|health|social work|public serv", 84),
    (r"business|professional|legal|research|scientific|administrative", 69),
    (r"recreation|entertain|membership|personal|other serv|other activ|domestic|\barts\b", 96),
)  # fmt: skip


def in_name(name: str) -> Divisions:
    """A guess from an English name."""
    words = name.casefold().replace("_", " ")
    if re.match(r"(products of )?(agricult|forest|fish)", words):
        return frozenset([1])
    found = (division for pattern, division in _NAMES if re.search(pattern, words))
    return frozenset(islice(found, 1))
