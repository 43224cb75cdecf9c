"""Read and write the neural model file, which docs/formats.md describes."""

import json
from dataclasses import dataclass
from pathlib import Path

import torch
from safetensors import safe_open
from safetensors.torch import save_file
from torch import Tensor

from network import CUE_VALUES, CUES, TUNED_ROWS, Tagger

VERSION = 2
# Seven bits keep AVX2's paired 8-bit products from saturating.
MATRIX_LEVELS = 63
WORD_LEVELS = 127


@dataclass
class Model:
    """What a model file holds."""

    tagger: Tagger
    vocabulary: list[str]
    # Its name, summary and licence.
    about: dict[str, str]


def quantize(matrix: Tensor, levels: int) -> tuple[Tensor, Tensor]:
    """Return 8-bit rows and a scale for each."""
    scale = matrix.abs().amax(1).clamp(min=1e-8) / levels
    return (matrix / scale[:, None]).round().to(torch.int8), scale


def save(path: Path, model: Model) -> None:
    """Write a model, quantized. One that was fine-tuned from version 1 stays at that version."""
    version = VERSION if len(model.tagger.cues) == CUES * CUE_VALUES else 1
    tensors = {name: tensor.clone() for name, tensor in model.tagger.state_dict().items()}
    tensors["words"][:TUNED_ROWS] += tensors.pop("word_change")[: len(model.vocabulary)]
    for name in list(tensors):
        if name == "words" or name.startswith("blocks.") and name.endswith("weight") and tensors[name].dim() == 2:
            levels = WORD_LEVELS if name == "words" else MATRIX_LEVELS
            tensors[name], tensors[f"{name}.scale"] = quantize(tensors[name], levels)
    tensors["vocabulary"] = torch.tensor(list("\n".join(model.vocabulary).encode()), dtype=torch.uint8)
    partial = path.with_name(path.name + ".partial")
    header = {"format": "juncture-neural", "version": str(version), "about": json.dumps(model.about)}
    save_file(tensors, partial, header)
    partial.chmod(0o644)
    partial.replace(path)


def load(path: Path) -> Model:
    """Read a model of any version."""
    with safe_open(path, "pt") as file:
        header = file.metadata() or {}
        known_versions = [str(version) for version in range(1, VERSION + 1)]
        if header.get("format") != "juncture-neural" or header.get("version") not in known_versions:
            raise SystemExit(f"{path}: not a Juncture neural model of a format version up to {VERSION}")
        names = file.keys()
        tensors = {name: file.get_tensor(name) for name in names}
    vocabulary = bytes(tensors.pop("vocabulary").tolist()).decode().split("\n")
    for name in [name for name in tensors if name.endswith(".scale")]:
        matrix = name.removesuffix(".scale")
        tensors[matrix] = tensors[matrix].float() * tensors.pop(name)[:, None]
    rows, width = tensors["words"].shape
    depth = sum(name.endswith("qkv.weight") for name in tensors)
    tagger = Tagger(rows, width, depth, len(tensors["cues"]) // CUE_VALUES, len(tensors["head.bias"]))
    tagger.load_state_dict(tensors | {"word_change": torch.zeros(TUNED_ROWS, width)})
    return Model(tagger, vocabulary, json.loads(header["about"]))
