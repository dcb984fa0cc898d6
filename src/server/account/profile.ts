/** What the forms of the profile page do. */
import {
  changePassword,
  isEmailAddress,
  type Profile,
  type Refusal,
  storeEmail,
  storeProfile,
  withPassword,
} from '../../services/identities/index.ts';
import { audit, type Faults, hasFaults, refuseThrottled, type UserExchange } from './exchange.tsx';
import { checkNewPassword } from './form-parts.tsx';
import { accountPaths } from './paths.ts';
import { profileChoices, showProfile } from './profile-page.tsx';
import { enterSession, sendTo } from './signed-in.ts';

const maxNameLength = 100;

export async function submitDetails(exchange: UserExchange) {
  const { runtime, reply, user, field, say } = exchange;
  const choices = profileChoices(exchange);
  const details: Faults<keyof Profile> = {};
  const name = (key: keyof Profile) => {
    const text = field(key).trim();
    if (text.length > maxNameLength || /\p{Control}/u.test(text)) {
      details[key] = say('profile.name_invalid', { most: maxNameLength });
    }
    return text || null;
  };
  const choice = (key: keyof typeof choices) => {
    const isOffered = choices[key].some(({ value }) => value === field(key));
    if (!isOffered) details[key] = say('profile.choice_invalid');
    return field(key) || null;
  };
  const profile = {
    firstNames: name('firstNames'),
    surname: name('surname'),
    nickName: name('nickName'),
    locale: choice('locale'),
    timeZone: choice('timeZone'),
  };
  if (hasFaults(details)) return showProfile(exchange, { details });
  await runtime.transaction({ actor: user.actor }, (x) => storeProfile(x, user.identity, profile));
  return sendTo(reply, `${accountPaths.profile}?notice=saved`);
}

function faultsOf(exchange: UserExchange, refusal: Refusal): Faults<'present'> {
  return refusal.outcome === 'throttled'
    ? refuseThrottled(exchange, refusal)
    : { present: exchange.say('password.wrong') };
}

export async function submitPassword(exchange: UserExchange) {
  const { runtime, reply, settings, address, user, field, say } = exchange;
  const { mobile } = user.identity;
  const password =
    field('password') === field('present')
      ? { password: say('password.unchanged') }
      : checkNewPassword(exchange, mobile);
  if (hasFaults(password)) return showProfile(exchange, { password });

  const attempt = await withPassword(runtime, { mobile, address }, field('present'), (x) =>
    changePassword(x, user, field('password'), settings.sessions),
  );
  audit(exchange, 'password-change', mobile, attempt.outcome);
  if (attempt.outcome !== 'accepted')
    return showProfile(exchange, { password: faultsOf(exchange, attempt) });
  await enterSession(runtime, reply, attempt.result);
  return sendTo(reply, `${accountPaths.profile}?notice=password_saved`);
}

/** Whoever reads this address can reset the password, so changing it takes the password too. */
export async function submitEmail(exchange: UserExchange) {
  const { runtime, reply, address, user, field, say } = exchange;
  const email = field('email').trim() || null;
  if (email !== null && !isEmailAddress(email)) {
    return showProfile(exchange, { email: { email: say('profile.email_invalid') } });
  }
  const { mobile } = user.identity;
  const attempt = await withPassword(runtime, { mobile, address }, field('present'), (x) =>
    storeEmail(x, user.identity, email),
  );
  audit(exchange, 'email-change', mobile, attempt.outcome);
  if (attempt.outcome !== 'accepted')
    return showProfile(exchange, { email: faultsOf(exchange, attempt) });
  return sendTo(reply, `${accountPaths.profile}?notice=email_saved`);
}
