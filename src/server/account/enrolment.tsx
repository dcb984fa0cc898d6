/** The pages that set up an authenticator app: its QR code, and then the recovery codes. */
import {
  beginEnrolment,
  enrolmentSecret,
  finishEnrolment,
  identityDatabaseOf,
  totpAddress,
} from '../../services/identities/index.ts';
import { Button, Fact, Notice, TextField } from '../ui/index.ts';
import { audit, type FormErrors, sendPanel, type SignedInRequest } from './account-request.tsx';
import { Form, SignOutLink } from './form-fields.tsx';
import { accountPaths, firstPage } from './paths.ts';
import { replaceSession, sendTo } from './signed-in.ts';

async function qrPicture(text: string): Promise<string> {
  const { encodeQR } = await import('qr');
  const svg = encodeQR(text, 'svg', { border: 4 });
  return `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
}

export async function showEnrolment(account: SignedInRequest, errors: FormErrors<'code'> = {}) {
  const { runtime, reply, settings, keys, user, translate } = account;
  const records = identityDatabaseOf(runtime);
  const isRequired = user.awaits === 'enrolment';
  // Users who are not required to enrol begin on their profile, by giving their password again.
  const secret =
    (await enrolmentSecret(records, user, keys)) ??
    (isRequired ? await beginEnrolment(records, user, keys) : undefined);
  if (secret === undefined) return sendTo(reply, accountPaths.profile);

  const address = await totpAddress(secret, settings.name, user.identity.mobile);
  return sendPanel(account, {
    title: translate('enrolment.title'),
    description: translate('enrolment.introduction'),
    errors,
    content: (
      <Form action={accountPaths.enrolment} user={user}>
        {isRequired && <Notice>{translate('enrolment.required', { app: settings.name })}</Notice>}
        <div class="qr-code">
          <img src={await qrPicture(address)} alt={translate('enrolment.picture')} />
          <a href={address}>{translate('enrolment.open')}</a>
        </div>
        <Fact label={translate('enrolment.key')}>
          <span class="secret-text">{secret.replace(/.{4}(?!$)/g, '$& ')}</span>
        </Fact>
        <TextField
          id="code"
          name="code"
          label={translate('enrolment.code')}
          inputmode="numeric"
          autocomplete="one-time-code"
          required
          error={errors.code}
        />
        <Button tone="primary" wide>
          {translate('enrolment.submit')}
        </Button>
      </Form>
    ),
    after: isRequired ? (
      <SignOutLink user={user} />
    ) : (
      <a href={accountPaths.profile}>{translate('enrolment.cancel')}</a>
    ),
  });
}

/** Answers with the recovery codes rather than a redirect, since they are kept only as hashes. */
export async function submitEnrolment(account: SignedInRequest) {
  const { runtime, reply, keys, sessionOptions, user, field, translate } = account;
  const enrolled = await finishEnrolment(runtime, user, field('code'), keys, sessionOptions);
  audit(account, 'enrolment', user.identity.mobile, enrolled ? 'accepted' : 'wrong');
  if (!enrolled) return showEnrolment(account, { code: translate('enrolment.wrong') });
  await replaceSession(runtime, reply, enrolled.session);
  return sendPanel(account, {
    title: translate('recovery.title'),
    description: translate('recovery.introduction'),
    content: (
      <>
        <Notice tone="success" announce>
          {translate('recovery.enrolled')}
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
          {translate('recovery.done')}
        </Button>
      </>
    ),
  });
}
