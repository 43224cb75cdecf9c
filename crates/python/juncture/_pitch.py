"""Pitch as arrays."""

import os
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

FRAME_SECONDS = 0.01


class Pitch(NamedTuple):
    """A value for each 10 ms. F0 is in Hz, and NaN where there is none. Energy is RMS."""

    time: NDArray[np.float64]
    f0: NDArray[np.float32]
    stylized: NDArray[np.float32]
    energy: NDArray[np.float32]


def pitch(
    sound: str | os.PathLike[str] | ArrayLike,
    rate: float | None = None,
    *,
    channel: int | None = None,
    floor: float | None = None,
    ceiling: float | None = None,
) -> Pitch:
    """Track the pitch of a file, or of samples at `rate`. Channels count from 1.

    Integer samples are scaled by the range of their type. The floor and the ceiling are found unless they are given.
    """
    if isinstance(sound, str | os.PathLike):
        if rate is not None:
            raise TypeError("a file has its own rate; to choose a channel, give channel=")
        frames = _core.pitch_of_file(os.path.expanduser(sound), channel and int(channel), (floor, ceiling))
    elif rate is None:
        raise TypeError("samples need their rate")
    else:
        samples = full_scale(one_channel(np.asarray(sound), channel))
        frames = _core.pitch_of_samples(samples.tobytes(), round(rate), (floor, ceiling))
    f0, stylized, energy = (np.frombuffer(values, np.float32).copy() for values in frames)
    f0[f0 == 0] = stylized[stylized == 0] = np.nan
    return Pitch((np.arange(len(f0)) * FRAME_SECONDS).astype(np.float64), f0, stylized, energy)


def one_channel(samples: NDArray[np.generic], channel: int | None) -> NDArray[np.generic]:
    """Return one channel of samples, whose channels are rows as in Parselmouth or columns as in SciPy."""
    channels = np.atleast_2d(samples.squeeze())
    if channels.shape[0] > channels.shape[1] > 0:
        channels = channels.T
    if channels.ndim != 2 or (channel is None and len(channels) > 1):
        raise ValueError(f"the samples have the shape {samples.shape}; give one channel, or choose one with channel=")
    if channel is not None and not 1 <= channel <= len(channels):
        raise ValueError(f"channels count from 1, and the samples have {len(channels)}")
    return np.asarray(channels[int(channel or 1) - 1])


def full_scale(samples: NDArray[np.generic]) -> NDArray[np.float32]:
    """Return the samples between -1 and 1."""
    scaled = samples.astype(np.float32)
    if not np.isfinite(scaled).all():
        raise ValueError("some samples are not finite")
    if samples.dtype.kind in "iu":
        # Python's own integers become 64-bit ones, which no sound has.
        scaled /= 2.0 ** (15 if samples.itemsize == 8 else 8 * samples.itemsize - 1)
        scaled -= samples.dtype.kind == "u"
    return scaled
