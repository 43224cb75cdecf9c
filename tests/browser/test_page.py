"""The page that plays, in Chromium. `scripts/test-python` runs this."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--disable-background-networking", "--disable-component-update", "--disable-quic"],
        )


@pytest.fixture
def show(browser, tmp_path):
    troubles = []

    def show(transcript=ROOT / "assets/demo.tsv", *flags, **device):
        file = tmp_path / "talk.html"
        command = [os.environ["JUNCTURE"], "convert", transcript, "--to", "page", "-o", file, *flags]
        subprocess.run(command, check=True, env=os.environ | {"JUNCTURE_HOME": str(tmp_path)})
        page = browser.new_context(offline=True, **device).new_page()
        page.on("pageerror", troubles.append)
        page.on("console", troubles.append)
        page.on("request", lambda to: to.url == file.as_uri() or to.url[:5] == "blob:" or troubles.append(to.url))
        page.goto(file.as_uri())
        return page

    yield show
    assert troubles == []


def word(page, text):
    return page.locator(".word", has_text=text).first


def until(page, condition):
    # The page allows no eval, which Playwright's own waiting needs.
    for _ in range(400):
        if page.evaluate(condition):
            return
        page.wait_for_timeout(50)
    pytest.fail(condition)


def played(page):
    ranges = "Array.from(audio.played, (_, place) => [audio.played.start(place), audio.played.end(place)])"
    return page.evaluate(ranges)


def test_a_click_plays_one_word(show):
    page = show()
    start, end = (float(word(page, "fishing").get_attribute(f"data-{edge}")) for edge in ("start", "end"))
    word(page, "fishing").click()
    until(page, "audio.played.length > 0 && audio.paused")
    assert played(page) == [[pytest.approx(start, abs=0.03), pytest.approx(end, abs=0.3)]]
    expect(page.locator(".now")).to_have_text("fishing")


def test_clean_leaves_hesitations_out_of_the_text_and_the_sound_by_keyboard(show):
    page = show()
    filler = page.locator(".word.filler").nth(1)
    middle = sum(float(filler.get_attribute(f"data-{edge}")) for edge in ("start", "end")) / 2
    page.keyboard.press("c")
    expect(page.locator("section p").first).to_have_text("How was your trip up north?", use_inner_text=True)
    page.keyboard.press("Space")
    until(page, "audio.currentTime > 2")
    page.keyboard.press("Space")
    assert not any(start < middle < end for start, end in played(page))

    before = page.evaluate("chosen.start")
    page.keyboard.press("ArrowRight")
    assert float(page.locator(":focus").get_attribute("data-start")) > before


def test_a_part_fits_a_phone_and_has_only_its_own_words(show):
    phone = {"viewport": {"width": 360, "height": 700}, "has_touch": True, "is_mobile": True}
    page = show(ROOT / "assets/demo.tsv", "--start", "15", "--end", "18.2", **phone)
    assert "fishing" in page.content() and "trip" not in page.locator("main").inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.locator("#play").tap()
    until(page, "audio.ended")
    assert page.evaluate("audio.duration") == pytest.approx(3.2, abs=0.02)


def test_a_users_text_stays_text(show, tmp_path):
    text = 'a"></script><img/src=x/onerror=alert(1)>&b'
    table = (ROOT / "assets/demo.tsv").read_text().replace("fishing", text).replace("\nA\t", "\n<b>A\t")
    (tmp_path / "a.tsv").write_text(table)
    page = show(tmp_path / "a.tsv", "--audio", ROOT / "assets/demo.ogg")
    for _ in range(2):
        assert text in page.locator("main").inner_text()
        page.keyboard.press("c")
    expect(page.locator("bdi").first).to_have_text("<b>A")
    assert page.locator("img").count() == 0
