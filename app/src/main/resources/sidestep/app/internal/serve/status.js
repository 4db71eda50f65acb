// How the robot is: its status, why it waits, its battery and its health.
import { $, degrees, element, fixed, setText } from './dom.js';

const WORDS = {
  starting: 'Starting…',
  idle: 'Waiting for a goal',
  moving: 'Moving',
  manual: 'Driven by hand',
  paused: 'Paused',
  arrived: 'Arrived',
  stalled: 'Stalled',
  timeout: 'Out of time',
  disarmed: 'Stopped',
  stopped: 'Stopped for good',
  lost: 'No connection',
  locked: 'Token needed',
};
const FIXES = { none: 'No fix', plain: 'GNSS', dgps: 'DGPS', float: 'RTK float', rtk: 'RTK' };
const REASONS = { collided: 'It hit an obstacle.', violated: 'It broke one of its limits.' };

function activity({ status, job, charging }) {
  if (status === 'moving' && job?.doing) return job.doing[0].toUpperCase() + job.doing.slice(1);
  return charging && ['idle', 'arrived'].includes(status) ? 'On its charger' : WORDS[status];
}

function why({ status, reason, outcome }) {
  const cause = reason ? `${reason}.` : (REASONS[outcome] ?? '');
  if (status === 'disarmed') return `${cause} The motors are off.`;
  if (status === 'stopped') return `${cause} Moving again takes a new run.`;
  return status === 'lost' ? 'The robot may still be on its way to a goal.' : '';
}

/** Takes a state, or only the status `lost` or `locked`. */
export function showStatus(state) {
  const { status } = state;
  setText($('status'), activity(state));
  $('recording').hidden = !state.recording;
  $('status').className = status;
  setText($('reason'), why(state).trim());
  $('halt').hidden = !$('reason').textContent;
  $('rearm').hidden = status !== 'disarmed';
  $('login').hidden = status !== 'locked';
  $('pause').disabled = status !== 'moving';
  $('resume').disabled = status !== 'paused';
  $('shutdown').disabled = ['stopped', 'locked'].includes(status);
  $('cancel').disabled = !['moving', 'paused', 'disarmed', 'lost'].includes(status);
  $('fix').hidden = !state.gnss;
  if (state.gnss) setText($('fix'), FIXES[state.gnss.quality]);
  const volts = state.health?.battery_volts ?? null;
  $('battery').hidden = volts === null;
  const charge = state.health?.battery_charge ?? null;
  if (volts !== null) setText($('battery'), charge === null ? `${fixed(volts, 1)} V` : `${fixed(100 * charge, 0)}%`);
}

export function showHealth(world, now) {
  const { health } = now;
  const shown = (value, places, unit) => (value === null ? 'none yet' : `${fixed(value, places)} ${unit}`);
  const names = world.position.length < 2 ? world.states : world.position;
  const rows = [
    ...names.map((name) => [name, shown(now.state[name], 3, world.units[name])]),
    ...(world.has_heading ? [['heading', `${fixed(degrees(now.heading), 1)}°`]] : []),
    ...(now.doubt === 0 ? [] : [['Doubt', now.doubt === null ? 'unknown' : shown(now.doubt, 3, world.length_unit)]]),
    ...(now.gnss ? [['Latitude, longitude', `${fixed(now.gnss.latitude, 7)}, ${fixed(now.gnss.longitude, 7)}`]] : []),
    ...(now.gnss ? [['Error of the fix', shown(now.gnss.error ?? null, 2, 'm')]] : []),
    ...('battery_volts' in health ? [['Battery', shown(health.battery_volts, 1, 'V')]] : []),
    ['Computing', shown(health.compute_us, 0, `µs of ${Number((world.period * 1000).toPrecision(4))} ms`)],
    ['Wake-up jitter', shown(health.jitter_us, 0, 'µs')],
    ['Age of the readings', shown(health.sensor_age_ms, 0, 'ms')],
    ['Age of the last posted pose', shown(health.pose_age, 1, 's')],
    ['Missed ticks', health.missed_ticks],
    ['Rows lost from the log', health.log_dropped],
  ];
  $('health').replaceChildren(...rows.flatMap(([name, value]) => [element('dt', name), element('dd', value)]));
}
