"""Alterations of punctuation and capitals. The corpora's own follow their tags far more closely than a user's do."""

import random
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from rows import CAPITALIZED, INCOMPLETE, QUESTION, STOPS, UNKNOWN, UPPER, Row, case_of, is_punctuated, sides

# A recognizer tends to punctuate at a pause of this many seconds.
TEMPTING_PAUSE = 0.4


@dataclass
class Habits:
    """How one transcriber punctuates. The numbers are probabilities."""

    comma_at_ip: float
    dash_at_ip: float
    comma_at_filler: float
    comma_elsewhere: float
    stop_for_comma: float
    comma_for_stop: float
    nothing_for_stop: float
    stop_at_every_su: float
    stop_for_question: float
    mark_at_pause: float
    after_incomplete: str
    capital_without_stop: float

    @staticmethod
    def drawn(rng: random.Random) -> "Habits":
        """Make up a transcriber."""
        return Habits(
            comma_at_ip=rng.choice([0.0, 0.1, 0.3, 0.7, 0.95]),
            dash_at_ip=rng.choice([0.0, 0.0, 0.0, 0.2, 0.7]),
            comma_at_filler=rng.choice([0.1, 0.5, 0.8, 1.0]),
            comma_elsewhere=rng.choice([0.5, 0.8, 1.0]),
            stop_for_comma=rng.choice([0.0, 0.02, 0.08]),
            comma_for_stop=rng.choice([0.0, 0.05, 0.15, 0.3]),
            nothing_for_stop=rng.choice([0.0, 0.02, 0.1]),
            stop_at_every_su=rng.choice([0.0, 0.2, 0.5, 0.9]),
            stop_for_question=rng.choice([0.0, 0.05, 0.25]),
            mark_at_pause=rng.choice([0.0, 0.05, 0.15, 0.3]),
            after_incomplete=rng.choice(["", "", ",", ".", "--", "..."]),
            capital_without_stop=rng.choice([0.0, 0.0, 0.7]),
        )


def bare(rows: list[Row], _: random.Random) -> list[Row]:
    """Write in lower case, without punctuation."""
    for row in rows:
        row.word, row.mark = row.word.lower(), ""
    return rows


def names_only(rows: list[Row], _: random.Random) -> list[Row]:
    """Write without punctuation, and with capitals only in names and "I"."""
    for row in rows:
        row.word, row.mark = in_true_case(row), ""
        row.set("case", UNKNOWN)
    return rows


def guessed_writing(rows: list[Row], rng: random.Random) -> list[Row]:
    """Guess commas and capitals inside the sentences of a corpus without any, so that neither betrays an SU's end.

    Commas go around hesitations and before the words that often start an SU, and capitals on rare words.
    """
    counts = Counter(row.word for row in rows)
    starts = Counter(following.word for row, following in pairwise(rows) if row.has("su"))
    # German has a capital on each noun.
    capital_share = rng.choice([0.1, 0.1, 0.5])
    for row, following in pairwise(rows):
        is_at_filler = row.has("filler") or following.has("filler")
        likelihood = 0.7 if is_at_filler else 0.04 + starts[following.word] / (counts[following.word] + 1)
        row.set("comma", rng.random() < likelihood)
        row.set("case", counts[row.word] <= 3 and len(row.word) > 3 and rng.random() < capital_share)
    return rows


def punctuated(rows: list[Row], rng: random.Random) -> list[Row]:
    """Punctuate as some transcriber would. What the input then shows is no longer a target."""
    if not is_punctuated(rows):
        punctuate_from_targets(rows, rng)
    habits = Habits.drawn(rng)
    has_capitals = rng.random() < 0.93
    for side in sides(rows):
        starts_sentence = True
        for row, following in zip(side, [*side[1:], side[-1]], strict=True):
            word = in_true_case(row)
            row.word = word[0].upper() + word[1:] if starts_sentence else word
            row.mark = mark_at_su(row, habits, rng) if row.has("su") else mark_inside(row, following, habits, rng)
            is_abandoned = row.tag("su") == INCOMPLETE
            starts_sentence = row.mark in STOPS or (is_abandoned and rng.random() < habits.capital_without_stop)
    for row in rows:
        row.set("comma", UNKNOWN)
        row.set("clean_comma", UNKNOWN)
        if has_capitals:
            row.set("case", UNKNOWN)
        else:
            row.word = row.word.lower()
    return rows


def punctuate_from_targets(rows: list[Row], rng: random.Random) -> None:
    """Give a corpus that has no punctuation the marks of its SUs, and the commas that a teacher expects."""
    for row in rows:
        if row.tag("su") == QUESTION:
            row.mark = "?"
        elif row.has("su"):
            row.mark = rng.choices([".", ",", ""], [0.75, 0.2, 0.05])[0]
        elif row.has("comma"):
            row.mark = ","


def in_true_case(row: Row) -> str:
    """Return a word as it is written inside a sentence."""
    lower = row.word.lower()
    if UPPER in (row.tag("case"), case_of(row.word)):
        return lower.upper()
    if row.tag("case") == CAPITALIZED or lower.split("'")[0] == "i":
        return lower[0].upper() + lower[1:]
    return lower


def mark_at_su(row: Row, habits: Habits, rng: random.Random) -> str:
    """Choose the mark at the end of an SU."""
    if row.tag("su") == INCOMPLETE:
        return habits.after_incomplete if rng.random() < 0.8 else row.mark
    mark = row.mark
    if mark not in STOPS and rng.random() < habits.stop_at_every_su:
        mark = "?" if row.tag("su") == QUESTION else "."
    if mark == "?" and rng.random() < habits.stop_for_question:
        mark = "."
    if mark == "." and rng.random() < habits.comma_for_stop:
        mark = ","
    return "" if rng.random() < habits.nothing_for_stop else mark


def mark_inside(row: Row, following: Row, habits: Habits, rng: random.Random) -> str:
    """Choose the mark after a word that ends no SU."""
    if following.start - row.end > TEMPTING_PAUSE and rng.random() < habits.mark_at_pause:
        return rng.choice([".", ".", ",", ",", "..."])
    if row.has("ip"):
        if rng.random() < habits.dash_at_ip and not row.word.endswith("-"):
            return "--"
        return "," if rng.random() < habits.comma_at_ip else ""
    if row.mark != ",":
        return row.mark
    if rng.random() < habits.stop_for_comma:
        return "."
    is_at_filler = row.has("filler") or following.has("filler")
    return "," if rng.random() < (habits.comma_at_filler if is_at_filler else habits.comma_elsewhere) else ""
