"""The bundled models: accuracy, calibration, robustness, punctuation and the acoustic stage."""

import random
import re
import shutil
from functools import partial
from pathlib import Path

import alter
import speech
from alter import Row
from bench import LAYER_NAMES, LAYERS, Bench, in_time, matches, table

MODELS = ("neural", "neural-ami", "kim2004", "heeman1997", "stolcke1998", "lexical-tbl")


def accuracy(bench: Bench) -> dict[str, str]:
    """Return every model's error rates, and how far the default's probabilities can be trusted."""
    swbd, ami = bench.work / "swbd/dev", bench.work / "ami/dev"
    score = bench.score(swbd, bench.tag("neural", swbd))
    tables = sorted(swbd.glob("*.tsv"))
    whole = bench.altered("whole-words", tables, lambda path: alter.no_fragments(alter.read(path), random.Random()))
    hidden = {"edit": "?", "filler": "?", "ip": "?"}
    given = bench.altered("true-sus", whole.glob("*.tsv"), lambda path: [row | hidden for row in alter.read(path)])
    return {
        "swbd": table(["Model", *LAYER_NAMES], [[f"`{model}`", *bench.rates(model, swbd)] for model in MODELS]),
        "ami": table(["Model", *LAYER_NAMES], [[f"`{model}`", *bench.rates(model, ami)] for model in MODELS[:3]]),
        "edit_f1": f"{score['edit']['f1']:.1f}",
        "given_f1": f"{bench.score(whole, bench.tag('neural', given, '--keep-tags'))['edit']['f1']:.1f}",
        "su_types": f"{score['su']['type_accuracy']:.1f}",
        "calibration": table(
            ["All layers", *LAYER_NAMES],
            [[f"{part['calibration_error']:.1f}%" for part in (score, *(score[layer] for layer in LAYERS))]],
        ),
        "curve": table(
            ["Least certain words", "5%", "10%", "15%", "20%"],
            [["Errors among them", *(f"{score['review_curve'][share]:.0f}%" for share in ("5", "10", "15", "20"))]],
        ),
    }


def robustness(bench: Bench) -> dict[str, str]:
    """Return the default's error rates on altered tables."""
    tables, rows = sorted((bench.work / "swbd/dev").glob("*.tsv"))[::4], []

    def change(name: str, path: Path) -> list[Row]:
        own = alter.read(path)
        return alter.ALTERATIONS[name](own, random.Random(path.name)) if name in alter.ALTERATIONS else own

    for name in ["none", *alter.ALTERATIONS]:
        rows.append([name, *bench.rates("neural", bench.altered(name, tables, partial(change, name)))])
    return {"robustness": table(["Alteration", *LAYER_NAMES], rows)}


def punctuation(bench: Bench) -> dict[str, str]:
    """Return the SU error rate on the interviews without and with their punctuation."""

    def written(marks: bool, path: Path) -> list[Row]:
        rows = in_time(path)
        text = re.sub(r"(?m)^\w:", "", path.with_suffix(".txt").read_text(encoding="utf-8")).split()
        for row, word in matches([row["word"] for row in rows], text):
            rows[row]["word"] = text[word] if marks else text[word].rstrip(".,?!;:")
        return sorted(rows, key=lambda row: row["speaker"])

    tables = sorted((bench.data / "audio/interviews").glob("*.tsv"))
    folders = [bench.altered(f"punctuation-{marks}", tables, partial(written, marks)) for marks in (False, True)]
    rates = (bench.score(folder, bench.tag("neural", folder))["su"]["ser"] for folder in folders)
    return {"punctuation": "from {:.1f} to {:.1f}".format(*rates)}


def acoustic(bench: Bench) -> dict[str, str]:
    """Train each model's acoustic stage, and return its cross-validated effect."""
    sounds = {path.with_suffix(".tsv"): path for path in speech.interviews(bench)}

    def realigned(path: Path) -> list[Row]:
        return [row | {"start": ours["start"], "end": ours["end"]} for row, ours in speech.aligned(bench, sounds[path])]

    folder = bench.altered("realigned", sounds, realigned)
    for sound in sounds.values():
        shutil.copyfile(sound, folder / sound.name)
    rows, audio = [], [folder, bench.data / "audio/meeting/ES2002a.tsv"]
    for model in MODELS:
        own, out = bench.work / f"{model}.model", bench.work / "acoustic" / f"{model}.acoustic.json"
        out.parent.mkdir(exist_ok=True)
        name = own if own.exists() else model
        log = bench.run(f"acoustic-{model}", "train", "--system", "acoustic", "--model", name, *audio, "-o", out)
        (_, *before), (weight, *after) = re.findall(r"weight (\S+): .* rate (\S+), log loss (\S+)", log)
        rows.append([f"`{model}`", weight, *(f"{old} to {new}" for old, new in zip(before, after, strict=True))])
    counts = re.findall(r"\d+ boundaries inside turns, \d+ of them SU ends", log)[0]
    return {"acoustic": table(["Model", "Weight", "SU error rate", "Log loss"], rows), "acoustic_counts": counts}


def adapting(bench: Bench) -> dict[str, str]:
    """Adapt kim2004 with the first two meetings of each fully tagged series, and count its errors on ami/dev."""
    dev = bench.work / "ami/dev"
    firsts = [path for path in sorted((bench.work / "ami/train").glob("*a.tsv")) if "\t?\t" not in path.read_text()]

    def errors(model: str) -> int:
        score = bench.score(dev, bench.tag(model, dev))
        return sum(int(score[layer][kind]) for layer in LAYERS for kind in ("misses", "false_alarms"))

    before, rows = errors("kim2004"), []
    for first in firsts:
        series, pair = first.stem[:-1], [first, first.with_stem(first.stem[:-1] + "b")]
        name = f"adapted-{series}"
        bench.run(name, "adapt", *pair, "--model", bench.work / "kim2004.model", "-o", bench.work / f"{name}.model")
        words = sum(len(alter.read(path)) for path in pair)
        rows.append([f"{series}a and b", str(words), f"{100 * (1 - errors(name) / before):.1f}%"])
    return {"adapting": table(["Meetings", "Words", "Fewer errors"], rows)}
