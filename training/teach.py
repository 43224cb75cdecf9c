"""Write a teacher's probabilities for word tables, which `train.py --lessons` then learns from."""

import argparse
import sys
from pathlib import Path

import numpy
import torch
from torch import Tensor

import corpus
import course
import fitting
import model_file
import rows
from model_file import Model


def arguments() -> argparse.Namespace:
    """Parse the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("teacher", type=Path, help="a model file")
    add("tables", nargs="+", type=Path, help="word tables, or folders of them")
    add("-o", "--output", type=Path, required=True, help="the folder of lessons; those that it has are skipped")
    add("--share", type=float, default=0.5, help="the teacher's share in what a person has annotated too")
    add("--juncture", default="juncture", help="the program, if it is not on the PATH")
    return parser.parse_args()


def lesson(teacher: Model, table: Path, share: float, juncture: str) -> Tensor:
    """Return the targets of a table's rows: the annotation mixed with the teacher's view, or that alone."""
    targets = torch.tensor([row.targets for row in rows.read(table)])
    words = corpus.encode(juncture, corpus.as_bare([table]), teacher.vocabulary)
    with fitting.fast_arithmetic():
        logits = corpus.predict(teacher.tagger, words)
    for place in fitting.heads_of(teacher.tagger).values():
        annotated = targets[words.row, place]
        weight = torch.where(annotated.sum(1, keepdim=True) > 0, share, 1.0)
        targets[words.row, place] = (1 - weight) * annotated + weight * logits[:, place].softmax(-1)
    return targets


def main() -> None:
    """Write a lesson for each table."""
    args = arguments()
    torch.set_flush_denormal(True)
    teacher = model_file.load(args.teacher)
    args.output.mkdir(parents=True, exist_ok=True)
    tables = corpus.tables(args.tables)
    for table in tables:
        path = course.lesson_path(args.output, table)
        if not path.exists():
            partial = path.with_suffix(".partial.npy")
            numpy.save(partial, lesson(teacher, table, args.share, args.juncture).half().numpy())
            partial.replace(path)
    print(f"{len(tables)} lessons are in {args.output}", file=sys.stderr)


if __name__ == "__main__":
    main()
