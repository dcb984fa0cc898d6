// The notices of the libraries whose code is in the browser bundle, which we redistribute.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (...path) => readFileSync(join(...path), 'utf8').replaceAll('\r\n', '\n');

/** For a package that ships no licence file: the copyright comments in its code, and the terms. */
function mitNotice(folder) {
  const comments = readdirSync(folder, { recursive: true })
    .filter((file) => /\.[jt]s$/.test(file))
    .sort()
    .flatMap((file) => read(folder, file).match(/\/\*[^]*?\*\//g) ?? [])
    .filter((comment) => /\(c\) \d{4}/i.test(comment));
  const ours = read(import.meta.dirname, '..', 'LICENSE');
  return [...new Set(comments), ours.slice(ours.indexOf('Permission is hereby'))].join('\n\n');
}

function notice(folder) {
  const { name, version, license } = JSON.parse(read(folder, 'package.json'));
  const file = readdirSync(folder).find((each) => /licen[cs]e/i.test(each));
  if (!file && license !== 'MIT') throw new Error(`${name} is bundled, but has no licence file.`);
  const text = file ? read(folder, file) : mitNotice(folder);
  return `${name} ${version} (${license})\n${'='.repeat(72)}\n\n${text.trim()}\n`;
}

/** `inputs` are the absolute paths of the files that were bundled. */
export function licences(inputs) {
  const packageFolder = /^.*[/\\]node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/;
  const folders = new Set(inputs.flatMap((path) => packageFolder.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map(notice);
  return ['The files in browser/ include code from these libraries.\n', ...notices].join('\n');
}
