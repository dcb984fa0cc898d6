export const accountPaths = {
  signIn: '/account/sign-in',
  signOut: '/account/sign-out',
  newPassword: '/account/new-password',
  forgotten: '/account/forgotten-password',
  reset: '/account/reset-password',
  role: '/account/role',
  profile: '/account/profile',
  password: '/account/password',
  email: '/account/email',
} as const;
