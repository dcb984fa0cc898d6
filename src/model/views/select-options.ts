import type { ElementType } from '../types.ts';
import type { AttributePath, Binding } from './bindings.ts';

export type SelectOptions =
  | { readonly kind: 'enum'; readonly name: string; readonly members: readonly string[] }
  | {
      readonly kind: 'collection';
      /** Without one, every stored object of the type, in the order of what is shown. */
      readonly source?: Binding;
      readonly element: ElementType;
      /** For objects: the values shown, joined by a space. It may be empty. */
      readonly display: readonly AttributePath[];
    };
