"""Recordings and corpora."""

import os
from collections.abc import Iterable
from os.path import expanduser
from typing import TypeVar

from . import _core
from ._notebook import as_html
from ._tables import Table, columns

Path = str | os.PathLike[str]
Texts = str | Iterable[str] | None
Item = TypeVar("Item", bound=Path)


def listed(items: Item | Iterable[Item] | None) -> list[Item]:
    """Return no item, one or several as a list."""
    if items is None:
        return []
    return [items] if isinstance(items, str | os.PathLike) else list(items)


class Corpus:
    """Transcripts and folders of them, each with the audio beside it. A model tags those that have no tags."""

    _source: _core.Recording | list[Path]

    def __init__(self, paths: Path | Iterable[Path]) -> None:
        self._source = [expanduser(path) for path in listed(paths)]

    def statistics(self, *, reviewed: bool = False) -> Table:
        """Return a row for each speaker. With `reviewed`, only the tags that a person stands behind count."""
        return columns(_core.statistics(self._source, reviewed))

    def repairs(self, *, reviewed: bool = False) -> Table:
        """Return a row for each repair."""
        return columns(_core.repairs(self._source, reviewed))

    def search(
        self,
        word: Texts = None,
        *,
        tag: Texts = None,
        previous_tag: str | None = None,
        next_tag: str | None = None,
        speaker: Texts = None,
        cue: Texts = None,
        label: Texts = None,
        points: int = 0,
        reviewed: bool = False,
    ) -> Table:
        """Return a row for each hit. Each argument is as the flag of that name of `juncture search`."""
        lists = {"word": word, "tag": tag, "speaker": speaker, "cue": cue, "label": label}
        asked = {name: listed(texts) for name, texts in lists.items()}
        for name, texts in lists.items():
            if texts is not None and not asked[name]:
                raise ValueError(f"the list for {name} is empty; None takes any")
        single = {"previous_tag": previous_tag, "next_tag": next_tag, "points": int(points)}
        return columns(_core.search(self._source, reviewed, {**asked, **single}))


class Recording(Corpus):
    """A transcript with its audio, which `juncture.open` gives. In a notebook it shows its tags."""

    _source: _core.Recording

    def __init__(self, source: _core.Recording) -> None:
        self._source = source

    def detect(self, model: Path | None = None, *, replace: bool = False) -> "Recording":
        """Tag the words, with a bundled model or a model's file. The file's own tags stay unless you `replace` them."""
        self._source.detect(None if model is None else expanduser(model), replace)
        return self

    def align(self, dictionary: Path | None = None, *, download: bool = False) -> "Recording":
        """Find the times of the words and their phones. The first time, this has to `download` a speech model."""
        self._source.align(None if dictionary is None else expanduser(dictionary), download)
        return self

    def save(self, path: Path, to: str | None = None, *, force: bool = False) -> None:
        """Write the format that the name or `to` asks for. Only `force` replaces a file that cannot be made again."""
        self._source.save(expanduser(path), to, force)

    def words(self) -> Table:
        """Return the word table."""
        return columns(self._source.words(), is_quoted=False)

    def features(self) -> Table:
        """Return the prosodic cues at the end of each word."""
        return columns(self._source.features())

    def __repr__(self) -> str:
        words = self.words()
        return f"<Recording: {len(words['word']):,} words of {', '.join(dict.fromkeys(words['speaker']))}>"

    def _repr_html_(self) -> str:
        return as_html(self.words())


def open(
    path: Path,
    audio: Path | Iterable[Path] | None = None,
    *,
    language: str | None = None,
    tier: Texts = None,
    role: Texts = None,
    recording: str | None = None,
) -> Recording:
    """Read a transcript or a project in any format. Its audio is found unless you name it; `[]` means none.

    The other arguments are as the flags of those names.
    """
    files = None if audio is None else [expanduser(file) for file in listed(audio)]
    return Recording(_core.Recording.open(expanduser(path), files, language, listed(tier), listed(role), recording))


def tag(words: Iterable[str], *, language: str | None = None, model: Path | None = None) -> Table:
    """Return the tags of one speaker's words, with a row for each. A single text is cut at its spaces."""
    source = _core.Recording.of_words(words.split() if isinstance(words, str) else list(words), language)
    table = Recording(source).detect(model).words()
    about_times = {"speaker", "start", "end", "estimated", "true_edges", "timing", "by_person"}
    return {name: cells for name, cells in table.items() if name not in about_times}
