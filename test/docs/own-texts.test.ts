import { expect, test } from 'vitest';
import { builtInTextPrefix } from '../../src/model/index.ts';
import { accountTexts } from '../../src/server/account/texts.ts';
import { pageTexts } from '../../src/server/pages/texts.ts';
import { uiTexts } from '../../src/server/ui/texts.ts';
import { identityTexts } from '../../src/services/identities/messages.ts';

const catalogues = {
  'Every page': uiTexts,
  Views: pageTexts,
  'Signing in and the profile': accountTexts,
  'SMS and e-mail': identityTexts,
};

const introduction = `# Translating the toolchain's own texts

Sign-in pages, menus and invitations are in English until the app's \`.lang\` files say otherwise. To translate one, copy
its line from this page into a file such as \`web-app/lang/fr.lang\`, and change the text:

\`\`\`properties
helium.pager.range = {first} à {last} sur {total}
\`\`\`

Keep each \`{name}\`, which is filled in when the text is used. In \`en.lang\`, a line rewords the English.

A signed-in user sees the language of their [profile](users.md#the-profile). Anyone else sees the first of
their browser's languages that the app has, or else that of the [setting](settings.md) \`locale\`.`;

test('no two of our own texts have the same key', () => {
  const keys = Object.values(catalogues).flatMap(Object.keys);
  expect(keys.filter((key, index) => keys.indexOf(key) !== index)).toEqual([]);
});

test('docs/own-texts.md lists every key (vitest -u rewrites it)', async () => {
  const sections = Object.entries(catalogues).map(([title, texts]) => {
    const lines = Object.entries(texts).map(
      ([key, text]) => `${builtInTextPrefix}${key} = ${text}`,
    );
    return [`## ${title}`, '', '```properties', ...lines, '```'].join('\n');
  });
  await expect(`${[introduction, ...sections].join('\n\n')}\n`).toMatchFileSnapshot(
    '../../docs/own-texts.md',
  );
});
