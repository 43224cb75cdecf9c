"""Alter word tables in the ways that real transcripts differ from the corpora.

Training mixes these in, and the same alterations of the dev tables measure what each costs:

    python training/alter.py rough-times swbd/dev altered/
"""

import argparse
import random
from collections.abc import Callable
from pathlib import Path

Row = dict[str, str]
Alteration = Callable[[list[Row], random.Random], list[Row]]
COLUMNS = ("speaker", "start", "end", "word", "edit", "filler", "ip", "su")
UNLABELLED = dict.fromkeys(COLUMNS[4:], "?")
RECOGNITION_ERROR_RATE = 0.1


def read(path: Path) -> list[Row]:
    """Read a word table."""
    header, *lines = path.read_text(encoding="utf-8-sig").splitlines()
    names = header.split("\t")
    return [UNLABELLED | dict(zip(names, line.split("\t"), strict=False)) for line in lines if line]


def write(path: Path, rows: list[Row]) -> None:
    """Write a word table."""
    lines = ["\t".join(COLUMNS), *("\t".join([row[name] for name in COLUMNS]) for row in rows)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def without(rows: list[Row], gone: Callable[[Row], bool]) -> list[Row]:
    """Drop words, and hand the boundary after each to the word before it."""
    kept: list[Row] = []
    for row in rows:
        if not gone(row):
            kept.append(dict(row))
        elif kept and kept[-1]["speaker"] == row["speaker"]:
            if row["ip"] == "1" and kept[-1]["edit"] == "1":
                kept[-1]["ip"] = "1"
            if kept[-1]["su"] == "-":
                kept[-1]["su"] = row["su"]
    return kept


def no_times(rows: list[Row], _: random.Random) -> list[Row]:
    """Leave the times out."""
    return [row | {"start": "", "end": ""} for row in rows]


def rough_times(rows: list[Row], rng: random.Random) -> list[Row]:
    """Move each start by about 50 ms and close pauses under 300 ms, as recognizers do."""
    out: list[Row] = []
    for row in rows:
        if not row["start"]:
            return rows
        start = max(0.0, float(row["start"]) + rng.gauss(0, 0.05))
        if out and out[-1]["speaker"] == row["speaker"]:
            start = max(start, float(out[-1]["start"]) + 0.02)
            if start - float(out[-1]["end"]) < 0.3:
                out[-1]["end"] = f"{start:.3f}"
        end = max(start + 0.02, float(row["end"]) + rng.gauss(0, 0.05))
        out.append(row | {"start": f"{start:.3f}", "end": f"{end:.3f}"})
    return out


def single_speaker(rows: list[Row], rng: random.Random) -> list[Row]:
    """Keep one speaker."""
    speaker = rng.choice(rows)["speaker"]
    return [row for row in rows if row["speaker"] == speaker]


def no_fragments(rows: list[Row], _: random.Random) -> list[Row]:
    """Drop the cut-off words."""
    return without(rows, lambda row: row["word"].endswith("-"))


def recognition_errors(rows: list[Row], rng: random.Random) -> list[Row]:
    """Get one word in ten wrong: two thirds replaced by another word, one third dropped."""
    kept = without(rows, lambda _: rng.random() < RECOGNITION_ERROR_RATE / 3)
    for row in kept:
        if rng.random() < RECOGNITION_ERROR_RATE * 2 / 3:
            row["word"] = rng.choice(rows)["word"].rstrip("-") or "a"
    return kept


def respelled(rows: list[Row], rng: random.Random) -> list[Row]:
    """Change the letter case, and spell hesitations and backchannels in other ways."""
    spellings = {"uh": ["[UH]", "%uh", "Um"], "uh-huh": ["mm-hmm", "mhm", "um-hum"]}
    return [
        row | {"word": rng.choice(spellings.get(row["word"], [row["word"].upper(), row["word"].title()]))}
        for row in rows
    ]


def split_contractions(rows: list[Row], _: random.Random) -> list[Row]:
    """Split contractions as the Treebank does. The first half is not scored."""
    out = []
    for row in rows:
        word = row["word"]
        clitic = next((c for c in ("n't", "'s", "'re", "'ve", "'ll", "'d", "'m") if word.endswith(c)), word)
        if clitic != word:
            middle = f"{(float(row['start']) + float(row['end'])) / 2:.3f}"
            out.append(row | UNLABELLED | {"word": word.removesuffix(clitic), "end": middle})
            out.append(row | {"word": clitic, "start": middle})
        else:
            out.append(row)
    return out


def noise_tokens(rows: list[Row], rng: random.Random) -> list[Row]:
    """Put a noise token, which is not scored, into a third of the longer pauses."""
    out = rows[:1]
    for last, row in zip(rows, rows[1:], strict=False):
        if (
            last["speaker"] == row["speaker"]
            and float(row["start"]) - float(last["end"]) > 0.3
            and rng.random() < 1 / 3
        ):
            noise = rng.choice(["[noise]", "<sil>", "[laughter]", "{breath}"])
            out.append(row | UNLABELLED | {"word": noise, "start": last["end"], "end": row["start"]})
        out.append(row)
    return out


ALTERATIONS: dict[str, Alteration] = {
    "respelled": respelled,
    "split-contractions": split_contractions,
    "noise-tokens": noise_tokens,
    "single-speaker": single_speaker,
    "no-fragments": no_fragments,
    "recognition-errors": recognition_errors,
    "rough-times": rough_times,
    "no-times": no_times,
}
# The share of training files that get each alteration. The program normalizes the others away.
TRAINING_SHARES = {
    "single-speaker": 0.08,
    "no-fragments": 0.12,
    "recognition-errors": 0.04,
    "rough-times": 0.08,
    "no-times": 0.07,
}


def for_training(rows: list[Row], rng: random.Random) -> list[Row]:
    """Apply a random choice of alterations, most often none."""
    for name, share in TRAINING_SHARES.items():
        if rows and rng.random() < share:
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
        write(args.out / path.name, ALTERATIONS[args.alteration](read(path), rng))


if __name__ == "__main__":
    main()
