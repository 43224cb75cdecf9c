"""The default model on what users bring: other speech, rough times or none, and audio to listen to."""

import re
import shutil
from itertools import groupby
from pathlib import Path

from bench import LAYER_NAMES, LAYERS, Bench, Row, in_time, matches, read, table

# Utterances are cut at a speaker's pauses of this many seconds, and turns at those of the longer one.
UTTERANCE_PAUSE = 0.5
TURN_PAUSE = 2.0
MEETING = "ES2002a"
# The bundled models that write commas and capitals.
WRITERS = ("neural", "neural-ami")
EVIDENCE = ("Word times", "With audio", "With `--listen`", "Utterance times", "With audio", "Turn times", "With audio")


def with_audio(bench: Bench) -> Path:
    """Return a folder with the tables and the audio of the meeting, and of the interviews but CAR0001."""
    folder = bench.work / "recordings"
    folder.mkdir(exist_ok=True)
    sounds = {bench.data / f"audio/meeting/{MEETING}.tsv": bench.data / f"audio/meeting/{MEETING}.wav"}
    for path in (bench.work / "interviews").glob("*.tsv"):
        if path.stem != "CAR0001":
            sounds[path] = bench.data / f"audio/interviews/{path.stem}.flac"
    for path, sound in sounds.items():
        shutil.copyfile(path, folder / path.name)
        if not (folder / sound.name).exists():
            shutil.copyfile(sound, folder / sound.name)
    return folder


def listened(bench: Bench) -> list[Path]:
    """Return those recordings as projects that hold their true tags and what was heard. The interviews get phones."""
    folder, recordings, aligned = bench.work / "listened", with_audio(bench), bench.work / "with-phones"
    aligned.mkdir(exist_ok=True)
    for sound in recordings.glob("*.flac"):
        out = aligned / f"{sound.stem}.json"
        bench.run(f"phones-{sound.stem}", "align", sound, sound.with_suffix(".tsv"), "--download", "-o", out)
    inputs = [*sorted(aligned.glob("*.json")), recordings / f"{MEETING}.tsv"]
    options = ["--listen", "--download", "--keep-tags", "--to", "json"]
    bench.run("listen", "detect", *inputs, *options, "--out-dir", folder)
    return sorted(folder.glob("*.json"))


def as_stm(bench: Bench, tables: Path, pause: float) -> Path:
    """Return a folder of STM files that time only the stretches between pauses."""
    folder = bench.work / f"cut-{pause}" / f"{tables.parent.name}-{tables.name}"
    folder.mkdir(parents=True, exist_ok=True)
    for path in tables.glob("*.tsv"):
        stretches: list[list[Row]] = []
        for row in read(path):
            last = stretches[-1][-1] if stretches else None
            if not last or last["speaker"] != row["speaker"] or float(row["start"]) - float(last["end"]) >= pause:
                stretches.append([])
            stretches[-1].append(row)
        lines = []
        for rows in sorted(stretches, key=lambda rows: float(rows[0]["start"])):
            text = " ".join(row["word"] for row in rows)
            lines.append(f"{path.stem} 1 {rows[0]['speaker']} {rows[0]['start']} {rows[-1]['end']} {text}\n")
        (folder / f"{path.stem}.stm").write_text("".join(lines))
    return folder


def other_input(bench: Bench) -> dict[str, str]:
    """Return the error rates on other corpora and on rough times."""

    def rates(name: str, reference: Path, given: Path, layers: tuple[str, ...] = LAYERS) -> list[str]:
        score = bench.score(reference, bench.tag("neural", given))
        return [name, *(f"{score[layer]['ser']:.1f}" if layer in layers else "" for layer in LAYERS)]

    swbd, ami, icsi, gum = (bench.work / corpus / "dev" for corpus in ("swbd", "ami", "icsi", "gum"))
    typed = bench.work / "gum/typed"
    typed.mkdir(exist_ok=True)
    for path in gum.glob("*.txt"):
        shutil.copyfile(path, typed / path.name)
    rows = [
        rates("`swbd/dev`, utterance times", swbd, as_stm(bench, swbd, UTTERANCE_PAUSE)),
        rates("`ami/dev`, utterance times", ami, as_stm(bench, ami, UTTERANCE_PAUSE)),
        rates("`icsi/dev`", icsi, icsi, ("su",)),
        rates("`gum/dev`, as typed, without times", gum, typed, ("ip_edit", "edit")),
    ]
    return {"other_input": table(["Input", *LAYER_NAMES], rows)}


