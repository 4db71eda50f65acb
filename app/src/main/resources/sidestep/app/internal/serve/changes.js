// Saving, renaming, deleting and restoring. Each acts at once, and offers to undo whatever it has cost.
import { post } from './api.js';
import { complain, say } from './messages.js';

/** By the API's word for each kind of thing: the page's word, and its routes. */
export const KINDS = {
  place: { word: 'place', list: 'places', save: 'places' },
  path: { word: 'drive', list: 'paths', save: 'recording/save' },
  map: { word: 'map', list: 'maps', save: 'map/save' },
  zone: { word: 'zone', list: 'zones', save: 'zones' },
  round: { word: 'round', list: 'rounds', save: 'rounds' },
};

const undo = (action) => ({ label: 'Undo', action });
const called = (kind, name) => `the ${KINDS[kind].word} “${name}”`;

/** Posts a change, and gives the answer to `done`. If the name is in use, it offers to replace what has it. */
async function change(kind, failure, route, body, done, mayReplace = true) {
  try {
    done(await post(route, body));
  } catch (error) {
    if (!error.taken) return complain(failure, error);
    const action = () => change(kind, failure, route, { ...body, replace: true }, done);
    const text = `${failure}: there is a ${KINDS[kind].word} called “${error.taken}” already.`;
    say(text, 'error', mayReplace ? { label: 'Replace', action } : null);
  }
}

const undoReplacing = (kind, { trash }) => trash && undo(() => restore(kind, trash, true));

/** With no name, anything but a place is named for the time. */
export function save(kind, name, onSaved, body = {}) {
  change(kind, 'Not saved', KINDS[kind].save, name ? { ...body, name } : body, (answer) => {
    const file = ` on the robot, as ${answer.file}`;
    const where = { place: ' where the robot stands.', path: file, map: file }[kind] ?? '.';
    const text = answer.trash ? `Replaced ${called(kind, answer.name)}.` : `Saved ${called(kind, answer.name)}${where}`;
    say(text, 'news', undoReplacing(kind, answer));
    onSaved();
  });
}

export function rename(kind, name, to) {
  const back = undo(() => rename(kind, to, name));
  const done = () => say(`Renamed ${called(kind, name)} to “${to}”.`, 'news', back);
  change(kind, 'Not renamed', `${KINDS[kind].list}/rename`, { name, to }, done, false);
}

export function remove(kind, name) {
  change(kind, 'Not deleted', `${KINDS[kind].list}/delete`, { name }, ({ trash }) => {
    const back = undo(() => restore(kind, trash));
    say(`Deleted ${called(kind, name)}.`, 'news', back);
  });
}

export function discardRecording() {
  change('path', 'Not discarded', 'recording/discard', {}, ({ trash }) => {
    say('Discarded the recording.', 'news', trash && undo(() => restore('path', trash)));
  });
}

export function restore(kind, id, replace = false) {
  change(kind, 'Not restored', 'trash/restore', { id, replace }, (answer) => {
    say(`Restored ${called(kind, answer.name)}.`, 'news', undoReplacing(kind, answer));
  });
}
