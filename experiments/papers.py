"""The papers' detectors and the thesis's experiments."""

import re
from pathlib import Path

from bench import LAYER_NAMES, Bench, read, table

SUMMARIES = {
    "kim2004": "Kim's 2004 system, which can explain its decisions; trained on Switchboard",
    "stolcke1998": "Stolcke and others' 1998 event language model and prosodic tree; trained on Switchboard",
    "lexical-tbl": "Transformation-based rules over words; trained on Switchboard",
    "heeman1997": "Heeman and Allen's 1997 joint language model; trained on Switchboard",
}


def train(bench: Bench, system: str, *options: str | Path) -> dict[str, str]:
    """Train a system as it is bundled."""
    return bench.train(system, "--system", system, "--summary", SUMMARIES[system], *options)


def kim(bench: Bench) -> dict[str, str]:
    """Return the tables of the thesis's system."""
    figures = train(bench, "kim2004", "--swda", bench.work / "raw/swda")
    if not any(name.startswith("post-processing") for name in figures):
        raise SystemExit("the program was built without the feature juncture-detect/experiments")
    bench.train("no-fragments", "--no-fragments", "--combination", "joint")
    dev = bench.work / "swbd/dev"

    def part(pattern: str, header: list[str]) -> str:
        found = [(re.fullmatch(pattern, name), re.findall(r"\d+\.\d", value)) for name, value in figures.items()]
        return table(header, [[name[1], *values[:2]] for name, values in found if name])

    rows = [
        ["the thesis, on its own test set, without a fragment flag", "35.0", "68.8", "77.6", "18.8"],
        ["ours, without the flag", *bench.rates("no-fragments", dev)],
    ]
    return {
        "kim": table(["", *LAYER_NAMES], rows),
        "combinations": part("(.*) combination", ["Combination", "SU", "Edit IP"]),
        "groups": part("((?:tree|selection) .*)", ["Features", "SU", "Edit IP"]),
        "classes": part("classes, (.*)", ["Classes", "SU", "Edit IP"]),
        "rules": part("rules trained on (.*) boundaries", ["Boundaries in training", "Edit words", "Filler words"]),
        "post": part("post-processing, (.*)", ["Post-processing", "Edit words", "Edit IP"]),
        "tagger": figures["part-of-speech tagger"],
    }


def stolcke(bench: Bench) -> dict[str, str]:
    """Return the share of boundaries that each model classes rightly."""
    theirs = ["81.8", "88.9", "90.0", "92.7", "93.0", "93.0", "93.1"]
    ours = [(name, value.split("%")[0]) for name, value in train(bench, "stolcke1998").items() if "correct" in value]
    rows = [[name, paper, value] for (name, value), paper in zip(ours, theirs, strict=True)]
    return {"stolcke": table(["Model (the tree's weight)", "The paper", "Ours"], rows)}


def lexical(bench: Bench) -> dict[str, str]:
    """Return the first rules."""
    train(bench, "lexical-tbl")
    rules = bench.output("models", "--rules", bench.work / "lexical-tbl.model").splitlines()[:20]
    return {"lexical": "\n".join(f"{number}. {rule}" for number, rule in enumerate(rules, 1))}


def repairs(folder: Path) -> set[tuple[str, int, int]]:
    """Return each edit's file, first row and last row."""
    found = set()
    for path in folder.glob("*.tsv"):
        first = None
        for index, row in enumerate(read(path)):
            if first is None and row["edit"] == "1":
                first = index
            if first is not None and row["ip"] == "1":
                found.add((path.name, first, index))
                first = None
    return found


def heeman(bench: Bench) -> dict[str, str]:
    """Return detection, correction and perplexity, and perplexity from as little text as the paper had."""
    figures, dev = train(bench, "heeman1997"), bench.work / "swbd/dev"
    tagged = bench.tag("heeman1997", dev)
    detection, right, found = bench.score(dev, tagged)["ip_edit"], repairs(dev), repairs(tagged)
    few = sorted((bench.work / "swbd/train").glob("*.tsv"))[::22]
    options: list[str | Path] = ["--system", "heeman1997", "--dev", *sorted(dev.glob("*.tsv"))[::4]]
    small = bench.run("train-heeman-small", "train", *few, *options, "-o", bench.work / "heeman-small.model")

    def perplexities(text: str) -> str:
        trigram, _, joint = (float(value) for value in re.findall(r"perplexity ([\d.]+)", text))
        return f"{joint:.1f} against {trigram:.1f} ({100 * (joint / trigram - 1):+.0f}%)"

    shared = 100 * len(right & found)
    rows = [
        ["Detection: recall, precision", "77.0, 84.8", f"{detection['recall']:.1f}, {detection['precision']:.1f}"],
        ["Detection: error rate", "36.8", f"{detection['ser']:.1f}"],
        ["Correction: recall, precision", "65.0, 71.5", f"{shared / len(right):.1f}, {shared / len(found):.1f}"],
        ["Perplexity against a word trigram", "22.5 against 26.1 (-14%)", perplexities(" ".join(figures.values()))],
        [f"The same, trained on {small.split()[2]} words", "(58,298 words)", perplexities(small)],
    ]
    return {"heeman": table(["", "The paper, on Trains", "Ours"], rows)}


def signs(bench: Bench) -> dict[str, str]:
    """Return sign tests between pairs of systems."""
    dev, rows = bench.work / "swbd/dev", []
    for first, other in [("neural", "kim2004"), ("kim2004", "stolcke1998"), ("kim2004", "lexical-tbl")]:
        lines = bench.output("score", dev, bench.tag(first, dev), "--against", bench.tag(other, dev)).splitlines()[1:]
        rows.append([f"`{first}`, `{other}`", *("{1} : {2}, p = {3}".format(*line.split()) for line in lines)])
    return {"signs": table(["Only one is right", *LAYER_NAMES], rows)}
