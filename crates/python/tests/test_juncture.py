"""The installed package. `scripts/test-python` runs this on a test build, and `scripts/wheel` on the wheel."""

import doctest
import math
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pandas
import pytest

import juncture

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("JUNCTURE_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("JUNCTURE_MODELS", raising=False)
    monkeypatch.chdir(tmp_path)
    Path("corpus").mkdir()
    for extension in ("tsv", "ogg"):
        shutil.copy(ROOT / f"assets/demo.{extension}", "corpus")


def command(*arguments):
    return subprocess.run([sys.executable, "-m", "juncture", *arguments], capture_output=True, encoding="utf-8")


def test_the_examples_of_the_docs_give_what_they_show():
    text = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert failed == 0 and tried > 10


@pytest.mark.parametrize("name", ["stats", "repairs", "search"])
def test_a_table_is_the_command_lines(name):
    assert command(name, "corpus", "-o", "a.tsv").returncode == 0
    expected = pandas.read_csv("a.tsv", sep="\t").select_dtypes("number")
    for source in (juncture.Corpus("corpus"), juncture.open("corpus/demo.tsv")):
        table = pandas.DataFrame(getattr(source, {"stats": "statistics"}.get(name, name))())
        assert len(table) == len(expected) > 1
        np.testing.assert_allclose(table[expected.columns].astype(float), expected, atol=0.011)


def test_words_stay_text_and_the_notebook_escapes_them():
    words = ["NA", "12", '"so', "<b>x</b>", "?"]
    assert juncture.tag(words, language="en")["word"] == words
    Path("a.tsv").write_text("speaker\tstart\tend\tword\n<i>\t0\t1\tuh\n<i>\t1\t2\ta<b\n")
    recording = juncture.open("a.tsv")
    assert recording.words()["su"] == [None, None]
    assert math.isnan(recording.features()["f0_mean"][0])
    html = recording.detect()._repr_html_()
    assert "a&lt;b" in html and "&lt;i&gt;" in html and "filled_pause" in html
    assert juncture.tag([])["word"] == []


def test_errors_are_exceptions_and_diagnostics_are_warnings():
    with pytest.raises(juncture.JunctureError, match="absent.tsv"):
        juncture.open("absent.tsv")
    with pytest.raises(juncture.JunctureError, match="item 1"):
        juncture.tag(["a", "b c"])
    with pytest.raises(juncture.JunctureError, match="absent.wav"):
        juncture.open("corpus/demo.tsv", "absent.wav")
    recording = juncture.open("corpus/demo.tsv").detect()
    assert repr(recording) == "<Recording: 133 words of A, B>"
    with pytest.raises(ValueError, match="word is empty"):
        recording.search([])
    with pytest.raises(juncture.JunctureError, match="download=True"):
        recording.align()
    Path("mine.TextGrid").write_text("someone's work")
    with pytest.raises(juncture.JunctureError, match="force=True"):
        recording.save("mine.TextGrid")
    assert Path("mine.TextGrid").read_text() == "someone's work"

    Path("corpus/notes.pdf").write_text("x")
    with pytest.warns(juncture.JunctureWarning, match="notes.pdf") as caught:
        juncture.Corpus("corpus").statistics()
    assert caught[0].filename == __file__
    assert command("detect", "absent.tsv").returncode == 1


def test_samples_of_any_type_have_the_same_pitch():
    tone = 0.5 * np.sin(2 * np.pi * 220 * np.arange(16000) / 16000)
    for samples in (tone, list(tone), (32767 * tone).astype(np.int16), (128 + 127 * tone).astype(np.uint8), tone[None]):
        found = juncture.pitch(samples, 16000)
        assert abs(found.f0[50] - 220) < 1 and abs(found.energy[50] - 0.354) < 0.01
    with pytest.raises(ValueError, match="one channel"):
        juncture.pitch(np.stack([tone, tone]), 16000)
    with pytest.raises(juncture.JunctureError):
        juncture.pitch(tone, 0)
    for sides in (np.stack([0 * tone, tone]), np.stack([0 * tone, tone], axis=1)):
        assert abs(juncture.pitch(sides, 16000, channel=2).f0[50] - 220) < 1
    with pytest.raises(TypeError, match="channel="):
        juncture.pitch("corpus/demo.ogg", 2)


def test_an_ambiguous_file_names_the_argument_that_settles_it(tmp_path, monkeypatch):
    Path("two.ctm").write_text("a 1 0 1 yes\nb 1 0 1 no\n")
    with pytest.raises(juncture.JunctureError, match="with recording="):
        juncture.open("two.ctm")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert juncture.open("~/two.ctm", recording="b").words()["word"] == ["no"]
    Path("a.tsv").write_text("speaker\tstart\tend\tword\tgloss\nA\t0\t1\tja\tyes\n")
    assert juncture.open("a.tsv", role=["gloss=speech", "word=other"]).words()["word"] == ["yes"]


def test_other_threads_run_during_a_job_and_ctrl_c_stops_it():
    rows = (f"A\t{place}\t{place}.5\tword\n" for place in range(500_000))
    Path("long.tsv").write_text("speaker\tstart\tend\tword\n" + "".join(rows))
    recording = juncture.open("long.tsv", language="en")

    def interrupt():
        time.sleep(1)
        signal.raise_signal(signal.SIGINT)

    # A program that a script starts in the background would ignore the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        recording.detect()
    assert recording.words()["su"][0] is None
