// Which part of a plane a canvas shows. It fits what there is, follows the robot, or stays where it was put.
import { INK, label, line, roundStep, ticks } from './canvas.js';

const MARGIN_PIXELS = 14;
const GRID_PIXELS = 56;
const MOST_ZOOM = 300;

export class Camera {
  mode = 'fit';
  centre = [0, 0];
  /** Pixels in a unit of length. */
  scale = 1;
  /** The lowest and highest corner of what is fitted. It only grows, so that the view is calm. */
  box = null;

  /** Until it has first been fitted, it shows no part of the world in particular. */
  isAimed = false;

  /** `leastSpan` is the smallest stretch of the world that a fit shows. */
  constructor(canvas, leastSpan) {
    Object.assign(this, { canvas, leastSpan });
  }

  get size() {
    return [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  /** Returns the function from a point in the world to one on the canvas, as the camera stands now. */
  projection() {
    const { centre, scale, size } = this;
    return ([x, y]) => [size[0] / 2 + (x - centre[0]) * scale, size[1] / 2 - (y - centre[1]) * scale];
  }

  toWorld([left, top]) {
    const { centre, scale, size } = this;
    return [centre[0] + (left - size[0] / 2) / scale, centre[1] - (top - size[1] / 2) / scale];
  }

  fit() {
    Object.assign(this, { mode: 'fit', box: null });
  }

  /** It begins close enough to see what is round the robot. */
  toggleFollowing() {
    if (!this.isAimed) return;
    this.mode = this.mode === 'follow' ? 'free' : 'follow';
    if (this.mode === 'follow') this.scale = Math.max(this.scale, Math.min(...this.size) / (2 * this.leastSpan));
  }

  pan([right, down]) {
    this.mode = 'free';
    this.centre = [this.centre[0] - right / this.scale, this.centre[1] + down / this.scale];
  }

  /** Keeps the point of the canvas `about` where it is. A robot that is followed stays in the middle. */
  zoom(factor, about = this.size.map((side) => side / 2)) {
    if (!this.isAimed) return;
    const before = this.toWorld(about);
    const [least, most] = [this.fitted / 10, (MOST_ZOOM * Math.min(...this.size)) / this.leastSpan];
    this.scale = Math.min(Math.max(this.scale * factor, least), most);
    if (this.mode === 'follow') return;
    const after = this.toWorld(about);
    this.mode = 'free';
    this.centre = this.centre.map((value, axis) => value + before[axis] - after[axis]);
  }

  get fitted() {
    const span = (axis) => Math.max(this.box ? this.box[1][axis] - this.box[0][axis] : 0, this.leastSpan);
    return Math.min(...this.size.map((side, axis) => Math.max(1, side - 2 * MARGIN_PIXELS) / span(axis)));
  }

  /** Takes in the points that a fit must show, and where the robot is. */
  update(points, robot) {
    for (const point of points.filter((each) => each.every(Number.isFinite))) {
      const [low, high] = this.box ?? [point, point];
      this.box = [low.map((v, axis) => Math.min(v, point[axis])), high.map((v, axis) => Math.max(v, point[axis]))];
    }
    if (this.mode === 'follow') this.centre = robot;
    if (this.mode !== 'fit' || !this.box) return;
    this.centre = this.box[0].map((low, axis) => (low + this.box[1][axis]) / 2);
    this.scale = this.fitted;
    this.isAimed = true;
  }

  /** Calls back for each line of the grid, with its axis, its value and its ends on the canvas. */
  #eachGridLine(action) {
    const [width, height] = this.size;
    const [low, high] = [this.toWorld([0, height]), this.toWorld([width, 0])];
    const at = this.projection();
    const step = roundStep(Math.min(GRID_PIXELS, height / 4) / this.scale);
    for (const x of ticks(low[0], high[0], step)) action(0, x, [at([x, 0])[0], height], [at([x, 0])[0], 0]);
    for (const y of ticks(low[1], high[1], step)) action(1, y, [0, at([0, y])[1]], [width, at([0, y])[1]]);
  }

  drawGrid(pen) {
    this.#eachGridLine((axis, value, from, to) => line(pen, from, to, value ? '#52606d18' : '#52606d44'));
  }

  /** North is up. The bar is a round number of metres long. */
  drawCompass(pen) {
    const [width, height] = this.size;
    const [left, top] = [width - 18, height - 78];
    for (const end of [
      [left, top + 22],
      [left - 5, top + 8],
      [left + 5, top + 8],
    ])
      line(pen, [left, top], end, INK.text, 2);
    label(pen, 'N', [left, top - 4], 'center');
    const meters = roundStep(GRID_PIXELS / this.scale);
    line(pen, [width - 8 - meters * this.scale, height - 26], [width - 8, height - 26], INK.text, 3);
    label(pen, `${meters} m`, [width - 8, height - 32], 'right');
  }

  /** The grid's values, along the bottom and the left, and the two axes' names. */
  drawRulers(pen, [across, up]) {
    const [width, height] = this.size;
    const room = pen.measureText(across).width + 24;
    this.#eachGridLine((axis, value, [left, top]) => {
      if (axis === 0 && left > 36 && left < width - room) label(pen, value, [left, height - 4], 'center');
      if (axis === 1 && top > 26 && top < height - 18) label(pen, value, [4, top + 4]);
    });
    label(pen, across, [width - 4, height - 4], 'right', INK.text);
    label(pen, up, [4, 14]);
  }
}

/** The corners of the square round a point. */
export const around = (point, reach) => [-reach, reach].map((shift) => point.map((value) => value + shift));
