"""The tagger: a BERT encoder with one position a word, timing cues and a bias towards repeats."""

import torch
from torch import Tensor, nn
from torch.nn import functional

WINDOW = 96
HEADS = 12
CUES = 28
CUE_VALUES = 20
# Attention tells distances apart up to this many words.
REACH = 16
# Only the commonest words' vectors are tuned. The rest keep their pretrained neighbourhoods.
TUNED_ROWS = 2048
INPUT_DROPOUT = 0.08
# All the words of a window lose the same channels. A mask for each word would cost a fifth of the training time.
LAYER_DROPOUT = 0.1


class Block(nn.Module):
    """One encoder layer."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.qkv = nn.Linear(width, 3 * width)
        self.mix = nn.Linear(width, width)
        self.mix_norm = nn.LayerNorm(width, eps=1e-12)
        self.up = nn.Linear(width, 4 * width)
        self.down = nn.Linear(4 * width, width)
        self.down_norm = nn.LayerNorm(width, eps=1e-12)
        self.distance_bias = nn.Parameter(torch.zeros(HEADS, 2 * REACH + 1))
        self.repeat_bias = nn.Parameter(torch.zeros(HEADS, 6))

    def forward(self, x: Tensor, distance: Tensor, pairs: Tensor, masks: Tensor) -> Tensor:
        batch, length, width = x.shape
        q, k, v = self.qkv(x).view(batch, length, 3, HEADS, -1).permute(2, 0, 3, 1, 4)
        weights = functional.pad(self.repeat_bias, (0, 1), value=-1e4)
        bias = torch.bmm(weights.expand(batch, -1, -1), pairs).view(batch, HEADS, length, length)
        bias += self.distance_bias[:, distance]
        scores = bias.add_((q * q.shape[-1] ** -0.5) @ k.transpose(-1, -2))
        mixed = (scores.softmax(-1) @ v).transpose(1, 2).reshape(batch, length, width)
        x = self.mix_norm(x + self.mix(mixed) * masks[0])
        out: Tensor = self.down_norm(x + self.down(functional.gelu(self.up(x))) * masks[1])
        return out


class Tagger(nn.Module):
    """Windows of words in, the logits of `rows.HEADS` side by side out."""

    words: Tensor

    def __init__(self, rows: int, width: int, depth: int, cues: int, outputs: int) -> None:
        super().__init__()
        self.register_buffer("words", torch.zeros(rows, width))
        self.word_change = nn.Parameter(torch.zeros(TUNED_ROWS, width))
        self.positions = nn.Parameter(torch.zeros(WINDOW, width))
        self.cues = nn.Parameter(torch.zeros(cues * CUE_VALUES, width))
        # The encoder was pretrained with a first token that attention rests on. Version 1 did without it.
        self.sink = nn.Parameter(torch.zeros(width)) if cues == CUES else None
        self.norm = nn.LayerNorm(width, eps=1e-12)
        self.blocks = nn.ModuleList(Block(width) for _ in range(depth))
        self.head = nn.Linear(width, outputs)

    def forward(self, pieces: Tensor, identity: Tensor, cues: Tensor, side: Tensor) -> Tensor:
        length = pieces.shape[1]
        tuned = functional.embedding(pieces * (pieces < TUNED_ROWS), self.word_change, padding_idx=0)
        count = (pieces > 0).sum(-1, keepdim=True).clamp(min=1)
        x = (self.words[pieces] + tuned).sum(2) / count.sqrt() + self.positions[:length]
        marks = functional.one_hot(cues, CUE_VALUES).flatten(2).float()[..., : len(self.cues)]
        x = functional.dropout(self.norm(x + marks @ self.cues), INPUT_DROPOUT, self.training)
        pairs = pair_features(identity, side, offsets(length))
        if self.sink is not None:
            x = torch.cat([self.norm(self.sink).expand(len(x), 1, -1), x], 1)
            pairs = functional.pad(pairs, (1, 0, 1, 0))
        distance = offsets(x.shape[1]).clamp(-REACH, REACH) + REACH
        for block in self.blocks:
            masks = functional.dropout(torch.ones(2, len(x), 1, x.shape[-1]), LAYER_DROPOUT, self.training)
            x = block(x, distance, pairs.flatten(2), masks)
        logits: Tensor = self.head(x[:, -length:])
        return logits


def offsets(length: int) -> Tensor:
    """Say of each two places how far the second lies ahead of the first."""
    return torch.arange(length)[None] - torch.arange(length)[:, None]


def pair_features(identity: Tensor, side: Tensor, offset: Tensor) -> Tensor:
    """Say of each two words whether they, the words after or the words before are the same.

    Each of the three counts apart ahead and behind. The seventh row marks two speakers packed
    into one window, who must not see each other.
    """
    together = side[:, :, None] == side[:, None, :]
    same = (identity[:, :, None] == identity[:, None, :]) & together
    after = functional.pad(same[:, 1:, 1:], (0, 1, 0, 1))
    before = functional.pad(same[:, :-1, :-1], (1, 0, 1, 0))
    rows = [match & way for way in (offset > 0, offset < 0) for match in (same, after, before)]
    return torch.stack([*rows, ~together], 1).float()
