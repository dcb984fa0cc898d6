import { hasKeys } from '../../../services/credentials/index.ts';
import {
  admit,
  beginEnrolment,
  recordsIn,
  recordsOf,
  recoveryCodesLeft,
  removeSecondFactor,
  requiresSecondFactor,
} from '../../../services/identities/index.ts';
import { Badge, Button, ButtonRow, Card } from '../../ui/index.ts';
import type { UserExchange } from '../exchange.tsx';
import { Form } from '../form-parts.tsx';
import { accountPaths } from '../paths.ts';
import { enterSession } from '../signed-in.ts';
import { type ProofField, proofFields, withProof } from './proof.tsx';
import { backWith, type Section, type Submitted } from './section.tsx';

const isRequired = ({ runtime, settings, user }: UserExchange) =>
  requiresSecondFactor(runtime, settings.signIn, user.grants);

export const secondFactor: Section<ProofField> = {
  path: accountPaths.secondFactor,

  async render(exchange, faults) {
    const { runtime, keys, user, say } = exchange;
    if (!hasKeys(keys)) return null;
    const left = await recoveryCodesLeft(recordsOf(runtime), user.identity);
    const isOn = left !== undefined;
    const state = (
      <Badge tone={isOn ? 'success' : 'neutral'}>
        {say(isOn ? 'second_factor.on' : 'second_factor.off')}
      </Badge>
    );
    return (
      <Card
        title={say('second_factor.title')}
        description={say('second_factor.hint')}
        actions={state}
      >
        <Form action={this.path} user={user}>
          {isOn && <p>{say('second_factor.codes_left', { count: left })}</p>}
          {await proofFields(exchange, 'second-factor', faults)}
          <ButtonRow>
            <Button tone="primary">
              {say(isOn ? 'second_factor.replace' : 'second_factor.set_up')}
            </Button>
            {isOn && !isRequired(exchange) && (
              <Button name="change" value="remove">
                {say('second_factor.remove')}
              </Button>
            )}
          </ButtonRow>
        </Form>
      </Card>
    );
  },

  async submit(exchange) {
    const { keys, user, field, say } = exchange;
    const isRemoval = field('change') === 'remove';
    if (isRemoval ? isRequired(exchange) : !hasKeys(keys))
      return { faults: { form: say('account.stale') } };
    if (isRemoval) return remove(exchange);
    const proved = await withProof(exchange, 'enrolment-request', (context) =>
      beginEnrolment(recordsIn(context), user, keys),
    );
    return 'faults' in proved ? proved : { goTo: accountPaths.enrolment };
  },
};

async function remove(exchange: UserExchange): Promise<Submitted<ProofField>> {
  const { runtime, reply, terms, user } = exchange;
  const proved = await withProof(exchange, 'second-factor-removal', async (context) => {
    await removeSecondFactor(recordsIn(context), user.identity);
    return admit(context, user.identity, terms, user.grant);
  });
  if ('faults' in proved) return proved;
  await enterSession(runtime, reply, proved.result);
  return backWith('second_factor_removed');
}
