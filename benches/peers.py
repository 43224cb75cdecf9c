"""Time other runtimes on Juncture's networks, with the same weights in 8 bits.

Each command prints the seconds from reading the model to its last result. Starting Python is left out, which favours
the peers. Converted models are kept in the work folder.
"""

import argparse
import os
import time
from collections.abc import Iterable
from pathlib import Path

import ctranslate2
import faster_whisper
import numpy
import onnxruntime
import torch
import transformers
from onnxruntime.quantization import QuantType, quantize_dynamic

import corpus
import model_file
import rows
from network import WINDOW

THREADS = len(os.sched_getaffinity(0))
RATE = 16_000
# `align` hears 12 s at a time, with 0.8 s more on each side.
CHUNK_SAMPLES = 192_000
MARGIN_SAMPLES = 12_800
TAGGER_INPUTS = ["pieces", "identity", "cues", "side"]

Feed = dict[str, numpy.ndarray]


def whisper(work: Path, audio: Path, skips_silence: bool, name: str = "whisper-base") -> float:
    """Transcribe greedily, with word times."""
    folder = work / f"faster-{name}"
    if not folder.exists():
        copied = ["tokenizer.json", "preprocessor_config.json"]
        converter = ctranslate2.converters.TransformersConverter(f"openai/{name}", copy_files=copied)
        converter.convert(str(folder), quantization="int8")
    began = time.monotonic()
    model = faster_whisper.WhisperModel(str(folder), device="cpu", compute_type="int8", cpu_threads=THREADS)
    segments, _ = model.transcribe(
        str(audio), language="en", beam_size=1, temperature=0, word_timestamps=True, vad_filter=skips_silence
    )
    if not list(segments):
        raise SystemExit("faster-whisper heard nothing")
    return time.monotonic() - began


def export(module: torch.nn.Module, example: Feed, path: Path, free_axes: dict[int, str]) -> None:
    """Write a network as ONNX, with its matrix products in 8 bits. ONNX Runtime's 8-bit convolutions are slower."""
    floats = path.with_suffix(".float.onnx")
    inputs = tuple(map(torch.from_numpy, example.values()))
    axes = dict.fromkeys(example, free_axes)
    torch.onnx.export(module.eval(), inputs, floats, input_names=list(example), dynamic_axes=axes, dynamo=False)
    quantize_dynamic(floats, path, ["MatMul"], per_channel=True, reduce_range=True, weight_type=QuantType.QInt8)
    floats.unlink()


def run_onnx(path: Path, feeds: Iterable[Feed]) -> float:
    """Run a network on each input."""
    began = time.monotonic()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = THREADS
    session = onnxruntime.InferenceSession(path, options)
    for feed in feeds:
        session.run(None, feed)
    return time.monotonic() - began


def wav2vec2(work: Path, audio: Path) -> float:
    """Score the letters of a recording, in the chunks that `align` takes."""
    samples = faster_whisper.decode_audio(str(audio), RATE)
    padded = numpy.pad(samples, MARGIN_SAMPLES)
    feeds = []
    for start in range(0, len(samples), CHUNK_SAMPLES):
        chunk = padded[start : start + CHUNK_SAMPLES + 2 * MARGIN_SAMPLES]
        feeds.append({"samples": ((chunk - chunk.mean()) / (chunk.std() + 1e-7))[None]})
    path = work / "wav2vec2.onnx"
    if not path.exists():
        model = transformers.Wav2Vec2ForCTC.from_pretrained("facebook/wav2vec2-base-960h", attn_implementation="eager")
        torch.nn.utils.parametrize.remove_parametrizations(model.wav2vec2.encoder.pos_conv_embed.conv, "weight")
        export(model, feeds[0], path, {1: "samples"})
    return run_onnx(path, feeds)


def tagger(work: Path, model_path: Path, juncture: str, tables: list[Path]) -> float:
    """Tag word tables, in the windows that `detect` takes. Their features are not timed."""
    model = model_file.load(model_path)
    words = corpus.encode(juncture, map(rows.read, tables), model.vocabulary)
    windows = [window.visible for window in corpus.windows_as_in_program(words)]
    whole = torch.stack([window for window in windows if len(window) == WINDOW])
    feeds = []
    for batch in whole.split(4):
        feeds.append({name: getattr(words[batch], name).long().numpy() for name in TAGGER_INPUTS})
    path = work / "tagger.onnx"
    if not path.exists():
        export(model.tagger, feeds[0], path, {0: "windows"})
    return run_onnx(path, feeds)


def main() -> None:
    """Run the peer that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("peer", choices=["whisper", "whisper-vad", "turbo", "wav2vec2", "tagger"])
    parser.add_argument("inputs", nargs="+", type=Path, help="a recording, or a model and word tables")
    parser.add_argument("--juncture", default="juncture")
    args = parser.parse_args()
    if args.peer == "tagger":
        seconds = tagger(args.work, args.inputs[0], args.juncture, args.inputs[1:])
    elif args.peer == "wav2vec2":
        seconds = wav2vec2(args.work, args.inputs[0])
    elif args.peer == "turbo":
        seconds = whisper(args.work, args.inputs[0], skips_silence=True, name="whisper-large-v3-turbo")
    else:
        seconds = whisper(args.work, args.inputs[0], skips_silence=args.peer == "whisper-vad")
    print(f"{seconds:.2f}")


if __name__ == "__main__":
    main()
