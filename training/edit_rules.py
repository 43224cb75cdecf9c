"""Rules that tag the plainest edits, and the plainly fluent words, where nobody has annotated edits."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from rows import INCOMPLETE, UNKNOWN, Row, sides, stem

HESITATIONS = ("uh", "um")
ASIDES = ("you know", "i mean")
LONGEST_REPEAT = 6
# A phrase that begins again may have gone on for this many words.
LONGEST_TURN = 2
# These are said twice on purpose.
SAID_TWICE = frozenset(
    ["very", "really", "many", "much", "long", "blah", "da", "bye"]
    + ["yeah", "yes", "no", "oh", "okay", "right", "well", "mm", "hmm", "mm-hmm", "uh-huh"]
    + ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "twenty", "fifty"]
)
# After one of these, a phrase that begins again is parallel to the first: "to the left or to the right".
JOINERS = frozenset(["and", "or", "but", "than", "then", "so", "because", "if", "when", "as", "versus", "not"])
SUBJECTS = frozenset(["i", "you", "he", "she", "it", "we", "they", "there", "that"])
BREAK_SECONDS = 0.4
LONG_PAUSE_SECONDS = 0.5
# A word that comes again within this many words may have been repaired.
NEARBY = 4


@dataclass
class Word:
    """A word that is neither a fragment nor a filler."""

    row: Row
    stem: str
    # The fragments and fillers after it.
    debris: list[Row]
    # Whether those or a pause follow it.
    is_before_break: bool = False

    def is_before_fragment(self) -> bool:
        """Say whether the next thing said is broken off."""
        return bool(self.debris) and is_fragment(self.debris[0])


def units(rows: list[Row]) -> Iterator[list[Row]]:
    """Give the words of each SU."""
    for side in sides(rows):
        unit = []
        for row in side:
            unit.append(row)
            if row.has("su"):
                yield unit
                unit = []


def is_fragment(row: Row) -> bool:
    """Say whether a word is broken off."""
    return row.word.endswith("-")


def tag_fragments(rows: list[Row]) -> None:
    """Make each word that is broken off inside an SU an edit, as the LDC does. AMI tags under half of them."""
    for row in rows:
        if is_fragment(row) and not row.has("su") and not row.has("edit") and not row.has("filler"):
            row.set("edit", 1)
            row.set("ip", 1)


def whole_words(unit: list[Row]) -> list[Word]:
    """Return an SU's words, without its fragments and fillers."""
    in_aside = set()
    for place, (row, following) in enumerate(pairwise(unit)):
        if f"{row.word} {following.word}".lower() in ASIDES:
            in_aside.update([place, place + 1])
    words: list[Word] = []
    for place, row in enumerate(unit):
        if not (is_fragment(row) or row.has("filler") or stem(row) in HESITATIONS or place in in_aside):
            words.append(Word(row, stem(row), []))
        elif words:
            words[-1].debris.append(row)
    for word, after in pairwise(words):
        word.is_before_break = bool(word.debris) or after.row.start - word.row.end > BREAK_SECONDS
    return words


def tag_repeats(rows: list[Row]) -> None:
    """Make each phrase that begins again at once, inside an SU, an edit. Annotators overlook some."""
    for unit in units(rows):
        words = whole_words(unit)
        while words:
            phrase = taken_back(words)
            for word in phrase:
                word.row.set("edit", 1)
                # An unknown IP becomes none, and a tagged one stays.
                word.row.set("ip", word.row.has("ip"))
            if phrase and not phrase[-1].is_before_fragment():
                phrase[-1].row.set("ip", 1)
            words = words[max(len(phrase), 1) :]


def taken_back(words: list[Word]) -> list[Word]:
    """Return the first words, if the next ones say them again or begin as they do."""
    for length in range(1, LONGEST_REPEAT + 1):
        phrase = words[:length]
        shared = []
        for word, again in zip(phrase, words[length:], strict=False):
            if word.stem != again.stem:
                break
            shared.append(word.stem)
        if all(word in SAID_TWICE or (len(word) == 1 and word not in "ai") for word in shared):
            continue
        if len(shared) == length or is_turn(phrase, len(shared)):
            return phrase
    return []


def is_turn(phrase: list[Word], shared: int) -> bool:
    """Say whether a phrase whose first words come again was given up: "I think the + I think that"."""
    if shared < 2 or len(phrase) - shared > LONGEST_TURN or any(word.stem in JOINERS for word in phrase[1:]):
        return False
    if phrase[-1].is_before_break:
        return True
    return phrase[0].stem in SUBJECTS and not any(word.is_before_break for word in phrase)


def presume_fluent(rows: list[Row], are_repeats_tagged: bool) -> None:
    """Where edits are not annotated, take an SU to have no more than it is known to, if nothing hints at one."""
    # Where repeats are not tagged, any repeat may be an edit, so the stricter test is needed.
    is_fluent = looks_fluent if are_repeats_tagged else is_smooth
    for unit in units(rows):
        if any(row.tag("edit") == UNKNOWN for row in unit) and is_fluent(unit):
            for row in unit:
                if row.tag("edit") == UNKNOWN:
                    row.set("edit", 0)
                    row.set("ip", 0)


def is_smooth(unit: list[Row]) -> bool:
    """Say whether an SU is complete, without fragments, hesitations, long pauses, or a word that soon comes again."""
    words = [stem(row) for row in unit]
    for place, word in enumerate(words):
        if word.endswith("-") or word in (*HESITATIONS, "mean") or word in words[place + 1 : place + 3]:
            return False
    if any(after.start - row.end > LONG_PAUSE_SECONDS for row, after in pairwise(unit)):
        return False
    return unit[-1].tag("su") != INCOMPLETE


def looks_fluent(unit: list[Row]) -> bool:
    """Say whether an SU is complete, and nothing hints at an edit beyond those that are tagged."""
    if unit[-1].tag("su") == INCOMPLETE:
        return False
    words = [word for word in whole_words(unit) if not word.row.has("edit")]
    return not any(hints_at_edit(words, place) for place in range(len(words) - 1))


def hints_at_edit(words: list[Word], place: int) -> bool:
    """Say whether the speaker may have broken off after the word at `place`."""
    word = words[place]
    before = [other.stem for other in words[max(0, place + 1 - NEARBY) : place + 1]]
    after = [other.stem for other in words[place + 1 : place + 1 + NEARBY]]
    is_subject = word.stem in SUBJECTS

    comes_again = word.stem in (after if is_subject else after[:2])
    if comes_again and after[0] not in JOINERS:
        return True
    # A fragment that is not the start of the next word takes back more than itself.
    if word.is_before_fragment() and not after[0].startswith(word.debris[0].word[0].lower()):
        return True
    if not word.is_before_break:
        return False
    # People often pause after the conjunction "that".
    is_stranded_subject = is_subject and word.stem != "that"
    return is_stranded_subject or not set(before).isdisjoint(after)
