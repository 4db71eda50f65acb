// Joins the page's parts to each other and to the robot's stream of states.
import { get, stream } from './api.js';
import { $, setText } from './dom.js';
import { letGo, setUpDriving } from './drive.js';
import { Goals } from './goals.js';
import { Layers } from './layers.js';
import { onSecondPress, order, say, sayMeanwhile } from './messages.js';
import { SECONDS, buildPlots } from './plots.js';
import { Saved } from './saved.js';
import { Scene } from './scene.js';
import { SideView, drawAttitude, tilt } from './side.js';
import { showHealth, showStatus } from './status.js';
import { reword } from './wording.js';

const RETRY_MILLIS = 1000;
const PLOT_MILLIS = 200;
const HINTS = {
  go: 'Press and hold the map to mark a point. Keep holding, and drag for a heading.',
  drive: 'Push the stick to drive. Let go to stop.',
  places: 'Save where the robot stands, and send it back there later.',
  record: 'Record a drive, and the robot can follow it again.',
  plots: '',
};

let world, scene, side, goals, saved, layers, drawPlots, tab, frame;
let history = [];
let plotted = 0;

function openTab(chosen) {
  tab = document.body.dataset.tab = chosen;
  for (const name of Object.keys(HINTS)) {
    $(`${name}-tab`).ariaPressed = name === chosen;
    $(`${name}-panel`).classList.toggle('open', name === chosen);
  }
  redraw();
}

function mark(point, heading) {
  if (!goals || !history.length) return;
  const now = history.at(-1);
  // A robot with a depth keeps it.
  const depth = (now.has_goal ? scene.place(now.goal)[2] : null) ?? scene.place(now.state)[2];
  goals.mark([...point, depth], heading, Math.max(2, Math.ceil(Math.log10(scene.camera.scale))));
  say();
  openTab('go');
}

function build() {
  document.title = world.title;
  setText($('title'), world.title);
  const { length: axes } = world.position;
  const takesGoals = world.goal_keys.length > 0;
  const onTap = () => takesGoals && say(HINTS.go);
  scene = axes < 2 ? null : new Scene($('scene'), world, { onMark: mark, onTap, onChange: redraw });
  side = axes < 3 ? null : new SideView($('side'), scene);
  goals = takesGoals ? new Goals(world, redraw) : null;
  saved = takesGoals && scene ? new Saved(world, redraw) : null;
  drawPlots = buildPlots($('plots'), world);
  const offered = { go: goals, drive: world.drive, places: saved, record: saved, plots: true };
  for (const [name, part] of Object.entries(offered)) $(`${name}-tab`).hidden = $(`${name}-panel`).hidden = !part;
  $('view').hidden = $('camera').hidden = !scene;
  $('depth').hidden = !side;
  $('attitude').hidden = world.attitude.length < 4;
  $('shutdown').hidden = !world.rearms;
  document.querySelector('main').hidden = false;
  document.body.classList.toggle('mapless', !scene);
  openTab(Object.keys(offered).find((name) => offered[name]));
}

function redraw() {
  frame ??= requestAnimationFrame(draw);
}

function hint(now) {
  const points = goals?.points ?? [];
  if (tab === 'go' && points.length) return 'Go sends the robot. For a route, add this point and mark the next.';
  if (now.status === 'stalled') return 'The robot can get no nearer to its goal.';
  return scene ? HINTS[tab] : '';
}

function draw() {
  frame = null;
  const now = history.at(-1);
  if (!now) return;
  sayMeanwhile(...(now.notice ? [reword(now.notice), 'notice'] : [hint(now)]));
  if (scene) {
    layers.refresh(now.layers);
    scene.draw(now, layers, saved?.places ?? [], goals?.points ?? []);
    for (const mode of ['fit', 'follow']) $(mode).ariaPressed = scene.camera.mode === mode;
  }
  side?.draw(now, layers);
  if ($('attitude').offsetParent) drawAttitude($('attitude'), tilt(world, now));
  if ($('plots-panel').offsetParent && (performance.now() - plotted > PLOT_MILLIS || now.status === 'stopped')) {
    plotted = performance.now();
    drawPlots(history);
    showHealth(world, now);
  }
}

function take(state) {
  // A control that is still held must not drive off when the robot is re-armed.
  if (state.status === 'disarmed' && history.at(-1)?.status !== 'disarmed') letGo();
  history.push(state);
  while (history[0].time < state.time - SECONDS) history.shift();
  showStatus(state);
  scene?.take(state);
  saved?.take(state);
  redraw();
}

/** After a break in the connection, the view and the marks are kept if the run is the same. */
async function watch() {
  const next = await get('world');
  if (next.started !== world?.started) {
    [world, history, layers] = [next, [], new Layers()];
    setUpDriving(world);
    build();
  }
  await stream(take);
}

function halt(failure, route) {
  order(failure, route);
  letGo();
}

const stop = () => halt('NOT STOPPED', 'stop');
// A touch makes no click while another finger is down, as on the stick. A click with no detail is a key's.
$('stop').onpointerdown = stop;
$('stop').onclick = (event) => event.detail === 0 && stop();
$('cancel').onclick = () => halt('Not cancelled', 'cancel');
$('pause').onclick = () =>
  history.at(-1).status === 'paused' ? order('Not resumed', 'resume') : halt('Not paused', 'pause');
$('rearm').onclick = () => halt('Not re-armed', 'rearm');
onSecondPress($('shutdown'), () => halt('Not ended', 'shutdown'));
$('closer').onclick = () => scene.camera.zoom(1.5);
$('further').onclick = () => scene.camera.zoom(1 / 1.5);
$('fit').onclick = () => [scene, side].forEach((view) => view?.camera.fit());
$('follow').onclick = () => scene.camera.toggleFollowing();
$('camera').onclick = redraw;
for (const name of Object.keys(HINTS)) $(`${name}-tab`).onclick = () => openTab(name);
// The space bar stops the robot and presses nothing else, except in a name that is being typed.
for (const kind of ['keydown', 'keyup']) {
  addEventListener(kind, (event) => {
    if (event.code !== 'Space' || event.target.matches?.('input[type=text]')) return;
    event.preventDefault();
    if (kind === 'keydown' && !event.repeat) stop();
  });
}
addEventListener('resize', redraw);
$('login').onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.token = new FormData(event.target).get('token').trim();
};

for (;;) {
  const error = await watch().catch((failure) => failure);
  letGo();
  if (error?.status === 401) showStatus({ status: 'locked' });
  else if (history.at(-1)?.status !== 'stopped') showStatus({ status: 'lost' });
  await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS));
}
