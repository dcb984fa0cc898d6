/** The settings of payments. An account's secrets are not among them: those are in the environment. */
import {
  baseUrl,
  callingCode,
  group,
  list,
  oneOf,
  requiring,
  type Setting,
  text,
  wholeNumber,
  withDefault,
  yesOrNo,
} from './setting-types.ts';

const like = (pattern: RegExp, wanted: string) => text(wanted, (value) => pattern.test(value));
const digits = (example: string) => like(/^\d{1,15}$/, `digits in quotes, such as "${example}"`);
const nameInModel = (what: string) => like(/^[\p{L}_][\p{L}\p{N}_]*$/u, `the name of ${what}`);

export function paymentSettings() {
  return group({
    accounts: withDefault([], accounts()),
    numberAttributes: withDefault(['mobileNumber', 'msisdn'], list(nameInModel('an attribute'))),
    countryCode: callingCode(),
    sendInDevelopment: withDefault(false, yesOrNo()),
    attempts: withDefault(10, wholeNumber(1, 100)),
    retrySeconds: withDefault(30, wholeNumber(0, 3600)),
    timeoutSeconds: withDefault(30, wholeNumber(1, 300)),
    checkSeconds: withDefault(60, wholeNumber(0, 3600)),
    sandbox: group({
      outcome: withDefault('Confirmed', oneOf('Confirmed', 'Manual', 'Instructed')),
      delaySeconds: withDefault(2, wholeNumber(0, 3600)),
    }),
  });
}

function accounts() {
  const all = list(account());
  const distinct: typeof all = (entry) => {
    const given = all(entry);
    const names = given?.map(({ name }) => name) ?? [];
    const repeat = names.findIndex((name, position) => names.indexOf(name) < position);
    const node = entry.node?.children?.[repeat];
    return node ? entry.refuse(node, `Two accounts are named "${names[repeat] ?? ''}".`) : given;
  };
  return distinct;
}

/**
 * No account has a default `baseUrl`, so the user must choose between a test system and real money.
 */
function account() {
  const routing = {
    name: like(/^[a-z][a-z\d-]{0,39}$/, 'a name of small letters, digits and "-"'),
    direction: oneOf('payout', 'collection'),
    currency: like(/^[A-Z]{3}$/, 'a currency code, such as "KES"'),
    owner: nameInModel('an object'),
    ownerNumber: digits('254700000001'),
    prefixes: withDefault([], list(digits('25677'))),
  };
  const needed = ['name', 'driver', 'direction', 'currency', 'owner'] as const;
  const anyDriver = oneOf('sandbox', 'mtn-momo', 'm-pesa');
  const sandbox = group({ driver: oneOf('sandbox'), ...routing });
  const momo = group({
    driver: oneOf('mtn-momo'),
    ...routing,
    baseUrl: baseUrl(),
    targetEnvironment: like(/^[\w-]+$/, 'the name that MTN gives it, such as "sandbox"'),
  });
  const mpesa = group({
    driver: oneOf('m-pesa'),
    ...routing,
    baseUrl: baseUrl(),
    shortCode: digits('600100'),
    tillNumber: digits('5100200'),
  });
  const kinds = {
    sandbox: requiring(sandbox, needed),
    'mtn-momo': requiring(momo, [...needed, 'baseUrl', 'targetEnvironment']),
    'm-pesa': requiring(mpesa, [...needed, 'baseUrl', 'shortCode']),
  };
  const byDriver: Setting<ReturnType<(typeof kinds)[keyof typeof kinds]>> = (entry) => {
    const property = entry.node?.children?.find((each) => each.children?.[0]?.value === 'driver');
    const name = `${entry.name}.driver`;
    const driver = anyDriver({ ...entry, name, node: property?.children?.[1] });
    if (driver === undefined && entry.node?.type === 'object')
      entry.refuse(entry.node, `"${name}" is missing.`, 'Give "mtn-momo", "m-pesa" or "sandbox".');
    return kinds[driver ?? 'sandbox'](entry);
  };
  return byDriver;
}