def listening(bench: Bench) -> dict[str, str]:
    """Return each recording's SU error rate by each kind of evidence. No stage was fitted on the recording."""
    recordings, projects = with_audio(bench), listened(bench)

    errors, ends, wrong_questions = {}, {}, {}
    for project in projects:
        name = project.stem
        reference = recordings / f"{name}.tsv"
        sound = next(path for path in recordings.glob(f"{name}.*") if path != reference)
        model = held_out_model(bench, name, [other for other in projects if other != project])
        words = bench.altered(f"words-{name}", [reference], read) / reference.name
        inputs: list[list[str | Path]] = [[words], [words, "--audio", sound], [words, "--audio", sound, "--listen"]]
        for pause in (UTTERANCE_PAUSE, TURN_PAUSE):
            stm = as_stm(bench, recordings, pause) / f"{name}.stm"
            inputs += [[stm], [stm, "--audio", sound]]
        outputs = [model.with_name(f"{place}.tsv") for place in range(len(inputs))]
        for given, output in zip(inputs, outputs, strict=True):
            bench.run(f"held-out-{name}-{output.stem}", "detect", *given, "--model", model, "-o", output)
        scores = [bench.score(reference, output)["su"] for output in outputs]
        errors[name] = [score["misses"] + score["false_alarms"] for score in scores]
        ends[name] = scores[0]["n"]
        wrong_questions[name] = [count_wrong_questions(reference, outputs[place]) for place in (0, 2)]

    def row(label: str, names: list[str]) -> list[str]:
        total = sum(ends[name] for name in names)
        by_evidence = zip(*(errors[name] for name in names), strict=True)
        return [label, *(f"{100 * sum(counts) / total:.1f}" for counts in by_evidence)]

    interviews = [name for name in errors if name != MEETING]
    rows = [row(name, [name]) for name in interviews]
    rows += [row("the interviews", interviews), row("the meeting", [MEETING])]
    total = sum(ends[name] for name in interviews)
    shares = (100 * sum(wrong_questions[name][place] for name in interviews) / total for place in (0, 1))
    return {
        "listening": table(["Recording", *EVIDENCE], rows),
        "questions": "from {:.1f}% to {:.1f}%".format(*shares),
    }


def held_out_model(bench: Bench, name: str, others: list[Path]) -> Path:
    """Return a copy of `neural` whose acoustic stage is fitted on the other recordings."""
    model = bench.work / "held-out" / name / "neural.safetensors"
    model.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(Path(__file__).parent.parent / "models" / model.name, model)
    bench.run(f"held-out-{name}", "train", "--system", "acoustic", *others, "-o", model.with_suffix(".acoustic.json"))
    return model


def count_wrong_questions(reference: Path, output: Path) -> int:
    """Count the SUs that were found, but that only one side takes for a question."""
    both = (sorted(read(path), key=lambda row: row["speaker"]) for path in (reference, output))
    types = [(true["su"], found["su"]) for true, found in zip(*both, strict=True)]
    return sum((true == "question") != (found == "question") for true, found in types if {true, found}.isdisjoint("?-"))


def punctuation(bench: Bench) -> dict[str, str]:
    """Return the SU error rate on the interviews with their own punctuation."""

    def written(path: Path) -> list[Row]:
        rows = in_time(path)
        typed = (bench.data / "audio/interviews" / path.name).with_suffix(".txt").read_text(encoding="utf-8")
        text = re.sub(r"(?m)^\w:", "", typed).split()
        for row, word in matches([row["word"] for row in rows], text):
            rows[row]["word"] = text[word]
        return sorted(rows, key=lambda row: row["speaker"])

    tables = [path for path in sorted(with_audio(bench).glob("*.tsv")) if path.stem != MEETING]
    folder = bench.altered("own-punctuation", tables, written)
    return {"punctuation": f"{bench.score(folder, bench.tag('neural', folder))['su']['ser']:.1f}"}


def writing(bench: Bench) -> dict[str, str]:
    """Return the F1 of the commas and capitals in `--to verbatim`, against the corpora's own text."""
    rows = []
    for model in WRITERS:
        for corpus in ("swbd", "ami"):
            bare, out = bench.work / corpus / "dev", bench.work / "written" / f"{model}-{corpus}"
            bench.run(f"write-{model}-{corpus}", "detect", bare, "--model", model, "--to", "verbatim", "--out-dir", out)
            commas, capitals = [], []
            for path in sorted((bench.work / f"{corpus}-punctuated/dev").glob("*.tsv")):
                written = words_by_speaker(out / f"{path.stem}.txt")
                for speaker, side in groupby(read(path), lambda row: row["speaker"]):
                    pairs = list(zip(side, written[speaker], strict=True))
                    commas += compare_commas(pairs)
                    capitals += compare_capitals(pairs)
            rows.append([f"`{model}`", f"`{corpus}/dev`", f1(commas), f1(capitals)])
    return {"writing": table(["Model", "Corpus", "Commas", "Capitals"], rows)}


def words_by_speaker(path: Path) -> dict[str, list[str]]:
    """Read text that has a paragraph a turn."""
    words: dict[str, list[str]] = {}
    for turn in path.read_text(encoding="utf-8").split("\n\n"):
        speaker, text = turn.split(": ", 1)
        words.setdefault(speaker, []).extend(text.split())
    return words


def is_inside_sentence(row: Row) -> bool:
    """Say whether the corpus's sentence goes on after a word."""
    return row["su"] == "-" and not row["word"].endswith((".", "?", "!"))


def compare_commas(pairs: list[tuple[Row, str]]) -> list[tuple[bool, bool]]:
    """Say for each boundary inside a sentence whether the corpus and the output have a comma."""
    return [(row["word"].endswith(","), word.endswith(",")) for row, word in pairs if is_inside_sentence(row)]


def compare_capitals(pairs: list[tuple[Row, str]]) -> list[tuple[bool, bool]]:
    """Say for each word but "I" that starts no sentence whether the corpus and the output have a capital."""
    found = []
    for (row_before, word_before), (row, word) in zip(pairs, pairs[1:], strict=False):
        starts_sentence = not is_inside_sentence(row_before) or word_before.endswith((".", "?", "…"))
        if not starts_sentence and not re.match(r"I\b", word):
            found.append((row["word"][0].isupper(), word[0].isupper()))
    return found


def f1(decisions: list[tuple[bool, bool]]) -> str:
    """Return the F1, in percent, of pairs of the truth and a finding."""
    hits = sum(true and found for true, found in decisions)
    return f"{200 * hits / sum(true + found for true, found in decisions):.1f}"
