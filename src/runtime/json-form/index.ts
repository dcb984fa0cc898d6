/** Values and objects as JSON: the form in which inbound REST and `helium run` take and give them. */
export { BadInput, JsonInput, isSettable } from '../serialization/json-reader.ts';
export {
  jsonWriter,
  type JsonWriter,
  type Projection,
  projectionOf,
} from '../serialization/json-writer.ts';
