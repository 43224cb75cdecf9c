"""Forced alignment and recognition, against the given word times."""

from collections import Counter
from itertools import groupby
from pathlib import Path

from bench import Bench, Row, in_time, matches, read, table

BASE = "whisper-base"
SPELLINGS = (
    dict.fromkeys(["um", "er", "erm", "uhh", "umm", "uhm"], "uh")
    | dict.fromkeys(["mm-hmm", "uh-huh", "mhm"], "uhhuh")
    | {"ok": "okay"}
)
SMALL_NUMBERS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven"]
SMALL_NUMBERS += ["twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"]
TENS = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]
MEETING = "audio/meeting/ES2002a.wav"


def interviews(bench: Bench) -> list[Path]:
    """Return their audio files."""
    return sorted((bench.data / "audio/interviews").glob("*.flac"))


def aligned(bench: Bench, audio: Path) -> list[tuple[Row, Row]]:
    """Align the words, typed turn by turn without any times. Return each given row with the found one."""
    reference, typed = audio.with_suffix(".tsv"), bench.work / f"{audio.stem}.typed.txt"
    turns = groupby(in_time(reference), lambda row: row["speaker"])
    typed.write_text("".join(f"{speaker}: {' '.join(row['word'] for row in rows)}\n" for speaker, rows in turns))
    bench.run(f"align-{audio.stem}", "align", audio, typed, "--download", "-o", typed.with_suffix(".tsv"))
    both = (sorted(read(path), key=lambda row: row["speaker"]) for path in (reference, typed.with_suffix(".tsv")))
    return list(zip(*both, strict=True))


def span(row: Row) -> tuple[float, float]:
    """Return its start and end."""
    return float(row["start"]), float(row["end"])


def distances(rows: list[tuple[Row, Row]], usable: list[tuple[float, float]]) -> list[float]:
    """Return how far off the start is, for each word in the usable spans that nobody overlaps."""
    spans, found = [(given["speaker"], *span(given)) for given, _ in rows], []
    for (speaker, start, end), (_, ours) in zip(spans, rows, strict=True):
        overlapped = any(a < end and start < b and other != speaker for other, a, b in spans)
        if not overlapped and any(a <= start and end <= b for a, b in usable):
            found.append(round(abs(span(ours)[0] - start), 3))
    return found


def alignment(bench: Bench) -> dict[str, str]:
    """Return the share of word starts that are near, and the share that are far."""
    covered = [span(row) for row in read(bench.data / "audio/meeting/covered.tsv")]
    results = {"the meeting": distances(aligned(bench, bench.data / MEETING), covered)}
    results |= {audio.stem: distances(aligned(bench, audio), [(0, 1e9)]) for audio in interviews(bench)}
    results["the interviews but CAR0001"] = [gap for name in list(results)[2:] for gap in results[name]]

    def share(flags: list[bool]) -> str:
        return f"{100 * sum(flags) / len(flags):.1f}%"

    rows = [
        [name, str(len(own)), share([gap <= 0.1 for gap in own]), share([gap > 2 for gap in own])]
        for name, own in results.items()
    ]
    return {"alignment": table(["Recording", "Words", "Starts within 100 ms", "Over 2 s off"], rows)}


def spoken_words(path: Path) -> list[Row]:
    """Read a word table in order of time, with each word in one spelling. Numerals up to 99 are spelled out."""
    rows = []
    for row in in_time(path):
        word = row["word"].lower().strip(".,?!%-")
        parts = [SPELLINGS[word]] if word in SPELLINGS else word.replace("-", " ").split()
        rows += [row | {"word": spelled} for part in parts for spelled in spelled_out(part)]
    return rows


def spelled_out(word: str) -> list[str]:
    """Return the words of a numeral up to 99, or else the word."""
    if not word.isdigit() or int(word) > 99:
        return [word]
    if int(word) < len(SMALL_NUMBERS):
        return [SMALL_NUMBERS[int(word)]]
    tens, ones = divmod(int(word), 10)
    return [TENS[tens - 2], SMALL_NUMBERS[ones]] if ones else [TENS[tens - 2]]


def word_errors(right: list[str], found: list[str]) -> int:
    """Return the fewest substitutions, insertions and deletions that turn one text into the other."""
    above = list(range(len(found) + 1))
    for count, word in enumerate(right, 1):
        row = [count]
        for place, other in enumerate(found):
            row.append(min(above[place] + (word != other), above[place + 1] + 1, row[-1] + 1))
        above = row
    return above[-1]


