"""Train a neural tagger on word tables, or fine-tune one. See models/README.md."""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

import corpus
import model_file
import pretrained
from network import CLASSES, Tagger

LAYERS = ("edit", "filler", "ip", "su")
# Edits are rare and hard, so they get more of the gradient.
LAYER_WEIGHTS = (1.5, 0.7, 1.5, 1.0)
BATCH = 10
CHECKPOINT_STEPS = 100


def arguments() -> argparse.Namespace:
    """Parse the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", type=Path, help="word tables, or folders of them")
    parser.add_argument("-o", "--output", type=Path, required=True, help="the model file to write")
    parser.add_argument("--dev", nargs="+", type=Path, default=[], help="tables to calibrate on")
    parser.add_argument("--from", dest="base", type=Path, help="a model file to fine-tune")
    parser.add_argument("--encoder", default="sentence-transformers/all-MiniLM-L6-v2")
    parser.add_argument("--layers", type=int, help="the encoder's layers to keep (4), or with --from to grow to")
    parser.add_argument("--epochs", type=float, default=2.0)
    parser.add_argument("--rate", type=float, help="peak learning rate (3e-4, or 5e-5 with --from)")
    parser.add_argument("--su-only-share", type=float, default=1.0, help="share of SU-only files in an epoch")
    parser.add_argument("--summary", default="Neural tagger trained on a user's corpus")
    parser.add_argument("--licence", help="by default that of the model given with --from")
    parser.add_argument("--juncture", default="juncture", help="the program, if it is not on the PATH")
    return parser.parse_args()


def loss_of(logits: Tensor, labels: Tensor) -> Tensor:
    """Sum the layers' cross-entropies, averaged over words."""
    total = torch.zeros(())
    for layer, part in enumerate(logits.flatten(0, -2).split(CLASSES, -1)):
        target = labels[..., layer].flatten()
        total = total + LAYER_WEIGHTS[layer] * functional.cross_entropy(part, target, ignore_index=-1, reduction="sum")
    return total / labels[..., 0].numel()


def optimizer_for(tagger: Tagger) -> torch.optim.Optimizer:
    """Make AdamW, with a larger step for the parts that start from nothing."""
    gains = {"distance_bias": 40.0, "repeat_bias": 40.0, "cues": 2.0, "head": 4.0, "word_change": 2.0}
    groups = [
        {
            "params": [parameter],
            "gain": next((gain for part, gain in gains.items() if part in name), 1.0),
            "weight_decay": 0.05 if name.endswith("weight") and parameter.dim() == 2 else 0.0,
        }
        for name, parameter in tagger.named_parameters()
    ]
    return torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)


def schedule(progress: float) -> float:
    """Warm up, hold, and fall to zero over the last 70% of training."""
    return min(0.02 + progress / 0.03, 1.0, (1.0 - progress) / 0.7)


def fit(tagger: Tagger, vocabulary: list[str], files: list[Path], args: argparse.Namespace, checkpoint: Path) -> None:
    """Train, going on from the checkpoint if there is one."""
    optimizer = optimizer_for(tagger)
    rate = args.rate or (5e-5 if args.base else 3e-4)
    first_epoch, first_step = 0, 0
    if checkpoint.exists():
        weights, moments, first_epoch, first_step = torch.load(checkpoint)
        tagger.load_state_dict(weights)
        optimizer.load_state_dict(moments)
        print(f"going on from {checkpoint}", file=sys.stderr)
    began, losses = time.monotonic(), []
    for epoch in range(first_epoch, int(-(-args.epochs // 1))):
        words, windows = corpus.epoch(args.juncture, files, vocabulary, args.su_only_share, epoch)
        batches = windows.split(BATCH)
        for step in range(first_step if epoch == first_epoch else 0, len(batches)):
            position = epoch + step / len(batches)
            if position >= args.epochs:
                return
            for group in optimizer.param_groups:
                group["lr"] = rate * group["gain"] * schedule(position / args.epochs)
            batch = words[batches[step]]
            loss = loss_of(batch.through(tagger), batch.labels)
            torch.autograd.backward(loss)
            torch.nn.utils.clip_grad_norm_(tagger.parameters(), 1.0)
            optimizer.step()
            optimizer.zero_grad()
            losses.append(loss.item())
            if len(losses) == CHECKPOINT_STEPS:
                partial = checkpoint.with_suffix(".partial")
                torch.save((tagger.state_dict(), optimizer.state_dict(), epoch, step + 1), partial)
                partial.replace(checkpoint)
                minutes = (time.monotonic() - began) / 60
                print(f"epoch {position:.2f}  loss {sum(losses) / len(losses):.4f}  {minutes:.1f} min", file=sys.stderr)
                losses.clear()


@torch.no_grad()
def calibrate(tagger: Tagger, dev: corpus.Words) -> None:
    """Fold into each layer's head the temperature that fits `dev` best, and print its error rate."""
    parts = corpus.predict(tagger, dev).split(CLASSES, -1)
    heads = zip(tagger.head.weight.split(CLASSES), tagger.head.bias.split(CLASSES), strict=True)
    for layer, (weight, bias) in enumerate(heads):
        known = dev.labels[:, layer] >= 0
        logits, labels = parts[layer][known], dev.labels[known, layer]
        if not (labels > 0).any():
            continue
        candidates = torch.linspace(0.7, 2.5, 91)
        best = candidates[torch.stack([functional.cross_entropy(logits / t, labels) for t in candidates]).argmin()]
        weight /= best
        bias /= best
        errors = (((logits / best).softmax(-1)[:, 0] < 0.5) != (labels > 0)).sum() / (labels > 0).sum()
        print(f"{LAYERS[layer]}: temperature {best:.2f}, dev slot error rate {errors:.1%}", file=sys.stderr)


def main() -> None:
    """Go from word tables to a model file."""
    args = arguments()
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    files = corpus.tables(args.tables)
    if not files:
        raise SystemExit("no word tables (*.tsv) in " + ", ".join(map(str, args.tables)))
    if args.base:
        tagger, vocabulary, about = model_file.load(args.base)
        if args.layers:
            tagger.blocks.extend(pretrained.start(args.encoder, args.layers, Counter())[0].blocks[len(tagger.blocks) :])
    else:
        tagger, vocabulary = pretrained.start(args.encoder, args.layers or 4, corpus.count_words(args.juncture, files))
        about = {"licence": "not stated"}
    checkpoint = args.output.with_suffix(".checkpoint")
    fit(tagger, vocabulary, files, args, checkpoint)
    about = {"name": args.output.stem, "summary": args.summary, "licence": args.licence or about["licence"]}
    # Written before calibration too, so that a bad dev table cannot cost the training.
    model_file.save(args.output, tagger, vocabulary, about)
    if args.dev:
        calibrate(tagger, corpus.encode(args.juncture, corpus.tables(args.dev), vocabulary))
        model_file.save(args.output, tagger, vocabulary, about)
    checkpoint.unlink(missing_ok=True)


if __name__ == "__main__":
    main()
