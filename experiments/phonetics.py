"""Where repairs end."""

from bench import Bench, Row, read, table

# The columns that only say which words are in an edit, a filler or an SU.
TAGS = ("speaker", "start", "end", "word", "edit", "filler", "ip", "su")


def repair_ends(bench: Bench) -> dict[str, str]:
    """Return how many repairs end exactly where Switchboard's annotators closed the bracket."""
    calls = bench.work / "swbd/dev"
    tables = sorted(calls.glob("*.tsv"))
    bare = bench.altered("no-ends", tables, lambda path: [{name: row[name] for name in TAGS} for row in read(path)])
    both: list[list[Row]] = []
    for name, folder in {"stated": calls, "found": bare}.items():
        out = bench.work / f"repairs-{name}.tsv"
        bench.run(f"repairs-{name}", "repairs", folder, "--no-cache", "-o", out)
        both.append(read(out))
    pairs = [(stated, found) for stated, found in zip(*both, strict=True) if stated["end_by"] == "person"]

    rows = []
    for kind in ("repetition", "revision", "restart", "all"):
        exact = [a["repair_words"] == b["repair_words"] for a, b in pairs if kind in {a["type"], "all"}]
        rows.append([kind, f"{len(exact):,}", f"{sum(exact) / len(exact):.1%}"])
    return {"repair_ends": table(["Type", "Repairs", "Exact ends"], rows)}
