// Joins the page's parts to each other and to the robot's states.
import { get } from './api.js';
import { $, setText } from './dom.js';
import { command, letGo, setUpDriving } from './drive.js';
import { Goals } from './goals.js';
import { HeldBack } from './held.js';
import { Layers } from './layers.js';
import { order, say, sayMeanwhile } from './messages.js';
import { SECONDS, buildPlots } from './plots.js';
import { Saved } from './saved.js';
import { Scene } from './scene.js';
import { SideView, drawAttitude, tilt } from './side.js';
import { showHealth, showStatus } from './status.js';
import { noteEnded, sendStop } from './stop.js';
import { ignoreDoubleTaps } from './taps.js';
import { Work } from './work.js';
import { Outline } from './zones.js';

const STATE_MILLIS = 50;
const RETRY_MILLIS = 1000;
const SILENCE_MILLIS = 2000;
const PLOT_MILLIS = 200;
const WRONG_TOKEN = 'That token is wrong. Give the SIDESTEP_TOKEN that the robot was started with.';
const HINTS = {
  go: 'Press and hold the map to mark a point. Keep holding, and drag for a heading.',
  drive: 'Push the stick to drive. Let go to stop.',
  places: 'Save where the robot stands, and send it back there later.',
  work: 'Set the robot to work. To mark its charger, put it there first.',
  zones: 'Tap two opposite corners for a rectangle, or every corner of another shape.',
  record: 'Record a drive, and the robot can follow it again.',
  plots: '',
};

let world, scene, side, goals, saved, work, outline, held, layers, drawPlots, tab, frame, wake;
let history = [];
let plotted = 0;

function openTab(chosen) {
  tab = document.body.dataset.tab = chosen;
  for (const name of Object.keys(HINTS)) {
    $(`${name}-tab`).ariaPressed = name === chosen;
    $(`${name}-panel`).classList.toggle('open', name === chosen);
  }
  if (['places', 'work', 'zones', 'record'].includes(chosen)) saved?.refresh();
  redraw();
}

/** How many decimals a touch can tell at this zoom. */
const decimals = () => Math.max(2, Math.ceil(Math.log10(scene.camera.scale)));

function tap(point) {
  if (tab === 'zones') outline.add(point.map((value) => Number(value.toFixed(decimals()))));
  else if (goals) say(HINTS.go);
}

function mark(point, heading) {
  if (tab === 'zones') return tap(point);
  if (!goals || !history.length) return;
  const now = history.at(-1);
  // A robot with a depth keeps it.
  const depth = (now.has_goal ? scene.place(now.goal)[2] : null) ?? scene.place(now.state)[2];
  goals.mark([...point, depth], heading, decimals());
  say();
  openTab('go');
}

function build() {
  document.title = world.title;
  setText($('title'), world.title);
  const { length: axes } = world.position;
  const takesGoals = world.goal_keys.length > 0;
  // A finger may have come down on the map of the run before.
  const { started } = world;
  const onMark = (point, heading) => started === world.started && mark(point, heading);
  scene = axes < 2 ? null : new Scene($('scene'), world, { onMark, onTap: tap, onChange: redraw });
  held = world.drive && scene ? new HeldBack(world, scene.reach) : null;
  side = axes < 3 ? null : new SideView($('side'), scene);
  goals = takesGoals ? new Goals(world, redraw) : null;
  saved = takesGoals && scene ? new Saved(world, redraw) : null;
  work = saved && new Work(world);
  outline = saved && (world.takes_zones || world.works) ? new Outline(world, redraw) : null;
  drawPlots = buildPlots($('plots'), world);
  const offered = { go: goals, drive: world.drive, places: saved, work, zones: outline, record: saved, plots: true };
  for (const [name, part] of Object.entries(offered)) $(`${name}-tab`).hidden = $(`${name}-panel`).hidden = !part;
  $('view').hidden = $('camera').hidden = !scene;
  $('depth').hidden = !side;
  $('attitude').hidden = world.attitude.length < 4;
  document.querySelector('main').hidden = false;
  document.body.classList.toggle('mapless', !scene);
  openTab(Object.keys(offered).find((name) => offered[name]));
}

