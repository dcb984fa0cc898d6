import { beforeAll, expect, test } from 'vitest';
import { desktop, expectAccessible, phone } from '../../support/browser.ts';
import { eventually, field, press, see, signedIn } from '../../support/browsing.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { clinics, seedClinics } from './clinics.ts';

let server: TestServer;
let open: Awaited<ReturnType<typeof signedIn>>;

beforeAll(async () => {
  server = await serveApp(clinics);
  open = await signedIn(server, 'Clerk');
});

test.for([
  ['desktop', desktop],
  ['phone', phone],
] as const)(
  'on a %s, a conflict keeps the typing and the next press stores it',
  async ([, size]) => {
    await seedClinics(server);
    // A browser sends each of these otherwise than it is stored.
    const untouched = { notes: '\na\r\nb\n', email: ' desk@clinic.example ', colour: null };
    await server.rows(
      'UPDATE clinic SET notes = $1, email = $2, colour = $3',
      Object.values(untouched),
    );
    const page = await open('Short', size);
    await field(page, 'Name').fill('South');
    await field(page, 'Phone').fill('082 111 0033');
    await field(page, 'Permit').setInputFiles({
      name: 'permit.txt',
      mimeType: 'text/plain',
      buffer: Buffer.from('mine'),
    });
    const tooWideForOneLine = '0832220044'.repeat(8);
    await server.rows('UPDATE clinic SET phone = $1', [tooWideForOneLine]);

    await press(page, 'Save');
    await see(page, `It is now “${tooWideForOneLine}”. Submit again to replace it with yours.`);
    await eventually(() => field(page, 'Phone').and(page.locator(':focus')).count()).toBe(1);
    expect(await field(page, 'Phone').inputValue()).toBe('082 111 0033');
    await expectAccessible(page);

    await press(page, 'Save');
    const columns = 'name, phone, permit_fname__ AS permit, notes, email, colour';
    await eventually(() => server.rows(`SELECT ${columns} FROM clinic`)).toEqual([
      { name: 'South', phone: '082 111 0033', permit: 'permit.txt', ...untouched },
    ]);
  },
);
