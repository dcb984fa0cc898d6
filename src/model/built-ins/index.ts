/** The one table of built-in functions. The checker, the editor, the manual and the runtime read it. */
import { assertionBuiltIns } from './assertions.ts';
import { objectCollectionBuiltIns, valueCollectionBuiltIns } from './collections.ts';
import { conversationBuiltIns } from './conversations.ts';
import { csvBuiltIns } from './csv.ts';
import { dateBuiltIns } from './dates.ts';
import { jsonBuiltIns } from './json.ts';
import { numberBuiltIns } from './numbers.ts';
import { persistenceBuiltIns } from './persistence.ts';
import { platformBuiltIns } from './platform.ts';
import { reportBuiltIns } from './reports.ts';
import {
  identityBuiltIns,
  messagingBuiltIns,
  outboundBuiltIns,
  paymentBuiltIns,
} from './services.ts';
import { stringBuiltIns } from './strings.ts';

export * from './assertions.ts';
export * from './collections.ts';
export * from './conversations.ts';
export * from './csv.ts';
export * from './dates.ts';
export * from './json.ts';
export * from './numbers.ts';
export * from './persistence.ts';
export * from './platform.ts';
export * from './reports.ts';
export * from './services.ts';
export * from './signature.ts';
export * from './strings.ts';

/** Those that the runtime implements itself. */
export const coreBuiltIns = {
  ...stringBuiltIns,
  ...numberBuiltIns,
  ...dateBuiltIns,
  ...jsonBuiltIns,
  ...valueCollectionBuiltIns,
  ...objectCollectionBuiltIns,
  ...persistenceBuiltIns,
  ...platformBuiltIns,
  ...assertionBuiltIns,
};

/** Those whose implementations are handed to the runtime: its ports to the outside world. */
export const portBuiltIns = {
  ...csvBuiltIns,
  ...identityBuiltIns,
  ...messagingBuiltIns,
  ...conversationBuiltIns,
  ...paymentBuiltIns,
  ...outboundBuiltIns,
  ...reportBuiltIns,
};

export const builtIns = { ...coreBuiltIns, ...portBuiltIns };

export type BuiltInKey = keyof typeof builtIns;

/** Helium has these too. A call compiles with a warning, and throws when it is reached. */
export const unbuiltBuiltIns = [
  'Mez:encrypt',
  'Mez:decrypt',
  'Mez:createCryptoKey',
  'Mez:cbcEncrypt',
  'Mez:cbcDecrypt',
];
