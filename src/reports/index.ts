/** Fills a JRXML report into laid-out pages. `design/` and `output/` have entry files of their own. */
export { defaultLimits } from './layout/budget.ts';
export { fillReport } from './layout/index.ts';
export type * from './layout/page.ts';
export type * from './request.ts';
