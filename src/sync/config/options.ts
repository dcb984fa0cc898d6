/** Every option of the configuration file, with its default and range. See docs/sync.md. */
import { z } from 'zod';

/** About the longest that a timer can wait. */
const maxMinutes = 30_000;

const text = z.string({ error: 'text, in quotes' }).trim().min(1, { error: 'more than blanks' });

const names = z.array(text, { error: 'a list of names, in [ and ]' }).default([]);

const url = z.url({ protocol: /^https?$/, error: 'a URL that starts with https:// or http://' });

const uuid = z.guid({ error: 'a UUID' });

/** Helium's engine takes flags and numbers in quotes too, so existing files have them. */
function flag(fallback: boolean) {
  const unquoted = (value: unknown) =>
    typeof value === 'string' && /^(true|false)$/i.test(value) ? /^t/i.test(value) : value;
  return z.preprocess(unquoted, z.boolean({ error: 'true or false' })).default(fallback);
}

function inRange(least: bigint, most: bigint) {
  const error = `a whole number from ${String(least)} to ${String(most)}`;
  return z
    .union([z.string(), z.number(), z.bigint()], { error })
    .transform(String)
    .refine((digits) => /^\d+$/.test(digits) && BigInt(digits) >= least && BigInt(digits) <= most, {
      error,
    });
}

function count(least: number, most: number) {
  return inRange(BigInt(least), BigInt(most)).transform(Number);
}

const version = inRange(0n, 2n ** 63n - 1n)
  .transform(BigInt)
  .default(0n);

const retries = count(0, 2 ** 31 - 1).default(10);

const retryDelay = count(1, maxMinutes).default(1);

const pollingDelay = count(10, maxMinutes * 60).default(30);

function section<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, { error: 'an object, in { and }' });
}

const credentials = section({
  userName: text,
  password: z.string({ error: 'text, in quotes' }),
});

const helium = section({
  baseUrl: url.optional(),
  restAPICredentials: credentials.optional(),
  appId: text.optional(),
  clientId: uuid.default('d4ec6977-28ab-4caf-8872-edd39b471436'),
  dbServer: text.optional(),
  dbPort: count(1, 65_535).default(5432),
  dbName: text.optional(),
  dbSchema: text.optional(),
  dbCredentials: credentials.optional(),
  allowParallelBatchRequests: flag(false),
});

const journey = section({
  baseUrl: url.default('https://run.journeyapps.com'),
  restAPICredentials: credentials.optional(),
  token: text.regex(/^[!-~]+$/, { error: 'the token alone, with no spaces' }).optional(),
  appId: text,
  allowParallelBatchRequests: flag(false),
});

const journeyToHelium = section({
  oplogMinVersion: version,
  oplogFile: text.optional(),
  optimiseOplog: flag(false),
  oplogSkipObjectTypes: names,
  oplogSkipFieldNames: names,
  ignoreManyToManyRelationships: flag(true),
  implicitlyConvertValues: flag(true),
  downloadOplogMaxRetries: retries,
  downloadOplogRetryDelayMins: retryDelay,
  downloadOplogTargetSize: count(50, 5000).default(1000),
  downloadOplogPollingFloor: count(10, 1000).default(300),
  downloadOplogPollingDelaySecs: pollingDelay,
  downloadedOplogQueueSize: count(1, 50).default(10),
  convertedOplogQueueSize: count(1, 10).default(1),
  mergedOplogQueueSize: count(1, 10).default(5),
  recordedStatusQueueSize: count(1, 50).default(10),
  filteredBlobsQueueSize: count(1, 50).default(10),
  loadBlobsMaxRetries: retries,
  loadBlobsRetryDelayMins: retryDelay,
  loadedBlobsQueueSize: count(1, 500).default(50),
  reconIntervalMins: count(5, 4320).default(15),
  reconCutOffDays: count(1, 60).default(7),
});

const heliumToJourney = section({
  changeLogMinVersion: version,
  changeLogSkipNotTracked: flag(true),
  changeLogSkipTables: names,
  changeLogSkipFieldNames: names,
  downloadChangesMaxRetries: retries,
  downloadChangesRetryDelayMins: retryDelay,
  downloadChangesPollingFloor: count(10, 10_000).default(1000),
  downloadChangesPollingDelaySecs: pollingDelay,
  downloadedChangesQueueSize: count(1, 10).default(1),
  splitChangesMaxBatchSize: count(10, 1000).default(1000),
  splitChangesQueueSize: count(1, 10).default(2),
  convertedChangesQueueSize: count(1, 50).default(2),
  mergeChangesMaxRetries: retries,
  mergeChangesRetryDelayMins: retryDelay,
  alwaysMergeBeforeDelete: flag(false),
  mergedChangesQueueSize: count(1, 10).default(5),
  convertedReEnrollmentQueueSize: count(1, 10).default(2),
});

const field = text.optional();

const journeyToHeliumEnrollment = section({
  type: z
    .string({ error: '"user" or "session"' })
    .toLowerCase()
    .pipe(z.enum(['user', 'session'], { error: '"user" or "session"' })),
  clientId: uuid.default('7c27c0db-e813-4c2b-ac22-d388c6ba0241'),
  heliumObjectName: text,
  journeyObjectName: text.optional(),
  updateIntervalMins: count(5, 4320).default(15),
  performReEnrollmentFieldName: field,
  reEnrollmentLastProcessedFieldName: field,
  allowedAccessFieldName: field,
  enrolledFieldName: field,
  journeyLauncherVersionFieldName: field,
  deviceOsFieldName: field,
  deviceModelFieldName: field,
  lastConnectedFieldName: field,
  barcodeFieldName: field,
  urlFieldName: field,
  lastConnectedAtFieldName: field,
  lockedFieldName: field,
  sessionObjectName: text.optional(),
  sessionObjectFieldNames: section({
    stateFieldName: field,
    lastAuthenticatedAtFieldName: field,
    createdAtFieldName: field,
    signedOutAtFieldName: field,
    lastConnectedAtFieldName: field,
    labelFieldname: field,
    heliumObjectFkFieldName: field,
  }).prefault({}),
  sessionContainerObjectName: text.optional(),
  sessionContainerObjectFieldNames: section({
    versionFieldName: field,
    bundleIdFieldName: field,
    platformFieldName: field,
    sessionObjectFkFieldName: field,
  }).prefault({}),
});

export const options = section({
  workingDirectory: text,
  enabled: flag(true),
  enableHeliumToJourney: flag(true),
  enableJourneyToHelium: flag(true),
  restartIntervalMins: count(1, 1440).default(5),
  helium: helium.prefault({}),
  journey,
  heliumToJourney: heliumToJourney.prefault({}),
  journeyToHelium: journeyToHelium.prefault({}),
  journeyToHeliumEnrollment: journeyToHeliumEnrollment.optional(),
});

/** Helium's documentation spells each of these options in two ways. */
export const otherSpellings: ReadonlyMap<string, string> = new Map([
  ['optimiseChangeLog', 'optimiseOplog'],
  ['mergeChangesMaxBatchSize', 'splitChangesMaxBatchSize'],
  ['filteredReEnrollmentQueueSize', 'convertedReEnrollmentQueueSize'],
  ['labelFieldName', 'labelFieldname'],
]);

export type SyncConfig = z.output<typeof options>;

export type EnrolmentConfig = z.output<typeof journeyToHeliumEnrollment>;
