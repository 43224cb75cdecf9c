"""Word tables as the network's input. The features come from `juncture encode`."""

import random
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import torch
from safetensors.torch import load_file
from torch import Tensor

import alter
from network import WINDOW, Tagger

# Windows overlap so that each word has this much context on both sides. The program does the same.
MARGIN = 16


@dataclass
class Words:
    """A row for each word, or for each word of each window."""

    pieces: Tensor
    identity: Tensor
    cues: Tensor
    side: Tensor
    labels: Tensor

    def __getitem__(self, rows: Tensor) -> "Words":
        return Words(self.pieces[rows], self.identity[rows], self.cues[rows], self.side[rows], self.labels[rows])

    def through(self, tagger: Tagger) -> Tensor:
        """Return the logits of these windows."""
        logits: Tensor = tagger(self.pieces, self.identity, self.cues, self.side)
        return logits


def tables(paths: list[Path]) -> list[Path]:
    """List the word tables among files and folders."""
    return [table for path in paths for table in (sorted(path.glob("*.tsv")) if path.is_dir() else [path])]


def run_encode(juncture: str, arguments: list[str | Path]) -> None:
    """Run `juncture encode`, which explains its own failures."""
    if subprocess.run([juncture, "encode", *arguments], check=False).returncode != 0:
        raise SystemExit(1)


def count_words(juncture: str, files: list[Path]) -> Counter[str]:
    """Count the words in the spelling that the network reads."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "words.txt")
        run_encode(juncture, ["-o", out, *files])
        return Counter(out.read_text(encoding="utf-8").splitlines())


def encode(juncture: str, files: list[Path], vocabulary: list[str]) -> Words:
    """Encode word tables."""
    with tempfile.TemporaryDirectory() as folder:
        listed, out = Path(folder, "vocabulary.txt"), Path(folder, "words.safetensors")
        listed.write_text("\n".join(vocabulary), encoding="utf-8")
        run_encode(juncture, ["--vocabulary", listed, "-o", out, *files])
        arrays = {name: array.long() for name, array in load_file(out).items()}
    side = torch.repeat_interleave(arrays["sides"][:, 0])
    return Words(arrays["pieces"], arrays["identity"][:, 0], arrays["cues"], side, arrays["labels"])


def epoch(
    juncture: str, files: list[Path], vocabulary: list[str], su_only_share: float, seed: int
) -> tuple[Words, Tensor]:
    """Return one epoch's altered words, and their rows packed into shuffled windows."""
    rng = random.Random(seed)
    with tempfile.TemporaryDirectory() as folder:
        altered = []
        for number, path in enumerate(rng.sample(files, len(files))):
            rows = alter.read(path)
            if any(row["edit"] != "?" for row in rows) or rng.random() < su_only_share:
                altered.append(Path(folder, f"{number}-{path.name}"))
                alter.write(altered[-1], alter.for_training(rows, rng))
        words = encode(juncture, altered, vocabulary)
    length = min(WINDOW, len(words.side))
    windows = torch.arange(len(words.side) // length * length).view(-1, length)
    return words, windows[torch.randperm(len(windows), generator=torch.Generator().manual_seed(seed))]


@torch.no_grad()
def predict(tagger: Tagger, words: Words) -> Tensor:
    """Return each word's logits, from the same windows as the program uses."""
    tagger.eval()
    logits = []
    for rows in torch.arange(len(words.side)).split(words.side.bincount().tolist()):
        done = 0
        while done < len(rows):
            first = max(0, min(done - MARGIN, len(rows) - WINDOW))
            last = min(len(rows), first + WINDOW)
            keep = last if last == len(rows) else last - MARGIN
            logits.append(words[rows[None, first:last]].through(tagger)[0, done - first : keep - first])
            done = keep
    return torch.cat(logits)
