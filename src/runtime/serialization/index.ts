/** Values as data outside the program: JSON for REST and `helium run`, and snapshots of a visit. */
export { BadInput, isSettable, JsonInput } from './json-reader.ts';
export { jsonWriter, type JsonWriter, type Projection, projectionOf } from './json-writer.ts';
export * from './snapshots/index.ts';
