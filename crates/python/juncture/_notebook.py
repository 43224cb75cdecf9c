"""The tagged words as HTML."""

from html import escape
from itertools import groupby

from ._tables import Table

MOST_WORDS = 400
# A speaker's words stay on one line until someone else's SU has started, or until this many seconds of silence.
LONGEST_PAUSE = 2.0
EDIT = "color:#c25200;background:#c2520022;text-decoration:line-through;padding:0 .25em"
FILLER = "color:#00835f;background:#00835f22;border-radius:1em;padding:0 .4em"
SU_MARKS = {"statement": "/", "question": "/?", "backchannel": "/@", "incomplete": "/-"}


def as_html(words: Table) -> str:
    """Return the first words of a word table, a line for each turn."""
    units: list[list[int]] = []
    for row, speaker in enumerate(words["speaker"]):
        goes_on = row > 0 and speaker == words["speaker"][row - 1] and words["su"][row - 1] not in SU_MARKS
        if not goes_on or (words["su"][row] is None and words["start"][row] - words["end"][row - 1] > LONGEST_PAUSE):
            units.append([])
        units[-1].append(row)
    in_time = [row for unit in sorted(units, key=lambda unit: words["start"][unit[0]]) for row in unit]

    lines = [
        f'<div dir="auto"><b>{escape(speaker)}</b>&ensp;{" ".join(word_as_html(words, row) for row in rows)}</div>'
        for speaker, rows in groupby(in_time[:MOST_WORDS], lambda row: words["speaker"][row])
    ]
    if len(in_time) > MOST_WORDS:
        lines.append(f"<div><i>and {len(in_time) - MOST_WORDS:,} more words</i></div>")
    return f'<div style="line-height:1.8">{"".join(lines)}</div>'


def word_as_html(words: Table, row: int) -> str:
    """Return a word with the marks after it."""
    html = escape(words["word"][row])
    if words["edit"][row] == 1:
        html = f'<span style="{EDIT}" title="edit">{html}</span>'
    elif words["filler"][row] not in {"-", None}:
        html = f'<span style="{FILLER}" title="{words["filler"][row]}">{html}</span>'
    if words["ip"][row] == 1:
        html += ' <b style="color:#a8447c" title="interruption point">+</b>'
    if words["su"][row] in SU_MARKS:
        html += f' <b style="color:#0072b2" title="{words["su"][row]}">{SU_MARKS[words["su"][row]]}</b>'
    return html
