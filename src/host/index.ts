/** Runs a compiled project: joins it to a database, the runtime and the runtime's ports. */
export { deploymentOf } from './deployment.ts';
export { type CompiledProject, type HostOptions, startRuntime } from './runtime.ts';
export { runTests, type TestOutcome, withTestSchema } from './test-runner.ts';
export * from './host.ts';
export { reloader } from './reload.ts';
export { watchHost } from './watch.ts';
