import fc from 'fast-check';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { afterAll, describe, expect, it } from 'vitest';
import { greetingName } from '../../../src/services/messaging/drivers/smtp.ts';
import { smtpError } from '../../../src/services/messaging/drivers/smtp-errors.ts';
import { htmlOfText, textOfHtml } from '../../../src/services/messaging/html.ts';
import { readOutbox } from '../../../src/services/messaging/index.ts';
import { selfSignedCertificate } from '../../support/certificate.ts';
import { callOn, drained } from '../../support/jobs.ts';
import { sharedProject } from '../../support/project.ts';
import { closeLater } from '../../support/clean-up.ts';
import { eventually } from '../../support/provider.ts';
import { serveApp } from '../../support/server.ts';
import { library } from './library.ts';

const mails: { to: string[]; raw: string }[] = [];
const signIns: string[] = [];
const refusals: number[] = [];
const recipientRefusals: string[] = [];
const greetings: string[] = [];
const { certificate: cert, key } = selfSignedCertificate('localhost');
const server = new SMTPServer({
  cert,
  key,
  allowInsecureAuth: true,
  disableReverseLookup: true,
  closeTimeout: 100,
  onAuth({ username, password }, _session, done) {
    signIns.push(password);
    done(password === 'smtp-secret' ? null : new Error('Wrong password'), { user: username });
  },
  onRcptTo(_address, { hostNameAppearsAs }, done) {
    greetings.push(hostNameAppearsAs);
    const words = recipientRefusals.shift();
    done(words ? Object.assign(new Error(words), { responseCode: 550 }) : null);
  },
  async onData(stream, { envelope }, done) {
    mails.push({ to: envelope.rcptTo.map(({ address }) => address), raw: await text(stream) });
    const responseCode = refusals.shift();
    done(
      responseCode &&
        Object.assign(new Error(responseCode < 500 ? 'Not now' : 'Taken for spam'), {
          responseCode,
        }),
    );
  },
}).on('error', () => undefined);
await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
closeLater(() => new Promise((closed) => server.close(closed)));

const logo = Buffer.from('89504e470d0a1a0a00ff', 'hex');
const assets = {
  'web-app/images/logo.png': logo,
  'web-app/email-templates/fancy.html': Buffer.from(
    '<h1>${subject}</h1>${body}<img src="cid:logo.png"><img src="cid:../../.env"><a href="${applicationInstanceUrl}">Café ${applicationInstanceName}</a>',
    'latin1',
  ),
  'web-app/email-templates/default.html': '<main>${body}</main>',
};
const project = sharedProject({ ...assets, '.env': 'SMTP_PASSWORD=smtp-secret' });
afterAll(project.dispose);

const files = (listed: string[], smtp = {}) => ({
  ...library,
  ...Object.fromEntries(
    [...listed, 'images/logo.png', 'email-templates/fancy.html'].map((path) => [
      `web-app/${path}`,
      '',
    ]),
  ),
  'services/Fancy.mez': `unit Fancy;
    void mail(string to, string words) { Mez:email(to, "about", "subject", "body", EMAIL_TEMPLATES.fancy); }`,
  'helium.json': JSON.stringify({
    name: 'Books & Co',
    publicUrl: 'https://books.example.org',
    email: {
      driver: 'smtp',
      from: 'desk@example.org',
      attempts: 2,
      retrySeconds: 0,
      smtp: {
        host: '127.0.0.1',
        port: (server.server.address() as AddressInfo).port,
        security: 'none',
        user: 'desk',
        ...smtp,
      },
    },
  }),
});
const environment = { SMTP_PASSWORD: 'smtp-secret' };
const app = await serveApp(files([]), { mode: 'production', root: project.root, environment });

