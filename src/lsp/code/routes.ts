import type { Analysis } from '../../compiler/index.ts';
import { httpMethods } from '../../model/index.ts';
import type { Mention } from '../mention.ts';

/** The parameters that REST paths name, as in `@GET("books/{id}")`. */
export function mentionsInRoutes({ functions }: Analysis): Mention[] {
  return functions.flatMap(({ symbol: { annotations, parameters, file }, locals }) => {
    const route = annotations.find(({ name }) => httpMethods.some((it) => it === name.text));
    if (!route) return [];
    const { source } = file;
    return locals.slice(0, parameters.length).flatMap((symbol) => {
      const at = source.text.slice(route.start, route.end).indexOf(`{${symbol.name}}`);
      const start = route.start + at + 1;
      return at < 0 ? [] : { source, span: { start, end: start + symbol.name.length }, symbol };
    });
  });
}
