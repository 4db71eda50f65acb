// Strip charts of the last half minute.
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#b07800', '#56b4e9', '#555', '#7b3294'];
export const SECONDS = 30;

/** Sizes a canvas to its box, and returns a clear context that counts in CSS pixels. */
export function fresh(canvas) {
  const ratio = devicePixelRatio;
  canvas.width = canvas.clientWidth * ratio;
  canvas.height = canvas.clientHeight * ratio;
  const pen = canvas.getContext('2d');
  pen.scale(ratio, ratio);
  pen.font = '12px system-ui, sans-serif';
  return pen;
}

export function stroke(pen, points, colour, width = 1.5) {
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

/** Draws a line for each function of a state. */
export function plot(canvas, history, series) {
  const pen = fresh(canvas);
  const { clientWidth: width, clientHeight: height } = canvas;
  const values = series.flatMap((of) => history.map(of));
  const low = Math.min(0, ...values);
  const high = Math.max(low + 1e-3, 0, ...values);
  const now = history.at(-1).time;
  const left = 44;
  const x = (time) => width - ((now - time) / SECONDS) * (width - left);
  const y = (value) => 8 + ((high - value) / (high - low)) * (height - 16);
  pen.fillStyle = '#52606d';
  for (const value of [low, high]) {
    stroke(
      pen,
      [
        [left, y(value)],
        [width, y(value)],
      ],
      '#d9dee3',
      1,
    );
    pen.fillText(Number(value.toPrecision(2)), 0, y(value) + 4);
  }
  series.forEach((of, i) =>
    stroke(
      pen,
      history.map((state) => [x(state.time), y(of(state))]),
      COLOURS[i % COLOURS.length],
    ),
  );
}
