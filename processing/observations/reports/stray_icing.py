"""Finds graded ice that a wrong, damaged or missing tag has left in another group.

Only ice is taken so, never its absence. Remarks are left alone: they also speak of runways and other flights.
"""

import re

from processing.observations.reports.icing_words import Kind, spellings_of

_ONE_GRADE = spellings_of(Kind.INTENSITY, "TRC", "LGT", "MOD", "SEV")
GRADE = rf"{_ONE_GRADE}(?:(?: ?- ?| TO | OCNL ){_ONE_GRADE})?\b"
# Outside an icing group, CLR alone is the sky, a mix may be of rain and snow, and IC is "in cloud".
_ICE = (
    rf"(?:{spellings_of(Kind.TYPE, 'RIME', 'MIXED')}|(?:CLR |CLEAR )?(?:ICE|ICG|ICING))\b"
    r"(?! (?:PELLET|CRYSTAL|FOG|JAM|PRECIP|PCPN|RAIN|SNOW|OF|ON (?:THE )?(?:RWY|RUNWAY)))"
)
_TAG = r"(?:IC|1C|I C|CI|I[XV])"
_GRADED_ICE = re.compile(
    rf"\b(?:(?:NO|NOT) (?:[A-Z]+ OR )?)?(?:{GRADE} ?{_ICE}|{_ICE} {GRADE})"
    rf"|(?:^|(?<=\\)){_TAG} (?={GRADE})|\b{_TAG} (?={GRADE} (?:CLR|CLEAR)\b)"
)
_UNSLASHED_TAG = re.compile(rf"\b{_TAG} (?={GRADE})")
_HEIGHTS_ALONE = re.compile(r"[-\dFL ]*")
_REMARK = re.compile(r"\b(?:RM|RMKS?)\b")


def split_stray_icing(tag: str, group: str) -> tuple[str, str]:
    """What is a group's own, and any graded ice in it."""
    own, icing = [], []
    for part in group.split("/"):
        before_remarks = _REMARK.split(part, maxsplit=1)[0].strip()
        found = None if tag in ("TB", "WX") else _UNSLASHED_TAG.search(before_remarks)
        if (found := found or _GRADED_ICE.search(before_remarks)) is None:
            own.append(part)
            continue
        kept = before_remarks[: found.start()]
        if tag == "TB" and _HEIGHTS_ALONE.fullmatch(kept):
            kept, text = "", before_remarks
        else:
            text = before_remarks[found.end() if found[0].endswith(" ") else found.start() :]
        own.append(kept.rstrip(" \\"))
        icing.append(text)
    return "/".join(own), "/".join(icing)
