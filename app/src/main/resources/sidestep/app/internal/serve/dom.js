// Whatever comes from the robot is set as text, never as markup.
export const $ = (id) => document.getElementById(id);

export const element = (tag, textContent = '', more = {}) =>
  Object.assign(document.createElement(tag), { textContent }, more);

/** Leaves an unchanged text alone, so that a screen reader does not repeat it and a selection survives. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export const withUnit = (name, unit) => (unit ? `${name} (${unit})` : name);

/** From −180 to 180. */
export const degrees = (radians) => (Math.atan2(Math.sin(radians), Math.cos(radians)) * 180) / Math.PI;

/** A number to fixed places, with no "-0.0". */
export const fixed = (value, places) => (Number(value.toFixed(places)) + 0).toFixed(places);
