"""Recordings and corpora."""

import os
from collections.abc import Iterable
from typing import TypeVar

from . import _core
from ._notebook import as_html
from ._tables import Table, columns

Path = str | os.PathLike[str]
Item = TypeVar("Item", bound=Path)


def listed(items: Item | Iterable[Item]) -> list[Item]:
    """Return one item, or several, as a list."""
    return [items] if isinstance(items, str | os.PathLike) else list(items)


class Corpus:
    """Transcripts and folders of them, each with the audio beside it. A model tags those that have no tags."""

    _source: _core.Recording | list[Path]

    def __init__(self, paths: Path | Iterable[Path]) -> None:
        self._source = listed(paths)

    def statistics(self, *, reviewed: bool = False) -> Table:
        """Return a row for each speaker. With `reviewed`, only the tags that a person stands behind count."""
        return columns(_core.statistics(self._source, reviewed))

    def repairs(self, *, reviewed: bool = False) -> Table:
        """Return a row for each repair."""
        return columns(_core.repairs(self._source, reviewed))

    def search(
        self,
        word: str | Iterable[str] = (),
        *,
        tag: str | Iterable[str] = (),
        previous_tag: str | None = None,
        next_tag: str | None = None,
        speaker: str | Iterable[str] = (),
        cue: str | Iterable[str] = (),
        label: str | Iterable[str] = (),
        points: int = 0,
        reviewed: bool = False,
    ) -> Table:
        """Return a row for each hit. The arguments are the flags of `juncture search`."""
        lists = {"word": word, "tag": tag, "speaker": speaker, "cue": cue, "label": label}
        asked = {name: listed(texts) for name, texts in lists.items()}
        single = {"previous_tag": previous_tag, "next_tag": next_tag, "points": int(points)}
        return columns(_core.search(self._source, reviewed, {**asked, **single}))


class Recording(Corpus):
    """A transcript with its audio, which `juncture.open` gives. In a notebook it shows its tags."""

    _source: _core.Recording

    def __init__(self, source: _core.Recording) -> None:
        self._source = source

    def detect(self, model: Path | None = None, *, replace: bool = False) -> "Recording":
        """Tag the words, with a bundled model or a model's file. The file's own tags stay unless you `replace` them."""
        self._source.detect(None if model is None else os.fspath(model), replace)
        return self

    def align(self, dictionary: Path | None = None, *, download: bool = False) -> "Recording":
        """Find the times of the words and their phones. The first time, this has to `download` a speech model."""
        self._source.align(dictionary, download)
        return self

    def save(self, path: Path, to: str | None = None, *, force: bool = False) -> None:
        """Write the format that the name or `to` asks for. Only `force` replaces a file that cannot be made again."""
        self._source.save(path, to, force)

    def words(self) -> Table:
        """Return the word table."""
        return columns(self._source.words(), is_quoted=False)

    def features(self) -> Table:
        """Return the prosodic cues at the end of each word."""
        return columns(self._source.features())

    def _repr_html_(self) -> str:
        return as_html(self.words())


def open(path: Path, audio: Path | Iterable[Path] | None = None, *, language: str | None = None) -> Recording:
    """Read a transcript or a project in any format. Its audio is found unless you name it; `[]` means none."""
    return Recording(_core.Recording.open(path, None if audio is None else listed(audio), language))


def tag(words: Iterable[str], *, language: str | None = None, model: Path | None = None) -> Table:
    """Return the tags of one speaker's words, with a row for each. A single text is cut at its spaces."""
    source = _core.Recording.of_words(words.split() if isinstance(words, str) else list(words), language)
    table = Recording(source).detect(model).words()
    about_times = {"speaker", "start", "end", "estimated", "true_edges", "timing", "by_person"}
    return {name: cells for name, cells in table.items() if name not in about_times}
