/** Values and objects as JSON: the form in which inbound REST and `helium run` take and give them. */
export { BadInput, Input, isSettable } from './reading.ts';
export { jsonWriter, type JsonWriter, type Outline, outlineOf } from './writing.ts';
