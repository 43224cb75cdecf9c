"""Choose the words and pieces that a tagger has vectors for, out of those of its encoder."""

import json
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from huggingface_hub import hf_hub_download

from network import TUNED_ROWS

ENGLISH_ENCODER = "sentence-transformers/all-MiniLM-L6-v2"
FIRST_ROWS = ["[PAD]", "[UNK]"]
# BERT's vocabulary is in order of frequency; past this row only the corpus's words stay.
COMMON_PIECES = 19000
# A word this frequent gets a row of its own even where the encoder would split it.
OWN_ROW_COUNT = 8
# With twelve layers, this many rows make a file of just under 60 MB.
MULTILINGUAL_ROWS = 92_000
# SentencePiece writes this before a piece that starts a word.
WORD_START = "▁"


@dataclass
class Vocabulary:
    """A tagger's pieces, in the order of their rows. One that continues a word starts with "##"."""

    pieces: list[str]
    is_multilingual: bool


def for_english(counts: Counter[str]) -> Vocabulary:
    """Return the corpus's words, the commonest first, and then BERT's common pieces."""
    pieces = Path(hf_hub_download(ENGLISH_ENCODER, "vocab.txt")).read_text(encoding="utf-8").splitlines()
    known = set(pieces)
    spoken = [word for word, n in counts.most_common() if n >= OWN_ROW_COUNT or word in known]
    common = [
        piece
        for row, piece in enumerate(pieces)
        if piece.isascii()
        and piece.removeprefix("##").isalnum()
        and (row < COMMON_PIECES or piece.startswith("##") and len(piece) <= 5)
    ]
    return Vocabulary(list(dict.fromkeys([*FIRST_ROWS, *spoken, *common])), is_multilingual=False)


def for_many_languages(counts: Counter[str], encoder: str) -> Vocabulary:
    """Return the corpus's commonest words, every letter of every script, and then the encoder's commonest pieces."""
    pieces = sentence_pieces(encoder)
    spoken = [word for word, n in counts.most_common(TUNED_ROWS - len(FIRST_ROWS)) if n >= OWN_ROW_COUNT]
    letters = [piece for piece in pieces if len(piece.removeprefix("##")) == 1]
    rows = list(dict.fromkeys([*FIRST_ROWS, *spoken, *letters, *pieces]))
    return Vocabulary(rows[:MULTILINGUAL_ROWS], is_multilingual=True)


def sentence_pieces(encoder: str) -> dict[str, int]:
    """Return the encoder's row for each of its pieces in lower case, the commonest first.

    Where pieces differ only in case, the commonest stands for all, as "Haus" does for "haus". Only encoders of
    many languages have such pieces; for any other, nothing is returned.
    """
    model = json.loads(Path(hf_hub_download(encoder, "tokenizer.json")).read_bytes())["model"]
    rows: dict[str, int] = {}
    if model.get("type") == "Unigram":
        for row, (piece, _) in enumerate(model["vocab"]):
            letters = piece.removeprefix(WORD_START).lower()
            if letters and all(unicodedata.category(letter)[0] in "LMN" for letter in letters):
                rows.setdefault(letters if piece.startswith(WORD_START) else f"##{letters}", row)
    return rows
