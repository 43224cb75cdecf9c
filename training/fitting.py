"""The training loop, and the calibration after it."""

import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor

import corpus
from course import Course
from network import Tagger
from rows import PLACES
from vocabulary import Vocabulary

# Edits are rare and hard, so they get more of the gradient. Commas and case must not cost the tags anything.
HEAD_WEIGHTS = {"edit": 1.5, "filler": 0.7, "ip": 1.5, "su": 1.3, "comma": 0.3, "clean_comma": 0.15, "case": 0.4}
BATCH = 16
# With fewer, twelve layers collapse into one answer for all words.
WARM_UP_STEPS = 150
CHECKPOINT_STEPS = 100


@dataclass
class Plan:
    """How long and how fast to train."""

    epochs: float
    rate: float
    checkpoint: Path
    juncture: str

    def progress(self, epoch: int) -> float:
        """Return 0 for the first epoch, and 1 for the last."""
        return epoch / max(1, math.ceil(self.epochs) - 1)

    def rate_at(self, position: float, steps_per_epoch: int) -> float:
        """Warm up, hold, and fall to zero over the last 70% of the epochs."""
        warm_up = min(WARM_UP_STEPS / steps_per_epoch, 0.3 * self.epochs)
        return self.rate * min(0.01 + position / warm_up, 1.0, (1.0 - position / self.epochs) / 0.7)


def fast_arithmetic() -> torch.autocast:
    """Multiply in bfloat16 where the processor can. That trains about twice as fast."""
    capabilities = torch.cpu.get_capabilities()
    is_native = any(capabilities.get(name) for name in ("avx512_bf16", "amx_bf16"))
    return torch.autocast("cpu", torch.bfloat16, enabled=is_native)


def heads_of(tagger: Tagger) -> dict[str, slice]:
    """Return the heads that a tagger has. One of version 1 or 3 has only the tags."""
    return {head: place for head, place in PLACES.items() if place.stop <= tagger.head.out_features}


def cross_entropy(logits: Tensor, targets: Tensor) -> Tensor:
    """Sum one head's cross-entropy over words. Where a word may be of several classes, their sum counts."""
    log_shares = logits.log_softmax(-1)
    of_allowed = log_shares.masked_fill(targets == 0, -1e4).logsumexp(-1)
    return -torch.where(targets.sum(-1) > 1.5, of_allowed, (targets * log_shares).sum(-1)).sum()


def loss_of(tagger: Tagger, batch: corpus.Words) -> Tensor:
    """Sum the heads' cross-entropies, averaged over words."""
    with fast_arithmetic():
        logits = batch.through(tagger).float()
    total = torch.zeros(())
    for head, place in heads_of(tagger).items():
        total = total + HEAD_WEIGHTS[head] * cross_entropy(logits[..., place], batch.targets[..., place])
    return total / batch.side.numel()


def optimizer_for(tagger: Tagger) -> torch.optim.Optimizer:
    """Make AdamW, with a larger step for the parts that start from nothing."""
    gains = {"distance_bias": 40.0, "repeat_bias": 40.0, "cues": 4.0, "head": 4.0, "word_change": 2.0}
    groups = [
        {
            "params": [parameter],
            "gain": next((gain for part, gain in gains.items() if part in name), 1.0),
            "weight_decay": 0.05 if name.endswith("weight") and parameter.dim() == 2 else 0.0,
        }
        for name, parameter in tagger.named_parameters()
    ]
    return torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)


def fit(tagger: Tagger, vocabulary: Vocabulary, course: Course, plan: Plan) -> None:
    """Train, going on from the checkpoint if there is one."""
    optimizer = optimizer_for(tagger)
    first_epoch, first_step = 0, 0
    if plan.checkpoint.exists():
        weights, moments, first_epoch, first_step = torch.load(plan.checkpoint)
        tagger.load_state_dict(weights)
        optimizer.load_state_dict(moments)
        print(f"going on from {plan.checkpoint}", file=sys.stderr)
    tagger.train()
    began, losses = time.monotonic(), []
    for epoch in range(first_epoch, math.ceil(plan.epochs)):
        words = corpus.encode(plan.juncture, course.epoch(epoch, plan.progress(epoch)), vocabulary)
        batches = corpus.shuffled_windows(words, epoch).split(BATCH)
        for step in range(first_step if epoch == first_epoch else 0, len(batches)):
            position = epoch + step / len(batches)
            if position >= plan.epochs:
                return
            rate = plan.rate_at(position, len(batches))
            losses.append(learn_from(words[batches[step]], tagger, optimizer, rate))
            if len(losses) == CHECKPOINT_STEPS:
                partial = plan.checkpoint.with_suffix(".partial")
                torch.save((tagger.state_dict(), optimizer.state_dict(), epoch, step + 1), partial)
                partial.replace(plan.checkpoint)
                minutes = (time.monotonic() - began) / 60
                print(f"epoch {position:.2f}  loss {sum(losses) / len(losses):.4f}  {minutes:.1f} min", file=sys.stderr)
                losses.clear()


def learn_from(batch: corpus.Words, tagger: Tagger, optimizer: torch.optim.Optimizer, rate: float) -> float:
    """Take one step, and return the loss before it."""
    for group in optimizer.param_groups:
        group["lr"] = rate * group["gain"]
    loss = loss_of(tagger, batch)
    torch.autograd.backward(loss)
    torch.nn.utils.clip_grad_norm_(tagger.parameters(), 1.0)
    optimizer.step()
    optimizer.zero_grad()
    return loss.item()


@torch.no_grad()
def calibrate(tagger: Tagger, dev: corpus.Words, may_shift: bool) -> None:
    """Fold into each head the temperature that fits `dev` best, and perhaps a shift. Print its error rate."""
    with fast_arithmetic(), torch.compiler.set_stance("force_eager"):
        all_logits = corpus.predict(tagger, dev)
    for head, place in heads_of(tagger).items():
        is_known = dev.targets[:, place].sum(1) > 0
        logits, targets = all_logits[is_known, place], dev.targets[is_known, place]
        labels = targets.argmax(1)
        if not (labels > 0).any():
            continue
        no_tag = torch.eye(logits.shape[1])[0]
        shifts = torch.linspace(-1, 1, 21).tolist() if may_shift else [0.0]
        loss, temperature, shift = min(
            (cross_entropy(logits / temperature - shift * no_tag, targets).item(), temperature, shift)
            for temperature in torch.linspace(0.7, 2.5, 91).tolist()
            for shift in shifts
        )
        tagger.head.weight[place] /= temperature
        tagger.head.bias[place] = tagger.head.bias[place] / temperature - shift * no_tag
        is_found = (logits / temperature - shift * no_tag).softmax(-1)[:, 0] < 0.5
        errors = (is_found != (labels > 0)).sum() / (labels > 0).sum()
        figures = f"temperature {temperature:.2f}, shift {shift:.1f}, loss {loss / len(labels):.4f}"
        print(f"{head}: {figures}, dev slot error rate {errors:.1%}", file=sys.stderr)


@torch.no_grad()
def shift_edits(tagger: Tagger, log_odds: float) -> None:
    """Make edits and IPs likelier or less likely. Inserted repairs teach that they are commoner than they are."""
    for head in ("edit", "ip"):
        tagger.head.bias[PLACES[head].start + 1] += log_odds
