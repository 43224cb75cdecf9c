"""Train a neural tagger on word tables, or fine-tune one. See models/README.md."""

import argparse
from pathlib import Path

import torch

import corpus
import course
import fitting
import model_file
import pretrained
import repairs
import vocabulary
from model_file import Model
from vocabulary import Vocabulary


def arguments() -> argparse.Namespace:
    """Parse the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("tables", nargs="+", type=Path, help="word tables, or folders of them")
    add("-o", "--output", type=Path, required=True, help="the model file to write")
    add("--dev", nargs="+", type=Path, default=[], help="tables to calibrate on")
    add("--from", dest="base", type=Path, help="a model file to fine-tune")
    add("--encoder", default=vocabulary.ENGLISH_ENCODER)
    add("--layers", type=int, help="the encoder's layers to keep (4), or with --from to grow to")
    add("--epochs", type=float, default=2.0)
    add("--rate", type=float, help="peak learning rate (3e-4, or 5e-5 with --from)")
    add("--su-only-share", type=float, default=1.0, help="share of SU-only files in an epoch")
    add("--treebanks", action="store_true", help="a statement in the tables may be a backchannel or incomplete")
    add("--english", nargs="+", type=Path, default=[], help="English tables to add to those in other languages")
    add("--english-tables", nargs=2, type=int, default=[50, 50], help="how many the first and the last epoch take")
    add("--languages", nargs="+", default=[], help="the codes of all the languages, if others are to be trusted less")
    add("--lessons", type=Path, help="the folder that teach.py wrote for these tables")
    add("--repairs", nargs=2, type=float, default=[0, 0], help="repairs to insert a word, in the first and last epoch")
    add("--hard-repairs", action="store_true", help="insert revisions and chains of them, and hardly any repeats")
    add("--edit-shift", type=float, default=0.0, help="added at last to the log odds of edits and IPs")
    add("--fit-shifts", action="store_true", help="calibrate how common each tag is, and not only how sure")
    add("--teacher", action="store_true", help="train only on exact input, as befits a model for teach.py")
    add("--tag-fillers", action="store_true", help="tag the commonest fillers by rule")
    add("--tag-fragments", action="store_true", help="take each fragment inside an SU for an edit")
    add("--tag-repeats", action="store_true", help="take each phrase that begins again at once for an edit")
    add("--compile", action="store_true", help="a fifth faster for a wide encoder; needs a C++ compiler")
    add("--summary", default="Neural tagger trained on a user's corpus")
    add("--licence", help="by default that of the model given with --from")
    add("--juncture", default="juncture", help="the program, if it is not on the PATH")
    return parser.parse_args()


def first_model(args: argparse.Namespace, files: list[Path]) -> Model:
    """Load the model to fine-tune, or make one from an encoder."""
    if args.base:
        model = model_file.load(args.base)
        if args.layers:
            blocks = model.tagger.blocks
            blocks.extend(
                pretrained.start(args.encoder, args.layers, Vocabulary(["[PAD]"], False)).blocks[len(blocks) :]
            )
        return model
    if vocabulary.sentence_pieces(args.encoder):
        english = corpus.tables(args.english)[: args.english_tables[1]]
        pieces = vocabulary.for_many_languages(corpus.count_words(args.juncture, files + english, True), args.encoder)
    else:
        pieces = vocabulary.for_english(corpus.count_words(args.juncture, files, False))
    return Model(pretrained.start(args.encoder, args.layers or 4, pieces), pieces, {"licence": "not stated"})


def main() -> None:
    """Go from word tables to a model file."""
    args = arguments()
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    files = corpus.tables(args.tables)
    if not files:
        raise SystemExit("no word tables (*.tsv) in " + ", ".join(map(str, args.tables)))
    model = first_model(args, files)
    model.about = {"name": args.output.stem, "summary": args.summary, "licence": args.licence or model.about["licence"]}
    model.languages = args.languages
    if args.compile:
        for block in model.tagger.blocks:
            block.compile(dynamic=False)

    plan = fitting.Plan(
        epochs=args.epochs,
        rate=args.rate or (5e-5 if args.base else 3e-4),
        checkpoint=args.output.with_suffix(".checkpoint"),
        juncture=args.juncture,
    )
    material = course.Course(
        files=files,
        is_multilingual=model.vocabulary.is_multilingual,
        are_treebanks=args.treebanks,
        english=corpus.tables(args.english),
        english_tables=args.english_tables,
        repair_rates=args.repairs,
        lessons=args.lessons,
        su_only_share=args.su_only_share,
        is_for_teacher=args.teacher,
        tags_fillers=args.tag_fillers,
        tags_fragments=args.tag_fragments,
        tags_repeats=args.tag_repeats,
        repair_mix=repairs.HARD if args.hard_repairs else repairs.USUAL,
    )
    fitting.fit(model.tagger, model.vocabulary, material, plan)
    # Written before calibration too, so that a bad dev table cannot cost the training.
    model_file.save(args.output, model)
    if args.dev:
        dev = list(corpus.as_bare(corpus.tables(args.dev)))
        if args.treebanks:
            for table in dev:
                course.leave_types_open(table)
        fitting.calibrate(model.tagger, corpus.encode(args.juncture, dev, model.vocabulary), args.fit_shifts)
    fitting.shift_edits(model.tagger, args.edit_shift)
    model_file.save(args.output, model)
    plan.checkpoint.unlink(missing_ok=True)


if __name__ == "__main__":
    main()
