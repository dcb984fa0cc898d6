/** The tables that a model needs, the ones that a schema has, and the plan from these to those. */
export { refusalText, refuseIfAny, type Change, type Refusal } from './change.ts';
export { addedStorage } from './provisional.ts';
export { parseRename, type Rename } from './former-names.ts';
export { storageName } from './orphans.ts';
export type { Storage } from './preconditions.ts';
export { roleNames } from './roles.ts';
export { tracking } from './tracking.ts';
export { readUserRules, type UserRules } from './user-rules.ts';
export { readViews, refreshViews } from './views.ts';
