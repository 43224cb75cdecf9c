"""Word tables, with what the network is to learn of each word."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise
from pathlib import Path

# The layers of tags, each with its cells in the word table. Class 0 is "no tag".
CELLS = {
    "edit": ("0", "1"),
    "filler": ("-", "filled_pause", "discourse_marker", "explicit_editing_term"),
    "ip": ("0", "1"),
    "su": ("-", "statement", "question", "backchannel", "incomplete"),
}
# The network's outputs, with their numbers of classes. `clean_comma` is a comma once edits and fillers are gone.
HEADS = {layer: len(cells) for layer, cells in CELLS.items()} | {"comma": 2, "clean_comma": 2, "case": 3}
PLACES = {
    head: slice(end - size, end) for (head, size), end in zip(HEADS.items(), accumulate(HEADS.values()), strict=True)
}
OUTPUTS = sum(HEADS.values())
TAG_OUTPUTS = PLACES["su"].stop
UNKNOWN = -1
FILLED_PAUSE, DISCOURSE_MARKER, EDITING_TERM = 1, 2, 3
STATEMENT, QUESTION, BACKCHANNEL, INCOMPLETE = 1, 2, 3, 4
LOWER, CAPITALIZED, UPPER = 0, 1, 2
STOPS = (".", "?", "!")


@dataclass(slots=True)
class Row:
    """One word."""

    speaker: str
    start: float
    end: float
    # With its case, but without the punctuation after it, which is `mark`.
    word: str
    mark: str
    # The probability of each class of each head. A head with only zeros is not learned from, and one with
    # several ones says that the class is one of those.
    targets: list[float]
    estimated: bool = False
    true_edges: str = "-"

    def copy(self) -> "Row":
        """Return a row that can be changed without changing this one."""
        return replace(self, targets=self.targets.copy())

    def tag(self, head: str) -> int:
        """Return the likeliest class, or UNKNOWN."""
        shares = self.targets[PLACES[head]]
        most = max(shares)
        return shares.index(most) if most > 0 else UNKNOWN

    def has(self, head: str) -> bool:
        """Say whether the word has a tag on a layer."""
        return self.tag(head) > 0

    def set(self, head: str, tag: int) -> None:
        """Make one class certain, or the head UNKNOWN."""
        self.allow(head, [tag])

    def allow(self, head: str, tags: list[int]) -> None:
        """Say that the class is one of these."""
        self.targets[PLACES[head]] = [float(tag in tags) for tag in range(HEADS[head])]

    def take(self, head: str, other: "Row") -> None:
        """Take over another word's targets on one head."""
        self.targets[PLACES[head]] = other.targets[PLACES[head]]

    def is_fluent(self) -> bool:
        """Say whether the word is known to be no edit, and not known to be a filler."""
        return self.tag("edit") == 0 and not self.has("filler")


def stem(row: Row) -> str:
    """Return a word without its case, and without the second half of a contraction."""
    return row.word.lower().split("'")[0]


def sides(rows: list[Row]) -> Iterator[list[Row]]:
    """Give each speaker's rows."""
    for _, side in groupby(rows, lambda row: row.speaker):
        yield list(side)


def is_punctuated(rows: list[Row]) -> bool:
    """Say whether the words have a transcriber's punctuation."""
    return sum(row.mark in STOPS for row in rows) * 100 > len(rows)


def is_timed(rows: list[Row]) -> bool:
    """Say whether every word has times of its own."""
    return not any(row.estimated or math.isnan(row.start + row.end) for row in rows)


def case_of(word: str) -> int:
    """Return a word's class on the head `case`."""
    letters = [letter for letter in word if letter.isalpha()]
    if not letters or not letters[0].isupper():
        return LOWER
    return UPPER if len(letters) > 1 and letters[1].isupper() else CAPITALIZED


def read(path: Path) -> list[Row]:
    """Read a word table. Its rows come grouped by speaker."""
    header, *lines = path.read_text(encoding="utf-8-sig").splitlines()
    names = header.split("\t")
    rows = []
    for number, line in enumerate(lines, 2):
        if not line:
            continue
        try:
            rows.append(read_row(dict(zip(names, line.split("\t"), strict=False))))
        except (KeyError, ValueError) as error:
            raise SystemExit(f"{path}, line {number}: not a row of a word table ({error})") from error
    rows.sort(key=lambda row: row.speaker)
    if is_punctuated(rows):
        for side in sides(rows):
            learn_writing(side)
    return rows


def read_row(cells: dict[str, str]) -> Row:
    """Read one row. A tag that a machine set is not learned from."""
    word = cells["word"].rstrip(",.?!") or cells["word"]
    row = Row(
        speaker=cells["speaker"],
        start=float(cells["start"] or "nan"),
        end=float(cells["end"] or "nan"),
        word=word,
        mark=cells["word"][len(word) :],
        targets=[0.0] * OUTPUTS,
        estimated=cells.get("estimated") == "1",
        true_edges=cells.get("true_edges", "-"),
    )
    for layer, known_cells in CELLS.items():
        # No model tells a discourse response from a discourse marker.
        cell = cells.get(layer, "?").replace("discourse_response", "discourse_marker")
        if cell in known_cells and layer in cells.get("by_person", layer):
            row.targets[PLACES[layer].start + known_cells.index(cell)] = 1.0
    return row


def learn_writing(side: list[Row]) -> None:
    """Take the targets for commas and case from the text, but not where a sentence ends or starts."""
    for row, following in pairwise(side):
        if row.mark in STOPS or row.has("su"):
            continue
        row.set("comma", row.mark == ",")
        if row.is_fluent() and following.is_fluent():
            row.set("clean_comma", row.mark == ",")
        following.set("case", case_of(following.word))


def write(path: Path, rows: list[Row]) -> None:
    """Write a word table."""
    lines = ["\t".join(["speaker", "start", "end", "word", *CELLS, "estimated", "true_edges"])]
    for row in rows:
        times = ["" if math.isnan(time) else f"{time:.3f}" for time in (row.start, row.end)]
        tags = [(*cells, "?")[row.tag(layer)] for layer, cells in CELLS.items()]
        cells = [row.speaker, *times, row.word + row.mark, *tags, str(int(row.estimated)), row.true_edges]
        lines.append("\t".join(cells))
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
