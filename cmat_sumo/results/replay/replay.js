// Plays the footage of a page. Lengths are in the footage's units, with y upwards.
"use strict";

const ZOOM_STEP = 1.5;
const MOST_ZOOM = 40;
// In pixels a key press, as a drag to the right and down.
const PANS = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] };
const ZOOMS = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };
// In seconds. A page that was hidden goes on where it was.
const LONGEST_TICK = 0.25;

function runningSums(steps, width) {
  const sums = Float64Array.from(steps);
  for (let index = width; index < sums.length; index++) sums[index] += sums[index - width];
  return sums;
}

function valueAt(changes, instant) {
  return changes.findLast(([since]) => since <= instant)?.[1];
}

function outlinePath(outlines) {
  const path = new Path2D();
  for (const points of outlines.map((steps) => runningSums(steps, 2))) {
    path.moveTo(points[0], points[1]);
    for (let index = 2; index < points.length; index += 2) path.lineTo(points[index], points[index + 1]);
    path.closePath();
  }
  return path;
}

// A whole number at each recorded time, and null outside the film.
function instantAt(times, time) {
  const index = times.findLastIndex((one) => one <= time);
  if (index < 0 || time > times.at(-1)) return null;
  return index + (time > times[index] ? (time - times[index]) / (times[index + 1] - times[index]) : 0);
}

function poseAt(track, instant) {
  const poses = (track.poses ??= runningSums(track.steps, 3));
  const place = instant - track.first;
  if (place < 0 || 3 * Math.ceil(place) >= poses.length) return null;
  const [before, after] = [3 * Math.floor(place), 3 * Math.ceil(place)];
  return [0, 1, 2].map((part) => poses[before + part] + (place % 1) * (poses[after + part] - poses[before + part]));
}

function behind([x, y, heading], distance) {
  const angle = (heading * Math.PI) / 180;
  return [x - distance * Math.sin(angle), y - distance * Math.cos(angle)];
}

// From the front to the rear. A body that bends lies along the way that it came.
function spine(track, instant, pose) {
  const [length, , cab] = track.size;
  const points = [pose];
  let left = length;
  for (let index = Math.floor(instant) - track.first; cab && index >= 0; index--) {
    const [last, next] = [points.at(-1), track.poses.subarray(3 * index, 3 * index + 3)];
    const gap = Math.hypot(next[0] - last[0], next[1] - last[1]);
    if (gap >= left) return [...points, [0, 1].map((part) => last[part] + ((next[part] - last[part]) * left) / gap)];
    if (gap > 0) points.push(next);
    left -= gap;
  }
  return [...points, behind(points.at(-1), left)];
}

function stroke(pen, points, width, colour) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.lineWidth = width;
  pen.strokeStyle = colour;
  pen.stroke();
}

function dot(pen, [x, y], radius, colour) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
}

class Replay {
  constructor(root) {
    Object.assign(this, JSON.parse(root.querySelector("script").textContent));
    this.control = (name) => root.querySelector(`[name=${name}]`);
    this.screens = [...root.querySelectorAll(".screen")].map((screen) => ({
      canvas: screen.querySelector("canvas"),
      choice: screen.querySelector("select"),
    }));
    this.ticket = null;
    this.chooseFilms();
    this.chooseZone();
    this.listen();
  }

