// Zones on the map, and the outline that is being tapped out for a new one.
import { INK, disc, stroke } from './canvas.js';
import { save } from './changes.js';
import { $, setText } from './dom.js';
import { nameIn } from './saved.js';
import { cover } from './work.js';

const COLOURS = { 'keep-out': INK.fence, 'keep-in': INK.goal, slow: INK.seen };

/** Each zone has a `kind`, and `rings` or one `polygon`. One that is switched off is only dotted. */
export function drawZones(pen, at, zones) {
  for (const { kind, polygon, rings = [polygon], enabled = true } of zones) {
    pen.beginPath();
    for (const ring of rings) {
      pen.moveTo(...at(ring[0]));
      ring.forEach((corner) => pen.lineTo(...at(corner)));
      pen.closePath();
    }
    Object.assign(pen, { fillStyle: `${COLOURS[kind]}30`, strokeStyle: COLOURS[kind], lineWidth: 2 });
    if (enabled && kind !== 'keep-in') pen.fill('evenodd');
    pen.setLineDash(enabled ? [] : [2, 4]);
    pen.stroke();
    pen.setLineDash([]);
  }
}

export function drawOutline(pen, corners) {
  stroke(pen, [...corners, ...corners.slice(0, 1)], INK.mark, 2);
  corners.forEach((corner) => disc(pen, corner, 4, INK.mark));
}

export class Outline {
  #taps = [];

  constructor(world, onChange) {
    this.onChange = onChange;
    for (const option of $('zone-kind').options)
      option.disabled = !(option.value === 'cover' ? world.works : world.takes_zones);
    $('zone-kind').value = world.takes_zones ? 'keep-out' : 'cover';
    $('zone').oninput = () => this.#become(this.#taps);
    $('undo-corner').onclick = () => this.#become(this.#taps.slice(0, -1));
    $('zone').onsubmit = (event) => {
      event.preventDefault();
      this.#send();
    };
    this.#become([]);
  }

  /** Two taps are opposite corners of a rectangle. */
  get corners() {
    const [a, b] = this.#taps;
    return this.#taps.length === 2 ? [a, [b[0], a[1]], b, [a[0], b[1]]] : this.#taps;
  }

  add(corner) {
    // A finger that is held gives the same corner again and again.
    if (String(corner) !== String(this.#taps.at(-1))) this.#become([...this.#taps, corner]);
  }

  #become(taps) {
    const kind = $('zone-kind').value;
    this.#taps = taps;
    $('zone-speed').hidden = kind !== 'slow';
    $('zone-name').hidden = kind === 'cover';
    setText($('save-zone'), kind === 'cover' ? 'Go' : 'Save');
    $('undo-corner').disabled = !taps.length;
    $('save-zone').disabled = taps.length < 2 || (kind === 'slow' && $('zone-speed').value === '');
    this.onChange();
  }

  async #send() {
    const [kind, polygon] = [$('zone-kind').value, this.corners];
    const clear = () => {
      $('zone-name').value = '';
      this.#become([]);
    };
    if (kind === 'cover') return (await cover(polygon)) && clear();
    const name = nameIn($('zone-name'), 'zone', true);
    const speed = kind === 'slow' ? `${$('zone-speed').valueAsNumber} m/s` : undefined;
    if (name !== null) save('zone', name, clear, { kind, polygon, speed });
  }
}
