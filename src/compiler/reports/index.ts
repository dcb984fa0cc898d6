/** Checks an app's Jasper reports, and makes their views. docs/reports.md is the manual. */
export { buildReport } from './build.ts';
export { type CheckedReport, checkReports } from './check.ts';
export { checkDesigns, type DesignFile, designReaderFor } from './designs.ts';
export { parseReportFile } from './parse.ts';
export { withReportViews } from './views.ts';
