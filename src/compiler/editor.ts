/** What an editor needs beyond diagnostics: the analysis, its symbols, and the language's tables. */
export { type Analyser, type Analysis, createAnalyser } from './analysis.ts';
export { multiplicities } from './bind/members.ts';
export { objectAnnotations } from './bind/objects.ts';
export {
  type AnySymbol,
  findMember,
  type FunctionSymbol,
  type LocalSymbol,
  type ObjectSymbol,
  type Symbols,
  type UnitSymbol,
} from './bind/symbols.ts';
export { type CheckedType, describeType, objectIn } from './bind/types.ts';
export { ruleExamples } from './bind/validators.ts';
export { methodPrefixes, unmetRequirement } from './check/calls.ts';
export { annotationForms, functionAnnotations } from './check/entry-points.ts';
export { nameSpaces } from './check/names.ts';
export { hasReceiver, namesUnder, overloadsOf, signatureOf } from './check/overloads.ts';
export { selectorForms } from './check/selector-forms.ts';
export { type LexicalScope, typeOfText } from './expression-type.ts';
export { type Location, locationName } from './source.ts';
export type { ParsedFile } from './syntax/index.ts';
export { keywords, lexer, type Token } from './syntax/lexer.ts';
export type { Name, Statement } from './syntax/tree.ts';
export { placeholderPattern } from './translations/placeholders.ts';
export { split, type XmlElement } from './views/xml.ts';
