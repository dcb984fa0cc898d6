/** Talks to Journey's backend API, and checks what it answers. */
export * from './client.ts';
export { describeProblem, JourneyError, maxMegabytes, type Reply } from './http.ts';
export * from './json.ts';
export {
  firstIssue,
  oplogEntry,
  type DataModel,
  type JourneyField,
  type JourneyObject,
  type Listed,
  type OplogEntry,
  type Problem,
} from './replies.ts';
