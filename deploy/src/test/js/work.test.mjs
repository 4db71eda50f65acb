// A new owner sets a Roomba to work from a phone, with no file edited. The emulator's true pose is the judge.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PATIENT, PHONE, apart, open, serve } from './browser.mjs';

test('it is shown its charger, explores, is kept out of a zone, docks and covers', PATIENT, async (t) => {
  const robot = await serve(t, ['run', 'examples/roomba.toml', 'examples/explore.toml', '--emulate']);
  const { page, press, faults, says, shows, within } = await open(t, robot.url, PHONE);
  await shows('Waiting for a goal');
  const { true_state: home } = await robot.get('state');

  await page.tap('#work-tab');
  await press('#charge');
  await says('#message', 'Put the robot on its charger');
  await press('#mark-charger');
  await says('#message', 'Saved the place “charger”');
  await press('#explore');
  await shows('Exploring');
  await robot.reaches('it has set out', (state) => apart(state.true_state, home) > 0.6);
  await press('#charge');
  await shows('On its charger');
  assert.ok(apart((await robot.get('state')).true_state, home) < 0.02);

  await page.tap('#zones-tab');
  const scene = await within('#scene');
  for (const corner of [scene(0.8, 0.1), scene(0.95, 0.3)]) await page.touchscreen.tap(corner.x, corner.y);
  await page.fill('#zone-name', 'the rug');
  await press('#save-zone');
  await says('#zones li', 'the-rug');
  const [{ kind, polygon }] = (await robot.get('zones')).zones;
  assert.deepEqual([kind, polygon.length], ['keep-out', 4]);
  const [x, y] = [0, 1].map((axis) => (polygon[0][axis] + polygon[2][axis]) / 2);
  const refusal = await fetch(`${robot.url}api/goal`, { method: 'POST', body: JSON.stringify({ x, y }) });
  assert.match((await refusal.json()).error, /the-rug/);
  await page.screenshot({ path: 'deploy/target/zones.png' });
  await press('#zones li button[aria-pressed]');
  await says('#zones li', 'Off');
  await press('#zones li button.minor');
  await says('#message', 'Deleted the zone');
  await press('#offer');
  await says('#zones li', 'the-rug');

  await page.selectOption('#zone-kind', 'cover');
  for (const corner of [scene(0.05, 0.95), scene(0.6, 0.4)]) await page.touchscreen.tap(corner.x, corner.y);
  await press('#save-zone');
  await shows('Covering');
  await page.tap('#work-tab');
  await robot.reaches('some floor is covered', ({ job }) => job.covered > 0.5);
  await says('#progress', /^Covered \d+% of/);
  await page.screenshot({ path: 'deploy/target/work.png' });

  await press('#new-round summary');
  await page.fill('#call-wait', '5');
  await page.tap('#add-call');
  await page.fill('#round-name', 'night');
  await press('#save-round');
  await page.locator('#rounds li', { hasText: 'night' }).getByText('Start').tap();
  await says('#progress', 'Lap 1');
  assert.deepEqual(faults, []);
});
