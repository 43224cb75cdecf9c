"""Alter word tables in the ways that real transcripts differ from the corpora.

Training mixes these in, and the same alterations of the dev tables measure what each costs:

    python training/alter.py rough-times swbd/dev altered/
"""

import argparse
import random
from collections.abc import Callable
from pathlib import Path

import alter_times
import alter_words
import alter_writing
from rows import Row, is_punctuated, is_timed, read, write

# An alteration may change the rows that it is given.
Alteration = Callable[[list[Row], random.Random], list[Row]]
ALTERATIONS: dict[str, Alteration] = {
    "respelled": alter_words.respelled,
    "split-contractions": alter_words.split_contractions,
    "noise-tokens": alter_words.noise_tokens,
    "no-fragments": alter_words.no_fragments,
    "bare-fragments": alter_words.bare_fragments,
    "no-filled-pauses": alter_words.no_filled_pauses,
    "numerals": alter_words.numerals,
    "recognition-errors": alter_words.recognition_errors,
    "single-speaker": alter_times.single_speaker,
    "one-voice": alter_times.one_voice,
    "bystander": alter_times.bystander,
    "rough-times": alter_times.rough_times,
    "loose-times": alter_times.loose_times,
    "utterance-times": alter_times.utterance_times,
    "subtitle-times": alter_times.subtitle_times,
    "no-times": alter_times.no_times,
    "bare": alter_writing.bare,
    "names-only": alter_writing.names_only,
    "guessed-writing": alter_writing.guessed_writing,
    "punctuated": alter_writing.punctuated,
}
# The share of training tables that get each alteration. The program normalizes the other spellings away.
WORD_SHARES = {
    "no-fragments": 0.07,
    "bare-fragments": 0.08,
    "no-filled-pauses": 0.06,
    "numerals": 0.15,
    "recognition-errors": 0.03,
}
# A table gets at most one of each of these two groups.
SPEAKER_SHARES = {"single-speaker": 0.06, "one-voice": 0.02, "bystander": 0.08}
TIME_SHARES = {
    "rough-times": 0.07,
    "loose-times": 0.03,
    "utterance-times": 0.18,
    "subtitle-times": 0.04,
    "no-times": 0.16,
}
# Subtitles and recognizers seldom tell the speakers apart.
ONE_VOICE_SHARES = {"subtitle-times": 0.6, "rough-times": 0.3}
# The share of tables that are punctuated goes by their times, as it does in users' files.
PUNCTUATED_SHARES = {"no-times": 0.7, "subtitle-times": 0.7, "utterance-times": 0.2, "rough-times": 0.35}
PUNCTUATED_OTHERWISE = 0.08
NAMES_ONLY_SHARE = 0.04
# Most tables in other languages have neither times nor speakers. More of the rest are made like them, so that
# those two lacks do not stand for a language.
RUNNING_TEXT_SHARE = 0.25


def one_of(shares: dict[str, float], rng: random.Random) -> str:
    """Choose an alteration by its share, or the empty name for none."""
    return rng.choices([*shares, ""], [*shares.values(), 1 - sum(shares.values())])[0]


def for_training(rows: list[Row], rng: random.Random, is_multilingual: bool) -> list[Row]:
    """Apply a random choice of alterations."""
    names = [name for name, share in WORD_SHARES.items() if rng.random() < share]
    times = one_of(TIME_SHARES, rng)
    punctuated_share = PUNCTUATED_SHARES.get(times, PUNCTUATED_OTHERWISE)
    names.append(one_of({"punctuated": punctuated_share, "names-only": NAMES_ONLY_SHARE}, rng) or "bare")
    if is_multilingual and not is_punctuated(rows) and "punctuated" in names:
        names.insert(-1, "guessed-writing")
    if is_multilingual and is_timed(rows) and rng.random() < RUNNING_TEXT_SHARE:
        names += ["one-voice", "no-times"]
    elif is_timed(rows):
        is_one_voice = rng.random() < ONE_VOICE_SHARES.get(times, 0.0)
        names += ["one-voice" if is_one_voice else one_of(SPEAKER_SHARES, rng), times]
    return apply(names, rows, rng)


def for_teacher(rows: list[Row], rng: random.Random) -> list[Row]:
    """Alter only the number of speakers. A teacher is never shown a user's file."""
    return apply(["bare", one_of({"bystander": 0.3}, rng)], rows, rng)


def apply(names: list[str], rows: list[Row], rng: random.Random) -> list[Row]:
    """Apply alterations in order."""
    for name in names:
        if name and rows:
            rows = ALTERATIONS[name](rows, rng)
    return rows


def main() -> None:
    """Write an altered copy of a folder of word tables."""
    parser = argparse.ArgumentParser(description="Write an altered copy of a folder of word tables.")
    parser.add_argument("alteration", choices=ALTERATIONS)
    parser.add_argument("tables", type=Path)
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    rng = random.Random(1)
    for path in sorted(args.tables.glob("*.tsv")):
        write(args.out / path.name, apply([args.alteration], read(path), rng))


if __name__ == "__main__":
    main()
