// The robot's HTTP API, with the token that the page was given.
const SILENCE_MILLIS = 2000;

/** The robot's answer to what it will not do. Any other error means that no answer came. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

async function request(route, options) {
  const token = sessionStorage.token;
  const response = await fetch(`api/${route}`, {
    ...options,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  if (!response.ok) throw new Refusal(response.status, (await response.json()).error);
  return response;
}

export const get = async (route, options) => (await request(route, options)).json();

export const post = (route, body = {}, options = {}) =>
  get(route, { ...options, method: 'POST', body: JSON.stringify(body) });

/** Gives each state to `take` until the stream ends or falls silent. EventSource cannot send the token. */
export async function stream(take) {
  const silence = new AbortController();
  const response = await request('stream', { signal: silence.signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  // While the devices start there is nothing to hear.
  for (let rest = '', timer; ; timer = setTimeout(() => silence.abort(), SILENCE_MILLIS)) {
    const { value, done } = await reader.read().finally(() => clearTimeout(timer));
    if (done) return;
    const events = (rest + value).split('\n\n');
    rest = events.pop();
    events.forEach((event) => take(JSON.parse(event.slice('data: '.length))));
  }
}
