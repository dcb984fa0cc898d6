/** Describes an app's REST functions: as an OpenAPI 3.1 document, and by example. */
export { openApiDocument, parametersOf, pathOf } from './document.ts';
export { exampleOf, exampleOfAttribute } from './examples.ts';
