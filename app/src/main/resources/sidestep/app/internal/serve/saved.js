// The lists of what the robot keeps in files: places, zones, rounds, recorded drives, maps and the trash.
import { Refusal, get } from './api.js';
import { KINDS, discardRecording, remove, rename, restore, save } from './changes.js';
import { $, element, fixed, setText } from './dom.js';
import { explain, order, say } from './messages.js';

const RETRY_MILLIS = 2000;
const FILE_NAME = /^([A-Za-z0-9][A-Za-z0-9_-]*)?$/;
const BUSY = [429, 503];
const WHEN = new Intl.DateTimeFormat([], { day: 'numeric', month: 'short', hour: 'numeric', minute: 'numeric' });

export class Saved {
  places = [];
  zones = [];
  #version;
  #reading = false;
  /** What each list was last drawn from, as text. An unchanged one is left alone, since a name may be half typed. */
  #shown = {};

  constructor(world, onChange) {
    Object.assign(this, { world, onChange });
    for (const list of document.querySelectorAll('#panels ul')) list.replaceChildren();
    const field = $('place').elements.name;
    const saveAs = (kind, field) => {
      const name = nameIn(field, kind, kind !== 'place');
      if (name === null) return;
      save(kind, name, () => {
        field.value = '';
        field.blur();
      });
    };
    $('place').onsubmit = (event) => {
      event.preventDefault();
      saveAs('place', field);
    };
    $('save-map').hidden = !world.saves_map;
    $('save-map').onclick = () => saveAs('map', $('file'));
    $('record').onclick = async () => {
      if (await order('Not recording', 'recording/start')) say('Recording. Drive the robot, then save the drive here.');
    };
    $('save-path').onclick = () => saveAs('path', $('file'));
    $('discard').onclick = discardRecording;
  }

  /** Has the lists fetched again, since their files may have been edited. */
  refresh() {
    this.#version = null;
  }

  /** The lists are fetched again when any client has changed them. */
  async take({ saves, recording }) {
    $('record').hidden = Boolean(recording);
    $('save-path').hidden = $('discard').hidden = !recording;
    if (recording) setText($('save-path'), `Save drive (${fixed(recording.length, 1)} ${this.world.length_unit})`);
    if (saves === this.#version || this.#reading) return;
    [this.#version, this.#reading] = [saves, true];
    const places = await this.#read('places', 'places-trouble');
    const [paths, maps] = [await this.#read('paths', 'paths-trouble'), await this.#read('maps', 'maps-trouble')];
    const [zones, rounds] = [await this.#read('zones', 'zones-trouble'), await this.#read('rounds', 'rounds-trouble')];
    const trash = await this.#read('trash', 'trash-trouble');
    this.#reading = false;
    this.places = places ?? this.places;
    this.zones = zones ?? this.zones;
    const go = (text, route, body) => button(text, () => order('Not sent', route, body), 'first');
    this.#show('places', places, ({ name }) => savedRow('place', name, go('Go', 'goal', { place: name })));
    this.#show('paths', paths, (path) => savedRow('path', path, go('Repeat', 'route', { path })));
    this.#show('maps', maps, (name) => savedRow('map', name));
    this.#show('zones', zones, zoneRow);
    this.#show('rounds', rounds, (round) => plainRow('round', round, '', go('Start', 'route', { round })));
    for (const list of ['old-places', 'old-files']) {
      const entries = trash?.filter(({ kind }) => (kind === 'place') === (list === 'old-places'));
      this.#show(list, entries, trashRow);
    }
    this.onChange();
  }

  /** Gives a list, or null if the robot is busy. What is wrong with it is shown in its place, until that is mended. */
  async #read(list, trouble) {
    try {
      const answer = await get(list, { priority: 'low' });
      setText($(trouble), '');
      return answer[list];
    } catch (error) {
      setTimeout(() => this.refresh(), RETRY_MILLIS);
      if (!(error instanceof Refusal) || BUSY.includes(error.status)) return null;
      setText($(trouble), explain(`The ${list === 'paths' ? 'drives' : list} cannot be read`, error));
      return [];
    }
  }

  #show(list, entries, toRow) {
    if (!entries || JSON.stringify(entries) === this.#shown[list]) return;
    this.#shown[list] = JSON.stringify(entries);
    $(list).replaceChildren(...entries.map(toRow));
  }
}

/** The name that a field holds, or null after saying what is wrong with it. */
export function nameIn(field, kind, optional = false) {
  const name = kind === 'place' ? field.value.trim() : field.value.trim().replaceAll(' ', '-');
  if (!name && !optional) say(`Give the ${KINDS[kind].word} a name first.`, 'error');
  else if (kind === 'place' || FILE_NAME.test(name)) return name;
  else say('This name may have only the letters A to Z, digits and dashes.', 'error');
  return null;
}

const button = (text, onclick, className = 'minor') => element('button', text, { type: 'button', className, onclick });

function row(...parts) {
  const item = element('li', '', { className: 'row' });
  item.append(...parts);
  return item;
}

/** Delete is kept away from the button that moves the robot. */
function savedRow(kind, name, ...more) {
  const parts = [
    element('span', name),
    button('Delete', () => remove(kind, name)),
    button('Rename', () => {
      const form = renamingForm(kind, name, () => item.replaceChildren(...parts));
      item.replaceChildren(form);
      form.elements[0].focus();
      form.elements[0].select();
    }),
    ...more,
  ];
  const item = row(...parts);
  return item;
}

function plainRow(kind, name, detail, last) {
  const label = element('span', name);
  label.append(element('small', detail));
  return row(
    label,
    button('Delete', () => remove(kind, name)),
    last,
  );
}

function zoneRow({ name, kind, speed, enabled }) {
  const flip = () => order('Not switched', 'zones/switch', { name, enabled: !enabled });
  const toggle = Object.assign(button(enabled ? 'On' : 'Off', flip, ''), { ariaPressed: enabled });
  return plainRow('zone', name, speed ? `${kind}, ${speed} m/s` : kind, toggle);
}

function renamingForm(kind, name, close) {
  const field = element('input', '', { type: 'text', value: name, maxLength: 40, ariaLabel: 'The new name' });
  field.autocapitalize = 'none';
  const form = element('form', '', { className: 'row' });
  form.append(field, button('Back', close), element('button', 'Save', { className: 'first' }));
  form.onsubmit = (event) => {
    event.preventDefault();
    const to = nameIn(field, kind);
    if (to === null) return;
    close();
    if (to !== name) rename(kind, name, to);
  };
  return form;
}

function trashRow({ id, kind, name, time }) {
  const label = element('span', name);
  label.append(element('small', `${KINDS[kind].word}, ${WHEN.format(new Date(time))}`));
  const back = button('Restore', () => restore(kind, id));
  return row(label, back);
}
