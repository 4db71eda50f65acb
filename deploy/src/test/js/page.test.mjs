// The served page, in a real browser. Screenshots are left in deploy/target.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { after, test } from 'node:test';
import { chromium } from 'playwright-core';

const folder = mkdtempSync(`${tmpdir()}/sidestep-`);
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium']).toString().trim(),
});
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

async function serve(t, words, env = {}) {
  const robot = spawn(
    './sidestep',
    [
      ...words,
      '--serve',
      '0',
      '--json',
      '--log',
      `${folder}/run.mcap`,
      '--set',
      'safety.watchdog=2',
      '--set',
      'safety.sensor_timeout=2',
    ],
    { env: { ...process.env, ...env } },
  );
  t.after(() => robot.kill());
  let said = '';
  while (!/http:\S+ /.test(said)) said += await once(robot.stderr, 'data');
  return { url: said.match(/http:\S+/)[0], outcome: once(robot.stdout, 'data').then((out) => JSON.parse(out).outcome) };
}

async function open(url, options) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
  await page.goto(url);
  return { page, faults, shows: (text) => page.locator('#status', { hasText: text }).waitFor({ timeout: 60000 }) };
}

test('a drag sets a goal, the robot arrives, and the button stops it', { timeout: 120000 }, async (t) => {
  const task = `${folder}/<img src=x onerror=alert(1)>.toml`;
  copyFileSync('examples/roomba.toml', task);
  const { url, outcome } = await serve(t, ['run', task, '--emulate', '--set', 'map.file=examples/maps/u-trap.csv']);
  const { page, faults, shows } = await open(url, { viewport: { width: 1280, height: 760 } });
  await shows('Waiting for a goal');
  assert.equal(await page.textContent('#title'), '<img src=x onerror=alert(1)>.toml');

  const box = await page.locator('#scene').boundingBox();
  const [x, y] = [box.x + box.width / 2 - 120, box.y + box.height / 2 - 120];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y - 60);
  await page.mouse.up();
  await shows('Moving');
  await page.waitForTimeout(2000);
  await page.screenshot({ path: 'deploy/target/desktop.png' });
  await shows('Arrived');
  const { true_state: truth, goal } = await (await fetch(`${url}api/state`)).json();
  assert.ok(goal.x < -0.3 && Math.abs(goal.x + goal.y) < 0.01, 'up and to the left');
  assert.ok(Math.hypot(truth.x - goal.x, truth.y - goal.y) < 0.01);
  assert.ok(Math.abs(truth.heading - Math.PI / 2) < 0.035);

  await page.click('#stop');
  await shows('Stopped');
  assert.equal(await outcome, 'interrupted');
  assert.deepEqual(faults, []);
});

test('a phone logs in, sets a goal by touch, and the space bar stops the robot', { timeout: 120000 }, async (t) => {
  const token = 'a-token-for-this-test';
  const { url, outcome } = await serve(t, ['sim', 'examples/car.toml', 'examples/parallel-park.toml'], {
    SIDESTEP_TOKEN: token,
  });
  assert.equal((await fetch(`${url}api/stop`, { method: 'POST' })).status, 401);
  const { page, faults, shows } = await open(url, {
    viewport: { width: 375, height: 700 },
    hasTouch: true,
    isMobile: true,
  });
  await page.fill('[name=token]', token);
  await page.click('#login button');
  await shows('Arrived');
  await page.screenshot({ path: 'deploy/target/phone.png' });
  assert.ok(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'));
  const stop = await page.locator('#stop').boundingBox();
  assert.ok(stop.height >= 60 && stop.y + stop.height <= 700, 'the button is large and in view');

  await page.tap('#scene', { position: { x: 300, y: 120 } });
  await shows('Moving');
  await page.focus('[name=x]');
  await page.keyboard.press('Space');
  await shows('Stopped');
  assert.equal(await outcome, 'interrupted');
  assert.deepEqual(faults, []);
});

test('the Python client drives round its square', { timeout: 120000 }, async (t) => {
  const { url } = await serve(t, [
    'sim',
    'examples/roomba.toml',
    '--set',
    'robot.max_speed=0.5',
    '--set',
    'robot.max_acceleration=2',
  ]);
  assert.equal(
    execFileSync('python3', ['examples/client.py', url])
      .toString()
      .match(/^arrived/gm).length,
    4,
  );
});
