import { expect, test } from 'vitest';
import { format, isFormattable } from '../../src/compiler/format/index.ts';
import { filesIn } from '../support/example.ts';

const ownApps = ['templates', 'examples'].flatMap((folder) =>
  Object.entries(filesIn(folder)).flatMap(([path, text]) =>
    isFormattable(path) ? { path: `${folder}/${path}`, text } : [],
  ),
);

// A sample that starts with a space is a few lines to add to a file, and not a file.
const manual = filesIn('docs');
const samples = ['tutorial.md', 'formatting.md'].flatMap((page) =>
  [...manual[page].matchAll(/```(mez|xml)\n(\S.*?)```/gs)].map(([, language, text], index) => ({
    path: `docs/${page}, sample ${index + 1}.${language === 'xml' ? 'vxml' : 'mez'}`,
    text,
  })),
);

test.each([
  ['the templates and the examples', ownApps],
  ['the samples of the tutorial', samples],
])('%s are as helium fmt leaves them', (_, files) => {
  expect(files.length).toBeGreaterThan(5);
  for (const file of files)
    expect.soft(format(file), file.path).toEqual({ ok: true, text: file.text });
});