function redraw() {
  frame ??= requestAnimationFrame(draw);
}

function hint(now) {
  const points = goals?.points ?? [];
  if (tab === 'go' && side && points.length)
    return `Go sends the robot. ${world.position[2]} is up, so a depth is negative.`;
  if (tab === 'go' && points.length) return 'Go sends the robot. For a route, add this point and mark the next.';
  if (now.status === 'stalled') return `${now.job?.reason ?? 'the robot can get no nearer to its goal'}.`;
  return scene ? HINTS[tab] : '';
}

function draw() {
  frame = null;
  const now = history.at(-1);
  if (!now) return;
  const notice = now.notice ? `${now.notice}.` : held?.reason;
  sayMeanwhile(...(notice ? [notice, 'notice'] : [hint(now)]));
  if (scene) {
    layers.refresh(now.layers);
    scene.draw(now, layers, saved ?? {}, goals?.points ?? [], tab === 'zones' ? outline.corners : []);
    for (const mode of ['fit', 'follow']) $(mode).ariaPressed = scene.camera.mode === mode;
  }
  $('clear-bumps').hidden = !now.bumps?.length;
  work?.show(now, saved.places);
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
  if (history.at(-1)?.time === state.time) history.pop();
  history.push(state);
  while (history[0].time < state.time - SECONDS) history.shift();
  showStatus(state);
  scene?.take(state);
  saved?.take(state);
  held?.take(state, command());
  // What is said of the moment comes before what was said a while ago.
  if (held?.reason) say();
  redraw();
}

/** Nothing that was said or marked in one run carries over into the next. An unanswered stop does. */
function begin(next) {
  [world, history, layers] = [next, [], new Layers()];
  say();
  sayMeanwhile('');
  letGo();
  setUpDriving(world);
  build();
}

/** The state is asked for again and again. A stream in each tab would use up the browser's connections. */
async function watch() {
  const asked = performance.now();
  const state = await get('state', { priority: 'low', patience: SILENCE_MILLIS });
  if (state.status === 'stopped') noteEnded(asked);
  if (state.started !== world?.started) begin(await get('world'));
  if (state.started === world.started) take(state);
}

function lose(error) {
  letGo();
  if (error.status === 401) {
    showStatus({ status: 'locked' });
    setText($('refused'), sessionStorage.token ? WRONG_TOKEN : '');
  } else if (history.at(-1)?.status !== 'stopped') showStatus({ status: 'lost' });
}

function halt(failure, route) {
  order(failure, route, {}, { patience: SILENCE_MILLIS });
  letGo();
}

function stop() {
  sendStop();
  letGo();
}

ignoreDoubleTaps();
// A touch makes no click while another finger is down, as on the stick. A click with no detail is a key's.
$('stop').onpointerdown = stop;
$('stop').onclick = (event) => event.detail === 0 && stop();
$('cancel').onclick = () => halt('Not cancelled', 'cancel');
$('pause').onclick = () => halt('Not paused', 'pause');
$('resume').onclick = () => order('Not resumed', 'resume');
$('clear-bumps').onclick = () => order('Not cleared', 'clear-bumps', {});
$('rearm').onclick = () => {
  // The answer waits for any ESCs to arm, which takes longer than a halt may.
  order('Not re-armed', 'rearm', {});
  letGo();
};
// This alone cannot be undone, so it takes a second button, far from the first.
$('shutdown').onclick = () =>
  say('End the run? Moving again takes a new one, which the page cannot start.', 'notice', {
    label: 'End it',
    action: () => halt('Not ended', 'shutdown'),
  });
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
  const token = new FormData(event.target).get('token').trim();
  // No token has other characters, and a browser would refuse to send them.
  sessionStorage.token = token.replace(/[^!-~]/g, '?') || '?';
  setText($('refused'), '');
  wake();
};
document.addEventListener('visibilitychange', () => wake());

for (;;) {
  const began = performance.now();
  let millis = document.hidden ? RETRY_MILLIS : STATE_MILLIS;
  const woken = new Promise((resolve) => (wake = resolve));
  await watch().catch((error) => {
    if (error.status !== 429) lose(error);
    millis = RETRY_MILLIS;
  });
  await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, began + millis - performance.now()))]);
}
