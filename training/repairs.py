"""Insert made-up repairs and fillers into fluent speech.

A reparandum is taken from the same recording, so that its words, durations and topic are real.
"""

import bisect
import random
from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate

from rows import DISCOURSE_MARKER, EDITING_TERM, FILLED_PAUSE, UNKNOWN, Row, stem

# Repairs begin this many times as often at an SU's first word, and at a short word, as at others.
AT_SU_START = 4.0
AT_SHORT_WORD = 1.5
FILLED_PAUSE_SECONDS = 0.3
FILLER_WORD_SECONDS = 0.15


@dataclass
class Filler:
    """Words that may stand between a reparandum and its repair, with their type and how often they do."""

    words: str
    tag: int
    weight: float


FILLERS = (
    Filler("", 0, 64),
    Filler("uh", FILLED_PAUSE, 24),
    Filler("you know", DISCOURSE_MARKER, 6),
    Filler("well", DISCOURSE_MARKER, 1),
    Filler("I mean", EDITING_TERM, 3),
    Filler("or", EDITING_TERM, 2),
)


@dataclass
class Mix:
    """How often each kind of repair is made, and the share of repairs that follow another attempt."""

    weights: dict[str, float]
    chain_share: float
    fillers: tuple[Filler, ...] = FILLERS


USUAL = Mix({"repeat": 20, "turn": 38, "replace": 24, "skip": 8, "restart": 10}, chain_share=0.0)
# For corpora whose own repeats are tagged, but few of their revisions.
HARD = Mix({"turn": 38, "replace": 26, "skip": 10, "early": 16, "restart": 10}, chain_share=0.2)
# The other fillers are English words.
ANY_LANGUAGE = Mix(USUAL.weights, chain_share=0.1, fillers=FILLERS[:2])


class Phrases:
    """The fluent stretches of one recording, to borrow reparanda from."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        self.by_word: dict[str, list[int]] = defaultdict(list)
        self.by_word_before: dict[str, list[int]] = defaultdict(list)
        self.su_starts = []
        for index, row in enumerate(rows[1:], 1):
            if not row.is_fluent() or row.has("su"):
                continue
            self.by_word[stem(row)].append(index)
            self.by_word_before[rows[index - 1].word.lower()].append(index)
            if rows[index - 1].has("su"):
                self.su_starts.append(index)

    def at(self, first: int, most: int) -> list[Row]:
        """Return up to `most` fluent words, which stop short of their SU's last."""
        phrase = []
        for row in self.rows[first : first + most]:
            if not row.is_fluent() or row.has("su"):
                break
            phrase.append(row.copy())
        return phrase

    def among(self, firsts: list[int], most: int, rng: random.Random) -> list[Row]:
        """Return a phrase that starts at one of `firsts`."""
        return self.at(rng.choice(firsts), most) if firsts else []


def reparandum(phrases: Phrases, index: int, mix: Mix, rng: random.Random) -> list[Row]:
    """Make up what the speaker said, and took back, before the word at `index`."""
    rows = phrases.rows
    kind = rng.choices(list(mix.weights), list(mix.weights.values()))[0]
    if kind == "repeat":
        return phrases.at(index, rng.choices([1, 2, 3, 4], [45, 30, 17, 8])[0])
    if kind == "restart":
        return phrases.among(phrases.su_starts, rng.randint(1, 4), rng) if rows[index - 1].has("su") else []
    if kind == "skip":
        # A word is missing at first: "the house + the old house".
        phrase = phrases.at(index, rng.randint(3, 5))
        return phrase[:-2] + phrase[-1:] if len(phrase) >= 3 else []
    if kind == "early":
        # The first words are missing at first: "we + sometimes we take him".
        missing = rng.choices([1, 2, 3], [55, 30, 15])[0]
        return phrases.at(index, missing + rng.choices([1, 2, 3], [55, 30, 15])[0])[missing:]
    same = phrases.at(index, rng.choices([1, 2, 3, 4], [50, 27, 15, 8])[0])
    if not same:
        return []
    if kind == "turn":
        # The same start goes on in another way: "we took the + we drove up".
        return same[:-1] + phrases.among(phrases.by_word[stem(same[-1])], rng.choice([1, 2, 2, 2, 3, 3, 4]), rng)
    # One word is another that fits there: "in june + in july", "he said + she said".
    place = rng.choice([0, len(same) - 1, len(same) - 1])
    other = phrases.among(phrases.by_word_before[rows[index + place - 1].word.lower()], 1, rng)
    return same[:place] + other + same[place + 1 :] if other else []


