"""Finds sentence units, interruption points, edits and fillers in spontaneous speech, and measures its prosody.

A table is a dict of columns, which `pandas.DataFrame` takes as it is. Its columns are those of the command of the
same name.
"""

from ._core import VERSION as __version__
from ._core import JunctureError
from ._pitch import Pitch, pitch
from ._recording import Corpus, Recording, open, tag
from ._tables import Table
from ._warnings import JunctureWarning

__all__ = [
    "Corpus",
    "JunctureError",
    "JunctureWarning",
    "Pitch",
    "Recording",
    "Table",
    "__version__",
    "open",
    "pitch",
    "tag",
]
