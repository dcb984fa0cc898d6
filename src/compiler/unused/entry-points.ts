import { builtInTextPrefix } from '../../model/index.ts';
import type { Analysis } from '../analysis.ts';
import type { Sources } from '../source.ts';
import type { XmlElement } from '../views/xml.ts';
import { inComments, inReport, inText, inView, type Reference } from './references.ts';

/** What is used even if nothing else in the app names it. */
export function entryPointsOf(analysis: Analysis, sources: Sources): Reference[] {
  const { symbols, files, views, messageCatalogue } = analysis;
  const named = (kind: Reference['kind']) => (name: string) => ({ kind, name });

  const functions = symbols.purposes.map((each) => each.function.key);
  const enumKeys = [...symbols.enums.values()].flatMap(({ name, members }) =>
    [...members.keys()].map((member) => `enum.${name}.${member}`),
  );
  const ownKeys = messageCatalogue.files
    .flatMap(({ entries }) => [...entries.keys()])
    .filter((key) => key.startsWith(builtInTextPrefix));
  const annotationTexts = [...symbols.objects.values()]
    .flatMap(({ syntax }) => [syntax, ...syntax.members])
    .flatMap(({ annotations }) => annotations.flatMap((each) => each.arguments))
    .flatMap((argument) => (argument.kind === 'string' ? argument.value : []));

  return [
    ...functions.map(named('function')),
    ...[...enumKeys, ...ownKeys].map(named('translation')),
    ...annotationTexts.flatMap(inText),
    ...views.files.flatMap(({ name, source, roots }) => {
      if (name === undefined) return inView(source);
      return roots.some(isOnEveryPage) ? named('view')(name) : [];
    }),
    ...files.flatMap(({ source }) => inComments(source)),
    ...sources.files.filter(({ path }) => /\.(json|jrxml)$/i.test(path)).flatMap(inReport),
  ];
}

function isOnEveryPage({ children }: XmlElement): boolean {
  return children.some(({ name }) => name.text === 'menuitem' || name.text === 'globalAction');
}
