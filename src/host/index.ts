/** Brings a compiled project to life: joins it to a database, the runtime and the runtime's ports. */
export { deploymentOf } from './deployment.ts';
export { type CompiledProject, type HostOptions, startRuntime } from './runtime.ts';
export { runTests, type TestOutcome } from './testing.ts';
export * from './hosting.ts';
export { reloader } from './reloading.ts';
export { watchHost } from './watching.ts';
