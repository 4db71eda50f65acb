// What the robot keeps in files: named places, recorded drives and its map.
import { get, post } from './api.js';
import { $, element, fixed, setText } from './dom.js';
import { complain, onSecondPress, order, say } from './messages.js';

const RETRY_MILLIS = 5000;
const FILE_NAME = /^([A-Za-z0-9][A-Za-z0-9_-]*)?$/;

export class Saved {
  places = [];
  #version;
  /** The route and the name that were last refused as taken. */
  #taken;

  constructor(world, onChange) {
    Object.assign(this, { world, onChange });
    const field = $('place').elements.name;
    field.oninput = () => this.#labelSave();
    $('place').onsubmit = (event) => {
      event.preventDefault();
      this.#savePlace(field);
    };
    $('save-map').hidden = !world.saves_map;
    $('save-map').onclick = () => this.#saveFile('map/save', 'map');
    $('record').onclick = async () => {
      if (await order('Not recording', 'recording/start')) say('Recording. Drive the robot, then save the drive here.');
    };
    $('save-path').onclick = () => this.#saveFile('recording/save', 'drive');
    onSecondPress($('discard'), () => order('Not discarded', 'recording/discard'));
  }

  /** The lists are fetched again when any client has changed them. */
  async take({ saves, recording }) {
    $('record').hidden = Boolean(recording);
    $('save-path').hidden = $('discard').hidden = !recording;
    if (recording) setText($('save-path'), `Save drive (${fixed(recording.length, 1)} ${this.world.length_unit})`);
    if (saves === this.#version) return;
    this.#version = saves;
    try {
      const [{ places }, { paths }] = [await get('places'), await get('paths')];
      this.places = places;
      $('places').replaceChildren(...places.map(({ name }) => this.#placeRow(name)));
      $('paths').replaceChildren(...paths.map((path) => row(path, button('Repeat', 'route', { path }))));
      this.#labelSave();
      this.onChange();
    } catch (error) {
      complain('The places were not read', error);
      setTimeout(() => (this.#version = null), RETRY_MILLIS);
    }
  }

  #placeRow(name) {
    const forget = element('button', 'Delete');
    onSecondPress(forget, () => order('Not deleted', 'places/delete', { name }));
    return row(name, button('Go', 'goal', { place: name }), forget);
  }

  #labelSave() {
    const name = $('place').elements.name.value.trim();
    setText($('save-place'), this.places.some((place) => place.name === name) ? 'Move here' : 'Save here');
  }

  async #savePlace(field) {
    const name = field.value.trim();
    if (!name) return say('Give the place a name first.', 'error');
    if (!(await order('Not saved', 'places', { name }))) return;
    say(`Saved where the robot stands as “${name}”.`);
    field.value = '';
    field.blur();
    this.#labelSave();
  }

  async #saveFile(route, what) {
    const name = $('file').value.trim().replaceAll(' ', '-');
    if (!FILE_NAME.test(name)) return say('A file name has only the letters A to Z, digits and dashes.', 'error');
    const replace = this.#taken === route + name;
    this.#taken = null;
    try {
      const { file } = await post(route, name ? { name, replace } : {});
      say(`Saved the ${what} on the robot, as ${file}`);
      $('file').value = '';
    } catch (error) {
      if (error.status !== 409 || !/\breplace\b/.test(error.message)) return complain('Not saved', error);
      this.#taken = route + name;
      say(`There is a ${what} named “${name}”. Press again to replace it.`, 'error');
    }
  }
}

function button(text, route, body) {
  return element('button', text, { className: 'first', onclick: () => order('Not sent', route, body) });
}

function row(name, ...buttons) {
  const item = element('li', '', { className: 'row' });
  item.append(element('span', name), ...buttons);
  return item;
}
