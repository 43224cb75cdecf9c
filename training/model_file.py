"""Read and write the neural model file, which docs/formats.md describes."""

import json
from dataclasses import dataclass, field
from pathlib import Path

import torch
from safetensors import safe_open
from safetensors.torch import save_file
from torch import Tensor

from network import CUE_VALUES, CUES, TUNED_ROWS, Tagger
from vocabulary import Vocabulary

# The newest version is that of a tagger of many languages.
VERSION = 3
# Seven bits keep AVX2's paired 8-bit products from saturating.
MATRIX_LEVELS = 63
WORD_LEVELS = 127


@dataclass
class Model:
    """What a model file holds."""

    tagger: Tagger
    vocabulary: Vocabulary
    # Its name, summary and licence.
    about: dict[str, str]
    # The codes of the languages that it was trained on. In any other, the program trusts it less.
    languages: list[str] = field(default_factory=list)


def quantize(matrix: Tensor, levels: int) -> tuple[Tensor, Tensor]:
    """Return 8-bit rows and a scale for each."""
    scale = matrix.abs().amax(1).clamp(min=1e-8) / levels
    return (matrix / scale[:, None]).round().to(torch.int8), scale


def save(path: Path, model: Model) -> None:
    """Write a model, quantized. One that was fine-tuned from version 1 stays at that version."""
    has_all_cues = len(model.tagger.cues) == CUES * CUE_VALUES
    version = 3 if model.vocabulary.is_multilingual else 2 if has_all_cues else 1
    tensors = {name: tensor.clone() for name, tensor in model.tagger.state_dict().items()}
    tensors["words"][:TUNED_ROWS] += tensors.pop("word_change")[: len(model.vocabulary.pieces)]
    for name in list(tensors):
        if name == "words" or name.startswith("blocks.") and name.endswith("weight") and tensors[name].dim() == 2:
            levels = WORD_LEVELS if name == "words" else MATRIX_LEVELS
            tensors[name], tensors[f"{name}.scale"] = quantize(tensors[name], levels)
    tensors["vocabulary"] = torch.tensor(list("\n".join(model.vocabulary.pieces).encode()), dtype=torch.uint8)
    partial = path.with_name(path.name + ".partial")
    header = {"format": "juncture-neural", "version": str(version), "about": json.dumps(model.about)}
    if model.languages:
        header["languages"] = " ".join(model.languages)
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
    pieces = bytes(tensors.pop("vocabulary").tolist()).decode().split("\n")
    for name in [name for name in tensors if name.endswith(".scale")]:
        matrix = name.removesuffix(".scale")
        tensors[matrix] = tensors[matrix].float() * tensors.pop(name)[:, None]
    rows, width = tensors["words"].shape
    depth = sum(name.endswith("qkv.weight") for name in tensors)
    tagger = Tagger(rows, width, depth, len(tensors["cues"]) // CUE_VALUES, len(tensors["head.bias"]))
    tagger.load_state_dict(tensors | {"word_change": torch.zeros(TUNED_ROWS, width)})
    return Model(tagger, Vocabulary(pieces, header["version"] == "3"), json.loads(header["about"]))
