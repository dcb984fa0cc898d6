import type { Profile } from '../../services/identities/index.ts';
import {
  Button,
  ButtonRow,
  Card,
  type Choice,
  Grid,
  GridItem,
  Notice,
  PageHeader,
  SelectField,
  Shell,
  Stack,
  TextField,
} from '../ui/index.ts';
import { type Faults, FormFault, sendPage, type UserExchange } from './exchange.tsx';
import { Form, NewPasswordFields, Username } from './form-parts.tsx';
import { languageName, localesOf } from './languages.ts';
import { accountMenus } from './menus.tsx';
import { accountPaths } from './paths.ts';

/** The three forms of the page. At most one has been sent, and so has faults. */
export interface ProfileFaults {
  readonly details?: Faults<keyof Profile>;
  readonly password?: Faults<'present' | 'password' | 'repeat'>;
  readonly email?: Faults<'present' | 'email'>;
}

type FormProps = ProfileFaults & { readonly exchange: UserExchange };

/** What the user may choose from. What they chose before stays, even if it is no longer offered. */
export function profileChoices({ runtime, settings, user, say }: UserExchange) {
  const choices = (
    usual: string,
    values: (string | null)[],
    name: (value: string) => string,
  ): Choice[] => [
    { value: '', label: say('profile.default', { value: name(usual) }) },
    ...[...new Set(values)]
      .filter((value) => value !== null)
      .map((value) => ({ value, label: name(value) })),
  ];
  const { locale, timeZone } = user.identity;
  const zones = [...Intl.supportedValuesOf('timeZone'), 'UTC', timeZone];
  return {
    locale: choices(settings.locale, [...localesOf(runtime), locale], languageName),
    timeZone: choices(settings.timeZone, zones, (zone) => zone.replaceAll('_', ' ')),
  };
}

function Submit({ label }: { readonly label: string }) {
  return (
    <ButtonRow>
      <Button tone="primary">{label}</Button>
    </ButtonRow>
  );
}

function DetailsForm({ exchange, details }: FormProps) {
  const { user, say, field } = exchange;
  const choices = profileChoices(exchange);
  const control = (name: keyof Profile) => ({
    id: name,
    name,
    value: details ? field(name) : (user.identity[name] ?? ''),
    error: details?.[name],
  });
  const [third, half] = [{ sm: 4 }, { sm: 6 }];
  return (
    <Card title={say('profile.details')} description={say('profile.details_hint')}>
      <Form action={accountPaths.profile} user={user}>
        <Grid>
          <GridItem columns={third}>
            <TextField
              label={say('profile.first_names')}
              autocomplete="given-name"
              {...control('firstNames')}
            />
          </GridItem>
          <GridItem columns={third}>
            <TextField
              label={say('profile.surname')}
              autocomplete="family-name"
              {...control('surname')}
            />
          </GridItem>
          <GridItem columns={third}>
            <TextField
              label={say('profile.nickname')}
              autocomplete="nickname"
              {...control('nickName')}
            />
          </GridItem>
          <GridItem columns={half}>
            <SelectField
              label={say('profile.language')}
              choices={choices.locale}
              {...control('locale')}
            />
          </GridItem>
          <GridItem columns={half}>
            <SelectField
              label={say('profile.time_zone')}
              choices={choices.timeZone}
              {...control('timeZone')}
            />
          </GridItem>
        </Grid>
        <Submit label={say('profile.submit')} />
      </Form>
    </Card>
  );
}

function PresentPassword({
  id,
  exchange,
  error,
}: {
  readonly id: string;
  readonly exchange: UserExchange;
  readonly error?: string;
}) {
  return (
    <TextField
      id={id}
      name="present"
      type="password"
      label={exchange.say('password.present')}
      autocomplete="current-password"
      required
      error={error}
    />
  );
}

function PasswordForm({ exchange, password = {} }: FormProps) {
  const { user, say } = exchange;
  return (
    <Card
      id="password-card"
      title={say('profile.password')}
      description={say('profile.password_hint')}
    >
      <Form action={accountPaths.password} user={user}>
        <Username user={user} />
        <PresentPassword id="present" exchange={exchange} error={password.present} />
        <NewPasswordFields faults={password} />
        <Submit label={say('password.submit')} />
      </Form>
    </Card>
  );
}

function EmailForm({ exchange, email }: FormProps) {
  const { user, say, field } = exchange;
  return (
    <Card id="email-card" title={say('profile.email')} description={say('profile.email_hint')}>
      <Form action={accountPaths.email} user={user}>
        <Username user={user} />
        <TextField
          id="email"
          name="email"
          type="email"
          label={say('profile.email_address')}
          autocomplete="email"
          value={email ? field('email') : (user.identity.email ?? '')}
          error={email?.email}
        />
        <PresentPassword id="present-for-email" exchange={exchange} error={email?.present} />
        <Submit label={say('profile.email_submit')} />
      </Form>
    </Card>
  );
}

const notices = ['saved', 'password_saved', 'email_saved'] as const;

export async function showProfile(exchange: UserExchange, faults: ProfileFaults = {}) {
  const { runtime, settings, user, say, field } = exchange;
  const notice = notices.find((name) => name === field('notice'));
  const sent = faults.details ?? faults.password ?? faults.email ?? {};
  const back = (
    <Button href="/" icon="arrow-left">
      {say('account.back', { app: settings.name })}
    </Button>
  );
  const page = (
    <Shell appName={settings.name} menu={[]} tools={await accountMenus(runtime, user)}>
      <div class="narrow">
        <PageHeader
          title={say('profile.title')}
          description={`${say('account.mobile')}: ${user.identity.mobile}`}
          actions={back}
        />
        <Stack>
          <FormFault faults={sent} />
          {notice && (
            <Notice tone="success" announce>
              {say(`profile.${notice}`)}
            </Notice>
          )}
          <DetailsForm exchange={exchange} {...faults} />
          <PasswordForm exchange={exchange} {...faults} />
          <EmailForm exchange={exchange} {...faults} />
        </Stack>
      </div>
    </Shell>
  );
  return sendPage(exchange, say('profile.title'), page, sent);
}
