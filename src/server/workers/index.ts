/**
 * Runs several processes on one port: a supervisor that keeps them running, and each worker's link
 * to it.
 */
export { type Supervisor, startSupervisor } from './supervisor.ts';
export { type SupervisorLink, supervisorLink } from './supervisor-link.ts';
