/** The compiled app as plain types, and the names of its tables and columns. */
export * from './app.ts';
export * from './built-ins/index.ts';
export * from './email-address.ts';
export * from './failure.ts';
export * from './indexes.ts';
export * from './naming.ts';
export * from './objects.ts';
export * from './built-in-texts.ts';
export * from './path-rules.ts';
export * from './program.ts';
export * from './selector.ts';
export * from './spelling.ts';
export * from './sql/index.ts';
export * from './translations.ts';
export * from './types.ts';
export * from './units.ts';
export * from './views/index.ts';
