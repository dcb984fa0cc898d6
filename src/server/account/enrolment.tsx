/** The pages that set up an authenticator app: its QR code, and then the recovery codes. */
import {
  beginEnrolment,
  enrolmentSecret,
  finishEnrolment,
  recordsOf,
  totpAddress,
} from '../../services/identities/index.ts';
import { Button, Fact, Notice, TextField } from '../ui/index.ts';
import { audit, type Faults, sendPanel, type UserExchange } from './exchange.tsx';
import { Form, SignOutLink } from './form-parts.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { enterSession, sendTo } from './signed-in.ts';

async function qrPicture(text: string): Promise<string> {
  const { encodeQR } = await import('qr');
  const svg = encodeQR(text, 'svg', { border: 4 });
  return `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
}

export async function showEnrolment(exchange: UserExchange, faults: Faults<'code'> = {}) {
  const { runtime, reply, settings, keys, user, say } = exchange;
  const records = recordsOf(runtime);
  const isRequired = user.awaits === 'enrolment';
  // Anyone else begins on their profile, by giving their password again.
  const secret =
    (await enrolmentSecret(records, user, keys)) ??
    (isRequired ? await beginEnrolment(records, user, keys) : undefined);
  if (secret === undefined) return sendTo(reply, accountPaths.profile);

  const address = await totpAddress(secret, settings.name, user.identity.mobile);
  return sendPanel(exchange, {
    title: say('enrolment.title'),
    description: say('enrolment.introduction'),
    faults,
    content: (
      <Form action={accountPaths.enrolment} user={user}>
        {isRequired && <Notice>{say('enrolment.required', { app: settings.name })}</Notice>}
        <div class="qr-code">
          <img src={await qrPicture(address)} alt={say('enrolment.picture')} />
          <a href={address}>{say('enrolment.open')}</a>
        </div>
        <Fact label={say('enrolment.key')}>
          <span class="secret-text">{secret.replace(/.{4}(?!$)/g, '$& ')}</span>
        </Fact>
        <TextField
          id="code"
          name="code"
          label={say('enrolment.code')}
          inputmode="numeric"
          autocomplete="one-time-code"
          required
          error={faults.code}
        />
        <Button tone="primary" wide>
          {say('enrolment.submit')}
        </Button>
      </Form>
    ),
    after: isRequired ? (
      <SignOutLink user={user} />
    ) : (
      <a href={accountPaths.profile}>{say('enrolment.cancel')}</a>
    ),
  });
}

/** Answers with the recovery codes rather than a redirect, since they are kept only as hashes. */
export async function submitEnrolment(exchange: UserExchange) {
  const { runtime, reply, keys, terms, user, field, say } = exchange;
  const enrolled = await finishEnrolment(runtime, user, field('code'), keys, terms);
  audit(exchange, 'enrolment', user.identity.mobile, enrolled ? 'accepted' : 'wrong');
  if (!enrolled) return showEnrolment(exchange, { code: say('enrolment.wrong') });
  await enterSession(runtime, reply, enrolled.session);
  return sendPanel(exchange, {
    title: say('recovery.title'),
    description: say('recovery.introduction'),
    content: (
      <>
        <Notice tone="success" announce>
          {say('recovery.enrolled')}
        </Notice>
        <ul class="recovery-codes secret-text">
          {enrolled.recoveryCodes.map((code) => (
            <li>{code}</li>
          ))}
        </ul>
        <Button
          tone="primary"
          wide
          href={user.awaits ? firstPage(enrolled.session) : accountPaths.profile}
        >
          {say('recovery.done')}
        </Button>
      </>
    ),
  });
}
