"""What a network is trained on: each epoch's tables, with rules applied, repairs inserted and alterations made."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy

import alter
import edit_rules
import filler_rules
import repairs
import rows
from rows import BACKCHANNEL, DISCOURSE_MARKER, EDITING_TERM, INCOMPLETE, STATEMENT, UNKNOWN, Row


@dataclass
class Course:
    """What a network is trained on."""

    files: list[Path]
    # Whether they are in languages other than English.
    is_multilingual: bool
    # Whether they are from treebanks, which tell neither the kinds of discourse words apart nor most types of SUs.
    are_treebanks: bool
    # English tables to add to those, and how many of them the first and the last epoch take.
    english: list[Path]
    english_tables: list[int]
    # Repairs are inserted at these rates a word, in the first and in the last epoch.
    repair_rates: list[float]
    # The folder with a teacher's targets, which `teach.py` writes.
    lessons: Path | None
    # The share of the tables without annotated edits that an epoch takes.
    su_only_share: float
    is_for_teacher: bool
    tags_fillers: bool
    tags_fragments: bool
    tags_repeats: bool
    repair_mix: repairs.Mix

    def epoch(self, seed: int, progress: float) -> Iterator[list[Row]]:
        """Give one epoch's tables, altered. `progress` is 0 for the first epoch, and 1 for the last."""
        rng = random.Random(seed)
        repair_rate = float(numpy.interp(progress, [0, 1], self.repair_rates))
        english_count = round(numpy.interp(progress, [0, 1], self.english_tables))
        english = rng.sample(self.english, min(english_count, len(self.english)))
        for path in rng.sample(self.files + english, len(self.files + english)):
            is_english = not self.is_multilingual or path in english
            table = rows.read(path)
            has_edits = any(row.tag("edit") != rows.UNKNOWN for row in table)
            if not table or (not has_edits and rng.random() >= self.su_only_share):
                continue
            if self.lessons:
                take_lesson(table, lesson_path(self.lessons, path))
            if self.tags_fillers:
                filler_rules.tag_fillers(table)
            if self.tags_fragments:
                edit_rules.tag_fragments(table)
            if self.tags_repeats:
                edit_rules.tag_repeats(table)
            if self.are_treebanks and path not in english:
                leave_types_open(table)
            if repair_rate > 0 and (rows.is_timed(table) or not is_english):
                edit_rules.presume_fluent(table, self.tags_repeats)
                table = repairs.insert(table, rng, repair_rate, self.repair_mix if is_english else repairs.ANY_LANGUAGE)
            yield (
                alter.for_teacher(table, rng)
                if self.is_for_teacher
                else alter.for_training(table, rng, self.is_multilingual)
            )


def leave_types_open(table: list[Row]) -> None:
    """Teach only what a treebank says. English then teaches backchannels, incomplete SUs and discourse markers."""
    for row in table:
        if row.tag("su") == STATEMENT:
            row.allow("su", [STATEMENT, BACKCHANNEL, INCOMPLETE])
        if row.tag("filler") == UNKNOWN:
            row.allow("filler", [0, DISCOURSE_MARKER, EDITING_TERM])


def lesson_path(lessons: Path, table: Path) -> Path:
    """Say where a teacher's targets for a table lie."""
    return lessons / f"{table.stem}.npy"


def take_lesson(table: list[Row], path: Path) -> None:
    """Replace a table's targets by a teacher's, if there are any."""
    if path.exists():
        for row, targets in zip(table, numpy.load(path).tolist(), strict=True):
            row.targets = targets
