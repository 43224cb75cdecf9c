"""Brackets over whole conversation sides, under each segmentation."""

import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path

from bench import Bench, Row, matches, read, table

Bracket = tuple[str, int, int]


def sides(text: str) -> dict[str, tuple[list[str], list[Bracket]]]:
    """Return each speaker's words and phrases. IPs, parts of speech and the SU itself are neither."""
    found: dict[str, tuple[list[str], list[Bracket]]] = {}
    for speaker, tree in re.findall(r"^(\S+)\t\(SU (.*)\)$", text, re.MULTILINE):
        words, brackets = found.setdefault(speaker, ([], []))
        opened = []
        for word, label in re.findall(r"\([^\s()]+ ([^\s()]+)\)|\(([^\s()]+)|\)", tree):
            if label:
                opened.append((label, len(words)))
            elif not word:
                brackets.append((*opened.pop(), len(words)))
            elif word != "+":
                words.append(word)
    return found


def f_measure(gold: list[str], parsed: list[str]) -> float:
    """Return the labelled bracket F, counting places by the words that both have."""
    shared = total = 0
    for right, found in zip(map(sides, gold), map(sides, parsed), strict=True):
        for speaker, (words, _) in right.items():
            pairs, counts = matches(words, found[speaker][0]), []
            for side, (own, brackets) in enumerate((right[speaker], found[speaker])):
                kept, before = {pair[side] for pair in pairs}, [0]
                for place in range(len(own)):
                    before.append(before[-1] + (place in kept))
                counts.append(
                    Counter((label, before[a], before[b]) for label, a, b in brackets if before[a] < before[b])
                )
            shared += (counts[0] & counts[1]).total()
            total += counts[0].total() + counts[1].total()
    return 200 * shared / total


def gaps(rows: list[Row]) -> list[float]:
    """Return the pause after each word; after a speaker's last it is endless."""
    inner = (float(b["start"]) - float(a["end"]) if a["speaker"] == b["speaker"] else 1e9 for a, b in pairwise(rows))
    return [*inner, 1e9]


def parsing(bench: Bench) -> dict[str, str]:
    """Return the F measures, and each detector's share of the gain from pauses to true SUs."""
    bench.train("parser", "--system", "parser")
    bench.train("parser-no-ips", "--system", "parser", "--no-ips")
    dev = bench.work / "swbd/dev"
    tables = [path.with_suffix(".tsv") for path in sorted(dev.glob("*.trees"))]
    gold = [path.with_suffix(".trees").read_text() for path in tables]
    rows = [row for path in sorted((bench.work / "swbd/train").glob("*.tsv"))[::20] for row in read(path)]
    ends = list(zip(gaps(rows), (row["su"] != "-" for row in rows), strict=True))
    pause = min((k / 10 for k in range(2, 16)), key=lambda least: sum((gap >= least) != end for gap, end in ends))

    def by_pauses(path: Path) -> list[Row]:
        own, plain = read(path), {"edit": "0", "filler": "-", "ip": "0"}
        return [
            row | plain | {"su": "statement" if gap >= pause else "-"} for row, gap in zip(own, gaps(own), strict=True)
        ]

    def measure(parser: str, folder: Path) -> float:
        def parse(path: Path) -> str:
            step = f"{parser}/{folder.name}/{path.stem}"
            return bench.run(step, "parse", folder / path.name, "--parser", bench.work / f"{parser}.model")

        with ThreadPoolExecutor(2) as pool:
            return f_measure(gold, list(pool.map(parse, tables)))

    naive, lines = measure("parser-no-ips", bench.altered("pauses", tables, by_pauses)), []
    for name, parser in [("without IPs", "parser-no-ips"), ("with IPs", "parser")]:
        true = measure(parser, dev)
        found = [measure(parser, bench.tag(model, dev)) for model in ("kim2004", "neural")]
        gains = [f"{f:.1f} ({100 * (f - naive) / (true - naive):.0f}%)" for f in found]
        lines.append([name, f"{naive:.1f}" if parser != "parser" else "", *gains, f"{true:.1f}"])
    header = ["", f"Pauses of {pause} s", "`kim2004`", "`neural`", "True"]
    return {"parsing": table(header, lines), "parsed_calls": str(len(tables))}
