/** What M-Pesa's result codes mean to us. */

/**
 * Codes that leave open what became of a request: 15 refuses a duplicate of one that M-Pesa has,
 * 4999 is one still in progress, and for a payout 17 is an internal failure.
 */
export const inconclusive = { collection: ['15', '4999'], payout: ['15', '17', '4999'] };

/** Success, and the failures of M-Pesa Express that Safaricom lists. */
export const documentedForExpress = new Set(
  '0 1 2 3 4 8 17 1019 1025 1032 1037 2001 2028 8006 SFC_IC0003'.split(' '),
);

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
