import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '../..');
const manual = readdirSync(join(root, 'docs')).filter((file) => file.endsWith('.md'));
const pages = ['README.md', ...manual.map((file) => `docs/${file}`)];

const tokensOf = (file: string) => new MarkdownIt().parse(readFileSync(file, 'utf8'), {});
const inlinesOf = (file: string) => tokensOf(file).flatMap(({ children }) => children ?? []);

/** As GitHub makes them from headings. */
function anchorsOf(file: string): string[] {
  const slugs = tokensOf(file)
    .filter((_, index, all) => all[index - 1]?.type === 'heading_open')
    .map(({ children }) => (children ?? []).map(({ content }) => content).join(''))
    .map((text) =>
      text
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

test.each(pages)('every link of %s leads somewhere', (page) => {
  const file = join(root, page);
  const broken = inlinesOf(file)
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .filter((link) => !/^\w+:/.test(link))
    .filter((link) => {
      const [path, anchor] = decodeURI(link).split('#');
      const target = path ? join(dirname(file), path) : file;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    });
  expect(broken).toEqual([]);
});

test('the files that the guide for contributors names exist', () => {
  const paths = inlinesOf(join(root, 'docs/contributing.md'))
    .filter(({ type, content }) => type === 'code_inline' && /^(src|test)\//.test(content))
    .map(({ content }) => content);
  expect(paths).toContain('src/model/built-ins/');
  expect(paths.filter((path) => !existsSync(join(root, path)))).toEqual([]);
});

test('the contents list every page of the manual', () => {
  const links = inlinesOf(join(root, 'docs/README.md')).map((token) => token.attrGet('href'));
  expect(manual.filter((file) => file !== 'README.md' && !links.includes(file))).toEqual([]);
});
