/** Signing in and out, the user's own pages, and who a request comes from. */
export { csrfField, passesCsrf } from './csrf.tsx';
export { accountMenus } from './menus.tsx';
export { isNavigation, sendErrorPage } from './error-page.tsx';
export { returnToCookie } from './cookie.ts';
export { sendTo, sendToSignIn, type SignedInUser, signedInUser, signInAs } from './signed-in.ts';
