// The sticks, keys and gamepad. Each gives shares from −1 to 1 by axis while it is held, and otherwise null.
// After `drop()` it gives null until it has been let go and pressed again.

const DEAD_ZONE = 0.12;
const KEY_SHARE = 0.6;
const SHOULDER_BUTTONS = [4, 5];
const KEYS = {
  forward: ['KeyW ArrowUp', 'KeyS ArrowDown'],
  turn: ['KeyA ArrowLeft', 'KeyD ArrowRight'],
  sideways: ['KeyQ', 'KeyE'],
  vertical: ['KeyR', 'KeyF'],
};

/** Nothing near the middle, and fine control beyond it. */
function shaped(deflection) {
  const share = Math.min(1, Math.max(0, Math.abs(deflection) - DEAD_ZONE) / (1 - DEAD_ZONE));
  return Math.sign(deflection) * share * (0.4 + 0.6 * share);
}

/** A stick on the screen. Pushed left it gives the axis `across`, and pushed up the axis `along`. */
export function stick(pad, across, along, onChange) {
  let finger = null;
  let shares = null;
  const show = (right, down) => (pad.firstChild.style.translate = `${75 * right}% ${75 * down}%`);
  const drop = () => {
    finger = shares = null;
    show(0, 0);
  };
  pad.onpointerdown = (event) => {
    if (finger !== null || event.button !== 0) return;
    pad.setPointerCapture((finger = event.pointerId));
    pad.onpointermove(event);
    onChange();
  };
  pad.onpointermove = (event) => {
    if (event.pointerId !== finger) return;
    const box = pad.getBoundingClientRect();
    const [right, down] = [event.clientX - box.left, event.clientY - box.top].map((pixels) =>
      Math.max(-1, Math.min(1, (pixels / box.width - 0.5) / 0.4)),
    );
    shares = { [across]: shaped(-right), [along]: shaped(-down) };
    show(...[right, down].map((part) => part / Math.max(1, Math.hypot(right, down))));
  };
  pad.onpointerup =
    pad.onpointercancel =
    pad.onlostpointercapture =
      (event) => {
        if (event.pointerId !== finger) return;
        drop();
        onChange();
      };
  pad.oncontextmenu = (event) => event.preventDefault();
  return { read: () => shares, drop };
}

/** They drive only while `panel` is on show, and not while something is being typed. */
export function keys(panel, onChange) {
  const held = new Set();
  const drives = (code) => Object.values(KEYS).some((pair) => pair.join(' ').split(' ').includes(code));
  addEventListener('keydown', (event) => {
    // Under a shortcut's key, a key's release may never be reported.
    if (event.ctrlKey || event.metaKey || event.altKey) return held.clear();
    if (!drives(event.code) || !panel.offsetParent || event.target.matches?.('input')) return;
    event.preventDefault();
    if (event.repeat) return;
    held.add(event.code);
    onChange();
  });
  addEventListener('keyup', (event) => held.delete(event.code) && onChange());
  const share = (codes) => (codes.split(' ').some((code) => held.has(code)) ? KEY_SHARE : 0);
  const shares = () => Object.entries(KEYS).map(([axis, [plus, minus]]) => [axis, share(plus) - share(minus)]);
  return { read: () => (held.size ? Object.fromEntries(shares()) : null), drop: () => held.clear() };
}

/** It drives only while a shoulder button is held, so that a stick that drifts cannot. */
export function gamepad() {
  let dropped = true;
  const read = () => {
    const pads = [...(navigator.getGamepads?.() ?? [])];
    const pad = pads.find((each) => SHOULDER_BUTTONS.some((button) => each?.buttons[button]?.pressed));
    dropped &&= Boolean(pad);
    if (!pad || dropped || !document.hasFocus()) return null;
    // The other axes of a pad that the browser does not know may be triggers, which rest at one end.
    const axes = pad.axes.slice(0, pad.mapping === 'standard' ? 4 : 2);
    const [turn, forward, sideways = 0, vertical = 0] = axes.map((value) => shaped(-value));
    return { turn, forward, sideways, vertical };
  };
  return { read, drop: () => (dropped = true) };
}