  listen() {
    const on = (target, event, act) =>
      target?.addEventListener(event, (happened) => (act(happened), this.draw()), { passive: false });
    on(this.control("play"), "click", () => (this.ticket === null ? this.play() : this.pause()));
    on(this.control("time"), "input", (event) => (this.time = event.target.valueAsNumber));
    on(this.control("zone"), "change", () => this.chooseZone());
    on(this.control("in"), "click", () => this.zoomBy(ZOOM_STEP));
    on(this.control("out"), "click", () => this.zoomBy(1 / ZOOM_STEP));
    for (const { canvas, choice } of this.screens) {
      on(choice, "change", () => this.chooseFilms());
      on(canvas, "pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
      on(canvas, "pointermove", (event) => event.buttons && this.drag(canvas, event.movementX, event.movementY));
      on(canvas, "wheel", (event) => this.wheel(canvas, event));
      on(canvas, "keydown", (event) => this.key(canvas, event));
      new ResizeObserver(() => this.draw()).observe(canvas);
    }
  }

  chooseFilms() {
    for (const screen of this.screens) screen.film = this.films[screen.choice?.selectedIndex ?? 0];
    this.begin = Math.min(...this.screens.map(({ film }) => film.times[0]));
    this.end = Math.max(...this.screens.map(({ film }) => film.times.at(-1)));
    this.time = Math.min(Math.max(this.time ?? this.begin, this.begin), this.end);
    Object.assign(this.control("time"), { min: this.begin, max: this.end });
  }

  chooseZone() {
    this.ground = this.grounds[this.control("zone").selectedIndex];
    this.paths = this.ground.surfaces.map(outlinePath);
    const [left, bottom, right, top] = this.ground.view;
    this.centre = [(left + right) / 2, (bottom + top) / 2];
    this.zoom = 1;
  }

  play() {
    if (this.time >= this.end) this.time = this.begin;
    this.control("play").textContent = "Pause";
    let last = null;
    const tick = (now) => {
      const seconds = Math.min((now - (last ?? now)) / 1000, LONGEST_TICK);
      last = now;
      this.time = Math.min(this.time + seconds * this.control("speed").value, this.end);
      this.ticket = requestAnimationFrame(tick);
      if (this.time >= this.end) this.pause();
      this.draw();
    };
    this.ticket = requestAnimationFrame(tick);
  }

  pause() {
    cancelAnimationFrame(this.ticket);
    this.ticket = null;
    this.control("play").textContent = "Play";
  }

  // Pixels a unit, at which these bounds just fit.
  fitting(canvas, [left, bottom, right, top]) {
    return Math.min(canvas.clientWidth / (right - left), canvas.clientHeight / (top - bottom));
  }

  scale(canvas) {
    return this.zoom * this.fitting(canvas, this.ground.view);
  }

  zoomBy(factor) {
    const { canvas } = this.screens[0];
    const least = this.fitting(canvas, this.ground.area) / this.fitting(canvas, this.ground.view);
    this.zoom = Math.min(Math.max(this.zoom * factor, Math.min(least, 1)), MOST_ZOOM);
  }

  drag(canvas, across, down) {
    const [left, bottom, right, top] = this.ground.area;
    const [x, y] = [this.centre[0] - across / this.scale(canvas), this.centre[1] + down / this.scale(canvas)];
    this.centre = [Math.min(Math.max(x, left), right), Math.min(Math.max(y, bottom), top)];
  }

  // With Alt, Ctrl or Meta, these keys are the browser's.
  key(canvas, event) {
    const [pan, zoom] = [PANS[event.key], ZOOMS[event.key]];
    if (!(pan || zoom) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (pan) this.drag(canvas, ...pan);
    else this.zoomBy(zoom);
  }

  // Without Ctrl the wheel scrolls the page. The point under the pointer stays there.
  wheel(canvas, event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const before = this.zoom;
    this.zoomBy(ZOOM_STEP ** -Math.max(-1, Math.min(event.deltaY / 50, 1)));
    const away = 1 - this.zoom / before;
    this.drag(canvas, away * (event.offsetX - canvas.clientWidth / 2), away * (event.offsetY - canvas.clientHeight / 2));
  }

  draw() {
    this.control("time").value = this.time;
    this.control("clock").textContent = `${this.time.toFixed(1)} s`;
    for (const { canvas, film } of this.screens) if (canvas.clientWidth) this.drawScreen(canvas, film);
  }

  drawScreen(canvas, film) {
    const [width, height, scale] = [canvas.clientWidth, canvas.clientHeight, this.scale(canvas)];
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.fillStyle = this.colours.ground;
    pen.fillRect(0, 0, width, height);
    pen.save();
    pen.transform(scale, 0, 0, -scale, width / 2 - scale * this.centre[0], height / 2 + scale * this.centre[1]);
    const [left, bottom, right, top] = this.ground.area;
    pen.rect(left, bottom, right - left, top - bottom);
    pen.clip();
    pen.lineJoin = "round";
    this.paths.forEach((path, index) => ((pen.fillStyle = this.colours.surfaces[index]), pen.fill(path)));
    const instant = instantAt(film.times, this.time);
    if (instant !== null) {
      this.drawLights(pen, film, instant, 1 / scale);
      for (const track of film.tracks) this.drawRoadUser(pen, track, instant, 1 / scale);
    }
    pen.restore();
    this.drawScale(pen, height, scale * this.unitsAMetre);
    if (instant === null) pen.fillText("Not recorded at this time", 12, 22);
  }

  drawLights(pen, film, instant, pixel) {
    const thickness = Math.max(0.7 * this.unitsAMetre, 3 * pixel);
    for (const [name, bars] of Object.entries(this.ground.bars)) {
      const aspect = valueAt(film.lights[name] ?? [], instant);
      for (const [x1, y1, x2, y2] of aspect ? bars : []) {
        const line = [[x1, y1], [x2, y2]];
        if (aspect === "white") stroke(pen, line, thickness + 2 * pixel, this.colours.ink);
        stroke(pen, line, thickness, this.colours.lights[aspect]);
      }
    }
  }

  drawRoadUser(pen, track, instant, pixel) {
    const pose = poseAt(track, instant);
    if (!pose) return;
    const [length, width] = track.size;
    if (track.kind === "person") {
      // The rim sets a pedestrian off from the bar that they wait on.
      const [middle, radius] = [behind(pose, length / 2), Math.max(width / 2, 2.5 * pixel)];
      dot(pen, middle, radius + 1.5 * pixel, "#fff");
      return dot(pen, middle, radius, this.colours.person);
    }
    const line = spine(track, instant, pose);
    stroke(pen, line, Math.max(width, 2 * pixel), this.colours.bodies[valueAt(track.states, instant)]);
    if (track.tram) stroke(pen, line, Math.max(width / 5, pixel), "#fff");
    if (track.kind === "human") dot(pen, behind(pose, Math.min(length / 2, width)), 0.3 * width, this.colours.ground);
  }

  drawScale(pen, height, pixelsAMetre) {
    const power = 10 ** Math.floor(Math.log10(40 / pixelsAMetre));
    const metres = [1, 2, 5, 10].map((factor) => factor * power).find((one) => one * pixelsAMetre >= 40);
    const end = 12 + metres * pixelsAMetre;
    stroke(pen, [[12, height - 14], [end, height - 14]], 2, this.colours.ink);
    pen.fillStyle = this.colours.ink;
    pen.font = "13px sans-serif";
    pen.fillText(`${Number(metres.toPrecision(1))} m`, end + 6, height - 10);
  }
}

for (const root of document.querySelectorAll(".replay")) new Replay(root);
