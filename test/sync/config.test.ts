import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { configuredUrl, parseConfig } from '../../src/sync/index.ts';

const credentials = { userName: 'me', password: 'p@ss/ word' };
const least = {
  workingDirectory: 'work',
  journey: { appId: 'a', restAPICredentials: credentials },
};

const parse = (more: object = {}) =>
  parseConfig(JSON.stringify({ ...least, ...more }, null, 2), 'conf/sync.json');

const enrolment = { type: 'user', heliumObjectName: 'Picker' };

function withOption(name: string, value: unknown) {
  const [section, key] = name.split('.');
  const others = section === 'journeyToHeliumEnrollment' ? enrolment : {};
  const { config } = parse({ [section]: key ? { ...others, [key]: value } : value });
  return name.split('.').reduce((found, part) => Reflect.get(found, part), config as object);
}

/** Name, default, least, and the most where Helium's documentation gives one. */
const numbers: [string, number, number, number?][] = [
  ['restartIntervalMins', 5, 1, 1440],
  ['helium.dbPort', 5432, 1, 65535],
  ['journeyToHelium.downloadOplogMaxRetries', 10, 0],
  ['journeyToHelium.downloadOplogRetryDelayMins', 1, 1],
  ['journeyToHelium.downloadOplogTargetSize', 1000, 50, 5000],
  ['journeyToHelium.downloadOplogPollingFloor', 300, 10, 1000],
  ['journeyToHelium.downloadOplogPollingDelaySecs', 30, 10],
  ['journeyToHelium.downloadedOplogQueueSize', 10, 1, 50],
  ['journeyToHelium.convertedOplogQueueSize', 1, 1, 10],
  ['journeyToHelium.mergedOplogQueueSize', 5, 1, 10],
  ['journeyToHelium.recordedStatusQueueSize', 10, 1, 50],
  ['journeyToHelium.filteredBlobsQueueSize', 10, 1, 50],
  ['journeyToHelium.loadBlobsMaxRetries', 10, 0],
  ['journeyToHelium.loadBlobsRetryDelayMins', 1, 1],
  ['journeyToHelium.loadedBlobsQueueSize', 50, 1, 500],
  ['journeyToHelium.reconIntervalMins', 15, 5, 4320],
  ['journeyToHelium.reconCutOffDays', 7, 1, 60],
  ['heliumToJourney.downloadChangesMaxRetries', 10, 0],
  ['heliumToJourney.downloadChangesRetryDelayMins', 1, 1],
  ['heliumToJourney.downloadChangesPollingFloor', 1000, 10, 10000],
  ['heliumToJourney.downloadChangesPollingDelaySecs', 30, 10],
  ['heliumToJourney.downloadedChangesQueueSize', 1, 1, 10],
  ['heliumToJourney.splitChangesMaxBatchSize', 1000, 10, 1000],
  ['heliumToJourney.splitChangesQueueSize', 2, 1, 10],
  ['heliumToJourney.convertedChangesQueueSize', 2, 1, 50],
  ['heliumToJourney.mergeChangesMaxRetries', 10, 0],
  ['heliumToJourney.mergeChangesRetryDelayMins', 1, 1],
  ['heliumToJourney.mergedChangesQueueSize', 5, 1, 10],
  ['heliumToJourney.convertedReEnrollmentQueueSize', 2, 1, 10],
  ['journeyToHeliumEnrollment.updateIntervalMins', 15, 5, 4320],
];

