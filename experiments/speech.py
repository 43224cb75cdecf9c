"""Forced alignment and recognition, against the given word times."""

from itertools import groupby
from pathlib import Path

import alter
from bench import Bench, in_time, matches, table

# The shortest two, since the speech models are slow.
INTERVIEWS = ("CAR0004", "GAS0003")
PAUSES = ("uh", "um", "er", "erm")


def near(reference: Path, found: Path, usable: list[tuple[float, float]]) -> list[bool]:
    """Say of each word in the usable spans that nobody overlaps whether it starts within 100 ms."""
    right, ours, results = alter.read(reference), alter.read(found), []
    times = [(float(row["start"]), float(row["end"])) for row in right]
    for speaker in {row["speaker"] for row in right}:
        own = [time for time, row in zip(times, right, strict=True) if row["speaker"] == speaker]
        others = [time for time, row in zip(times, right, strict=True) if row["speaker"] != speaker]
        for (start, end), row in zip(own, (row for row in ours if row["speaker"] == speaker), strict=True):
            if any(a <= start and end <= b for a, b in usable) and not any(a < end and start < b for a, b in others):
                results.append(abs(float(row["start"]) - start) < 0.1005)
    return results


def aligned(bench: Bench, audio: Path, usable: list[tuple[float, float]]) -> list[bool]:
    """Align the words, typed turn by turn without any times."""
    reference, typed = audio.with_suffix(".tsv"), bench.work / f"{audio.stem}.typed.txt"
    turns = groupby(in_time(reference), lambda row: row["speaker"])
    typed.write_text("".join(f"{speaker}: {' '.join(row['word'] for row in rows)}\n" for speaker, rows in turns))
    bench.run(f"align-{audio.stem}", "align", audio, typed, "--download", "-o", typed.with_suffix(".tsv"))
    return near(reference, typed.with_suffix(".tsv"), usable)


def alignment(bench: Bench) -> dict[str, str]:
    """Return the share of word starts within 100 ms."""
    meeting, interviews = bench.data / "audio/meeting", bench.data / "audio/interviews"
    covered = [(float(row["start"]), float(row["end"])) for row in alter.read(meeting / "covered.tsv")]
    results = {"the meeting": aligned(bench, meeting / "ES2002a.wav", covered)}
    results |= {f"interview {name}": aligned(bench, interviews / f"{name}.flac", [(0, 1e9)]) for name in INTERVIEWS}
    rows = [[name, str(len(own)), f"{100 * sum(own) / len(own):.1f}%"] for name, own in results.items()]
    return {"alignment": table(["Recording", "Words", "Starts within 100 ms"], rows)}


def recognition(bench: Bench) -> dict[str, str]:
    """Return how many words and filled pauses recognition keeps, and the SU error rate on its words."""
    rows = []
    for audio in (bench.data / "audio/meeting/ES2002a.wav", bench.data / f"audio/interviews/{INTERVIEWS[0]}.flac"):
        reference, heard, tagged = audio.with_suffix(".tsv"), *(bench.work / f"{audio.stem}.{k}.tsv" for k in "ht")
        bench.run(f"transcribe-{audio.stem}", "transcribe", audio, "--download", "-o", heard)
        bench.run(f"detect-{audio.stem}", "detect", heard, "--audio", audio, "-o", tagged)
        texts = [[row["word"].lower().strip(".,?!") for row in in_time(path)] for path in (reference, heard)]
        right, found = [["uh" if word in PAUSES else word for word in text] for text in texts]
        kept = [right[place] for place, _ in matches(right, found)]
        pauses = f"{kept.count('uh')} of {right.count('uh')}"
        error = bench.score(reference, tagged)["su"]["ser"]
        rows.append(
            [audio.stem, f"{100 * len(kept) / len(right):.0f}%", pauses, str(found.count("uh")), f"{error:.1f}"]
        )
    header = ["Recording", "Words kept", "Filled pauses kept", "Filled pauses written", "SU error rate"]
    return {"recognition": table(header, rows)}
