"""Trains the small network that scores the states of English phones every 10 ms.

It reads two inner layers of the aligner, which has heard far more voices than we have, and a mel spectrum for the
finer timing. `crates/speech/src/networks/phones.rs` runs it.
"""

import argparse
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from safetensors.torch import save_file
from torch import Tensor, nn
from torch.nn import functional
from transformers import Wav2Vec2Model
from transformers.audio_utils import mel_filter_bank

from phone_labels import HOP, PHONES, RATE, STATES_A_PHONE, Utterance, utterances

ALIGNER = "facebook/wav2vec2-base-960h"
INNER_LAYERS = (2, 6)
ALIGNER_WIDTH, WIDTH, BANDS, KERNEL, WINDOW = 768, 128, 40, 5, 400
STATES = len(PHONES) * STATES_A_PHONE
# With so few speakers, a longer run fits them and does worse on others.
STEPS, BATCH, EXCERPT_FRAMES = 600, 32, 40
# A common state's score is lowered by this share of its log frequency.
PRIOR_WEIGHT = 0.5


class Network(nn.Module):
    """Convolutions over time, at twice the aligner's rate of frames."""

    def __init__(self) -> None:
        super().__init__()
        self.inner = nn.Linear(ALIGNER_WIDTH * len(INNER_LAYERS), 2 * WIDTH)
        self.spectrum = nn.Conv1d(BANDS, WIDTH, KERNEL, padding="same")
        self.layers = nn.ModuleList(nn.Conv1d(WIDTH, WIDTH, KERNEL, padding="same") for _ in range(3))
        self.states = nn.Linear(WIDTH, STATES)

    def forward(self, inner: Tensor, levels: Tensor) -> Tensor:
        """Score each state in each frame."""
        rows = self.inner(functional.dropout(inner, 0.5, self.training)).reshape(len(inner), -1, WIDTH)
        rows = functional.gelu(rows.mT + self.spectrum(levels.mT))
        for layer in self.layers:
            rows = rows + functional.dropout(functional.gelu(layer(rows)), 0.1, self.training)
        scores: Tensor = self.states(rows.mT)
        return scores


def altered(samples: NDArray[np.float64], random: np.random.Generator) -> NDArray[np.float64]:
    """Give a quarter of the utterances noise, and a quarter a telephone's band."""
    if random.random() < 0.25:
        samples = samples + random.normal(0, samples.std() * 10 ** random.uniform(-2, -0.75), len(samples))
    if random.random() < 0.25:
        hz = np.fft.rfftfreq(len(samples), 1 / RATE)
        samples = np.fft.irfft(np.fft.rfft(samples) * ((hz > 200) & (hz < 3700)), len(samples))
    return samples


def levels_of(samples: Tensor) -> Tensor:
    """Return the mel spectrum at the middle of each hop, less the mean of the louder half of the frames."""
    filters = mel_filter_bank(WINDOW // 2 + 1, BANDS, 0, RATE // 2, RATE, norm="slaney", mel_scale="slaney")
    spectra = torch.stft(samples[HOP // 2 :], WINDOW, HOP, window=torch.hann_window(WINDOW), return_complex=True)
    levels = (spectra.abs().T ** 2 @ torch.tensor(filters).float()).clamp(min=1e-10).log10()
    levels = levels.clamp(min=levels.max() - 8)
    loudness = levels.mean(1)
    return (levels - levels[loudness >= loudness.median()].mean(0)) / 2


def inputs_and_states(all_utterances: list[Utterance]) -> tuple[Tensor, Tensor, Tensor]:
    """Return the aligner's inner rows, and the levels and the states, of which there are two for each such row."""
    aligner = Wav2Vec2Model.from_pretrained(ALIGNER).eval().bfloat16()
    aligner.encoder.layers = aligner.encoder.layers[: max(INNER_LAYERS)]
    random, inner, levels, states = np.random.default_rng(0), [], [], []
    for utterance in all_utterances:
        samples = torch.tensor(altered(utterance.samples, random)).float()
        with torch.no_grad():
            heard = aligner(((samples - samples.mean()) / samples.std())[None].bfloat16(), output_hidden_states=True)
        inner.append(torch.cat([heard.hidden_states[layer][0] for layer in INNER_LAYERS], 1))
        levels.append(levels_of(samples)[: 2 * len(inner[-1])])
        states.append(torch.tensor(utterance.states[: 2 * len(inner[-1])]))
    return torch.cat(inner), torch.cat(levels), torch.cat(states)


def train(inner: Tensor, levels: Tensor, states: Tensor) -> Network:
    """Fit the network to random excerpts."""
    torch.manual_seed(0)
    network = Network()
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 3e-3, total_steps=STEPS, pct_start=0.1)
    for _ in range(STEPS):
        first = torch.randint(len(inner) - EXCERPT_FRAMES, (BATCH, 1))
        hops = 2 * first + torch.arange(2 * EXCERPT_FRAMES)
        coloured = levels[hops] + 0.1 * torch.randn(BATCH, 1, BANDS)
        with torch.autocast("cpu", torch.bfloat16):
            scores = network(inner[first + torch.arange(EXCERPT_FRAMES)], coloured)
        optimizer.zero_grad()
        functional.cross_entropy(scores.float().flatten(0, 1), states[hops].flatten()).backward()
        optimizer.step()
        schedule.step()
    network.states.bias.data -= PRIOR_WEIGHT * ((states.bincount(minlength=STATES) + 1) / len(states)).log()
    return network


def main() -> None:
    """Label the speech, train, and write the weights in 16 bits."""
    parser = argparse.ArgumentParser(description="Train the network that scores the states of English phones.")
    parser.add_argument("audio", type=Path, help="a folder of FLAC files")
    parser.add_argument("tables", type=Path, help="a folder with a word table of the same name for each")
    parser.add_argument("-o", "--output", type=Path, required=True)
    args = parser.parse_args()
    files = sorted(args.audio.glob("*.flac"))
    labelled = [one for audio in files for one in utterances(audio, args.tables / f"{audio.stem}.tsv")]
    print(f"{len(labelled)} utterances, {sum(len(one.samples) for one in labelled) / RATE / 60:.0f} minutes")
    network = train(*inputs_and_states(labelled))
    save_file({name: tensor.half() for name, tensor in network.state_dict().items()}, args.output)


if __name__ == "__main__":
    main()
