import { primitives, triggerEvents } from '../../model/index.ts';
import type { Unportable } from '../diagnostics/portability.ts';
import type { Span } from '../source.ts';
import type { Name, VariableSyntax } from '../syntax/tree.ts';

export interface Refusals {
  readonly textOf: (span: Span) => string;
  readonly refuse: (span: Span, what: Unportable) => void;
}

/** Each is a token of Helium's grammar, and so cannot be a name there. */
const reservedWords = new Set([
  ...primitives,
  ...triggerEvents,
  ...`unit object persistent enum validator via void Assert
    save new read delete fromCsv fromCsvLine invite removeRole forcePasswordReset notify pay payWithRef
    jsonGet jsonPut jsonRemove jsonContains jsonKeys
    clear append prepend add remove pop drop length first last get select sortAsc sortDesc
    all user equals empty between lessThan lessThanOrEqual greaterThan greaterOrEqual contains
    beginsWith endsWith attributeIn relationshipIn and union diff intersect
    notEquals notEmpty notBetween notLessOrEqual notGreaterOr notContains notBeginsWith notEndsWith
    notAttributeIn notRelationshipIn
    isEqual isNotEqual isTrue isFalse isNull isNotNull isBoth isEither
    isGreater isGreaterOrEqual isLess isLessOrEqual
    notnull regex minval maxval minlen maxlen OneToOne OneToMany ManyToOne ManyToMany
    Role Restrict NotTracked Test Scheduled InviteUser RoleName ReceiveSms ResponseExpand ResponseExclude
    OnPaymentUpdate OnSmsResultUpdate OnScheduledFunctionResultUpdate OnPaymentStatusRequestResultUpdate`.split(
    /\s+/,
  ),
]);

/** For a name where it is declared. */
export function checkName({ refuse }: Refusals, name: Name): void {
  if (reservedWords.has(name.text)) refuse(name, 'reserved word as a name');
}

export function checkVariable(
  refusals: Refusals,
  { type, name }: Pick<VariableSyntax, 'type' | 'name'>,
  allowedWords: readonly string[] = [],
): void {
  if (type.collection && !refusals.textOf(type).endsWith('[]'))
    refusals.refuse(type, 'space in "[]"');
  if (!allowedWords.includes(name.text)) checkName(refusals, name);
}
