// What is too big for the stream. Each state gives the layers' versions, and one that has changed is fetched.
import { get } from './api.js';

/** How often each may be fetched. */
const MILLIS = { path: 200, scan: 200, obstacles: 400, map: 1000, covered: 1000 };
const SHADES = { free: [255, 255, 255, 255], occupied: [62, 76, 89, 255], unknown: [0, 0, 0, 0] };

export class Layers {
  #fetched = {};
  #busy = false;

  /** One at a time, since a browser has few connections. */
  async refresh(versions) {
    const now = performance.now();
    const overdue = (name) => now - (this.#fetched[name] ?? -1e9) - MILLIS[name];
    const [name] = Object.keys(versions)
      .filter((each) => versions[each] > (this[each]?.version ?? 0) && overdue(each) > 0)
      .sort((a, b) => overdue(b) - overdue(a));
    if (!name || this.#busy) return;
    this.#busy = true;
    this.#fetched[name] = now;
    const layer = await get(`layers/${name}`, { priority: 'low', patience: 10000 }).catch(() => null);
    if (layer) this[name] = name === 'map' ? painted(layer) : layer;
    this.#busy = false;
  }
}

/** Adds a picture with a pixel for each cell. The runs of cells are in turn without and with the shade. */
function painted(map) {
  const { columns, rows } = map;
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  const pixel = (shade) => new Uint32Array(Uint8Array.from(SHADES[shade]).buffer)[0];
  pixels.fill(pixel('free'));
  for (const shade of ['unknown', 'occupied']) {
    let at = 0;
    map[shade].forEach((length, i) => (i % 2 ? pixels.fill(pixel(shade), at, (at += length)) : (at += length)));
  }
  const picture = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  picture.getContext('2d').putImageData(image, 0, 0);
  return { ...map, picture };
}
