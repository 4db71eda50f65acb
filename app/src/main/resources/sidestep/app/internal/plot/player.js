// Everything that moves lists its transform or its outline for each frame, so playing only picks a frame.
const button = document.querySelector('.player button');
const slider = document.querySelector('.player input');
const clock = document.querySelector('.player output');
const lastFrame = Number(slider.max);
const secondsPerFrame = Number(slider.dataset.seconds) / lastFrame;
const movers = [...document.querySelectorAll('[data-frames]')].map((element) => ({
  element,
  frames: element.dataset.frames.split(';'),
}));
// An empty outline stands for the one before it.
const changers = [...document.querySelectorAll('[data-outlines]')].map((element) => {
  let last;
  return { element, outlines: element.dataset.outlines.split(';').map((outline) => (last = outline || last)) };
});
let request = 0;

function show(frame) {
  slider.value = frame;
  clock.textContent = `${(frame * secondsPerFrame).toFixed(2)} s`;
  for (const { element, frames } of movers) {
    element.setAttribute('transform', frames[frame]);
  }
  for (const { element, outlines } of changers) {
    element.setAttribute('d', outlines[frame]);
  }
}

function pause() {
  cancelAnimationFrame(request);
  request = 0;
  button.textContent = 'Play';
}

function play() {
  const first = Number(slider.value) % lastFrame;
  const began = performance.now();
  const step = () => {
    const frame = first + Math.floor((performance.now() - began) / 1000 / secondsPerFrame);
    if (frame < lastFrame) {
      show(frame);
      request = requestAnimationFrame(step);
    } else {
      show(lastFrame);
      pause();
    }
  };
  button.textContent = 'Pause';
  step();
}

button.addEventListener('click', () => (request ? pause() : play()));
slider.addEventListener('input', () => {
  pause();
  show(Number(slider.value));
});
show(lastFrame);
