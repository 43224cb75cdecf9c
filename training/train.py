"""Train a neural tagger on word tables, or fine-tune one. See models/README.md."""

import argparse
from pathlib import Path

import torch

import corpus
import fitting
import model_file
import pretrained
import repairs
from model_file import Model


def arguments() -> argparse.Namespace:
    """Parse the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("tables", nargs="+", type=Path, help="word tables, or folders of them")
    add("-o", "--output", type=Path, required=True, help="the model file to write")
    add("--dev", nargs="+", type=Path, default=[], help="tables to calibrate on")
    add("--from", dest="base", type=Path, help="a model file to fine-tune")
    add("--encoder", default=pretrained.DEFAULT_ENCODER)
    add("--layers", type=int, help="the encoder's layers to keep (4), or with --from to grow to")
    add("--epochs", type=float, default=2.0)
    add("--rate", type=float, help="peak learning rate (3e-4, or 5e-5 with --from)")
    add("--su-only-share", type=float, default=1.0, help="share of SU-only files in an epoch")
    add("--lessons", type=Path, help="the folder that teach.py wrote for these tables")
    add("--repairs", nargs=2, type=float, default=[0, 0], help="repairs to insert a word, in the first and last epoch")
    add("--hard-repairs", action="store_true", help="insert revisions and chains of them, and hardly any repeats")
    add("--edit-shift", type=float, default=0.0, help="added at last to the log odds of edits and IPs")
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
            blocks.extend(pretrained.start(args.encoder, args.layers, ["[PAD]"]).blocks[len(blocks) :])
        return model
    vocabulary = pretrained.trimmed_vocabulary(corpus.count_words(args.juncture, files))
    return Model(pretrained.start(args.encoder, args.layers or 4, vocabulary), vocabulary, {"licence": "not stated"})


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
    if args.compile:
        for block in model.tagger.blocks:
            block.compile(dynamic=False)

    plan = fitting.Plan(
        epochs=args.epochs,
        rate=args.rate or (5e-5 if args.base else 3e-4),
        first_repair_rate=args.repairs[0],
        last_repair_rate=args.repairs[1],
        checkpoint=args.output.with_suffix(".checkpoint"),
        juncture=args.juncture,
    )
    course = corpus.Course(
        files=files,
        lessons=args.lessons,
        su_only_share=args.su_only_share,
        is_for_teacher=args.teacher,
        tags_fillers=args.tag_fillers,
        tags_fragments=args.tag_fragments,
        tags_repeats=args.tag_repeats,
        repair_mix=repairs.HARD if args.hard_repairs else repairs.USUAL,
    )
    fitting.fit(model.tagger, model.vocabulary, course, plan)
    # Written before calibration too, so that a bad dev table cannot cost the training.
    model_file.save(args.output, model)
    if args.dev:
        dev = corpus.encode(args.juncture, corpus.as_bare(corpus.tables(args.dev)), model.vocabulary)
        fitting.calibrate(model.tagger, dev)
    fitting.shift_edits(model.tagger, args.edit_shift)
    model_file.save(args.output, model)
    plan.checkpoint.unlink(missing_ok=True)


if __name__ == "__main__":
    main()
