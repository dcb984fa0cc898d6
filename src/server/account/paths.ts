import type { Step } from '../../services/identities/index.ts';

export const accountPaths = {
  signIn: '/account/sign-in',
  code: '/account/code',
  signOut: '/account/sign-out',
  newPassword: '/account/new-password',
  enrolment: '/account/authenticator',
  forgotten: '/account/forgotten-password',
  reset: '/account/reset-password',
  role: '/account/role',
  profile: '/account/profile',
  password: '/account/password',
  email: '/account/email',
  secondFactor: '/account/second-factor',
  sessions: '/account/sessions',
} as const;

const stepPaths = {
  'second-factor': accountPaths.code,
  'new-password': accountPaths.newPassword,
  enrolment: accountPaths.enrolment,
} satisfies Record<Step, string>;

/** The page of the sign-in step that a session awaits, or else the app's home page. */
export function firstPage(session: { readonly awaits: Step | null } | undefined): string {
  return session?.awaits ? stepPaths[session.awaits] : '/';
}
