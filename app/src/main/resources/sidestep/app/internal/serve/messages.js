// The line between the map and the controls, and the orders whose fate it tells.
import { Refusal, post } from './api.js';
import { $, setText } from './dom.js';
import { reword } from './wording.js';

const SHOWN_MILLIS = 10000;
const SURE_MILLIS = 4000;
let said;
let timer;
let standing = { text: '', kind: '' };

function show() {
  const { text, kind } = said ?? standing;
  setText($('message'), text);
  $('message').className = kind;
}

/** What the line holds when nothing has just been said. */
export function sayMeanwhile(text, kind = '') {
  standing = { text, kind };
  show();
}

/** With no text, it takes back what was said. */
export function say(text, kind = 'news') {
  said = text ? { text, kind } : null;
  clearTimeout(timer);
  if (said) timer = setTimeout(say, SHOWN_MILLIS);
  show();
}

/** `failure` begins the line, as in "Not saved". */
export function complain(failure, error) {
  say(
    error instanceof Refusal ? `${failure}. ${reword(error.message)}` : `${failure}: the robot did not answer.`,
    'error',
  );
}

/** Gives the robot's answer, or says what went wrong and gives null. */
export async function order(failure, route, body) {
  try {
    const answer = await post(route, body);
    say();
    return answer;
  } catch (error) {
    complain(failure, error);
    return null;
  }
}

/** Makes a button act on its second press. A dialogue would put the stop button out of reach. */
export function onSecondPress(button, action) {
  const text = button.textContent;
  button.onclick = () => {
    const sure = button.textContent !== text;
    setText(button, sure ? text : 'Sure?');
    if (sure) action();
    else setTimeout(() => setText(button, text), SURE_MILLIS);
  };
}
