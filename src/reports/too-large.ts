import { Failure } from '../model/index.ts';

/** A report has reached the limit on its pages or its time. Its user may be able to ask for less. */
export class ReportTooLarge extends Failure {}
