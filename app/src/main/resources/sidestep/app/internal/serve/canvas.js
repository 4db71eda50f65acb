// Drawing that the views and the plots share.
export const INK = {
  robot: '#0072b2',
  goal: '#009e73',
  plan: '#d55e00',
  scan: '#e0218a',
  seen: '#f0a830',
  track: '#00838f',
  bump: '#8d6e63b0',
  cliff: '#c62828b0',
  mark: '#7b3294',
  obstacle: '#7b8794',
  fence: '#c62828',
  trail: '#9aa5b1',
  covered: '#bfe6d8',
  text: '#3e4c59',
  rule: '#d9dee3',
};

/** Sizes a canvas to its box, and returns a clear context that counts in CSS pixels. */
export function fresh(canvas) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext('2d');
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return Object.assign(pen, { font: '12px system-ui, sans-serif', lineJoin: 'round' });
}

export function stroke(pen, points, colour, width = 1.5) {
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

export function line(pen, from, to, colour, width = 1) {
  stroke(pen, [from, to], colour, width);
}

export function disc(pen, [x, y], radius, colour) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
}

export function arrow(pen, from, to, colour) {
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const size = Math.min(9, 0.6 * Math.hypot(to[0] - from[0], to[1] - from[1]));
  const barb = (turn) => [to[0] - size * Math.cos(angle + turn), to[1] - size * Math.sin(angle + turn)];
  stroke(pen, [from, to, barb(0.55), to, barb(-0.55)], colour, 2);
}

/** Text with a white edge, which can be read on a wall as on the floor. */
export function label(pen, text, [x, y], textAlign = 'left', colour = INK.text) {
  Object.assign(pen, { textAlign, fillStyle: colour, strokeStyle: '#fff', lineWidth: 3 });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** The least of 1, 2, 5, 10, 20, … or their tenths that is at least this large. */
export function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  const multiple = [1, 2, 5].find((each) => each * decade >= least) ?? 10;
  return Number((multiple * decade).toPrecision(1));
}

/** The multiples of a step within a range. */
export function ticks(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/** Turns x, y, x, y, … into points. */
export const pairs = (numbers) => Array.from({ length: numbers.length / 2 }, (_, i) => numbers.slice(2 * i, 2 * i + 2));
