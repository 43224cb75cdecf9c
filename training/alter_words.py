"""Alterations of the words: what transcribers and recognizers leave out, or spell in other ways."""

import random
from collections.abc import Callable

from rows import FILLED_PAUSE, HEADS, UNKNOWN, Row

RECOGNITION_ERROR_RATE = 0.1
SMALL_NUMBERS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen"
)
TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
NUMBERS = (
    {word: value for value, word in enumerate(SMALL_NUMBERS.split())}
    | {word: 10 * tens for tens, word in enumerate(TENS.split(), 2)}
    | {"hundred": 100, "thousand": 1000}
)


def without(rows: list[Row], is_gone: Callable[[Row], bool]) -> list[Row]:
    """Drop words, and hand the boundary after each to the word before it."""
    kept: list[Row] = []
    for row in rows:
        if not is_gone(row):
            kept.append(row)
        elif kept and kept[-1].speaker == row.speaker:
            close_gap(kept[-1], row)
    return kept


def close_gap(before: Row, gone: Row) -> None:
    """Give a word the boundary that followed the dropped word after it."""
    if gone.has("ip") and before.has("edit"):
        before.take("ip", gone)
    if before.has("su"):
        return
    if gone.has("su"):
        before.take("su", gone)
        before.mark = gone.mark
    elif not before.has("edit") and not before.has("filler") and not before.has("clean_comma"):
        before.mark = ""
    before.set("comma", UNKNOWN)


def unlabelled(row: Row, word: str) -> Row:
    """Return a copy of a row with another word, which is neither learned from nor scored."""
    other = row.copy()
    other.word, other.mark = word, ""
    for head in HEADS:
        other.set(head, UNKNOWN)
    return other


def no_fragments(rows: list[Row], _: random.Random) -> list[Row]:
    """Drop the cut-off words."""
    return without(rows, lambda row: row.word.endswith("-"))


def bare_fragments(rows: list[Row], _: random.Random) -> list[Row]:
    """Write the cut-off words without their hyphen."""
    for row in rows:
        row.word = row.word.rstrip("-") or row.word
    return rows


def no_filled_pauses(rows: list[Row], rng: random.Random) -> list[Row]:
    """Drop most or all of the filled pauses."""
    share = rng.choice([0.7, 1.0])

    def is_gone(row: Row) -> bool:
        return (row.word.lower() in ("uh", "um") or row.tag("filler") == FILLED_PAUSE) and rng.random() < share

    return without(rows, is_gone)


def numerals(rows: list[Row], _: random.Random) -> list[Row]:
    """Write numbers in digits, and those of several words as one. "One" alone stays, as it is often a pronoun."""
    out: list[Row] = []
    for row in rows:
        values = [NUMBERS.get(part) for part in row.word.lower().split("-")]
        if None in values:
            out.append(row)
            continue
        value = sum(part or 0 for part in values)
        last = out[-1] if out else None
        if last and last.word.isdigit() and last.speaker == row.speaker and not last.has("ip") and not last.has("su"):
            row.word = joined_number(last.word, value)
            row.start = last.start
            out.pop()
        elif value != 1:
            row.word = str(value)
        out.append(row)
    return out


def joined_number(digits: str, value: int) -> str:
    """Continue a number: "20" and 5 make "25", "2" and 100 make "200", and "19" and 80 make "1980"."""
    if value in (100, 1000):
        return str(int(digits) * value)
    if digits.endswith("0" * len(str(value))):
        return str(int(digits) + value)
    return f"{digits}{value}"


def recognition_errors(rows: list[Row], rng: random.Random) -> list[Row]:
    """Get one word in ten wrong: two thirds replaced by another word, one third dropped."""
    words = [row.word.rstrip("-") or "a" for row in rows]
    kept = without(rows, lambda _: rng.random() < RECOGNITION_ERROR_RATE / 3)
    for row in kept:
        if rng.random() < RECOGNITION_ERROR_RATE * 2 / 3:
            row.word = rng.choice(words)
            row.set("case", UNKNOWN)
    return kept


def respelled(rows: list[Row], rng: random.Random) -> list[Row]:
    """Change the letter case, and spell hesitations and backchannels in other ways."""
    spellings = {"uh": ["[UH]", "%uh", "Um", "er", "erm"], "uh-huh": ["mm-hmm", "mhm", "um-hum"]}
    for row in rows:
        row.word = rng.choice(spellings.get(row.word, [row.word.upper(), row.word.title()]))
    return rows


def split_contractions(rows: list[Row], _: random.Random) -> list[Row]:
    """Split contractions as the Treebank does. The first half is not scored."""
    out = []
    for row in rows:
        clitics = [end for end in ("n't", "'s", "'re", "'ve", "'ll", "'d", "'m") if row.word.endswith(end)]
        if clitics and clitics[0] != row.word:
            host = unlabelled(row, row.word.removesuffix(clitics[0]))
            host.end = row.start = (row.start + row.end) / 2
            row.word = clitics[0]
            out.append(host)
        out.append(row)
    return out


def noise_tokens(rows: list[Row], rng: random.Random) -> list[Row]:
    """Put a noise token, which is not scored, into a third of the longer pauses."""
    out = rows[:1]
    for last, row in zip(rows, rows[1:], strict=False):
        if last.speaker == row.speaker and row.start - last.end > 0.3 and rng.random() < 1 / 3:
            noise = unlabelled(row, rng.choice(["[noise]", "<sil>", "[laughter]", "{breath}"]))
            noise.start, noise.end = last.end, row.start
            out.append(noise)
        out.append(row)
    return out
