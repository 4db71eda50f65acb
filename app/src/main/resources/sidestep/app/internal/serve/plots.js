// Strip charts of the last half minute, against the run's own time.
import { INK, fresh, label, line, roundStep, stroke, ticks } from './canvas.js';
import { element, withUnit } from './dom.js';

export const SECONDS = 30;
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#b07800', '#56b4e9', '#555', '#7b3294'];
const [LEFT, RIGHT, TOP, BOTTOM] = [46, 14, 8, 20];

/** Each is a title, and a function of the state for each line, by name. Lines that share a chart share a unit. */
function charts(world) {
  const chart = (title, names, key) => [
    withUnit(title, world.units[names[0]]),
    Object.fromEntries(names.map((name) => [name, (state) => state[key][name]])),
  ];
  const groups = (names, keyOf) =>
    [...new Set(names.map(keyOf))].map((key) => names.filter((name) => keyOf(name) === key));
  const drawn = world.position.length < 2 ? [] : [...world.position, ...world.attitude];
  const others = world.states.filter((name) => !drawn.includes(name));
  const distance = { '': (state) => (state.has_goal ? state.goal.distance : null) };
  return [
    ...(world.position.length ? [[withUnit('Distance to the goal', world.length_unit), distance]] : []),
    ...groups(Object.keys(world.inputs), (name) => world.units[name]).map((each) => chart('Command', each, 'command')),
    ...groups(others, (name) => world.units[name] || name).map((each) => chart('State', each, 'state')),
  ];
}

/** Fills a box with the charts that suit a robot, and returns the function that draws them. */
export function buildPlots(box, world) {
  const figures = charts(world).map(([title, series]) => {
    const [figure, caption, canvas] = [element('figure'), element('figcaption', title), element('canvas')];
    Object.keys(series).forEach((name, i) => {
      caption.appendChild(element('span', name)).style.color = COLOURS[i % COLOURS.length];
    });
    figure.append(caption, canvas);
    return { figure, canvas, series: Object.values(series) };
  });
  box.replaceChildren(...figures.map(({ figure }) => figure));
  return (history) => figures.forEach(({ canvas, series }) => canvas.clientWidth && plot(canvas, history, series));
}

function plot(canvas, history, series) {
  const pen = fresh(canvas);
  const [right, bottom] = [canvas.clientWidth - RIGHT, canvas.clientHeight - BOTTOM];
  const values = series.flatMap((of) => history.map(of)).filter(Number.isFinite);
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const step = roundStep(Math.max(most - least, 0.01) / ((bottom - TOP) / 28));
  const low = Math.floor(least / step) * step;
  const high = Math.max(Math.ceil(most / step) * step, low + step);
  const last = Math.max(history.at(-1).time, SECONDS / 3);
  const first = Math.max(0, last - SECONDS);
  const x = (time) => LEFT + ((time - first) / (last - first)) * (right - LEFT);
  const y = (value) => TOP + ((high - value) / (high - low)) * (bottom - TOP);
  for (const value of ticks(low - step / 2, high + step / 2, step)) {
    line(pen, [LEFT, y(value)], [right, y(value)], INK.rule);
    label(pen, value, [LEFT - 6, y(value) + 4], 'right');
  }
  for (const time of ticks(first, last, roundStep(((last - first) * 48) / (right - LEFT)))) {
    line(pen, [x(time), TOP], [x(time), bottom + 4], INK.rule);
    label(pen, `${time} s`, [x(time), bottom + 16], 'center');
  }
  series.forEach((of, i) => {
    // A value that is missing breaks the line.
    const runs = [[]];
    for (const state of history) {
      if (Number.isFinite(of(state))) runs.at(-1).push([x(state.time), y(of(state))]);
      else if (runs.at(-1).length) runs.push([]);
    }
    runs.forEach((points) => stroke(pen, points, COLOURS[i % COLOURS.length]));
  });
}
