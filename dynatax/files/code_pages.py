"""Tell Western Windows text from the code pages that use the same bytes for other letters."""

import re

_RIVALS = {"cp1250": "Central European Windows", "mac_roman": "Mac Roman"}
# The accented letters of each language, or family of languages, written in these code pages.
_ALPHABETS = (
    "àâæçéèêëîïôœùûü", "äöüßé", "áéíóúüñ", "áàâãçéêíóôõú", "àçèéíïìòóùúü", "æøåé", "åäöé",
    "áðéíóúýþæö", "äöõüšž", "áäčďéěíĺľňóôŕřšťúůýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ",
)  # fmt: skip
_CONSONANT = "[b-df-hj-np-tv-xz]"
_UNLIKELY = re.compile(
    rf"[ùì][a-z]|è[aeiouy]|\bè\w|{_CONSONANT}š{_CONSONANT}|[a-z]þ[aie]|\bð|[a-z]{{2}}[–—][a-z]{{1,2}}\b"
    r"|[³¹ºª][a-z]|[a-z]{3}[³¹]|[‡ˆ‰‹›ƒ†¿¡¶±¥£¯¾¼˜¨¸](?<=[a-z].)[a-z]|[a-z][‡ˆ¿¾]|œ(?![ui])"
    r"|[†‡ƒ€…][a-z]{3}"
)


def misreading(content: bytes) -> tuple[int, str] | None:
    """A line that looks garbled in Windows-1252 and sound in another code page, and why."""
    for number, line in enumerate(content.splitlines(), 1):
        for word in re.findall(rb"[A-Za-z\x80-\xff]+", b"" if line.isascii() else line):
            western = word.decode("cp1252", "replace")
            if _is_likely(western):
                continue
            for encoding, name in _RIVALS.items():
                other = word.decode(encoding, "replace")
                if _is_likely(other):
                    return number, f"{western!r} may be {other!r}, saved as {name}"
    return None


def _is_likely(text: str) -> bool:
    if "\ufffd" in text or _UNLIKELY.search(text.lower()):
        return False
    for word in re.findall(r"[^\W\d_ºª²³¹µ¼½¾]+", text):
        accented = {letter for letter in word.lower() if not letter.isascii()}
        if not any(accented <= set(alphabet) for alphabet in _ALPHABETS):
            return False
        if not word.isupper() and any(c.isupper() and not c.isascii() for c in word[1:]):
            return False
    return True
