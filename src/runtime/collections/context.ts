/** Collections of objects, whether they come from a list, a selector, a relationship or a query. */
import type { AppFunction } from '../../model/index.ts';
import type { Value } from '../entities/value.ts';
import type { RawSqlContext } from '../raw-sql/context.ts';
import type { SelectorContext } from '../selectors/context.ts';

export interface CollectionContext extends SelectorContext, RawSqlContext {
  /** Calls one of the app's functions. The arguments must be of its parameters' types. */
  call(callee: AppFunction, given?: readonly Value[]): Promise<Value>;
}
