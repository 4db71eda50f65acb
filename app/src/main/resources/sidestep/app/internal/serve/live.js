// Joins the page to the API. Whatever comes from the robot is set as text, never as markup.
import { COLOURS, SECONDS, plot } from './plots.js';
import { Scene } from './scene.js';

const WORDS = {
  starting: 'Starting…',
  idle: 'Waiting for a goal',
  moving: 'Moving',
  arrived: 'Arrived',
  stalled: 'Stalled: it can get no nearer',
  timeout: 'Gave up: out of time',
  stopped: 'Stopped. Moving again takes a new run',
  lost: 'No connection: the robot may still be moving',
};
const SILENCE_MILLIS = 2000;

const $ = (id) => document.getElementById(id);
const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });
const hint = $('message').textContent;
let token = sessionStorage.token ?? '';
let world;
let scene;
let history = [];

async function request(route, options = {}) {
  const response = await fetch(`api/${route}`, {
    ...options,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  $('login').hidden = response.status !== 401;
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function say(text, isError) {
  $('message').textContent = text;
  $('message').className = isError ? 'error' : '';
}

async function command(route, body = {}) {
  try {
    await request(route, { method: 'POST', body: JSON.stringify(body) });
    say(hint);
  } catch (error) {
    say(`The ${route} was not taken: ${error.message.replace(/^request: /, '')}`, true);
  }
}

function showStatus(status, text = WORDS[status]) {
  if ($('status').textContent !== text) Object.assign($('status'), { className: status, textContent: text });
}

function build() {
  document.title = $('title').textContent = world.title;
  const axes = world.position;
  const fields = [...axes, ...(world.has_heading ? ['heading'] : [])].map((name) => {
    const label = element(
      'label',
      name === 'heading' ? 'heading (°)' : `${name} ${world.length_unit && `(${world.length_unit})`}`,
    );
    label.append(
      Object.assign(element('input'), { name, type: 'number', step: 'any', required: axes.slice(0, 2).includes(name) }),
    );
    return label;
  });
  $('goal').replaceChildren(...fields, element('button', 'Go'));
  $('goal').hidden = axes.length === 0;
  $('view').hidden = axes.length < 2;
  $('distance-title').textContent = `Distance to the goal ${world.length_unit && `(${world.length_unit})`}`;
  const legend = Object.keys(world.inputs).map((name, i) => {
    const span = element('span', name);
    span.style.color = COLOURS[i % COLOURS.length];
    return span;
  });
  $('commands-title').replaceChildren('Commands', ...legend);
  const onGoal = (place, heading) => {
    // A robot with a depth keeps it.
    const values = [...place, history.at(-1).goal[axes[2]]];
    command('goal', {
      ...Object.fromEntries(axes.map((name, i) => [name, values[i]])),
      ...(heading === null ? {} : { heading }),
    });
  };
  scene = axes.length < 2 ? null : new Scene($('scene'), world, onGoal);
}

function draw() {
  const now = history.at(-1);
  if (!now) return;
  scene?.draw(history);
  plot($('distance'), history, [(each) => (each.status === 'idle' ? 0 : each.goal.distance)]);
  plot(
    $('commands'),
    history,
    Object.keys(world.inputs).map((name) => (each) => each.command[name]),
  );
  const { health } = now;
  const rows = [
    ...(world.position.length ? world.position : world.states).map((name) => [
      name,
      `${now.state[name]?.toFixed(3)} ${world.length_unit}`,
    ]),
    ...(world.has_heading
      ? [['heading', `${((Math.atan2(Math.sin(now.heading), Math.cos(now.heading)) * 180) / Math.PI).toFixed(1)}°`]]
      : []),
    ['Computing', `${health.compute_us.toFixed(0)} µs of ${world.period * 1000} ms`],
    ['Wake-up jitter', `${health.jitter_us.toFixed(0)} µs`],
    ['Age of the readings', `${health.sensor_age_ms.toFixed(0)} ms`],
    ['Age of the outside pose', health.pose_age === null ? 'none yet' : `${health.pose_age.toFixed(1)} s`],
    ['Missed ticks', health.missed_ticks],
    ['Rows lost from the log', health.log_dropped],
  ];
  $('health').replaceChildren(...rows.flatMap(([name, value]) => [element('dt', name), element('dd', value)]));
}

let frame;
function take(state) {
  history = [...history.filter((each) => each.time > state.time - SECONDS), state];
  showStatus(
    state.status,
    state.reason
      ? `Stopped: ${state.reason}`
      : state.outcome === 'collided'
        ? 'Stopped: it hit an obstacle'
        : undefined,
  );
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(draw);
}

/** EventSource cannot send the token, so the stream is read here. */
async function watch() {
  world = await (await request('world')).json();
  history = [];
  build();
  const reader = (await request('stream')).body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ''; ;) {
    const silence = setTimeout(() => history.length && showStatus('lost'), SILENCE_MILLIS);
    const { value, done } = await reader.read().finally(() => clearTimeout(silence));
    if (done) return;
    const events = (rest + value).split('\n\n');
    rest = events.pop();
    events.forEach((event) => take(JSON.parse(event.slice('data: '.length))));
  }
}

$('stop').onclick = () => command('stop');
$('cancel').onclick = () => command('cancel');
$('closer').onclick = () => scene.zoom(1 / 1.5);
$('further').onclick = () => scene.zoom(1.5);
// The space bar stops the robot whatever has the focus, and presses nothing else.
for (const kind of ['keydown', 'keyup']) {
  addEventListener(kind, (event) => {
    if (event.code !== 'Space') return;
    event.preventDefault();
    if (kind === 'keydown' && !event.repeat) command('stop');
  });
}
addEventListener('resize', draw);
$('goal').onsubmit = (event) => {
  event.preventDefault();
  const given = [...new FormData(event.target)].filter(([, text]) => text !== '');
  command(
    'goal',
    Object.fromEntries(given.map(([name, text]) => [name, name === 'heading' ? `${text} deg` : Number(text)])),
  );
};
$('login').onsubmit = (event) => {
  event.preventDefault();
  token = sessionStorage.token = new FormData(event.target).get('token').trim();
};

for (;;) {
  await watch().catch(() => {});
  if (!$('login').hidden) showStatus('lost', 'This robot needs its token');
  else if ($('status').className !== 'stopped') showStatus('lost');
  await new Promise((resolve) => setTimeout(resolve, 1000));
}
