import { expect } from 'vitest';
import { compile } from '../../../src/compiler/index.ts';
import { sourcesWith, viewsFor, type ViewsRequest } from '../../../src/project/generate/index.ts';
import { compileApp, sourcesOf } from '../../support/app.ts';

export type Files = Record<string, string>;

/** The app's files once each request has been carried out in turn. */
export function generated(files: Files, ...requests: ViewsRequest[]): Files {
  for (const request of requests) {
    const compiled = compileApp(files);
    const after = sourcesWith(compiled.sources, viewsFor(compiled, request));
    files = { ...files, ...Object.fromEntries(after.files.map(({ path, text }) => [path, text])) };
  }
  return files;
}

/** Fails on any finding of `--strict --portable`, unless it is about a name that the model chose. */
export function expectClean(files: Files, model = '') {
  const { diagnostics } = compile(sourcesOf(files), { portable: true });
  const isOfModel = ({ code, file }) => code === 'not-portable' && files[file] === model;
  expect(
    diagnostics.filter((each) => !isOfModel(each)).map((d) => `${d.file}:${d.line} ${d.message}`),
  ).toEqual([]);
}
