import { Button, Notice, PageHeader, Shell, Stack } from '../../ui/index.ts';
import {
  type FormErrors,
  FormErrorNotice,
  sendPage,
  type SignedInRequest,
} from '../account-request.tsx';
import { accountMenus } from '../menus.tsx';
import { sendTo } from '../signed-in.ts';
import { details } from './details.tsx';
import { email } from './email.tsx';
import { password } from './password.tsx';
import { secondFactor } from './second-factor.tsx';
import { notices, type Section } from './section.tsx';
import { sessions } from './sessions.tsx';

export const profileSections: readonly Section[] = [
  details,
  password,
  secondFactor,
  email,
  sessions,
];

export async function submitSection(account: SignedInRequest, section: Section) {
  const submitted = await section.submit(account);
  return 'goTo' in submitted
    ? sendTo(account.reply, submitted.goTo)
    : showProfile(account, section, submitted.errors);
}

export async function showProfile(
  account: SignedInRequest,
  sent?: Section,
  errors: FormErrors<string> = {},
) {
  const { runtime, settings, user, translate, field } = account;
  const notice = notices.find((name) => name === field('notice'));
  const cards = [];
  for (const section of profileSections)
    cards.push(await section.render(account, section === sent ? errors : undefined));
  const back = (
    <Button href="/" icon="arrow-left">
      {translate('account.back', { app: settings.name })}
    </Button>
  );
  const page = (
    <Shell appName={settings.name} menu={[]} tools={await accountMenus(runtime, user)}>
      <div class="narrow">
        <PageHeader
          title={translate('profile.title')}
          description={`${translate('account.mobile')}: ${user.identity.mobile}`}
          actions={back}
        />
        <Stack>
          <FormErrorNotice errors={errors} />
          {notice && (
            <Notice tone="success" announce>
              {translate(`profile.${notice}`)}
            </Notice>
          )}
          {cards}
        </Stack>
      </div>
    </Shell>
  );
  return sendPage(account, translate('profile.title'), page, errors);
}
