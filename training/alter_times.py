"""Alterations of the times and the speakers. They need words with times of their own."""

import bisect
import random

from alter_words import unlabelled
from rows import BACKCHANNEL, Row, sides

# What the program gives a word without times, in seconds.
TYPICAL_WORD = 0.3
SHORTEST_WORD = 0.02


def rough_times(rows: list[Row], rng: random.Random) -> list[Row]:
    """Move each start by about 50 ms and close pauses under 300 ms, as recognizers do."""
    for side in sides(rows):
        last = None
        for row in side:
            row.start = max(0.0, row.start + rng.gauss(0, 0.05))
            if last:
                row.start = max(row.start, last.start + SHORTEST_WORD)
                if row.start - last.end < 0.3:
                    last.end = row.start
            row.end = max(row.start + SHORTEST_WORD, row.end + rng.gauss(0, 0.05))
            last = row
    return rows


def loose_times(rows: list[Row], _: random.Random) -> list[Row]:
    """Let each word run on until anyone's next word starts."""
    starts = sorted(row.start for row in rows)
    for row in rows:
        following = bisect.bisect_left(starts, row.end - 1e-6)
        if following < len(starts):
            row.end = starts[following]
    return rows


def share_evenly(utterance: list[Row], start: float, end: float) -> None:
    """Estimate the words' times from those of their utterance, as the program does."""
    step = (end - start) / len(utterance)
    for place, row in enumerate(utterance):
        row.start, row.end = start + place * step, start + (place + 1) * step
        row.estimated = True


def time_as_utterance(utterance: list[Row], start: float, end: float) -> None:
    """Keep only the times of an utterance's two edges."""
    share_evenly(utterance, start, end)
    utterance[0].true_edges = "start"
    utterance[-1].true_edges = "end" if len(utterance) > 1 else "both"


def cut(side: list[Row], rng: random.Random, pause: float, at_su: float, longest: int = 10_000) -> list[list[Row]]:
    """Cut a speaker's words at each pause so long, at that share of the SU ends, and where a piece gets too long."""
    pieces = [[side[0]]]
    for row in side[1:]:
        last = pieces[-1][-1]
        is_full = len(pieces[-1]) >= longest * rng.uniform(0.7, 1.3)
        if row.start - last.end >= pause or is_full or (rng.random() < at_su and last.has("su")):
            pieces.append([])
        pieces[-1].append(row)
    return pieces


def utterance_times(rows: list[Row], rng: random.Random) -> list[Row]:
    """Time only the stretches between pauses, as in ELAN, CHAT and STM. Some people also cut at sentence ends."""
    pause = rng.choice([0.2, 0.3, 0.4, 0.5, 0.5, 0.5, 0.5, 0.7, 1.0, 2.0])
    at_su = rng.choice([0.0, 0.0, 0.0, 0.0, 0.0, 0.3, 0.8])
    for side in sides(rows):
        for utterance in cut(side, rng, pause, at_su):
            time_as_utterance(utterance, utterance[0].start, utterance[-1].end)
    return rows


def subtitle_times(rows: list[Row], rng: random.Random) -> list[Row]:
    """Time only pieces of a line or two, which touch unless a long pause parts them."""
    pause = rng.choice([0.7, 1.5, 3.0])
    at_su = rng.choice([0.0, 0.3, 0.6])
    longest = rng.choice([8, 14, 25])
    for side in sides(rows):
        cues = cut(side, rng, pause, at_su, longest)
        next_starts = [cue[0].start for cue in cues[1:]] + [side[-1].end]
        for cue, next_start in zip(cues, next_starts, strict=True):
            end = cue[-1].end
            time_as_utterance(cue, cue[0].start, next_start if next_start - end < pause else end)
    return rows


def turns(rows: list[Row], rng: random.Random) -> list[list[Row]]:
    """Put everybody's words in the one order in which a person would type them."""
    pause = rng.choice([0.12, 0.4, 1.0, 3.0])
    pieces = [piece for side in sides(rows) for piece in cut(side, rng, pause, at_su=1.0)]
    return sorted(pieces, key=lambda piece: piece[0].start)


def no_times(rows: list[Row], rng: random.Random) -> list[Row]:
    """Keep only the order of the turns. Some typists leave out most backchannels, and some stamp each turn."""
    left_out = rng.choice([0.0, 0.0, 0.8])
    has_stamps = rng.random() < 0.25
    kept: list[Row] = []
    clock = 0.0
    for turn in turns(rows, rng):
        if len(turn) == 1 and turn[0].tag("su") == BACKCHANNEL and rng.random() < left_out:
            continue
        share_evenly(turn, clock, clock + TYPICAL_WORD * len(turn))
        if has_stamps and (not kept or kept[-1].speaker != turn[0].speaker):
            turn[0].true_edges = "start"
        clock = turn[-1].end
        kept += turn
    return sorted(kept, key=lambda row: row.speaker)


def one_voice(rows: list[Row], rng: random.Random) -> list[Row]:
    """Give all the words to one speaker, as a recognizer does. It misses short turns that someone talks over."""
    kept: list[Row] = []
    for turn in turns(rows, rng):
        reached = kept[-1].end if kept else 0.0
        if turn[-1].end < reached:
            continue
        for row in turn:
            row.speaker = rows[0].speaker
            row.start = max(row.start, reached)
            row.end = reached = max(row.end, row.start + 5 * SHORTEST_WORD)
        kept += turn
    return kept


def single_speaker(rows: list[Row], rng: random.Random) -> list[Row]:
    """Keep one speaker, which makes a monologue."""
    speaker = rng.choice(rows).speaker
    return [row for row in rows if row.speaker == speaker]


def bystander(rows: list[Row], rng: random.Random) -> list[Row]:
    """Add a speaker who says one word, so that the number of speakers does not stand for a corpus."""
    row = unlabelled(rng.choice(rows), "okay")
    row.speaker = f"{rows[-1].speaker}+"
    return [*rows, row]
