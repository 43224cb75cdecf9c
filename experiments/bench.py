"""Runs the program in a work folder, and keeps what it printed so that a second run skips finished steps."""

import difflib
import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

LAYERS = ("su", "ip_edit", "edit", "filler")
LAYER_NAMES = ["SU", "Edit IP", "Edit words", "Filler words"]
Score = dict[str, Any]
Row = dict[str, str]


@dataclass
class Bench:
    """The program, the data as docs/architecture.md lists it, and a folder to work in."""

    program: str
    data: Path
    work: Path

    def run(self, step: str, *arguments: str | Path) -> str:
        """Return what a step printed on both streams."""
        log = self.work / "logs" / f"{step}.log"
        if not log.exists():
            print(step, file=sys.stderr)
            done = subprocess.run([self.program, *arguments], capture_output=True, text=True, check=False)
            if done.returncode != 0:
                raise SystemExit(done.stderr)
            log.parent.mkdir(parents=True, exist_ok=True)
            log.write_text(done.stdout + done.stderr)
        return log.read_text()

    def output(self, *arguments: str | Path) -> str:
        """Return the standard output of a quick command."""
        return subprocess.run([self.program, *arguments], capture_output=True, text=True, check=True).stdout

    def train(self, name: str, *options: str | Path) -> dict[str, str]:
        """Train on Switchboard, and return the reported figures by name."""
        corpus, model = self.work / "swbd", self.work / f"{name}.model"
        log = self.run(f"train-{name}", "train", corpus / "train", "--dev", corpus / "dev", "-o", model, *options)
        return dict(re.findall(r"^ *\d+ s  (.+?): (.+)$", log, re.MULTILINE))

    def tag(self, model: str, tables: Path, *options: str) -> Path:
        """Return the folder of a model's output. A model that was trained here goes before a bundled one."""
        name, own = "-".join([model, tables.parent.name, tables.name]), self.work / f"{model}.model"
        out = self.work / "tagged" / name
        self.run(name, "detect", tables, "--model", own if own.exists() else model, "--out-dir", out, *options)
        return out

    def score(self, reference: Path, hypothesis: Path) -> Score:
        """Return the figures of `juncture score`."""
        score: Score = json.loads(self.output("score", reference, hypothesis, "--json"))
        return score

    def rates(self, model: str, tables: Path) -> list[str]:
        """Return a model's slot error rate on each layer."""
        score = self.score(tables, self.tag(model, tables))
        return [f"{score[layer]['ser']:.1f}" for layer in LAYERS]

    def altered(self, name: str, tables: Iterable[Path], change: Callable[[Path], list[Row]]) -> Path:
        """Return a folder of changed copies of word tables."""
        folder = self.work / "altered" / name
        folder.mkdir(parents=True, exist_ok=True)
        for path in tables:
            write(folder / path.name, change(path))
        return folder


def read(path: Path) -> list[Row]:
    """Read a tab-separated table."""
    header, *lines = path.read_text(encoding="utf-8").splitlines()
    return [dict(zip(header.split("\t"), line.split("\t"), strict=True)) for line in lines]


def write(path: Path, rows: list[Row]) -> None:
    """Write a tab-separated table."""
    lines = ["\t".join(rows[0]), *("\t".join(row.values()) for row in rows)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a Markdown table."""
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])


def matches(old: Sequence[str], new: Sequence[str]) -> list[tuple[int, int]]:
    """Pair the places of the words that two texts share."""
    bare = [[re.sub(r"[^a-z0-9'+]", "", word.lower()) for word in text] for text in (old, new)]
    if bare[0] == bare[1]:
        return [(place, place) for place in range(len(old))]
    blocks = difflib.SequenceMatcher(None, bare[0], bare[1], autojunk=False).get_matching_blocks()
    return [(a + k, b + k) for a, b, size in blocks for k in range(size)]


def in_time(path: Path) -> list[Row]:
    """Read a word table, with the speakers' words in order of time."""
    return sorted(read(path), key=lambda row: float(row["start"]))
