/** What M-Pesa's result codes mean to us. */

/** 15 refuses a duplicate of a request that M-Pesa has, and 4999 is one still in progress. */
export const inProgress = ['15', '4999'];

/** M-Pesa is busy, or could not send the prompt. In reply to a status query, that may be of the query. */
export const passingFaults = ['26', '1001', '9999'];

/**
 * With those that have a remedy, these are the only codes known to mean that no money has moved.
 * They differ: 17 and 1037 end a collection, but a payout may still be made after either.
 */
export const refusals = {
  payout: '1 2 3 4 5 6 7 8 12 13 14 20 26 2040 SFC_IC0003'.split(' '),
  collection: [...'1 2 3 4 8 17 1019 1025 1032 1037 2001 8006'.split(' '), ...passingFaults],
};

const initiator = (role: string): [string, string][] => [
  ['21', `Give the initiator the role "${role}" in M-Pesa's portal for organisations.`],
  ['2001', "Check the account's INITIATOR_NAME and SECURITY_CREDENTIAL. The password expires."],
  ['8006', "Have your Business Administrator unlock the initiator's password."],
];
const inactive = 'Ask Safaricom to make the short code active.';
const wrongTill = 'Check "shortCode" and "tillNumber" of the account in helium.json.';

/** The codes that are the operator's to mend. They differ: in a collection, 2001 is a wrong PIN. */
export const remedies = {
  payout: new Map([
    ...initiator('ORG B2C API Initiator'),
    ['11', inactive],
    ['2006', inactive],
    ['2028', 'Ask Safaricom to allow B2C payments from the short code.'],
  ]),
  collection: new Map([
    ['2028', wrongTill],
    ['SFC_IC0003', wrongTill],
  ]),
  status: new Map(initiator('Transaction Status query ORG API')),
};
