import type { Page } from 'playwright-core';
import { decodeQR } from 'qr/decode.js';
import { describe, expect, test } from 'vitest';
import { desktop, expectAccessible, openPage, phone, signIn } from '../../support/browser.ts';
import { addUser, newMobile, visitor } from '../../support/users.ts';
import { codeOf, keyed } from './authenticator.ts';
import { serveClinic } from './clinic.tsx';

const clinic = await serveClinic({}, keyed);

async function submit(page: Page, name: string) {
  // Or else the load of this page could be taken for that of the next.
  await page.waitForLoadState();
  await Promise.all([
    page.waitForEvent('load'),
    page.getByRole('button', { name, exact: true }).click(),
  ]);
}

async function choosePassword(page: Page, password: string, repeat = password) {
  await page.getByLabel('New password', { exact: true }).fill(password);
  await page.getByLabel('New password again').fill(repeat);
  await submit(page, 'Change password');
}

const heading = (page: Page) => page.getByRole('heading', { level: 1 }).textContent();
const announcement = (page: Page) => page.getByRole('alert').textContent();
const focused = (page: Page) => page.evaluate('document.activeElement.id');

/** What a camera would read from the picture, as the browser draws it. */
async function scan(page: Page) {
  const size = 260;
  const pixels = await page.evaluate<string>(`{
    const pen = new OffscreenCanvas(${size}, ${size}).getContext('2d');
    const picture = document.querySelector('.qr-code img');
    pen.fillStyle = getComputedStyle(picture).backgroundColor;
    pen.fillRect(0, 0, ${size}, ${size});
    pen.drawImage(picture, 0, 0, ${size}, ${size});
    JSON.stringify([...pen.getImageData(0, 0, ${size}, ${size}).data]);
  }`);
  return new URL(
    decodeQR({ width: size, height: size, data: Uint8Array.from(JSON.parse(pixels)) }),
  );
}

describe.each([
  ['desktop', desktop],
  ['phone', phone],
])('on a %s', (_, device) => {
  test('an invited user replaces the temporary password, enters the app and signs out', async () => {
    const mobile = newMobile();
    await clinic.call('hire', mobile, null);
    const page = await openPage(clinic.url, device);
    await page.goto('/');
    expect(await heading(page)).toBe('Sign in');

    await signIn(page, { mobile, password: 'not this one' });
    expect(await announcement(page)).toBe('The mobile number or the password is not right.');
    expect(await page.getByLabel('Mobile number').inputValue()).toBe(mobile);
    await expectAccessible(page);

    await signIn(page, { mobile, password: await clinic.secretFor(mobile) });
    expect(await heading(page)).toBe('Choose a new password');
    await choosePassword(page, 'maize harvest moon', 'maize harvest noon');
    await expect.poll(() => focused(page)).toBe('repeat');
    await expectAccessible(page);
    await choosePassword(page, 'maize harvest moon');
    expect(await heading(page)).toBe('Home');

    await page.locator('summary', { hasText: 'Account' }).click();
    await expectAccessible(page);
    await submit(page, 'Sign out');
    expect(await announcement(page)).toBe('You have signed out.');
    await page.goBack();
    expect(await heading(page)).toBe('Sign in');
  });

  test('a user who has forgotten their password chooses another with a code', async () => {
    const { mobile } = await addUser(clinic, 'Nurse');
    const page = await openPage(clinic.url, device);
    await page.goto('/account/sign-in');
    await page.getByRole('link', { name: 'Forgotten your password?' }).click();
    await page.waitForURL('**/forgotten-password');
    await expectAccessible(page);
    await page.getByLabel('Mobile number').fill(mobile);
    await submit(page, 'Send a code');
    await expectAccessible(page);

    await page.getByLabel('Code', { exact: true }).fill(await clinic.secretFor(mobile));
    await choosePassword(page, 'maize harvest moon');
    expect(await announcement(page)).toContain('Your password has been changed');
    await signIn(page, { mobile, password: 'maize harvest moon' });
    expect(await heading(page)).toBe('Home');
  });

  test('a user scans the QR code, and from then on signs in with a code too', async () => {
    const user = await addUser(clinic, 'Nurse');
    await visitor(clinic.url, { 'user-agent': 'Android Firefox/140.0' }).signIn(user);
    const page = await openPage(clinic.url, device);
    await signIn(page, user);
    await page.goto('/account/profile');
    expect(await page.getByLabel('Firefox on Android').isChecked()).toBe(true);
    await expectAccessible(page);
    await page.locator('#second-factor-present').fill(user.password);
    await submit(page, 'Set up');
    await expectAccessible(page);
    const { protocol, pathname, searchParams } = await scan(page);
    expect([protocol, pathname]).toEqual(['otpauth:', `/Hillside%20Clinic:${user.mobile}`]);
    const secret = searchParams.get('secret')!;

    await page.getByLabel('The six digits').fill(codeOf(secret));
    await submit(page, 'Turn on');
    expect(await page.getByRole('listitem').count()).toBe(10);
    await expectAccessible(page);
    await page.getByRole('link', { name: 'I have kept them' }).click();
    await page.getByText('Recovery codes left: 10.').waitFor();

    await page.context().clearCookies();
    await signIn(page, user);
    await expectAccessible(page);
    await page.getByLabel('Code from your app').fill(codeOf(secret, 1));
    await submit(page, 'Sign in');
    expect(await heading(page)).toBe('Home');
  });

  test('a user switches role, and sets their name, language and time zone', async () => {
    const user = await addUser(clinic, 'Nurse');
    await addUser(clinic, 'Duty Doctor', { mobile: user.mobile });
    const page = await openPage(clinic.url, device);
    await signIn(page, user);
    await page.locator('summary', { hasText: 'Switch role' }).click();
    await expectAccessible(page);
    await submit(page, 'Duty Doctor');
    expect(await page.locator('dd').textContent()).toBe('Duty Doctor / en / Africa/Johannesburg');

    await page.locator('summary', { hasText: 'Account' }).click();
    await page.getByRole('link', { name: 'Your profile' }).click();
    await page.getByLabel('First names').fill('<b>Thandi</b>');
    await page.getByLabel('Language').selectOption({ label: 'Português' });
    await page.getByLabel('Time zone').selectOption('Africa/Maputo');
    await submit(page, 'Save details');
    expect(await heading(page)).toBe('O seu perfil');
    expect(await page.locator('summary', { hasText: 'Account' }).textContent()).toContain(
      '<b>Thandi</b>',
    );
    await expectAccessible(page);

    await page.getByRole('link', { name: 'Back to Hillside Clinic' }).click();
    expect(await page.locator('dd').textContent()).toBe('Duty Doctor / pt / Africa/Maputo');
  });
});

test('a form that has outlived its session says so, in a page that leads back', async () => {
  const page = await openPage(clinic.url);
  await signIn(page, await addUser(clinic, 'Nurse'));
  await page.goto('/account/profile');
  await page.context().request.post('/account/sign-in', { form: await addUser(clinic, 'Nurse') });
  await submit(page, 'Save details');
  expect(await heading(page)).toBe('This page was out of date');
  await expectAccessible(page);
});

test('signing in needs no script', async () => {
  const page = await openPage(clinic.url, { ...phone, javaScriptEnabled: false });
  await signIn(page, await addUser(clinic, 'Nurse'));
  expect(await heading(page)).toBe('Home');
});
