// A day in the example flat, on a phone. The emulator's true pose is the judge.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { test } from 'node:test';
import { PATIENT, PHONE, apart, fingers, isDriven, open, serve, until, wrapped } from './browser.mjs';

// From examples/flat.toml and its map.
const FLAT = { x: 7, y: 5 };
const BOX = { x: 2.8, y: 2.25, radius: 0.2 };
const SHOE = { x: 2.7, y: 0.9, radius: 0.08 };
const ROBOT_RADIUS = 0.17;
const NAME = '<b>my</b> "dock"';

const points = (numbers) => numbers.flatMap((x, i) => (i % 2 ? [] : [{ x, y: numbers[i + 1] }]));

test('a Roomba is driven, taught, bumped and sent back by touch', PATIENT, async (t) => {
  // The example's goal is moved to its start, so that the robot waits there however slowly the page loads.
  const settings = ['goal.x=1.2', 'goal.y=1', 'goal.heading=0'];
  const robot = await serve(t, ['run', 'examples/roomba.toml', 'examples/flat.toml', '--emulate'], { settings });
  const { page, openTab, faults, orders, says, shows, within, mark } = await open(t, robot.url, PHONE);
  const touch = await fingers(page);
  const rests = () => robot.reaches('at rest', (state) => !isDriven(state) && state.status !== 'manual');
  await shows('Arrived');
  await says('#battery', /^\d+%$/);

  /** Holds the stick toward a point, ahead or in reverse, until `done` is true of a state. */
  async function steer(target, gear, done) {
    await openTab('drive');
    const stick = await within('#stick');
    await touch.down(stick(0.5, 0.5));
    const state = await robot.reaches(`the drive to ${JSON.stringify(target)}`, async (now) => {
      if (done(now)) return true;
      const { x, y, heading } = now.true_state;
      const error = wrapped(Math.atan2(gear * (target.y - y), gear * (target.x - x)) - heading);
      const turn = Math.sign(error) * Math.min(0.6, 0.15 + Math.abs(error));
      await touch.move(stick(0.5 - 0.4 * turn, 0.5 - (Math.abs(error) < 0.4 ? 0.4 * gear : 0)));
    });
    await touch.up();
    return state;
  }

  await t.test('the page opens on the whole flat, and a pan, a pinch and a tap send nothing', async () => {
    const scene = await within('#scene');
    const shown = async () => {
      const corners = [];
      for (const corner of [scene(0.01, 0.99), scene(0.99, 0.01)]) {
        await touch.hold(corner);
        corners.push(await mark());
        await page.tap('#undo');
      }
      return corners;
    };
    const [low, high] = await shown();
    assert.ok(low.x < 0 && low.y < 0 && high.x > FLAT.x && high.y > FLAT.y && high.x - low.x < 1.3 * FLAT.x);
    const width = high.x - low.x;
    await touch.swipe([scene(0.25, 0.5), scene(0.75, 0.5)]);
    await touch.swipe([scene(0.4, 0.5), scene(0.3, 0.5)], [scene(0.6, 0.5), scene(0.7, 0.5)]);
    await page.tap('#scene');
    const [left, right] = await shown();
    assert.ok(Math.abs((right.x - left.x) / width - 0.5) < 0.05, 'the pinch has doubled the size');
    assert.ok(Math.abs((right.x + left.x) / 2 - low.x) < 0.05 * width, 'the pan has moved it by half');
    assert.deepEqual(orders, []);
    assert.equal((await robot.get('state')).goal.id, 0);
    await page.tap('#fit');
  });

  let dock;
  await t.test('it is driven by hand, and saves a place and the map', async () => {
    const spot = { x: 2, y: 1.8 };
    await steer(spot, 1, (state) => apart(state.true_state, spot) < 0.2);
    await rests();
    await openTab('places');
    await page.fill('#place input', NAME);
    await page.tap('#save-place');
    await says('#places span', NAME);
    dock = (await robot.get('state')).true_state;

    await openTab('record');
    await page.fill('#file', 'flat');
    await page.tap('#save-map');
    await says('#message', 'Saved the map');
    const [file] = (await page.textContent('#message')).match(/\/\S+\.yaml/);
    const [, image] = readFileSync(file, 'utf8').match(/^image: ['"]?([^'"\n]+)/m);
    assert.ok(readFileSync(resolve(dirname(file), image)).length > 500);
  });

  await t.test('the scan and the live obstacles show the box, and not the shoe', async () => {
    for (const layer of ['scan', 'obstacles']) {
      const seen = points((await robot.get(`layers/${layer}`)).points);
      const on = (thing) => seen.filter((point) => Math.abs(apart(point, thing) - thing.radius) < 0.06).length;
      assert.ok(on(BOX) >= 3 && on(SHOE) === 0, layer);
    }
    await until('the scan is drawn', () =>
      page.$eval('#scene', (canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, i) => i % 4 === 0 && red > 200 && data[i + 1] < 60 && data[i + 2] > 120).length > 50;
      }),
    );
  });

  await t.test('it stops at a bump, and remembers that until it is cleared', async () => {
    const { true_state: bumped, bumps } = await steer(SHOE, 1, (state) => state.bumps.length);
    assert.ok(Math.abs(apart(bumped, SHOE) - ROBOT_RADIUS - SHOE.radius) < 0.02);
    assert.ok(apart({ x: bumps[0][0], y: bumps[0][1] }, SHOE) < 0.2);
    await rests();
    await says('#line', /bumper/i);
    await page.screenshot({ path: 'deploy/target/bumped.png' });
    await steer(dock, -1, (state) => apart(state.true_state, bumped) > 0.1);
    await rests();
    await page.tap('#clear-bumps');
    await page.locator('#clear-bumps').waitFor({ state: 'hidden' });
    assert.deepEqual((await robot.get('state')).bumps, []);
  });

  await t.test('it is sent back to the place', async () => {
    await openTab('places');
    await page.locator('#places li', { hasText: NAME }).getByText('Go').tap();
    await shows('Moving');
    await shows('Arrived');
    const { true_state: truth } = await robot.get('state');
    assert.ok(apart(truth, dock) < 0.04, `${apart(truth, dock)} m from it`);
    assert.ok(Math.abs(wrapped(truth.heading - dock.heading)) < 0.07);
  });
  assert.deepEqual(faults, []);
});
