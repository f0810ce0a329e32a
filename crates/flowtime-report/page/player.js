// The moment that the page shows, and the controls that move it.

import { byId, inputById } from "./dom.js";

/** How long the whole plan takes to play at normal speed. */
const PLAYING_MILLISECONDS = 30_000;
const MAX_SLIDER_STEPS = 500;

export class Player {
  /** @param {import("./plan.js").Plan} plan @param {(time: number) => void} onTime */
  constructor({ horizon, clock }, onTime) {
    this.horizon = horizon;
    this.clock = clock;
    this.onTime = onTime;
    this.time = 0;
    this.request = 0;
    /** The page opens in the thick of the plan, but the first play should tell it from the start. */
    this.isUntouched = true;
    this.step = clock.step(horizon / MAX_SLIDER_STEPS) || 1;
    this.slider = inputById("slider");
    this.slider.max = String(Math.ceil(horizon / this.step));
    this.slider.oninput = () => this.seek(this.slider.valueAsNumber * this.step);
    byId("end").textContent = clock.time(horizon);
    byId("play").onclick = () => this.toggle();
    for (const id of ["slider", "map"]) {
      byId(id).addEventListener("keydown", (event) => {
        if (event.key !== " ") return;
        event.preventDefault();
        this.toggle();
      });
    }
  }

  /** Stops at a time that the reader chose. @param {number} time */
  seek(time) {
    this.isUntouched = false;
    this.setPlaying(false);
    this.show(time);
  }

  /** @param {number} time */
  show(time) {
    this.time = Math.max(0, Math.min(time, this.horizon));
    this.slider.value = this.time < this.horizon ? String(Math.round(this.time / this.step)) : this.slider.max;
    this.slider.ariaValueText = this.clock.time(this.time);
    this.onTime(this.time);
  }

  toggle() {
    if (this.request) return this.seek(Math.round(this.time / this.step) * this.step);
    if (this.isUntouched || this.time >= this.horizon) this.seek(0);
    this.setPlaying(true);
  }

  /** @param {boolean} isPlaying */
  setPlaying(isPlaying) {
    cancelAnimationFrame(this.request);
    this.request = isPlaying ? requestAnimationFrame((now) => this.advance(now, now)) : 0;
    byId("play").textContent = isPlaying ? "Pause" : "Play";
    byId("play").classList.toggle("playing", isPlaying);
  }

  /** @param {number} before @param {number} now The browser's times of two frames. */
  advance(before, now) {
    // A tab that was hidden goes on where it was.
    const elapsed = Math.min(now - before, 250) * Number(inputById("speed").value);
    this.show(this.time + (this.horizon * elapsed) / PLAYING_MILLISECONDS);
    if (this.time >= this.horizon) this.setPlaying(false);
    else this.request = requestAnimationFrame((next) => this.advance(now, next));
  }
}
