// The robot seen from above. No control lies over it.
import { Camera, around } from './camera.js';
import { INK, arrow, disc, fresh, label, pairs, stroke } from './canvas.js';
import { withUnit } from './dom.js';
import { watchGestures } from './gestures.js';
import { drawPins } from './pins.js';
import { drawOutline, drawZones } from './zones.js';

// A track's arrow ends where it should be after this long.
const TRACK_SECONDS = 2;

const SHORTEST_DRAG_PIXELS = 14;
const LEAST_BODY_PIXELS = 7;
const MOST_TRAIL_POINTS = 2000;
const UNKNOWN = '#e4e7eb';

export class Scene {
  /** Where the robot has been, with all its coordinates. */
  trail = [];

  /** `onMark` is given a point and perhaps a heading, again and again while a held finger is dragged. */
  constructor(canvas, world, { onMark, onTap, onChange }) {
    Object.assign(this, { canvas, world });
    /** How far the body extends from its position. */
    this.reach = Math.max(world.radius, ...(world.footprint ?? []).map((corner) => Math.hypot(...corner)));
    const camera = (this.camera = new Camera(canvas, 8 * this.reach || 2));
    if (world.map) this.picture = Object.assign(new Image(), { src: world.map.url, onload: onChange });
    for (const kind of ['pointermove', 'wheel']) canvas.addEventListener(kind, onChange, { passive: true });
    let held;
    this.isTouched = watchGestures(canvas, {
      press: (where) => {
        held = camera.toWorld(where);
        return camera.isAimed;
      },
      pan: (shift) => camera.pan(shift),
      zoom: (factor, about) => camera.zoom(factor, about),
      tap: () => onTap(held),
      hold: () => onMark(held, null),
      drag: ([right, down]) =>
        onMark(held, Math.hypot(right, down) > SHORTEST_DRAG_PIXELS ? Math.atan2(-down, right) : null),
    });
  }

  /** The coordinates among some named values. */
  place(values) {
    return this.world.position.map((name) => values[name]);
  }

  take(state) {
    const [here, last] = [this.place(state.state), this.trail.at(-1)];
    const step = last ? Math.hypot(...here.map((value, axis) => value - last[axis])) : Infinity;
    // A jump is a corrected pose, and the trail before it lies in the wrong place.
    if (this.world.sets_pose && step > this.camera.leastSpan / 4) this.trail = [];
    if (step > this.camera.leastSpan / 150) this.trail.push(here);
    if (this.trail.length > MOST_TRAIL_POINTS) this.trail.shift();
  }

  /** The path and the waypoints in force, or the files' own before there are any. */
  route(now, layers) {
    if (!now.has_goal) return { points: [], waypoints: [] };
    return layers.path ?? { points: this.world.path, waypoints: this.world.waypoints };
  }