def tally(reference: Path, recognized: Path) -> Counter[str]:
    """Count what one recognized recording has right."""
    said, written = spoken_words(reference), spoken_words(recognized)
    right, found = ([row["word"] for row in rows] for rows in (said, written))
    pairs = [(said[a], written[b]) for a, b in matches(right, found)]
    right_words, found_words = ([word for word in text if word != "uh"] for text in (right, found))

    # Each found speaker stands for one true speaker, the likeliest pairs first.
    names: dict[str, str] = {}
    for (true, guessed), _ in Counter((a["speaker"], b["speaker"]) for a, b in pairs).most_common():
        if guessed not in names and true not in names.values():
            names[guessed] = true
    return Counter(
        words=len(right_words),
        errors=word_errors(right_words, found_words),
        matched=len(pairs),
        timely=sum(round(abs(span(a)[0] - span(b)[0]), 3) <= 0.1 for a, b in pairs),
        right_speaker=sum(names.get(b["speaker"]) == a["speaker"] for a, b in pairs),
        speakers=len({row["speaker"] for row in said}),
        found_speakers=len({row["speaker"] for row in written}),
        pauses=right.count("uh"),
        kept_pauses=sum(a["word"] == "uh" for a, _ in pairs),
        written_pauses=found.count("uh"),
    )


def recognition(bench: Bench) -> dict[str, str]:
    """Return how well recognition gets the words, their times, their speakers and the filled pauses."""
    groups = {"the meeting": [bench.data / MEETING], "the interviews": interviews(bench)[1:]}
    rows = []
    for name, model in [("the meeting", BASE), ("the interviews", BASE), ("the interviews", "whisper-small")]:
        counts: Counter[str] = Counter()
        for audio in groups[name]:
            counts += tally(audio.with_suffix(".tsv"), transcribed(bench, audio, model))
        rows.append(
            [
                name,
                f"`{model}`",
                f"{counts['errors'] / counts['words']:.1%}",
                f"{counts['timely'] / counts['matched']:.1%}",
                f"{counts['found_speakers']} of {counts['speakers']}",
                f"{counts['right_speaker'] / counts['matched']:.1%}",
                f"{counts['kept_pauses']} of {counts['pauses']}",
                str(counts["written_pauses"]),
            ]
        )
    header = ["", "Model", "Word errors", "Starts within 100 ms", "Speakers found", "Right speaker"]
    header += ["Filled pauses kept", "Filled pauses written"]
    return {"recognition": table(header, rows)} | recognized_sus(bench)


def transcribed(bench: Bench, audio: Path, model: str = BASE) -> Path:
    """Return the word table that recognition gives."""
    heard = bench.work / f"{audio.stem}.{model}.tsv"
    bench.run(f"transcribe-{heard.stem}", "transcribe", audio, "--recognizer", model, "--download", "-o", heard)
    return heard


def recognized_sus(bench: Bench) -> dict[str, str]:
    """Return the meeting's SU error rate on recognized words and on the true ones."""
    audio = bench.data / MEETING
    reference, rates = audio.with_suffix(".tsv"), {}
    for name, words in {"recognized_su": transcribed(bench, audio), "true_words_su": reference}.items():
        tagged = bench.work / f"{words.stem}.tagged.tsv"
        bench.run(f"detect-{words.stem}", "detect", words, "--audio", audio, "-o", tagged)
        rates[name] = f"{bench.score(reference, tagged)['su']['ser']:.1f}"
    references = [bench.work / f"interviews/{sound.stem}.tsv" for sound in interviews(bench)[1:]]
    on_interviews = paired_su_rate(bench, dict(zip(references, interviews(bench)[1:], strict=True)))
    on_the_meeting = paired_su_rate(bench, {reference: audio})
    return rates | {"paired_su": f"{on_the_meeting:.1f}, and {on_interviews:.1f} on the interviews"}


def paired_su_rate(bench: Bench, sounds: dict[Path, Path]) -> float:
    """Return the SU error rate of `transcribe` on the words that it shares with the references."""
    ends = errors = 0
    for reference, sound in sounds.items():
        said, written = in_time(reference), in_time(transcribed(bench, sound))
        texts = ([row["word"].lower().replace("okay", "ok") for row in rows] for rows in (said, written))
        for a, b in matches(next(texts), next(texts)):
            is_an_end = said[a]["su"] not in "-?"
            ends += is_an_end
            errors += said[a]["su"] != "?" and is_an_end != (written[b]["su"] != "-")
    return 100 * errors / ends
