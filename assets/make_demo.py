"""Speak the demo dialogue with Piper voices, and write demo.ogg and demo.tsv beside this script.

It needs `pip install piper-tts onnx huggingface_hub`, and sox on the PATH.
"""

import subprocess
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from piper import PiperVoice, SynthesisConfig

RATE = 22050
VOICES = {"A": "ljspeech", "B": "john"}
# A bar parts the phrases that are spoken one by one; the number after it is the pause in seconds.
DIALOGUE = """
A: So, |0.2 uh, |0.25 how was your trip up north? |0.4
B: Well, |0.15 it was, |0.2 it was pretty good. |0.35 We took the, |0.3 uh, |0.2 we drove up on Friday night. |0.2
A: Oh, really? |0.3
B: Yeah. |0.3 And, |0.1 you know, |0.1 my brother has a little cabin near the lake. |0.2
A: Right. |0.35 Did you, |0.12 did you get any fishing done? |0.5
B: Um, |0.4 we tried. |0.35 I, |0.1 I caught one tiny trout, |0.3 but then the weather just, |0.8
A: It rained all weekend, didn't it? |0.3
B: It poured. |0.4 So we stayed inside and played, |0.3 uh, |0.2 played cards until midnight. |0.25
A: Well, |0.15 that sounds kind of nice. |0.4 I mean, |0.15 I haven't, |0.2 I never get to do that anymore. |0.4
B: You should come with us in June, |0.2 in July. |0.35 There is plenty of room. |0.3
A: I would love to. |0.4 Should I bring, |0.25 um, |0.25 should I bring my own boots? |0.3
B: Yes. |0.25 And bring a good umbrella. |0.5
"""


def load(name: str) -> PiperVoice:
    """Fetch a voice, patched to tell how long each phoneme is."""
    path = f"en/en_US/{name}/medium/en_US-{name}-medium.onnx"
    model, config = (hf_hub_download("rhasspy/piper-voices", path + ending) for ending in ("", ".json"))
    return PiperVoice.load(model, config, include_alignments=True)


def speak(voice: PiperVoice, phrase: str) -> tuple[NDArray[np.float32], list[tuple[int, int]]]:
    """Return a phrase's samples without the silence around them, and each word's first and last sample."""
    phonemes = voice.phonemize(phrase)[0]
    if len("".join(phonemes).split()) != len(phrase.split()):
        # espeak runs some short words together, which would hide their boundary.
        phonemes = list(" ".join("".join(voice.phonemize(word)[0]).strip() for word in phrase.split()))
    ids = voice.phonemes_to_ids(phonemes)
    audio, lengths = voice.phoneme_ids_to_audio(ids, SynthesisConfig(length_scale=1.05), include_alignments=True)
    edges = [int(edge) for edge in np.cumsum(lengths)]
    loud = np.flatnonzero(np.abs(audio) > 0.03 * np.abs(audio).max())
    first, last = int(loud[0]), int(loud[-1])
    spaces = [edges[k] - first for k, number in enumerate(ids) if number == voice.config.phoneme_id_map[" "][0]]
    cuts = [0, *spaces[: len(phrase.split()) - 1], last - first]
    return audio[first:last] / np.abs(audio).max() * 0.6, list(zip(cuts, cuts[1:], strict=False))


def main() -> None:
    """Write the recording, a speaker a channel, and its word table."""
    voices = {speaker: load(name) for speaker, name in VOICES.items()}
    sound = np.zeros((RATE * 120, 2), np.float32)
    rows, clock = [], RATE // 2
    for line in DIALOGUE.strip().splitlines():
        speaker, said = line.split(": ")
        parts = said.split(" |")
        phrases = [parts[0], *(part.partition(" ")[2] for part in parts[1:-1])]
        for phrase, pause in zip(phrases, (float(part.split()[0]) for part in parts[1:]), strict=True):
            audio, spans = speak(voices[speaker], phrase)
            sound[clock : clock + len(audio), "AB".index(speaker)] = audio
            for word, (start, end) in zip(phrase.split(), spans, strict=True):
                rows.append((speaker, (clock + start) / RATE, (clock + end) / RATE, word.strip(",.?").lower()))
            clock += len(audio) + int(pause * RATE)
    folder = Path(__file__).parent
    table = "".join(f"{speaker}\t{start:.3f}\t{end:.3f}\t{word}\n" for speaker, start, end, word in sorted(rows))
    (folder / "demo.tsv").write_text("speaker\tstart\tend\tword\n" + table, encoding="utf-8")
    raw = ["-t", "f32", "-r", str(RATE), "-c", "2", "-"]
    subprocess.run(["sox", *raw, "-C", "3", folder / "demo.ogg"], input=sound[:clock].tobytes(), check=True)


if __name__ == "__main__":
    main()
