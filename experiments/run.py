"""Rerun every experiment and write docs/results.md. `scripts/experiments` starts it."""

import argparse
import tarfile
from pathlib import Path

import bundled
import doubts
import languages
import multilingual
import papers
import parsing
import phonetics
import speech
import users
from bench import Bench

HERE = Path(__file__).parent
PARTS = (
    papers.stolcke,
    papers.lexical,
    papers.heeman,
    papers.kim,
    speech.alignment,
    bundled.accuracy,
    bundled.robustness,
    users.other_input,
    users.listening,
    users.punctuation,
    users.writing,
    bundled.acoustic,
    bundled.adapting,
    phonetics.repair_ends,
    multilingual.tagging,
    parsing.parsing,
    papers.signs,
    speech.recognition,
    doubts.doubtful_words,
    languages.other_languages,
)


def main() -> None:
    """Import the releases, run each part, and fill in the page."""
    parser = argparse.ArgumentParser(description="Rerun every experiment and write docs/results.md.")
    parser.add_argument("program")
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path, help="keeps finished steps; delete it to start afresh")
    args = parser.parse_args()
    bench, raw = Bench(args.program, args.data, args.work), args.work / "raw"
    if not raw.exists():
        with tarfile.open(args.data / "raw.tar.xz") as archive:
            archive.extractall(raw, filter="data")
        with tarfile.open(args.data / "more-tables.tar.xz") as archive:
            archive.extractall(args.work, filter="data")
    releases: dict[str, list[str | Path]] = {
        "swbd": ["switchboard", raw / "swda", raw / "isip"],
        "ami": ["ami", raw / "ami"],
    }
    for corpus, release in releases.items():
        bench.run(f"import-{corpus}", "import", *release, "--out-dir", args.work / corpus)
        name = f"{corpus}-punctuated"
        bench.run(f"import-{name}", "import", *release, "--punctuated", "--out-dir", args.work / name)
    figures = {name: text for part in PARTS for name, text in part(bench).items()}
    page = (HERE / "results.template").read_text(encoding="utf-8").format(**figures)
    (HERE.parent / "docs/results.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
