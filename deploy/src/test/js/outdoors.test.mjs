// A mower's owner looks at its fix from a phone.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PATIENT, PHONE, open, serve } from './browser.mjs';

test('the page says what kind of fix there is, and when it has gone', PATIENT, async (t) => {
  const fault = "sim.gnss.fault=[{kind='lost',from=10}]";
  const robot = await serve(t, ['run', 'examples/mower.toml', 'examples/lawn.toml', '--emulate', '--set', fault]);
  const { page, faults, says } = await open(t, robot.url, PHONE);
  await says('#fix', 'RTK');
  await says('#fix', 'No fix');
  assert.match((await robot.get('state')).notice, /has no fix/);
  await page.screenshot({ path: 'deploy/target/outdoors.png' });
  assert.deepEqual(faults, []);
});
