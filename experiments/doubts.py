"""How well the recognizer's probability and the aligner's fit point at the word errors."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bench import Bench, Row, table
from speech import MEETING, interviews, spoken_words, transcribed

Numbers = NDArray[np.float64]
LEAST_CERTAIN = 0.15
# These two are as in crates/transcript/src/doubt.rs.
MARGIN = 0.001
PROBABLY_MISHEARD = 0.25


@dataclass
class Words:
    """Recognized words, without the filled pauses, which the transcripts lack."""

    rows: list[Row]
    is_wrong: list[bool]
    gaps: list[int]
    """For each word that the recognizer missed, the place of the word after it."""

    def add(self, reference: Path, recognized: Path) -> None:
        """Add a recording, by an alignment with the fewest errors."""
        said, written = ([row for row in spoken_words(path) if row["word"] != "uh"] for path in (reference, recognized))
        costs = [list(range(len(written) + 1))]
        for count, right in enumerate(said, 1):
            above, row = costs[-1], [count]
            for place, found in enumerate(written):
                row.append(min(above[place] + (right["word"] != found["word"]), above[place + 1] + 1, row[-1] + 1))
            costs.append(row)

        is_wrong, left, place = [True] * len(written), len(said), len(written)
        while left > 0:
            differs = place == 0 or said[left - 1]["word"] != written[place - 1]["word"]
            if place > 0 and costs[left][place] == costs[left - 1][place - 1] + differs:
                left, place = left - 1, place - 1
                is_wrong[place] = differs
            elif costs[left][place] == costs[left - 1][place] + 1:
                left -= 1
                self.gaps.append(len(self.rows) + place)
            else:
                place -= 1
        self.rows += written
        self.is_wrong += is_wrong

    def evidence(self, columns: list[str]) -> Numbers:
        """Return a constant and the log odds of each column. A word that the aligner cannot spell has even odds."""
        values = np.clip([[float(row[name] or 0.5) for name in columns] for row in self.rows], MARGIN, 1 - MARGIN)
        return np.column_stack([np.ones(len(values)), np.log(values / (1 - values))])

    def share_at(self, is_chosen: NDArray[np.bool_]) -> float:
        """Return the share of all errors that are a chosen word, or a missed word beside one."""
        missed = sum(bool(is_chosen[max(gap - 1, 0) : gap + 1].any()) for gap in self.gaps)
        return float((is_chosen & self.is_wrong).sum() + missed) / (sum(self.is_wrong) + len(self.gaps))


def misheard(evidence: Numbers, weights: Numbers) -> Numbers:
    """Return the probability that each word is wrong."""
    return np.asarray(1 / (1 + np.exp(-evidence @ weights)))


def fitted(evidence: Numbers, is_wrong: list[bool]) -> Numbers:
    """Return the weights of a logistic regression, by Newton's method."""
    weights = np.zeros(evidence.shape[1])
    for _ in range(20):
        wrong = misheard(evidence, weights)
        weights += np.linalg.solve(evidence.T * (wrong * (1 - wrong)) @ evidence, evidence.T @ (is_wrong - wrong))
    return weights


def recognized_and_aligned(bench: Bench, recordings: list[Path]) -> Words:
    """Transcribe the recordings, and align what was recognized."""
    words = Words([], [], [])
    for audio in recordings:
        aligned = bench.work / f"{audio.stem}.fit.tsv"
        bench.run(f"fit-{audio.stem}", "align", audio, transcribed(bench, audio), "--download", "-o", aligned)
        words.add(audio.with_suffix(".tsv"), aligned)
    return words


def doubtful_words(bench: Bench) -> dict[str, str]:
    """Return where the errors lie, and the weights that the interviews give."""
    groups = {"the interviews": interviews(bench)[1:], "the meeting": [bench.data / MEETING]}
    words = {name: recognized_and_aligned(bench, recordings) for name, recordings in groups.items()}
    rows, all_weights = [], []
    for label, columns in {"The recognizer's": ["p_word"], "With the aligner's": ["p_word", "fit"]}.items():
        weights = fitted(words["the interviews"].evidence(columns), words["the interviews"].is_wrong)
        all_weights.append(", ".join(f"{weight:.2f}" for weight in weights).replace("-", "\N{MINUS SIGN}"))
        for name, own in words.items():
            wrong = misheard(own.evidence(columns), weights)
            least_certain = np.argsort(np.argsort(-wrong, kind="stable")) < LEAST_CERTAIN * len(wrong)
            marked = wrong >= PROBABLY_MISHEARD
            shares = [
                own.share_at(least_certain),
                marked.mean(),
                own.share_at(marked),
                np.mean(own.is_wrong, where=marked),
            ]
            rows.append([label, name, *(f"{share:.0%}" for share in shares)])
    header = [
        "Evidence",
        "",
        "Errors in the least certain 15%",
        "Words marked",
        "Errors at marks",
        "Marked words that are wrong",
    ]
    return {"doubts": table(header, rows), "doubt_weights": " and ".join(f"({text})" for text in all_weights)}
