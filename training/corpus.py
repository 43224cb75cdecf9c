"""Word tables as the network's input. The features come from `juncture encode`."""

import random
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy
import torch
from safetensors.torch import load_file
from torch import Tensor
from torch.nn import functional

import alter
import rows
from network import WINDOW, Tagger
from rows import OUTPUTS, Row
from vocabulary import Vocabulary

# Windows overlap so that each word has this much context on both sides. The program does the same.
MARGIN = 16
PREDICTION_BATCH = 16


@dataclass
class Words:
    """A row for each position, or for each position of each window. In English a position is a token."""

    pieces: Tensor
    identity: Tensor
    cues: Tensor
    side: Tensor
    targets: Tensor
    # The token's place among the rows that were encoded.
    row: Tensor

    def __getitem__(self, tokens: Tensor) -> "Words":
        return Words(**{name: tensor[tokens] for name, tensor in vars(self).items()})

    def through(self, tagger: Tagger) -> Tensor:
        """Return the logits of these windows."""
        logits: Tensor = tagger(self.pieces.long(), self.identity, self.cues.long(), self.side)
        return logits


def tables(paths: list[Path]) -> list[Path]:
    """List the word tables among files and folders."""
    return [table for path in paths for table in (sorted(path.glob("*.tsv")) if path.is_dir() else [path])]


def as_bare(files: list[Path]) -> Iterator[list[Row]]:
    """Give tables without their punctuation and capitals, which are then only targets."""
    for path in files:
        yield alter.apply(["bare"], rows.read(path), random.Random())


def run_encode(juncture: str, is_multilingual: bool, arguments: list[str | Path]) -> None:
    """Run `juncture encode`, which explains its own failures."""
    spelling = ["--multilingual"] if is_multilingual else []
    if subprocess.run([juncture, "encode", *spelling, *arguments], check=False).returncode != 0:
        raise SystemExit(1)


def count_words(juncture: str, files: list[Path], is_multilingual: bool) -> Counter[str]:
    """Count the words in the spelling that the network reads."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "words.txt")
        run_encode(juncture, is_multilingual, ["-o", out, *files])
        return Counter(out.read_text(encoding="utf-8").splitlines())


def encode(juncture: str, source: Iterable[list[Row]], vocabulary: Vocabulary) -> Words:
    """Encode tables."""
    with tempfile.TemporaryDirectory() as folder:
        files: list[Path] = []
        targets = []
        for table in filter(None, source):
            files.append(Path(folder, f"{len(files)}.tsv"))
            rows.write(files[-1], table)
            targets.append(numpy.array([row.targets for row in table], dtype=numpy.float16).reshape(-1, OUTPUTS))
        listed, out = Path(folder, "vocabulary.txt"), Path(folder, "words.safetensors")
        listed.write_text("\n".join(vocabulary.pieces), encoding="utf-8")
        run_encode(juncture, vocabulary.is_multilingual, ["--vocabulary", listed, "-o", out, *files])
        arrays = load_file(out)
    row = arrays["words"][:, 0].long()
    # A word of several positions is tagged at its last.
    is_last = row != functional.pad(row[1:], (0, 1), value=-1)
    return Words(
        pieces=arrays["pieces"].clone(),
        identity=arrays["identity"][:, 0].clone(),
        cues=torch.cat([arrays["cues"], arrays["more_cues"]], 1).byte(),
        side=torch.repeat_interleave(arrays["sides"][:, 0]),
        targets=torch.from_numpy(numpy.concatenate(targets))[row] * is_last[:, None],
        row=row,
    )


def shuffled_windows(words: Words, seed: int) -> Tensor:
    """Pack the tokens into windows, and return the tokens' numbers with a row for each window."""
    length = min(WINDOW, len(words.side))
    windows = torch.arange(len(words.side) // length * length).view(-1, length)
    return windows[torch.randperm(len(windows), generator=torch.Generator().manual_seed(seed))]


@dataclass
class Window:
    """The tokens that the network reads at a time, and those of them that it decides."""

    visible: Tensor
    decided: slice


def windows_as_in_program(words: Words) -> Iterator[Window]:
    """Cut each speaker's tokens into overlapping windows."""
    for tokens in torch.arange(len(words.side)).split(words.side.bincount().tolist()):
        done = 0
        while done < len(tokens):
            first = max(0, min(done - MARGIN, len(tokens) - WINDOW))
            last = min(len(tokens), first + WINDOW)
            keep = last if last == len(tokens) else last - MARGIN
            yield Window(tokens[first:last], slice(done - first, keep - first))
            done = keep


@torch.no_grad()
def predict(tagger: Tagger, words: Words) -> Tensor:
    """Return each token's logits."""
    tagger.eval()
    by_length: dict[int, list[Window]] = {}
    for window in windows_as_in_program(words):
        by_length.setdefault(len(window.visible), []).append(window)
    logits = torch.zeros(len(words.side), tagger.head.out_features)
    for windows in by_length.values():
        for first in range(0, len(windows), PREDICTION_BATCH):
            batch = windows[first : first + PREDICTION_BATCH]
            results = words[torch.stack([window.visible for window in batch])].through(tagger)
            for window, result in zip(batch, results, strict=True):
                logits[window.visible[window.decided]] = result[window.decided].float()
    return logits
