/** Compiled views as plain data, and the table of the elements that they are written in. */
export * from './actions.ts';
export * from './bindings.ts';
export * from './collection-widgets.ts';
export * from './compiled-element.ts';
export * from './reports.ts';
export * from './select-options.ts';
export * from './view.ts';
export * from './widgets.ts';
export * from './elements/index.ts';
