"""Write tests/speech/reference.json: what Hugging Face's Transformers makes of tests/speech/clip.flac.

The tests hold Juncture's own Whisper and wav2vec 2.0 to it. It needs the packages of benches/requirements.txt.
"""

import json
from pathlib import Path

import faster_whisper
import numpy
import torch
import transformers

FOLDER = Path(__file__).parent.parent / "tests/speech"
RATE = 16_000
# For each model, the start of a transcript in English, without time stamps.
WHISPERS = {
    "whisper": ("openai/whisper-base", [50258, 50259, 50359, 50363]),
    "turbo": ("openai/whisper-large-v3-turbo", [50258, 50259, 50360, 50364]),
}
END = 50257
BEST_TOKENS = 5


def whisper_steps(samples: numpy.ndarray, name: str, start: list[int]) -> list[list[tuple[int, float]]]:
    """Decode greedily. Return for each step the best tokens, with their log probabilities."""
    extract = transformers.WhisperFeatureExtractor.from_pretrained(name)
    levels = extract(samples, sampling_rate=RATE, return_tensors="pt").input_features
    model = transformers.WhisperForConditionalGeneration.from_pretrained(name, dtype=torch.float32)
    sound = model.model.encoder(levels)
    tokens = start.copy()
    steps = []
    while tokens[-1] != END:
        logits = model(encoder_outputs=sound, decoder_input_ids=torch.tensor([tokens])).logits[0, -1]
        scores, best = logits.log_softmax(0).topk(BEST_TOKENS)
        steps.append([(int(token), round(float(score), 2)) for token, score in zip(best, scores, strict=True)])
        tokens.append(int(best[0]))
    return steps


def wav2vec2_frames(samples: numpy.ndarray) -> list[list[float]]:
    """Return for each frame the log odds of each label against the best."""
    name = "facebook/wav2vec2-base-960h"
    extract = transformers.Wav2Vec2FeatureExtractor.from_pretrained(name)
    values = extract(samples, sampling_rate=RATE, return_tensors="pt").input_values
    logits = transformers.Wav2Vec2ForCTC.from_pretrained(name)(values).logits[0]
    odds = logits - logits.amax(1, keepdim=True)
    return [[round(value, 1) for value in frame] for frame in odds.tolist()]


def main() -> None:
    """Write the file."""
    torch.set_grad_enabled(False)
    samples = faster_whisper.decode_audio(str(FOLDER / "clip.flac"), RATE)
    steps = {key: whisper_steps(samples, *model) for key, model in WHISPERS.items()}
    reference = {**steps, "wav2vec2": wav2vec2_frames(samples)}
    (FOLDER / "reference.json").write_text(json.dumps(reference, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