/** The decoded content of the MIME part that has this media type. */
function part(raw: string, type: string): Buffer {
  const [, headers = '', body = ''] =
    new RegExp(`^(Content-Type: ${type}.*?)\r\n\r\n(.*?)\r\n----`, 'ms').exec(raw) ?? [];
  if (headers.includes('base64')) return Buffer.from(body, 'base64');
  if (!headers.includes('quoted-printable')) return Buffer.from(body);
  const bytes = body
    .replaceAll('=\r\n', '')
    .replace(/=(\w\w)/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1');
}

async function send(name: string, words: string, to = 'ada@example.org') {
  mails.length = 0;
  await callOn(app, name, to, words);
  await drained(app.database);
  const [message] = await readOutbox(app.database);
  const raw = mails[0]?.raw ?? '';
  return { message, raw, html: part(raw, 'text/html').toString() };
}

describe('over SMTP', () => {
  it("delivers the app's HTML in the built-in template, with users' text escaped", async () => {
    const words = '<script>"é" & $& ${subject}</script>';
    const { raw, html, message } = await send('Post:mail', words);
    const escaped = '&lt;script&gt;&quot;é&quot; &amp; $&amp; ${subject}&lt;/script&gt;';
    expect(html).toContain(`<p>Please return <b>${escaped}</b>.</p>`);
    expect(html).toContain(`About ${escaped}</h1>`);
    expect(html).toContain('>Books &amp; Co<');
    expect(html).not.toContain('<script>');
    expect(part(raw, 'text/plain').toString()).toBe(`Please return ${words}.`);
    expect(raw).toMatch(/^From: "?Books & Co"? <desk@example.org>/m);
    expect(message).toMatchObject({ status: 'sent', driver: 'smtp' });
  });

  it('lets no header or recipient in through a subject or an address', async () => {
    const { raw } = await send('Post:mail', 'x\r\nBcc: eve@example.org');
    expect(mails.map(({ to }) => to)).toEqual([['ada@example.org']]);
    expect(raw).toMatch(/^Subject: About x Bcc: eve@example.org\r$/m);
    for (const to of [
      'ada@example.org\r\nBcc: eve@example.org',
      'ada@example.org, eve@example.org',
    ]) {
      const { message } = await send('Post:mail', 'x', to);
      expect([message?.error, mails]).toEqual([
        expect.stringContaining('is not an e-mail address'),
        [],
      ]);
    }
  });

  it("uses a named template in any encoding, and attaches only the app's images", async () => {
    const { raw, html } = await send('Fancy:mail', 'Maps');
    expect(html).toContain('<a href="https://books.example.org">Café Books &amp; Co</a>');
    expect(raw.match(/^Content-ID: .*/gm)).toEqual(['Content-ID: <logo.png>']);
    expect(part(raw, 'image/png')).toEqual(logo);
    expect(app.log).toContain(
      'warn: An e-mail shows the image "../../.env", which is not in web-app/images.',
    );
  });

  it('attaches a collection as a CSV file', async () => {
    await callOn(app, 'Post:join', 'Zoë');
    const { raw } = await send('Post:mailMembers', 'Zoë');
    expect(raw).toContain('filename=Member.csv');
    expect(part(raw, 'text/csv').toString()).toBe('\uFEFFname\r\nZoë\r\n');
  });

  it('tries again after a 4xx reply, with the same Message-ID', async () => {
    refusals.push(451);
    const { message } = await send('Post:mail', 'Later');
    const ids = mails.map(({ raw }) => /^Message-ID: (.*)/m.exec(raw)?.[1]);
    expect(ids).toEqual(Array(2).fill(`<${message?.id}@example.org>`));
    expect(message?.status).toBe('sent');
  });

  it('gives up after a 5xx reply', async () => {
    refusals.push(554);
    const { message } = await send('Post:mail', 'Never');
    expect(message).toMatchObject({
      status: 'failed',
      attempts: 1,
      error: expect.stringContaining('554 Taken for spam'),
    });
  });

  it('holds a message through a quota and a refusal to relay, past its attempts', async () => {
    recipientRefusals.push('5.4.5 Daily user sending limit exceeded', '5.7.1 Relaying denied');
    const { message } = await send('Post:mail', 'Held');
    expect(message).toMatchObject({ status: 'sent', attempts: 3 });
    expect(app.log.join('\n')).toMatch(/^error.*5\.4\.5.*Raise[^]*^error.*5\.7\.1.*relay for/m);
  });

  it('greets with a full name, or with the one that is set', async () => {
    expect(greetings.at(-1)).toMatch(/^[\w-]+(\.[\w-]+)+$/);
    await app.reload(files([], { clientName: 'post.example.org' }));
    await send('Post:mail', 'Maps');
    expect(greetings.at(-1)).toBe('post.example.org');
  });

  it('takes default.html in place of the built-in template', async () => {
    await app.reload(files(['email-templates/default.html']));
    expect((await send('Post:mail', 'Maps')).html).toBe(
      '<main><p>Please return <b>Maps</b>.</p></main>',
    );
  });

  it('gives no password to a server whose certificate is not trusted', async () => {
    await app.reload(files([], { security: undefined }));
    signIns.length = 0;
    await callOn(app, 'Post:mail', 'ada@example.org', 'Maps');
    await eventually(() =>
      expect(app.log.join('\n')).toMatch(/^error.*certificate.*NODE_EXTRA_CA_CERTS/m),
    );
    expect([(await readOutbox(app.database))[0]?.status, signIns]).toEqual(['queued', []]);
  });
});

it.each([
  ['web1.example.net', 'https://books.example.org', 'web1.example.net'],
  ['3f2a9c', 'https://books.example.org/app', 'books.example.org'],
  ['localhost.localdomain', 'http://127.0.0.1:8080', 'example.com'],
  ['laptop.local', undefined, 'example.com'],
])('greets from the machine %s at %s as %s', (machine, url, name) => {
  expect(greetingName('desk@example.com', url, machine)).toBe(name);
});

it.each([
  ['EAUTH', 'AUTH PLAIN', '535 5.7.8 Not accepted', 'unavailable'],
  ['EENVELOPE', 'MAIL FROM', '553 Sender is not owned', 'unavailable'],
  ['EENVELOPE', 'MAIL FROM', '552 5.3.4 Too large', 'refused'],
  ['EENVELOPE', 'RCPT TO', '550 5.1.1 User unknown in relay recipient table', 'refused'],
  ['EENVELOPE', 'RCPT TO', '550 5.2.2 Mailbox is over quota', 'refused'],
  ['EMESSAGE', 'DATA', '550 5.4.5 Too many today', 'unavailable'],
  ['EMESSAGE', 'DATA', '554 5.7.1 Taken for spam', 'refused'],
  ['EENVELOPE', 'RCPT TO', 'All recipients were rejected: 550 Account suspended', 'unavailable'],
  ['EENVELOPE', 'RCPT TO', '550 No such user: sender@example.org', 'refused'],
  ['EENVELOPE', 'RCPT TO', '553 5.1.8 Sender address rejected', 'unavailable'],
  ['EMESSAGE', 'DATA', '554 Message rejected: Email address is not verified', 'unavailable'],
  ['EMESSAGE', 'DATA', '550 The from address is no verified Sender Identity', 'unavailable'],
  ['EMESSAGE', 'DATA', '554 5.2.252 SendAsDenied', 'unavailable'],
  ['EMESSAGE', 'DATA', '454 Throttling failure: Daily message quota exceeded', 'unavailable'],
  ['ECONNECTION', 'EHLO', '421 4.7.0 Try again later', 'unknown'],
])('takes %s at %s with "%s" as %s', (code, command, text, verdict) => {
  const error = Object.assign(new Error(text), {
    code,
    command,
    responseCode: /\d{3}/.exec(text)![0],
  });
  expect(smtpError(error).verdict).toBe(verdict);
});

describe('the plain text of an e-mail', () => {
  it('keeps paragraphs, rows, links and characters', () => {
    const html = `<h2>Loans</h2>\n<table><tr><td>1</td><td>Caf&#233; &#x2713;</td></tr></table>
      See <a class="x" href="https://example.org/?a=1&amp;b=2">the list</a><br/>1 < 2 &unknown;`;
    expect(textOfHtml(html)).toBe(
      'Loans\n\n1 Café ✓\n\nSee the list (https://example.org/?a=1&b=2)\n1 < 2 &unknown;',
    );
  });

  it('is the text that was escaped', () => {
    const word = fc.string({
      unit: fc.constantFrom(...'<>&"\'é;#/', 'br', 'amp', '<p>'),
      minLength: 1,
    });
    fc.assert(
      fc.property(fc.array(word), (lines) => {
        expect(textOfHtml(htmlOfText(lines.join('\n')))).toBe(lines.join('\n'));
      }),
      { seed: 7 },
    );
  });
});
