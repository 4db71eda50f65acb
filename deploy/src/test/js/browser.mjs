// A served robot, and its page in a real browser. Everything waits for feedback, so that it holds on a busy machine.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { after } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';

export const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };
export const DESKTOP = { viewport: { width: 1280, height: 760 } };
export const PATIENT = { timeout: 240000 };
const WAIT_MILLIS = 60000;
const DOUBLE_TAP_MILLIS = 700;

export const folder = mkdtempSync(`${tmpdir()}/sidestep-`);
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium']).toString().trim(),
});
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

/** Asks until the answer is truthy, and gives it. */
export async function until(what, ask) {
  for (const start = Date.now(); Date.now() - start < WAIT_MILLIS; await sleep(20)) {
    const answer = await ask();
    if (answer) return answer;
  }
  assert.fail(`it never happened: ${what}`);
}

export async function serve(t, words, { settings = [], token, port = '0' } = {}) {
  const sets = ['safety.watchdog=2', 'safety.sensor_timeout=2', ...settings].flatMap((each) => ['--set', each]);
  const child = spawn('./sidestep', [...words, '--serve', port, '--json', '--log', `${folder}/run.mcap`, ...sets], {
    env: { ...process.env, XDG_STATE_HOME: folder, ...(token && { SIDESTEP_TOKEN: token }) },
  });
  const closed = once(child, 'close');
  t.after(() => child.kill() && closed);
  let [said, printed] = ['', ''];
  child.stderr.on('data', (text) => (said += text));
  child.stdout.on('data', (text) => (printed += text));
  const [url] = await until('serving', () => {
    assert.equal(child.exitCode, null, said);
    return said.match(/http:\S+(?= )/);
  });
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const get = async (route) => (await fetch(`${url}api/${route}`, { headers })).json();
  const reaches = (what, wanted) =>
    until(what, async () => {
      const state = await get('state');
      assert.notEqual(state.status, 'stopped', state.reason);
      return (await wanted(state)) && state;
    });
  return { url, get, reaches, result: () => closed.then(() => JSON.parse(printed)) };
}

export async function open(t, url, options) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(WAIT_MILLIS);
  t.after(() => context.close());
  const page = await context.newPage();
  const [faults, orders] = [[], []];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()));
  page.on('request', (request) => {
    if (!request.url().startsWith(url)) faults.push(request.url());
    if (request.method() === 'POST') orders.push(request.url().replace(`${url}api/`, ''));
  });
  await page.goto(url);
  const says = (selector, hasText) => page.locator(selector, { hasText }).waitFor();
  /** Turns shares of an element's width and height into a point of the window. */
  const within = async (selector) => {
    const box = await page.locator(selector).boundingBox();
    return (right, down) => ({ x: box.x + right * box.width, y: box.y + down * box.height });
  };
  const mark = async () => ({
    x: Number(await page.inputValue('[name=x]')),
    y: Number(await page.inputValue('[name=y]')),
  });
  /** A tap that cannot be taken for the second of a double tap. */
  const press = (selector) => sleep(DOUBLE_TAP_MILLIS).then(() => page.tap(selector));
  /** A tap can miss while the page shifts under it, as when the robot comes to rest. */
  const openTab = (name) =>
    until(`the ${name} tab opens`, async () => {
      await page.tap(`#${name}-tab`);
      return page.isVisible(`#${name}-panel.open`);
    });
  return { page, press, openTab, faults, orders, says, shows: (text) => says('#status', text), within, mark };
}

/** Real touches, which the browser turns into pointer events as it would a finger's. */
export async function fingers(page) {
  const session = await page.context().newCDPSession(page);
  const send = (type, points) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints: points.map((point, id) => ({ ...point, id })) });
  const touch = {
    down: (...points) => send('touchStart', points),
    move: (...points) => send('touchMove', points),
    up: () => send('touchEnd', []),
    /** Each finger goes from the first point of its pair to the second. It is sent at once, lest it become a hold. */
    swipe(...pairs) {
      const at = (share) => pairs.map(([a, b]) => ({ x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) }));
      return Promise.all([touch.down(...at(0)), touch.move(...at(0.5)), touch.move(...at(1)), touch.up()]);
    },
    /** The taps are far enough apart for the first to have changed the page, by their own clock. */
    async doubleTap(selector) {
      // A row has no box at the moment when its list is drawn again.
      const { x, y, width, height } = await until(`${selector} is shown`, () => page.locator(selector).boundingBox());
      const touchPoints = [{ x: x + width / 2, y: y + height / 2 }];
      const first = Date.now() / 1000;
      for (const timestamp of [first, first + 0.25]) {
        await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints, timestamp });
        await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [], timestamp });
        await sleep(250);
      }
    },
    /** Holds until the map takes the mark. */
    async hold(point) {
      await touch.down(point);
      await page.locator('#add:enabled').waitFor();
      await touch.up();
    },
  };
  return touch;
}

export const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
export const wrapped = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));
export const isDriven = (state) => Object.values(state.command).some(Boolean);
