import { type Profile, storeProfile } from '../../../services/identities/index.ts';
import { Card, type Choice, Grid, GridItem, SelectField, TextField } from '../../ui/index.ts';
import { type Faults, hasFaults, type UserExchange } from '../exchange.tsx';
import { Form } from '../form-parts.tsx';
import { languageName, localesOf } from '../languages.ts';
import { accountPaths } from '../paths.ts';
import { backWith, type Section, Submit } from './section.tsx';

const maxNameLength = 100;

export const details: Section<keyof Profile> = { path: accountPaths.profile, render, submit };

/** What the user may choose from. What they chose before stays, even if it is no longer offered. */
function profileChoices({ runtime, settings, user, say }: UserExchange) {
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

function render(exchange: UserExchange, faults?: Faults<keyof Profile>) {
  const { user, say, field } = exchange;
  const choices = profileChoices(exchange);
  const control = (name: keyof Profile) => ({
    id: name,
    name,
    value: faults ? field(name) : (user.identity[name] ?? ''),
    error: faults?.[name],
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

async function submit(exchange: UserExchange) {
  const { runtime, user, field, say } = exchange;
  const choices = profileChoices(exchange);
  const faults: Faults<keyof Profile> = {};
  const name = (key: keyof Profile) => {
    const text = field(key).trim();
    if (text.length > maxNameLength || /\p{Control}/u.test(text)) {
      faults[key] = say('profile.name_invalid', { most: maxNameLength });
    }
    return text || null;
  };
  const choice = (key: keyof typeof choices) => {
    const isOffered = choices[key].some(({ value }) => value === field(key));
    if (!isOffered) faults[key] = say('profile.choice_invalid');
    return field(key) || null;
  };
  const profile = {
    firstNames: name('firstNames'),
    surname: name('surname'),
    nickName: name('nickName'),
    locale: choice('locale'),
    timeZone: choice('timeZone'),
  };
  if (hasFaults(faults)) return { faults };
  await runtime.transaction({ actor: user.actor }, (context) =>
    storeProfile(context, user.identity, profile),
  );
  return backWith('saved');
}
