"use strict";
const FRAME_SECONDS = 0.01;
const STEPS_AN_OCTAVE = 48;
const LOWEST_HZ = 40;
const PIXELS_A_SECOND = 150;
// The cursor stands this share of the way across.
const CURSOR_PLACE = 0.3;
const WORD_ROW = 26;
// After a person has scrolled, the text stays where it is for this many milliseconds.
const SCROLLING_PAUSE = 4000;

const byId = (id) => document.getElementById(id);
const bytesOf = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
const sound = byId("sound").dataset;
const [peaks, f0, skips] = [bytesOf(sound.peaks), bytesOf(sound.f0), JSON.parse(sound.skips)];
const audio = new Audio(URL.createObjectURL(new Blob([bytesOf(sound.opus)], { type: "audio/ogg" })));
const canvas = document.querySelector("canvas");
const words = Array.from(document.querySelectorAll(".word"), (element) => ({
  element,
  start: Math.max(0, Number(element.dataset.start)),
  end: Number(element.dataset.end),
  verbatim: element.textContent,
  clean: element.dataset.clean,
  tag: ["edit", "filler"].find((name) => element.classList.contains(name)),
  voice: element.closest("section").classList[0],
  endsSentence: [element.nextSibling, element.nextSibling?.nextSibling].some((mark) => mark?.classList?.contains("su")),
}));
const pitchScale = scaleOf(f0);

let chosen = words[0];
let sounding = [];
// One word is played up to this time.
let stopAt = Infinity;
let scrolledAt = -Infinity;

const isClean = () => byId("clean").checked;
const isShown = (word) => !isClean() || word.clean !== undefined;
const wordsAt = (time) => words.filter((word) => word.start <= time && time < word.end && isShown(word));

/** The lowest and the highest step that are drawn. They span at least an octave. */
function scaleOf(steps) {
  const voiced = steps.filter((step) => step > 0).sort();
  const [low, high] = [0.005, 0.995].map((share) => voiced[Math.floor(share * voiced.length)] ?? 100);
  const margin = Math.max(4, (STEPS_AN_OCTAVE - high + low) / 2);
  return [low - margin, high + margin];
}

function clock(seconds) {
  const pad = (number) => String(Math.floor(number)).padStart(2, "0");
  const minutes = Math.floor(seconds / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes % 60)}`}:${pad(seconds % 60)}`;
}

function draw(time) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  const use = (colour, alpha = 1) => {
    pen.fillStyle = style.getPropertyValue(`--${colour}`);
    pen.globalAlpha = alpha;
  };
  const left = leftEdge(time);
  const right = left + width / PIXELS_A_SECOND;
  const x = (at) => (at - left) * PIXELS_A_SECOND;
  const lane = height - WORD_ROW;
  const y = (step) => lane * (1 - (step - pitchScale[0]) / (pitchScale[1] - pitchScale[0]));
  const eachFrame = (drawFrame) => {
    const last = Math.min(peaks.length, right / FRAME_SECONDS);
    for (let frame = Math.floor(left / FRAME_SECONDS); frame < last; frame++) drawFrame(frame, x(frame * FRAME_SECONDS));
  };

  pen.font = "13px system-ui, sans-serif";
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  for (const word of words.filter((word) => word.end > left && word.start < right)) {
    const [from, size] = [x(word.start), x(word.end) - x(word.start)];
    const top = word.tag ? 0 : lane + 2;
    use(word.tag ?? word.voice, isShown(word) ? 0.16 : 0.06);
    pen.fillRect(from + 0.5, top, size - 1, height - top - 2);
    use(word.tag ?? "ink", isShown(word) ? 1 : 0.35);
    if (pen.measureText(word.verbatim).width < 1.3 * size) {
      pen.fillText(word.verbatim, from + size / 2, lane + WORD_ROW / 2, size - 2);
    }
    use("su");
    if (word.endsSentence) pen.fillRect(from + size - 1, lane - 6, 2, WORD_ROW + 4);
  }
  use("faint", 0.4);
  pen.beginPath();
  eachFrame((frame, at) => {
    const size = Math.max(1, (peaks[frame] / 255) * (lane - 8));
    pen.rect(at, (lane - size) / 2, FRAME_SECONDS * PIXELS_A_SECOND, size);
  });
  pen.fill();
  use("ink");
  eachFrame((frame, at) => f0[frame] && y(f0[frame]) < lane && pen.fillRect(at - 1, y(f0[frame]) - 1.25, 2.5, 2.5));

  pen.textAlign = "left";
  pen.font = "11px system-ui, sans-serif";
  for (const hz of [100, 200, 400, 800]) {
    const level = y(STEPS_AN_OCTAVE * Math.log2(hz / LOWEST_HZ));
    if (level < 14 || level > lane - 2) continue;
    use("faint", 0.2);
    pen.fillRect(0, level, width, 1);
    use("panel", 0.85);
    pen.fillRect(2, level - 14, 42, 14);
    use("faint");
    pen.fillText(`${hz} Hz`, 5, level - 7);
  }
  use("cursor");
  pen.fillRect(x(time) - 1, 0, 2, height);
}

