import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { expect, it } from 'vitest';
import { startApp } from '../../support/app.ts';
import { selfSignedCertificate } from '../../support/certificate.ts';
import { startHelium } from '../../support/cli.ts';
import { tempProject } from '../../support/project.ts';
import { closeLater } from '../../support/clean-up.ts';
import { library } from './library.ts';

const app = await startApp(library);
const { certificate: cert, key } = selfSignedCertificate('127.0.0.1');

// Node reads the authorities that it trusts only as it starts, so a command does the sending.
it.each(['starttls', 'tls'])(
  'signs in and sends over %s, once the certificate is trusted',
  async (security) => {
    const seen: object[] = [];
    const server = new SMTPServer({
      cert,
      key,
      secure: security === 'tls',
      allowInsecureAuth: true,
      disableReverseLookup: true,
      closeTimeout: 100,
      onAuth({ username, password }, { secure }, done) {
        seen.push({ username, password, secure });
        done(null, { user: username });
      },
      async onData(stream, { secure }, done) {
        seen.push({ subject: /^Subject: (.*)/m.exec(await text(stream))?.[1], secure });
        done();
      },
    }).on('error', () => undefined);
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    closeLater(() => new Promise((closed) => server.close(closed)));

    const { port } = server.server.address() as AddressInfo;
    const smtp = { host: '127.0.0.1', port, security, user: 'desk' };
    const { root } = tempProject({
      ...library,
      'helium.json': JSON.stringify({ email: { driver: 'smtp', from: 'desk@example.org', smtp } }),
      'authority.pem': cert,
    });
    await app.call('Post:mail', 'ada@example.org', 'Maps');
    const serving = startHelium(
      ['serve', '--production', '--port', '0', '--schema', app.database.schema],
      {
        cwd: root,
        env: {
          DATABASE_URL: app.database.url,
          SMTP_PASSWORD: 'smtp-secret',
          NODE_EXTRA_CA_CERTS: join(root, 'authority.pem'),
        },
      },
    );
    const [outcome] = await serving.waitFor(/E-mail to ada@example.org [^"\n]*/);
    expect([outcome, ...seen]).toEqual([
      'E-mail to ada@example.org was sent.',
      { username: 'desk', password: 'smtp-secret', secure: true },
      { subject: 'About Maps', secure: true },
    ]);
  },
);
