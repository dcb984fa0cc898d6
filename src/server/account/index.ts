/** Signing in and out, the user's own pages, and who a request comes from. */
export { csrfField, csrfHeader, CsrfInput, isSameOrigin, passesCsrf } from './forgery.tsx';
export { accountMenus } from './menus.tsx';
export { sendErrorPage } from './problem-page.tsx';
export { accountPaths } from './paths.ts';
export { visitorLanguage } from './languages.ts';
export { addSecurityHeaders, contentSecurityPolicy } from './security-headers.ts';
export { sendTo, sendToSignIn, type SignedInUser, signedInUser, signInAs } from './signed-in.ts';
