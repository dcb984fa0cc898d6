import type { Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { phone } from '../../support/browser.ts';
import { eventually, signedIn } from '../../support/browsing.ts';
import { menuItem, view } from '../../support/pages.ts';
import { serveApp } from '../../support/server.ts';
import { staff } from './staff.ts';

const handlings = ['auto', 'cooperative', 'greedy', 'none'];

const app = {
  ...staff,
  'Masts.mez': `persistent object Mast { decimal north; decimal east; }
    unit Masts; Mast[] all() { return Mast:all(); }`,
  'sql-scripts/masts.sql': 'INSERT INTO mast (north, east) VALUES (1, 36), (1, 36.2)',
  ...Object.fromEntries(
    handlings.map((name) => [
      `web-app/views/${name}.vxml`,
      view(
        'unit="Masts"',
        `${menuItem(name, 'Clerk')}<map lat="north" long="east" gestureHandling="${name}"
          maxDefaultZoom="7"><collectionSource function="all"/></map>`,
      ),
    ]),
  ),
};

let open: Awaited<ReturnType<typeof signedIn>>;
beforeAll(async () => void (open = await signedIn(await serveApp(app), 'Clerk')));

/** Where the two markers stand on the canvas: a pan moves both, and a zoom parts them. */
const markers = (page: Page) =>
  page.evaluate<number[]>(`[...document.querySelectorAll('.leaflet-marker-icon')]
    .map((marker) => Math.round(marker.getBoundingClientRect().x))`);

/** A place on the map that is clear of its markers and controls. */
async function spotOn(page: Page) {
  await eventually(async () => (await markers(page)).length).toBe(2);
  const { x, y } = (await page.locator('.map-canvas').boundingBox())!;
  return { x: x + 100, y: y + 100 };
}

type Spot = Awaited<ReturnType<typeof spotOn>>;
type Gesture = (page: Page, from: Spot) => Promise<void>;

const drag: Gesture = async ({ mouse }, { x, y }) => {
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + 60, y + 60, { steps: 3 });
  await mouse.up();
};

const wheel =
  (ctrlKey: boolean): Gesture =>
  (page, { x, y }) =>
    page
      .locator('.map-canvas')
      .dispatchEvent('wheel', { deltaY: -100, clientX: x, clientY: y, ctrlKey });

const touch =
  (...offsets: number[]): Gesture =>
  async (page, { x, y }) => {
    const session = await page.context().newCDPSession(page);
    const at = (shift: number) => offsets.map((offset) => ({ x: x + offset + shift, y }));
    await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: at(0) });
    for (const shift of [30, 60])
      await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: at(shift) });
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };

/** Each zoom takes the markers further from the spot. A pan may not, and so comes last. */
const gestures: Record<string, Gesture> = {
  'double click': (page, { x, y }) => page.mouse.dblclick(x, y),
  wheel: wheel(false),
  'ctrl and wheel': wheel(true),
  'shift and drag': async (page, from) => {
    await page.keyboard.down('Shift');
    await drag(page, from);
    await page.keyboard.up('Shift');
  },
  drag,
};

/** The gestures that move the map. The page's clock is ours, so that each has run to its end. */
async function moving(page: Page, tried: Record<string, Gesture>) {
  await page.clock.install();
  await page.reload();
  const from = await spotOn(page);
  const moved: string[] = [];
  for (const [name, gesture] of Object.entries(tried)) {
    const before = String(await markers(page));
    await gesture(page, from);
    await page.clock.runFor(1000);
    if (String(await markers(page)) !== before) moved.push(name);
  }
  return moved;
}

const cooperative = ['double click', 'ctrl and wheel', 'shift and drag', 'drag'];

test.for([
  ['greedy', Object.keys(gestures)],
  ['cooperative', cooperative],
  ['auto', cooperative],
  ['none', []],
] as const)('with a mouse, gestureHandling="%s" takes %j', async ([name, taken]) => {
  expect(await moving(await open(name), gestures)).toEqual(taken);
});

test.for([
  ['greedy', ['two fingers', 'one finger']],
  ['cooperative', ['two fingers']],
  ['none', []],
] as const)('on a phone, gestureHandling="%s" takes %j', async ([name, taken]) => {
  const page = await open(name, { ...phone, userAgent: 'Mobile' });
  expect(await moving(page, { 'two fingers': touch(0, 50), 'one finger': touch(0) })).toEqual(
    taken,
  );
});