function leftEdge(time) {
  return Math.max(0, time - (CURSOR_PLACE * canvas.clientWidth) / PIXELS_A_SECOND);
}

function choose(word) {
  chosen.element.tabIndex = -1;
  chosen = word;
  word.element.tabIndex = 0;
}

/** Stops after one word and jumps over hesitations, as far as that is due, and shows where the sound is. */
function follow() {
  if (audio.currentTime >= stopAt) {
    audio.pause();
    audio.currentTime = chosen.start;
    stopAt = Infinity;
  }
  const skip = skips.find(([start, end]) => start <= audio.currentTime && audio.currentTime < end - FRAME_SECONDS);
  if (skip && isClean() && !audio.paused) audio.currentTime = skip[1];

  // A player may land a little before the time that it is sent to.
  const time = audio.currentTime + 0.002;
  sounding.forEach((word) => word.element.classList.remove("now"));
  sounding = wordsAt(time);
  sounding.forEach((word) => word.element.classList.add("now"));
  if (sounding.length && !sounding.includes(chosen) && stopAt === Infinity) {
    choose(sounding[0]);
    if (performance.now() - scrolledAt > SCROLLING_PAUSE) chosen.element.scrollIntoView({ block: "nearest" });
  }
  byId("position").value = time;
  byId("clock").value = byId("position").ariaValueText = clock(Number(sound.start) + time);
  byId("play").textContent = audio.paused ? "Play" : "Pause";
  draw(time);
}

function animate() {
  follow();
  if (!audio.paused) requestAnimationFrame(animate);
}

function playFrom(time, until = Infinity) {
  audio.currentTime = time;
  stopAt = until;
  // A pause that comes before the sound has started is no fault.
  audio.play().catch(() => {});
}

/** While the sound runs, it goes on from the word. */
function playWord(word) {
  const isRunning = !audio.paused && stopAt === Infinity;
  choose(word);
  playFrom(word.start, isRunning ? Infinity : word.end);
}

function playOrPause() {
  if (audio.paused) playFrom(audio.ended ? 0 : audio.currentTime);
  else audio.pause();
}

function step(by) {
  const shown = words.filter((word) => isShown(word) || word === chosen);
  const next = shown[shown.indexOf(chosen) + by] ?? chosen;
  choose(next);
  next.element.focus();
  stopAt = Infinity;
  audio.currentTime = next.start;
}

function showForm() {
  document.body.classList.toggle("is-clean", isClean());
  for (const word of words) word.element.textContent = (isClean() && word.clean) || word.verbatim;
  follow();
}

function switchForm() {
  document.querySelector("input[name=form]:not(:checked)").checked = true;
  showForm();
}

for (const word of words) {
  Object.assign(word.element, { role: "button", tabIndex: word === chosen ? 0 : -1, onclick: () => playWord(word) });
}
for (const turn of document.querySelectorAll("section")) {
  turn.querySelector("button").onclick = () => playFrom(Math.max(0, turn.querySelector(".word").dataset.start));
}
canvas.onclick = (click) => {
  const time = leftEdge(audio.currentTime) + click.offsetX / PIXELS_A_SECOND;
  const [word] = wordsAt(time);
  if (word) playWord(word);
  else audio.currentTime = time;
};
byId("play").onclick = playOrPause;
byId("position").oninput = (change) => {
  [stopAt, scrolledAt] = [Infinity, -Infinity];
  audio.currentTime = change.target.value;
};
document.querySelector("fieldset").onchange = showForm;
document.onkeydown = (press) => {
  const rightwards = getComputedStyle(chosen.element).direction === "rtl" ? -1 : 1;
  const actions = {
    " ": playOrPause,
    c: switchForm,
    Enter: () => playWord(chosen),
    ArrowLeft: () => step(-rightwards),
    ArrowRight: () => step(rightwards),
  };
  const action = actions[press.key.length === 1 ? press.key.toLowerCase() : press.key];
  const isTheButtons = press.key === "Enter" && press.target.matches("button");
  if (action && !isTheButtons && !press.ctrlKey && !press.metaKey && !press.altKey) {
    press.preventDefault();
    action();
  }
};
for (const kind of ["wheel", "touchmove"]) addEventListener(kind, () => (scrolledAt = performance.now()), { passive: true });
addEventListener("resize", follow);
matchMedia("(prefers-color-scheme: dark)").onchange = follow;
audio.onplay = animate;
// A page that is out of sight gets no animation, but still these.
audio.ontimeupdate = audio.onpause = follow;
audio.onerror = () => (byId("fault").hidden = false);
showForm();