  #aim(now, route, layers, places) {
    const flat = (point) => point.slice(0, 2);
    const robot = flat(this.place(now.state));
    const bodies = [robot, ...route.points, ...route.waypoints, ...places.map((each) => this.place(each))];
    if (now.has_goal) bodies.push(this.place(now.goal));
    const shown = [
      ...bodies.flatMap((point) => around(flat(point), 1.5 * this.reach)),
      ...now.obstacles.flatMap(([x, y, radius]) => around([x, y], radius)),
      ...this.world.zones.filter(({ kind }) => kind === 'keep-in').flatMap(({ rings }) => rings.flat()),
      ...(layers.map?.bounds ?? []),
      ...(this.world.map?.bounds ?? []),
    ];
    // The view never moves under a finger.
    if (!this.isTouched()) this.camera.update(shown, robot);
  }

  /** `draft` holds the points that have been marked and not yet sent, and `outline` the corners of a new zone. */
  draw(now, layers, { places = [], zones = [] }, draft, outline) {
    const { camera, world } = this;
    const route = this.route(now, layers);
    this.#aim(now, route, layers, places);
    const pen = fresh(this.canvas);
    const at = camera.projection();
    this.#maps(pen, at, layers.map);
    if (layers.covered) this.#covered(pen, at, layers.covered);
    camera.drawGrid(pen);
    drawZones(pen, at, [...world.zones, ...zones]);
    this.#obstacles(pen, at, now, layers);
    this.#fence(pen, at);
    stroke(pen, this.trail.map(at), INK.trail, 2);
    stroke(pen, route.points.map(at), INK.goal, 2);
    route.waypoints.forEach((point) => disc(pen, at(point), 4, INK.goal));
    const pins = places.map((place) => ({ name: place.name, at: at(this.place(place)) }));
    drawPins(pen, pins, camera.size, Math.min(26, Math.max(6, this.reach * camera.scale + 1)));
    if (now.has_goal) this.#body(pen, at(this.place(now.goal)), now.goal.heading, INK.goal);
    const robot = at(this.place(now.state));
    this.#draft(pen, robot, draft, at);
    drawOutline(pen, outline.map(at));
    if (now.status === 'moving') stroke(pen, pairs(now.plan).map(at), INK.plan, 3);
    if (now.doubt > this.reach / 10) disc(pen, robot, (this.reach + now.doubt) * camera.scale, `${INK.robot}22`);
    // A robot that does not know where it is, is drawn hollow where it last thought it was.
    this.#body(pen, robot, now.heading, INK.robot, now.doubt === null ? '00' : '66');
    camera.drawRulers(
      pen,
      world.position.map((name) => withUnit(name, world.length_unit)),
    );
    if (world.origin) camera.drawCompass(pen);
    this.#pointTo(pen, robot);
  }

  #maps(pen, at, built) {
    const place = (picture, placement) => {
      pen.save();
      pen.transform(this.camera.scale, 0, 0, -this.camera.scale, ...at([0, 0]));
      pen.transform(...placement);
      pen.drawImage(picture, 0, 0, 1, 1);
      pen.restore();
    };
    if (this.picture?.complete) {
      // It is paler than the scan that lies on it.
      pen.globalAlpha = 0.6;
      place(this.picture, this.world.map.placement);
      pen.globalAlpha = 1;
    } else if (built) {
      pen.fillStyle = UNKNOWN;
      pen.fillRect(0, 0, ...this.camera.size);
      pen.imageSmoothingEnabled = false;
      place(built.picture, built.placement);
    }
  }

  #covered(pen, at, { width, lines }) {
    pen.save();
    Object.assign(pen, { globalCompositeOperation: 'darken', lineCap: 'round' });
    lines.forEach((line) => stroke(pen, pairs(line).map(at), INK.covered, width * this.camera.scale));
    pen.restore();
  }

  #obstacles(pen, at, now, { obstacles, scan }) {
    const { scale } = this.camera;
    now.obstacles.forEach(([x, y, radius]) => disc(pen, at([x, y]), radius * scale, INK.obstacle));
    now.bumps?.forEach(([x, y, radius]) => disc(pen, at([x, y]), radius * scale, INK.bump));
    now.cliffs?.forEach(([x, y, radius]) => disc(pen, at([x, y]), radius * scale, INK.cliff));
    now.tracks?.forEach(([x, y, radius, vx, vy]) => {
      disc(pen, at([x, y]), radius * scale, INK.track);
      arrow(pen, at([x, y]), at([x + TRACK_SECONDS * vx, y + TRACK_SECONDS * vy]), INK.track);
    });
    const squares = (numbers, side, colour) => {
      pen.fillStyle = colour;
      for (const [x, y] of pairs(numbers).map(at)) pen.fillRect(x - side / 2, y - side / 2, side, side);
    };
    // The walls of a map being built are live obstacles too, and stay dark.
    pen.globalCompositeOperation = 'darken';
    if (obstacles) squares(obstacles.points, Math.max(3, obstacles.cell * scale), INK.seen);
    pen.globalCompositeOperation = 'source-over';
    if (scan) squares(scan.points, scale > 80 ? 3 : 2, INK.scan);
  }

  #fence(pen, at) {
    const { camera } = this;
    const [low, high] = [camera.toWorld([-9, camera.size[1] + 9]), camera.toWorld([camera.size[0] + 9, -9])];
    const [[left, right], [bottom, top]] = this.place(this.world.fence).map((range, axis) => [
      range?.[0] ?? low[axis],
      range?.[1] ?? high[axis],
    ]);
    const [from, to] = [at([left, top]), at([right, bottom])];
    Object.assign(pen, { strokeStyle: INK.fence, lineWidth: 1 });
    pen.strokeRect(...from, to[0] - from[0], to[1] - from[1]);
  }

  #draft(pen, robot, draft, at) {
    const points = draft.map((each) => at(this.place(each)));
    if (points.length > 1) {
      pen.setLineDash([5, 5]);
      stroke(pen, [robot, ...points], INK.mark);
      pen.setLineDash([]);
    }
    points.forEach(([x, y], i) => {
      const { heading = null } = draft[i];
      this.#body(pen, [x, y], heading, INK.mark);
      // It is long enough to show beyond the finger that drags it.
      if (heading !== null) arrow(pen, [x, y], [x + 48 * Math.cos(heading), y - 48 * Math.sin(heading)], INK.mark);
      if (points.length > 1) label(pen, i + 1, [x + 9, y - 9], 'left', INK.mark);
    });
  }

  /** The footprint, with an arrow if there is a heading. One that would be too small to see is enlarged. */
  #body(pen, centre, heading, colour, opacity = '22') {
    const { footprint, has_heading: turns } = this.world;
    const { reach } = this;
    const pixels = Math.max(reach * this.camera.scale, LEAST_BODY_PIXELS);
    const faces = turns && heading !== null;
    pen.save();
    pen.translate(...centre);
    pen.rotate(faces ? -heading : 0);
    pen.beginPath();
    if (footprint && faces) footprint.forEach(([x, y]) => pen.lineTo((x * pixels) / reach, (-y * pixels) / reach));
    else pen.arc(0, 0, footprint ? LEAST_BODY_PIXELS : pixels, 0, 2 * Math.PI);
    pen.closePath();
    Object.assign(pen, { fillStyle: colour + opacity, strokeStyle: colour, lineWidth: 2 });
    pen.fill();
    pen.stroke();
    if (faces) arrow(pen, [0, 0], [Math.max(0.8 * pixels, 14), 0], colour);
    pen.restore();
  }

  /** An arrow at the edge, toward a robot that is out of the view. */
  #pointTo(pen, robot) {
    const middle = this.camera.size.map((side) => side / 2);
    const away = robot.map((value, axis) => value - middle[axis]);
    if (away.every((value, axis) => Math.abs(value) <= middle[axis])) return;
    const within = (inset) => {
      const share = Math.min(...away.map((value, axis) => (middle[axis] - inset) / Math.abs(value)));
      return middle.map((value, axis) => value + share * away[axis]);
    };
    arrow(pen, within(30), within(6), INK.robot);
  }
}