def as_edit(phrase: list[Row], rng: random.Random) -> list[Row]:
    """Tag a phrase as an edit region. Its last word is drawn out, or broken off."""
    for row in phrase:
        tag_inserted(row, edit=1, filler=0)
        # A copy that kept its duration would give itself away.
        row.end = row.start + rng.lognormvariate(0, 0.25) * (row.end - row.start)
    if not phrase:
        return phrase
    last = phrase[-1]
    last.set("ip", 1)
    last.mark = ","
    stretch = rng.uniform(1.0, 1.7)
    if len(last.word) > 2 and last.word.isalpha() and rng.random() < 0.15:
        last.word = last.word[: rng.randint(1, min(4, len(last.word) - 1))] + "-"
        stretch = rng.uniform(0.4, 0.9)
    last.end = last.start + stretch * (last.end - last.start)
    return phrase


def filler_rows(filler: Filler, model: Row, rng: random.Random) -> list[Row]:
    """Make the rows of a filler."""
    # Among words whose fillers are not annotated, inserted ones alone would teach that each "or" is one.
    teaches_fillers = model.tag("filler") != UNKNOWN
    rows = []
    for word in filler.words.split():
        row = model.copy()
        row.word, row.mark = word, ""
        seconds = FILLED_PAUSE_SECONDS if filler.tag == FILLED_PAUSE else FILLER_WORD_SECONDS
        row.end = row.start + rng.lognormvariate(0, 0.4) * seconds
        tag_inserted(row, edit=0, filler=filler.tag)
        row.set("case", word == "I")
        if not teaches_fillers:
            row.set("filler", UNKNOWN)
        rows.append(row)
    if rows:
        rows[-1].mark = ","
    return rows


def tag_inserted(row: Row, edit: int, filler: int) -> None:
    """Tag a word that nobody said. Nobody punctuated it either."""
    for head, tag in {"edit": edit, "filler": filler, "ip": 0, "su": 0}.items():
        row.set(head, tag)
    row.set("comma", UNKNOWN)
    row.set("clean_comma", UNKNOWN)


def lay_out(inserted: list[Row], before: Row, rng: random.Random) -> float:
    """Time the words from the start of the word that they go before, and return the seconds that they take."""
    clock = before.start
    for row in inserted:
        duration = row.end - row.start
        row.speaker, row.start, row.end = before.speaker, clock, clock + duration
        clock = row.end
        if row.mark == "," and rng.random() < 0.5:
            clock += rng.expovariate(1 / 0.3)
    return clock - before.start


def insert(rows: list[Row], rng: random.Random, rate: float, mix: Mix) -> list[Row]:
    """Insert about `rate` repairs a word, and half as many fillers."""
    phrases = Phrases(rows)
    insertions: dict[int, list[Row]] = {}
    for index in range(1, len(rows)):
        last, row = rows[index - 1], rows[index]
        draw = rng.random() / rate
        if draw > AT_SU_START or last.speaker != row.speaker or not row.is_fluent() or row.has("su"):
            continue
        if not last.has("su") and not last.is_fluent():
            continue
        likelihood = AT_SU_START if last.has("su") else AT_SHORT_WORD if len(row.word) <= 4 else 0.4
        filler = rng.choices(mix.fillers, [filler.weight for filler in mix.fillers])[0]
        if draw < likelihood and (edit := as_edit(reparandum(phrases, index, mix, rng), rng)):
            if mix.chain_share > 0 and rng.random() < mix.chain_share:
                edit += as_edit(reparandum(phrases, index, USUAL, rng), rng)
            insertions[index] = edit + filler_rows(filler, row, rng)
        elif draw < (AT_SU_START if last.mark == "," else 1.5) and filler.tag in (FILLED_PAUSE, DISCOURSE_MARKER):
            insertions[index] = filler_rows(filler, row, rng)
    return with_insertions(rows, insertions, rng)


def with_insertions(rows: list[Row], insertions: dict[int, list[Row]], rng: random.Random) -> list[Row]:
    """Put words before the rows at some indices, and move everybody's later words to make room."""
    order = sorted(insertions, key=lambda index: rows[index].start)
    moments = [rows[index].start for index in order]
    delays = [0.0, *accumulate(lay_out(insertions[index], rows[index], rng) for index in order)]
    for index, delay in zip(order, delays, strict=False):
        for row in insertions[index]:
            row.start, row.end = row.start + delay, row.end + delay
    out = []
    for index, row in enumerate(rows):
        if index in insertions:
            rows[index - 1].set("comma", UNKNOWN)
            out += insertions[index]
        delay = delays[bisect.bisect_right(moments, row.start)]
        row.start, row.end = row.start + delay, row.end + delay
        out.append(row)
    return out