describe('the configuration', () => {
  it.each(numbers)('has %s, with its default and range', (name, fallback, low, high) => {
    expect(withOption(name, undefined)).toBe(fallback);
    expect(withOption(name, low)).toBe(low);
    expect(withOption(name, String(high ?? 9999))).toBe(high ?? 9999);
    for (const wrong of [low - 1, (high ?? 1e12) + 1, low + 0.5, 'many', true]) {
      expect(() => withOption(name, wrong)).toThrow(`"${name}" must be a whole number from ${low}`);
    }
  });

  it.each([
    ['enabled', true],
    ['enableHeliumToJourney', true],
    ['enableJourneyToHelium', true],
    ['helium.allowParallelBatchRequests', false],
    ['journeyToHelium.optimiseOplog', false],
    ['journeyToHelium.ignoreManyToManyRelationships', true],
    ['journeyToHelium.implicitlyConvertValues', true],
    ['heliumToJourney.changeLogSkipNotTracked', true],
    ['heliumToJourney.alwaysMergeBeforeDelete', false],
  ])('has the flag %s, in quotes or not', (name, fallback) => {
    expect(withOption(name, null)).toBe(fallback);
    expect(withOption(name, !fallback)).toBe(!fallback);
    expect(withOption(name, String(!fallback))).toBe(!fallback);
    expect(() => withOption(name, 'maybe')).toThrow(`"${name}" must be true or false.`);
  });

  it("takes Helium's REST settings, and makes a URL of its database settings", () => {
    const helium = {
      baseUrl: 'https://helium.example',
      restAPICredentials: credentials,
      appId: '0f0e0d0c-0b0a-4908-8706-050403020100',
      dbServer: 'db.example',
      dbName: 'my apps',
      dbSchema: 'orchard',
      dbCredentials: credentials,
    };
    const { config, warnings } = parse({ helium, heliumToJourney: {}, journeyToHelium: {} });
    expect(warnings).toEqual([]);
    expect(configuredUrl(config)).toBe('postgres://me:p%40ss%2F%20word@db.example:5432/my%20apps');
    expect(configuredUrl(parse().config)).toBeUndefined();
    expect(() => parse({ helium: { dbServer: 'db' } })).toThrow('lacks "helium.dbName"');
  });

  it('keeps every digit of a version', () => {
    const text = JSON.stringify({ ...least, journeyToHelium: { oplogMinVersion: 7 } });
    const { config } = parseConfig(text.replace('7', '9223372036854775807'), 'sync.json');
    expect(config.journeyToHelium.oplogMinVersion).toBe(2n ** 63n - 1n);
  });

  it('takes either spelling of an option, and names the one that was used', () => {
    const { config } = parse({ journeyToHelium: { optimiseChangeLog: true } });
    expect(config.journeyToHelium.optimiseOplog).toBe(true);
    expect(() => parse({ heliumToJourney: { mergeChangesMaxBatchSize: 1 } })).toThrow(
      '"heliumToJourney.mergeChangesMaxBatchSize" must be',
    );
  });

  it('reads paths from its own folder', () => {
    const { config } = parse({ journeyToHelium: { oplogFile: '../dump' } });
    expect([config.workingDirectory, config.journeyToHelium.oplogFile]).toEqual([
      resolve('conf/work'),
      resolve('dump'),
    ]);
  });

  it('warns of an option that it does not know', () => {
    expect(parse({ journeyToHelium: { reconIntervalMin: 5 } }).warnings).toEqual([
      'There is no option "journeyToHelium.reconIntervalMin", so it is ignored. Did you mean "reconIntervalMins"?',
    ]);
  });

  it.each([
    ['{\n  "workingDirectory": 3 }', '"workingDirectory" must be text, in quotes.', 2],
    [
      '{ "workingDirectory": "w",\n"journey": { "appId": "a" } }',
      'lacks "journey.restAPICredentials"',
      2,
    ],
    ['{ "workingDirectory": "w"\n\n"journey": {} }', 'not valid JSON', 3],
    ['[]', 'The configuration must be an object', 1],
    ['', 'not valid JSON', 1],
    ['['.repeat(100_000), 'not valid JSON', 1],
  ])('says what is wrong, and on which line (%#)', (text, message, line) => {
    expect(() => parseConfig(text, 'sync.json')).toThrow(
      expect.objectContaining({
        message: expect.stringContaining(message),
        place: expect.objectContaining({ file: 'sync.json', line }),
      }),
    );
  });
});
