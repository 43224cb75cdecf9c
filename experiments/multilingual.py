"""The tagger for other languages: on those that it has learned, and on each as a language that it has not."""

import math
import os
import subprocess
import tarfile
from itertools import product
from pathlib import Path

from bench import Bench, in_time, table

CORPORA = {
    "fr-rhapsodie": "French, Rhapsodie",
    "fr-parisstories": "French, ParisStories",
    "sl-sst": "Slovenian",
    "no-lia": "Norwegian dialects",
    "pcm-naija": "Nigerian Pidgin",
    "de-tr-sagt": "German and Turkish, mixed",
}
FACTORS = [tenths / 10 for tenths in range(4, 12)]
SHIFTS = [tenths / 10 for tenths in range(-20, 6)]
# Probabilities count as at least this far from 0 and 1.
MARGIN = 1e-4
# A word's log odds, and whether it truly has the tag.
Decision = tuple[float, bool]


def dev(bench: Bench, corpus: str) -> Path:
    """Return a corpus's dev folder."""
    if not (bench.work / "languages").exists():
        with tarfile.open(bench.data / "languages.tar.xz") as archive:
            archive.extractall(bench.work, filter="data")
    return bench.work / "languages" / corpus / "dev"


def without(bench: Bench, corpus: str) -> Path:
    """Return the folder of a corpus's tags by a network that has not seen its language."""
    name, work = "without-" + corpus.split("-")[0], bench.work / "training"
    script = Path(__file__).parent.parent / "scripts/train-neural"
    paths = {"WORK": work, "JUNCTURE": Path(bench.program), "JUNCTURE_DATA": bench.data}
    subprocess.run(
        [script, name], env=os.environ | {key: str(path.resolve()) for key, path in paths.items()}, check=True
    )
    out = bench.work / "tagged" / f"{name}-{corpus}"
    bench.run(out.name, "detect", dev(bench, corpus), "--model", work / f"{name}.safetensors", "--out-dir", out)
    return out


def decisions(reference: Path, tagged: Path, layer: str) -> list[Decision]:
    """Return the decisions on one layer."""
    found = []
    for path in reference.glob("*.tsv"):
        for true, ours in zip(in_time(path), in_time(tagged / path.name), strict=True):
            p = min(max(float(ours[f"p_{layer}"]), MARGIN), 1 - MARGIN)
            found.append((math.log(p / (1 - p)), true[layer] not in "-0"))
    return found


def tempering(by_corpus: list[list[Decision]]) -> tuple[float, float]:
    """Return the factor and the shift of the log odds with the least log loss. Each corpus counts the same."""

    def loss(factor: float, shift: float, own: list[Decision]) -> float:
        signed = ((factor * odds + shift) * (-1 if is_true else 1) for odds, is_true in own)
        return sum(math.log1p(math.exp(wrong)) for wrong in signed) / len(own)

    return min(product(FACTORS, SHIFTS), key=lambda pair: sum(loss(pair[0], pair[1], own) for own in by_corpus))


def error_rate(own: list[Decision], factor: float, shift: float) -> str:
    """Return the slot error rate of tagging each word whose tempered odds are better than even."""
    errors = sum((factor * odds + shift > 0) != is_true for odds, is_true in own)
    return f"{100 * errors / sum(is_true for _, is_true in own):.1f}"


def tagging(bench: Bench) -> dict[str, str]:
    """Return the error rates, and the numbers that temper the network in a new language."""
    held_out = {corpus: without(bench, corpus) for corpus in CORPORA}
    found = {
        layer: {corpus: decisions(dev(bench, corpus), held_out[corpus], layer) for corpus in CORPORA}
        for layer in ("su", "ip", "edit")
    }
    fitted = {layer: tempering(list(by_corpus.values())) for layer, by_corpus in found.items()}
    learned, new = [], []
    for corpus, name in CORPORA.items():
        tables = dev(bench, corpus)
        score = bench.score(tables, bench.tag("multilingual", tables))
        learned.append([name, *bench.rates("multilingual", tables), f"{score['calibration_error']:.1f}%"])
        rates = [[error_rate(found[layer][corpus], *pair) for pair in ((1, 0), fitted[layer])] for layer in found]
        fillers = bench.score(tables, held_out[corpus])["filler"]["ser"]
        new.append([name, *(" to ".join(pair) for pair in rates), f"{fillers:.1f}"])
    layers = ["SU", "Edit IP", "Edit words", "Filled pauses"]
    return {
        "multilingual": table(["", *layers, "Calibration error"], learned),
        "held_out": table(["Held out", *layers], new),
        "tempering": "; ".join(f"{layer} {factor} and {shift}" for layer, (factor, shift) in fitted.items()),
    }
