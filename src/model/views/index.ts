/** Compiled views as plain data, and the table of the elements that they are written in. */
export * from './bindings.ts';
export * from './collection-widgets.ts';
export * from './parts.ts';
export * from './view.ts';
export * from './widgets.ts';
export * from './elements/index.ts';
