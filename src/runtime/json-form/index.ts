/** Values and objects as JSON: the form in which inbound REST and `helium run` take and give them. */
export { BadInput, Input } from './reading.ts';
export { jsonWriter, type JsonWriter } from './writing.ts';
