/** Keeps the app informed of how Journey's users are enrolled, and re-enrols them on request. */
export { planEnrolment, writtenBy, type EnrolmentPlan } from './plan.ts';
export { reEnroller } from './re-enrol.ts';
export { updateEnrolment } from './update.ts';
