"""Start a tagger from a pretrained BERT, RoBERTa or multilingual MiniLM encoder on Hugging Face."""

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from tokenizers import CompiledTokenizer, Tokenizer
from torch import Tensor

from network import CUES, WINDOW, Tagger
from rows import OUTPUTS, PLACES, TAG_OUTPUTS
from vocabulary import Vocabulary, sentence_pieces

# A word's capitalized form stands for it where the encoder has met that far more often, as with "i" and "texas".
CAPITAL_ADVANTAGE = 2
# The multilingual encoder's vectors are so short that those of the cues would soon drown them.
MULTILINGUAL_SCALE = 3.0


def encoder_rows(piece: str, tokenizer: CompiledTokenizer, known_pieces: dict[str, int]) -> list[int]:
    """Return the encoder's rows that spell a word or a piece of one."""

    def spell(text: str) -> list[int]:
        return list(tokenizer.encode(text, add_special_tokens=False).ids)

    if known_pieces:
        return [known_pieces[piece]] if piece in known_pieces else spell(piece.replace("[UNK]", "<unk>"))
    if tokenizer.token_to_id("[UNK]") is not None:
        known = tokenizer.token_to_id(piece)
        return [known] if known is not None else spell(piece.replace("-", " "))
    if piece.startswith("##"):
        return spell(piece.removeprefix("##"))
    # RoBERTa's rows are in order of frequency too.
    lower, capitalized = spell(f" {piece}"), spell(f" {piece.capitalize()}")
    is_commoner = len(capitalized) == len(lower) and CAPITAL_ADVANTAGE * capitalized[0] < lower[0]
    return capitalized if is_commoner or len(capitalized) < len(lower) else lower


def start(name: str, depth: int, vocabulary: Vocabulary) -> Tagger:
    """Return a tagger with the first `depth` layers of the encoder `name`."""
    stored = load_file(hf_hub_download(name, "model.safetensors"))
    is_roberta = any(key.startswith("roberta.") for key in stored)
    weights = {key.removeprefix("roberta."): tensor for key, tensor in stored.items()}
    unpadded = Tokenizer.from_file(hf_hub_download(name, "tokenizer.json"))
    unpadded.padding = None
    tokenizer = unpadded.compile()

    table = weights["embeddings.word_embeddings.weight"]
    depth = min(depth, sum(key.endswith("attention.self.query.weight") for key in weights))
    # Only the English corpora have commas and capitals to learn from.
    outputs = TAG_OUTPUTS if vocabulary.is_multilingual else OUTPUTS
    tagger = Tagger(len(vocabulary.pieces), table.shape[1], depth, CUES, outputs)
    state = tagger.state_dict()
    known_pieces = sentence_pieces(name)
    for row, piece in enumerate(vocabulary.pieces[1:], 1):
        parts = encoder_rows(piece, tokenizer, known_pieces)
        state["words"][row] = table[parts].sum(0) / max(1, len(parts)) ** 0.5
    # RoBERTa counts its positions from 2.
    positions = weights["embeddings.position_embeddings.weight"][2 if is_roberta else 0 :]
    positions = positions + weights["embeddings.token_type_embeddings.weight"][0]
    state["sink"] = table[tokenizer.encode("").ids[0]] + positions[0]
    state["positions"] = positions[1 : WINDOW + 1]
    if vocabulary.is_multilingual:
        for part in ("words", "sink", "positions"):
            state[part] *= MULTILINGUAL_SCALE
    # A head that starts out saying "no tag" does not pull the encoder away from what it knows.
    state["head.weight"] *= 0.1
    state["head.bias"].zero_()[[place.start for place in PLACES.values() if place.start < outputs]] = 3.0
    tagger.load_state_dict(state | layer_weights(weights, depth))
    return tagger


def layer_weights(weights: dict[str, Tensor], depth: int) -> dict[str, Tensor]:
    """Return the encoder's layers under the tagger's names."""
    state = {}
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
    return state
