import { type Profile, storeProfile } from '../../../services/identities/index.ts';
import { Card, type Choice, Grid, GridItem, SelectField, TextField } from '../../ui/index.ts';
import { type FormErrors, hasErrors, type SignedInRequest } from '../account-request.tsx';
import { Form } from '../form-fields.tsx';
import { languageName, localesOf } from '../languages.ts';
import { accountPaths } from '../paths.ts';
import { redirectWithNotice, type Section, Submit } from './section.tsx';

const maxNameLength = 100;

export const details: Section<keyof Profile> = { path: accountPaths.profile, render, submit };

/** What the user may choose from. What they chose before stays, even if it is no longer offered. */
function profileChoices({ runtime, settings, user, translate }: SignedInRequest) {
  const choices = (
    usual: string,
    values: (string | null)[],
    name: (value: string) => string,
  ): Choice[] => [
    { value: '', label: translate('profile.default', { value: name(usual) }) },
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

function render(account: SignedInRequest, errors?: FormErrors<keyof Profile>) {
  const { user, translate, field } = account;
  const choices = profileChoices(account);
  const control = (name: keyof Profile) => ({
    id: name,
    name,
    value: errors ? field(name) : (user.identity[name] ?? ''),
    error: errors?.[name],
  });
  const [third, half] = [{ sm: 4 }, { sm: 6 }];
  return (
    <Card title={translate('profile.details')} description={translate('profile.details_hint')}>
      <Form action={accountPaths.profile} user={user}>
        <Grid>
          <GridItem columns={third}>
            <TextField
              label={translate('profile.first_names')}
              autocomplete="given-name"
              {...control('firstNames')}
            />
          </GridItem>
          <GridItem columns={third}>
            <TextField
              label={translate('profile.surname')}
              autocomplete="family-name"
              {...control('surname')}
            />
          </GridItem>
          <GridItem columns={third}>
            <TextField
              label={translate('profile.nickname')}
              autocomplete="nickname"
              {...control('nickName')}
            />
          </GridItem>
          <GridItem columns={half}>
            <SelectField
              label={translate('profile.language')}
              choices={choices.locale}
              {...control('locale')}
            />
          </GridItem>
          <GridItem columns={half}>
            <SelectField
              label={translate('profile.time_zone')}
              choices={choices.timeZone}
              {...control('timeZone')}
            />
          </GridItem>
        </Grid>
        <Submit label={translate('profile.submit')} />
      </Form>
    </Card>
  );
}

async function submit(account: SignedInRequest) {
  const { runtime, user, field, translate } = account;
  const choices = profileChoices(account);
  const errors: FormErrors<keyof Profile> = {};
  const name = (key: keyof Profile) => {
    const text = field(key).trim();
    if (text.length > maxNameLength || /\p{Control}/u.test(text)) {
      errors[key] = translate('profile.name_invalid', { most: maxNameLength });
    }
    return text || null;
  };
  const choice = (key: keyof typeof choices) => {
    const isOffered = choices[key].some(({ value }) => value === field(key));
    if (!isOffered) errors[key] = translate('profile.choice_invalid');
    return field(key) || null;
  };
  const profile = {
    firstNames: name('firstNames'),
    surname: name('surname'),
    nickName: name('nickName'),
    locale: choice('locale'),
    timeZone: choice('timeZone'),
  };
  if (hasErrors(errors)) return { errors };
  await runtime.transaction({ actor: user.actor }, (context) =>
    storeProfile(context, user.identity, profile),
  );
  return redirectWithNotice('saved');
}
