import { Button, Notice, PageHeader, Shell, Stack } from '../../ui/index.ts';
import { type Faults, FormFault, sendPage, type UserExchange } from '../exchange.tsx';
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

export async function submitSection(exchange: UserExchange, section: Section) {
  const submitted = await section.submit(exchange);
  return 'goTo' in submitted
    ? sendTo(exchange.reply, submitted.goTo)
    : showProfile(exchange, section, submitted.faults);
}

export async function showProfile(
  exchange: UserExchange,
  sent?: Section,
  faults: Faults<string> = {},
) {
  const { runtime, settings, user, say, field } = exchange;
  const notice = notices.find((name) => name === field('notice'));
  const cards = [];
  for (const section of profileSections)
    cards.push(await section.render(exchange, section === sent ? faults : undefined));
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
          <FormFault faults={faults} />
          {notice && (
            <Notice tone="success" announce>
              {say(`profile.${notice}`)}
            </Notice>
          )}
          {cards}
        </Stack>
      </div>
    </Shell>
  );
  return sendPage(exchange, say('profile.title'), page, faults);
}
