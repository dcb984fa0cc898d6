/** Several processes on one port: a supervisor that keeps them running, and each one's tie to it. */
export { type Supervisor, startSupervisor } from './supervisor.ts';
export { type SupervisorLink, supervisorLink } from './supervisor-link.ts';
