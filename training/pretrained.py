"""Start a tagger from a pretrained BERT encoder on Hugging Face."""

from collections import Counter
from pathlib import Path

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file

from network import WINDOW, Tagger

# The pretrained vocabulary is in order of frequency; past this row only the corpus's words stay.
COMMON_PIECES = 19000
# A word this frequent gets a row of its own even where the encoder would split it.
OWN_ROW_COUNT = 8


def split(word: str, known: dict[str, int]) -> list[int]:
    """Return the pretrained rows that spell a word, by greedy longest match."""
    rows = []
    for part in word.replace("'", " ' ").replace("-", " ").split():
        prefix = ""
        while part:
            end = next((n for n in range(len(part), 0, -1) if prefix + part[:n] in known), 0)
            if end == 0:
                break
            rows.append(known[prefix + part[:end]])
            part, prefix = part[end:], "##"
    return rows or [known["[UNK]"]]


def start(name: str, depth: int, counts: Counter[str]) -> tuple[Tagger, list[str]]:
    """Return a tagger with the first `depth` layers of encoder `name`, and its trimmed vocabulary."""
    weights = load_file(hf_hub_download(name, "model.safetensors"))
    pieces = Path(hf_hub_download(name, "vocab.txt")).read_text(encoding="utf-8").splitlines()
    known = {piece: row for row, piece in enumerate(pieces)}
    spoken = [word for word, n in counts.most_common() if n >= OWN_ROW_COUNT or word in known]
    common = [
        piece
        for row, piece in enumerate(pieces)
        if piece.isascii()
        and piece.removeprefix("##").isalnum()
        and (row < COMMON_PIECES or piece.startswith("##") and len(piece) <= 5)
    ]
    vocabulary = list(dict.fromkeys(["[PAD]", "[UNK]", *spoken, *common]))
    table = weights["embeddings.word_embeddings.weight"]
    depth = min(depth, sum(key.endswith("attention.self.query.weight") for key in weights))
    tagger = Tagger(len(vocabulary), table.shape[1], depth)
    state = tagger.state_dict()
    for row, word in enumerate(vocabulary[1:], 1):
        parts = [known[word]] if word in known else split(word, known)
        state["words"][row] = table[parts].sum(0) / len(parts) ** 0.5
    # Position 0 belongs to [CLS], which the tagger does without.
    state["positions"] = (
        weights["embeddings.position_embeddings.weight"][1 : WINDOW + 1]
        + weights["embeddings.token_type_embeddings.weight"][0]
    )
    sources = {
        "qkv": ["attention.self.query", "attention.self.key", "attention.self.value"],
        "mix": ["attention.output.dense"],
        "mix_norm": ["attention.output.LayerNorm"],
        "up": ["intermediate.dense"],
        "down": ["output.dense"],
        "down_norm": ["output.LayerNorm"],
    }
    for kind in ("weight", "bias"):
        state[f"norm.{kind}"] = weights[f"embeddings.LayerNorm.{kind}"]
        for layer in range(depth):
            for ours, theirs in sources.items():
                stacked = [weights[f"encoder.layer.{layer}.{part}.{kind}"] for part in theirs]
                state[f"blocks.{layer}.{ours}.{kind}"] = torch.cat(stacked)
    tagger.load_state_dict(state)
    return tagger, vocabulary
