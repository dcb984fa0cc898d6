import { normaliseLocale } from '../../../model/index.ts';
import {
  endSessions,
  listSessions,
  recordsIn,
  recordsOf,
  type SessionEntry,
} from '../../../services/identities/index.ts';
import { Badge, Card, Checkbox } from '../../ui/index.ts';
import { deviceName } from '../device.ts';
import type { UserExchange } from '../exchange.tsx';
import { Form } from '../form-parts.tsx';
import { accountPaths } from '../paths.ts';
import { passwordField, type ProofField, withProof } from './proof.tsx';
import { backWith, type Section, Submit } from './section.tsx';

const fieldOf = ({ id }: SessionEntry) => `session-${id}`;

async function sessionsOf({ runtime, user }: UserExchange) {
  const all = await listSessions(recordsOf(runtime), user.identity.id);
  const present = all.find(({ id }) => id === user.sessionId);
  return { present, others: all.filter((each) => each !== present) };
}

export const sessions: Section<ProofField> = {
  path: accountPaths.sessions,

  async render(exchange, faults) {
    const { user, field, say } = exchange;
    const { present, others } = await sessionsOf(exchange);
    const { locale, timeZone } = user.actor;
    const times = new Intl.DateTimeFormat(normaliseLocale(locale), {
      dateStyle: 'medium',
      timeStyle: 'short',
      timeZone,
    });
    const history = ({ address, started, seen }: SessionEntry) =>
      say('sessions.history', {
        address,
        started: times.format(started),
        seen: times.format(seen),
      });
    return (
      <Card title={say('sessions.title')} description={say('sessions.hint')}>
        <Form action={this.path} user={user}>
          {present && (
            <div class="field">
              <p>
                {deviceName(present, say)} <Badge tone="success">{say('sessions.present')}</Badge>
              </p>
              <p class="field-description">{history(present)}</p>
            </div>
          )}
          {others.map((session) => (
            <Checkbox
              id={fieldOf(session)}
              name={fieldOf(session)}
              label={deviceName(session, say)}
              description={history(session)}
              checked={!faults || field(fieldOf(session)) !== ''}
            />
          ))}
          {others.length > 0 && (
            <>
              {passwordField(exchange, 'sessions', faults?.present)}
              <Submit label={say('sessions.submit')} />
            </>
          )}
        </Form>
      </Card>
    );
  },

  async submit(exchange) {
    const { user, field, say } = exchange;
    const { others } = await sessionsOf(exchange);
    const ids = others.filter((each) => field(fieldOf(each)) !== '').map(({ id }) => id);
    if (ids.length === 0) return { faults: { form: say('sessions.none_chosen') } };
    const proved = await withProof(
      exchange,
      'sessions-end',
      (context) => endSessions(recordsIn(context), { identityId: user.identity.id, ids }),
      { passwordAlone: true },
    );
    return 'faults' in proved ? proved : backWith('sessions_ended');
  },
};
