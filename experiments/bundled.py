"""The bundled models: accuracy, calibration, robustness, the acoustic stage and adapting."""

import random
import re
from pathlib import Path

import alter
import rows as training_rows
import users
from bench import LAYER_NAMES, LAYERS, Bench, read, table

MODELS = ("neural", "neural-ami", "kim2004", "heeman1997", "stolcke1998", "lexical-tbl")
SU_TYPES = ("question", "backchannel", "incomplete")


def accuracy(bench: Bench) -> dict[str, str]:
    """Return every model's error rates, and how far the default's probabilities can be trusted."""
    swbd, ami = bench.work / "swbd/dev", bench.work / "ami/dev"
    score = bench.score(swbd, bench.tag("neural", swbd))
    tables = sorted(swbd.glob("*.tsv"))
    whole = altered(bench, "whole-words", tables, ["no-fragments"])
    hidden = {"edit": "?", "filler": "?", "ip": "?"}
    given = bench.altered("true-sus", whole.glob("*.tsv"), lambda path: [row | hidden for row in read(path)])
    return {
        "swbd": table(["Model", *LAYER_NAMES], [[f"`{model}`", *bench.rates(model, swbd)] for model in MODELS]),
        "ami": table(["Model", *LAYER_NAMES], [[f"`{model}`", *bench.rates(model, ami)] for model in MODELS[:3]]),
        "edit_f1": f"{score['edit']['f1']:.1f}",
        "given_f1": f"{bench.score(whole, bench.tag('neural', given, '--keep-tags'))['edit']['f1']:.1f}",
        "su_types": table(
            ["Model", "Right type", *(name.capitalize() for name in SU_TYPES)],
            [su_types(bench, model) for model in MODELS],
        ),
        "calibration": table(
            ["All layers", *LAYER_NAMES],
            [[f"{part['calibration_error']:.1f}%" for part in (score, *(score[layer] for layer in LAYERS))]],
        ),
        "curve": table(
            ["Least certain words", "5%", "10%", "15%", "20%"],
            [["Errors among them", *(f"{score['review_curve'][share]:.0f}%" for share in ("5", "10", "15", "20"))]],
        ),
    }


def su_types(bench: Bench, model: str) -> list[str]:
    """Return the share of a model's rightly found SUs that have the right type, and its error rate on each type."""
    swbd = bench.work / "swbd/dev"
    tagged = bench.tag(model, swbd)
    pairs = []
    for path in swbd.glob("*.tsv"):
        both = (sorted(read(own), key=lambda row: row["speaker"]) for own in (path, tagged / path.name))
        pairs += [(true["su"], found["su"]) for true, found in zip(*both, strict=True)]
    rates = [
        100 * sum((true == name) != (found == name) for true, found in pairs) / sum(true == name for true, _ in pairs)
        for name in SU_TYPES
    ]
    right = bench.score(swbd, tagged)["su"]["type_accuracy"]
    return [f"`{model}`", f"{right:.1f}%", *(f"{rate:.1f}" for rate in rates)]


def altered(bench: Bench, name: str, tables: list[Path], alterations: list[str]) -> Path:
    """Return a folder of copies of word tables, with some of the alterations that training uses."""
    folder = bench.work / "altered" / name
    folder.mkdir(parents=True, exist_ok=True)
    for path in tables:
        changed = alter.apply(alterations, training_rows.read(path), random.Random(path.name))
        training_rows.write(folder / path.name, changed)
    return folder


def robustness(bench: Bench) -> dict[str, str]:
    """Return the default's error rates on altered tables."""
    tables = sorted((bench.work / "swbd-punctuated/dev").glob("*.tsv"))[::4]
    variants = {"none": ["bare"]}
    for name in alter.ALTERATIONS:
        if name not in ("bare", "bystander", "guessed-writing", "names-only", "punctuated"):
            variants[name] = ["bare", name]
    variants |= {"punctuated": ["punctuated"], "punctuated, no-times": ["punctuated", "no-times"]}
    rows = []
    for number, (name, alterations) in enumerate(variants.items()):
        rows.append([name, *bench.rates("neural", altered(bench, f"variant-{number}", tables, alterations))])
    return {"robustness": table(["Alteration", *LAYER_NAMES], rows)}


def acoustic(bench: Bench) -> dict[str, str]:
    """Train each model's acoustic stage, and return its cross-validated effect."""
    rows, audio = [], users.listened(bench)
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
        words = sum(len(read(path)) for path in pair)
        rows.append([f"{series}a and b", str(words), f"{100 * (1 - errors(name) / before):.1f}%"])
    return {"adapting": table(["Meetings", "Words", "Fewer errors"], rows)}
