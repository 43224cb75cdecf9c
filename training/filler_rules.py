"""Rules that tag the commonest fillers as the LDC does. AMI's annotators tag few discourse markers."""

from edit_rules import ASIDES, HESITATIONS, units
from rows import DISCOURSE_MARKER, FILLED_PAUSE, Row

NO_FILLER = 0
# After these words, "you know" and "I mean" are meant literally.
BEFORE_LITERAL_ASIDE = frozenset(["do", "did", "don't", "didn't", "as", "what", "would"])
# After these, "well" is an adverb.
BEFORE_ADVERB = frozenset(["as", "very", "pretty", "quite", "really", "work", "works", "how", "too"])
# A word opens its SU if only these stand before it.
OPENERS = frozenset(["uh", "um", "oh", "and", "but", "so", "yeah", "okay", "well"])


def tag_fillers(rows: list[Row]) -> None:
    """Tag "uh", "um", "you know", "I mean", and a "well" or "oh" that opens an SU."""
    for unit in units(rows):
        words = [row.word.lower() for row in unit]
        for place, word in enumerate(words):
            before = words[place - 1] if place > 0 else ""
            opens = OPENERS.issuperset(words[:place])
            if " ".join(words[place : place + 2]) in ASIDES:
                filler = NO_FILLER if before in BEFORE_LITERAL_ASIDE else DISCOURSE_MARKER
                tag(unit[place], filler)
                tag(unit[place + 1], filler)
            elif word in HESITATIONS or (word == "oh" and opens and len(words) > 1):
                tag(unit[place], FILLED_PAUSE)
            elif word == "well" and opens:
                tag(unit[place], DISCOURSE_MARKER)
            elif word == "well" and before in BEFORE_ADVERB:
                tag(unit[place], NO_FILLER)


def tag(row: Row, filler: int) -> None:
    """Give a word a filler type or none, unless it has one or ends an edit. A filler is no edit."""
    if row.has("filler") or row.has("ip"):
        return
    row.set("filler", filler)
    if filler != NO_FILLER:
        row.set("edit", 0)
        row.set("ip", 0)
