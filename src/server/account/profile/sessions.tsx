import { normaliseLocale } from '../../../model/index.ts';
import {
  endSessions,
  listSessions,
  identityDatabaseIn,
  identityDatabaseOf,
  type SessionEntry,
} from '../../../services/identities/index.ts';
import { Badge, Card, Checkbox } from '../../ui/index.ts';
import { deviceName } from '../device.ts';
import type { SignedInRequest } from '../account-request.tsx';
import { Form } from '../form-fields.tsx';
import { accountPaths } from '../paths.ts';
import {
  passwordField,
  type ReauthenticationField,
  withReauthentication,
} from './reauthentication.tsx';
import { redirectWithNotice, type Section, Submit } from './section.tsx';

const fieldOf = ({ id }: SessionEntry) => `session-${id}`;

async function sessionsOf({ runtime, user }: SignedInRequest) {
  const all = await listSessions(identityDatabaseOf(runtime), user.identity.id);
  const current = all.find(({ id }) => id === user.sessionId);
  return { current, others: all.filter((each) => each !== current) };
}

export const sessions: Section<ReauthenticationField> = {
  path: accountPaths.sessions,

  async render(account, errors) {
    const { user, field, translate } = account;
    const { current, others } = await sessionsOf(account);
    const { locale, timeZone } = user.actor;
    const times = new Intl.DateTimeFormat(normaliseLocale(locale), {
      dateStyle: 'medium',
      timeStyle: 'short',
      timeZone,
    });
    const history = ({ address, started, seen }: SessionEntry) =>
      translate('sessions.history', {
        address,
        started: times.format(started),
        seen: times.format(seen),
      });
    return (
      <Card title={translate('sessions.title')} description={translate('sessions.hint')}>
        <Form action={this.path} user={user}>
          {current && (
            <div class="field">
              <p>
                {deviceName(current, translate)}{' '}
                <Badge tone="success">{translate('sessions.present')}</Badge>
              </p>
              <p class="field-description">{history(current)}</p>
            </div>
          )}
          {others.map((session) => (
            <Checkbox
              id={fieldOf(session)}
              name={fieldOf(session)}
              label={deviceName(session, translate)}
              description={history(session)}
              checked={!errors || field(fieldOf(session)) !== ''}
            />
          ))}
          {others.length > 0 && (
            <>
              {passwordField(account, 'sessions', errors?.present)}
              <Submit label={translate('sessions.submit')} />
            </>
          )}
        </Form>
      </Card>
    );
  },

  async submit(account) {
    const { user, field, translate } = account;
    const { others } = await sessionsOf(account);
    const ids = others.filter((each) => field(fieldOf(each)) !== '').map(({ id }) => id);
    if (ids.length === 0) return { errors: { form: translate('sessions.none_chosen') } };
    const reauthenticated = await withReauthentication(
      account,
      'sessions-end',
      (context) => endSessions(identityDatabaseIn(context), { identityId: user.identity.id, ids }),
      { passwordAlone: true },
    );
    return 'errors' in reauthenticated ? reauthenticated : redirectWithNotice('sessions_ended');
  },
};
