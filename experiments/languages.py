"""Recognition of other languages, on the recorded telephone prompts that Debian has for Asterisk."""

import gzip
import re
import subprocess
import unicodedata
import wave
from pathlib import Path

from bench import Bench, read, table

LANGUAGES = {"fr": "French", "es": "Spanish", "it": "Italian", "ru": "Russian"}
RECOGNIZERS = ("whisper-base", "whisper-large-v3-turbo")
SHARE = Path("/usr/share")
RATE = 16_000
SECONDS = 100
PAUSE = bytes(2 * RATE * 4 // 10)
SENTENCE_WORDS = range(8, 31)


def words_of(text: str) -> list[str]:
    """Return the words without case, punctuation and accents, which some of the texts lack."""
    letters = unicodedata.normalize("NFD", text.lower())
    return re.findall(r"\w+", "".join(letter for letter in letters if not unicodedata.combining(letter)))


def join_prompts(code: str, joined: Path) -> list[str]:
    """Write the first prompts that are plain sentences into one recording, and return their words."""
    sounds = next((SHARE / "asterisk/sounds").glob(f"{code}_*"))
    texts = gzip.decompress((SHARE / f"doc/asterisk-core-sounds-{code}/core-sounds-{code}.txt.gz").read_bytes())
    samples, words = b"", []
    for line in texts.decode("utf-8-sig", errors="replace").splitlines():
        name, _, text = line.partition(":")
        sound = sounds / f"{name}.g722"
        is_plain = len(text.split()) in SENTENCE_WORDS and not re.search(r"[\d\[(<*#]", text)
        if is_plain and sound.exists() and len(samples) < 2 * RATE * SECONDS:
            samples += subprocess.check_output(["ffmpeg", "-v", "error", "-i", sound, "-f", "s16le", "-"]) + PAUSE
            words += words_of(text)
    with wave.open(str(joined), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(samples)
    return words


def errors(said: list[str], written: list[str]) -> int:
    """Return the fewest words that have to be replaced, inserted or deleted."""
    costs = list(range(len(written) + 1))
    for count, right in enumerate(said, 1):
        above, costs = costs, [count]
        for place, found in enumerate(written):
            costs.append(min(above[place] + (right != found), above[place + 1] + 1, costs[-1] + 1))
    return costs[-1]


def other_languages(bench: Bench) -> dict[str, str]:
    """Return each recognizer's word error rate. The language is left for it to find."""
    rows = []
    for code, name in LANGUAGES.items():
        audio = bench.work / f"prompts-{code}.wav"
        said = join_prompts(code, audio)
        rows.append([name, str(len(said))])
        for model in RECOGNIZERS:
            heard = audio.with_suffix(f".{model}.tsv")
            bench.run(
                heard.stem, "transcribe", audio, "--recognizer", model, "--speakers", "1", "--download", "-o", heard
            )
            written = words_of(" ".join(row["word"] for row in read(heard)))
            rows[-1].append(f"{errors(said, written) / len(said):.0%}")
    return {"other_languages": table(["", "Words", *(f"`{model}`" for model in RECOGNIZERS)], rows)}
