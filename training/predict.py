"""Print a neural model's probabilities for word tables, as PyTorch computes them.

The tests hold the program to this output, and the benchmark to this speed.
"""

import argparse
import sys
import time
from pathlib import Path

import torch

import corpus
import model_file
import rows
from rows import CELLS, PLACES


def main() -> None:
    """Print p_edit, p_filler, p_ip and p_su for each word."""
    parser = argparse.ArgumentParser(description="Print a neural model's probabilities for word tables.")
    parser.add_argument("model", type=Path)
    parser.add_argument("tables", nargs="+", type=Path)
    parser.add_argument("--juncture", default="juncture", help="the program, if it is not on the PATH")
    args = parser.parse_args()
    model = model_file.load(args.model)
    words = corpus.encode(args.juncture, map(rows.read, corpus.tables(args.tables)), model.vocabulary)
    began = time.monotonic()
    logits = corpus.predict(model.tagger, words)
    print(f"{time.monotonic() - began:.2f} s in the network", file=sys.stderr)
    # A word of several positions is tagged at its last.
    logits = logits[words.row.unique_consecutive(return_counts=True)[1].cumsum(0) - 1]
    by_layer = [1 - logits[:, PLACES[layer]].softmax(-1)[:, 0] for layer in CELLS]
    for row in torch.stack(by_layer, 1).tolist():
        print("\t".join(f"{p:.4f}" for p in row))


if __name__ == "__main__":
    main()
