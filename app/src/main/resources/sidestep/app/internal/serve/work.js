// The jobs that the robot can be set to: exploring, covering, charging and rounds.
import { save } from './changes.js';
import { $, element, fixed, setText } from './dom.js';
import { order, say } from './messages.js';
import { nameIn } from './saved.js';

/** Starts covering a polygon, or with none all the floor. */
export function cover(polygon) {
  say('Planning…');
  const width = $('width').value === '' ? undefined : $('width').valueAsNumber;
  return order('Not covering', 'cover', { width, polygon });
}

function progress(job, unit) {
  if (job?.kind === 'cover' && job.area > 0)
    return `Covered ${fixed((100 * job.covered) / job.area, 0)}% of ${fixed(job.area, 1)} ${unit}².`;
  if (job?.kind !== 'round') return '';
  const miss = job.passed_over.at(-1);
  const missed = miss ? ` Passed over: ${job.misses}. The last was ${miss.place}, since ${miss.reason}.` : '';
  return `Lap ${job.lap}. Stops made: ${job.visits}.${missed}`;
}

export class Work {
  /** The round that is being put together. */
  #calls = [];
  #places;

  constructor(world) {
    this.world = world;
    $('explore').hidden = !world.explores;
    $('jobs').hidden = $('charging').hidden = !world.works;
    $('width').value = world.tool_width ?? '';
    $('explore').onclick = () => order('Not exploring', 'explore');
    $('cover').onclick = () => cover();
    $('charge').onclick = () => order('Not sent', 'charge');
    $('mark-charger').onclick = () => save('place', world.charger, () => {});
    $('add-call').onclick = () => {
      const wait = $('call-wait').valueAsNumber || 0;
      this.#become([...this.#calls, { place: $('call-place').value, wait }]);
    };
    $('undo-call').onclick = () => this.#become(this.#calls.slice(0, -1));
    $('start-round').onclick = () => order('Not started', 'route', this.#round);
    $('save-round').onclick = () => {
      const name = nameIn($('round-name'), 'round', true);
      if (name !== null) save('round', name, () => this.#clear(), this.#round);
    };
    this.#clear();
  }

  get #round() {
    return { waypoints: this.#calls, repeat: $('laps').value === '' ? 'forever' : $('laps').valueAsNumber };
  }

  #clear() {
    $('round-name').value = '';
    $('laps').value = 1;
    this.#become([]);
  }

  #become(calls) {
    this.#calls = calls;
    const words = calls.map(({ place, wait }) => (wait ? `${place} (${wait} s)` : place));
    setText($('calls'), words.join(' → ') || 'Add saved places in the order of the round.');
    $('undo-call').disabled = $('start-round').disabled = $('save-round').disabled = !calls.length;
  }

  show({ job }, places) {
    setText($('progress'), progress(job, this.world.length_unit));
    const names = places.map(({ name }) => name);
    if (JSON.stringify(names) === this.#places) return;
    this.#places = JSON.stringify(names);
    $('call-place').replaceChildren(...names.map((name) => element('option', name, { value: name })));
    $('add-call').disabled = !names.length;
  }
}
