import fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  bufferSource,
  importCsv,
  type ImportOptions,
  locatedMessage,
} from '../../src/csv/import/index.ts';
import { listItems, listText } from '../../src/csv/lists.ts';
import { startApp, type TestApp } from '../support/app.ts';
import { testDatabase } from '../support/database.ts';

const files = {
  'Model.mez': `
    validator short { maxlen(12); }
    persistent object District { string name; }
    persistent object Village { @short("long") string name; int huts; @ManyToOne District district via villages; }
    persistent object Crop { string name; int number; }
    persistent object Farmer {
      string code; @short("long") string name;
      @ManyToOne Village village via farmers;
      @ManyToOne Village market via traders;
      @ManyToOne Farmer lead via followers;
      @ManyToMany Crop crops via growers;
      @ManyToMany Farmer friends via admirers;
    }
    persistent object Unit {
      string name; string note;
      @ManyToOne Unit parent via children;
      beforeCreate { before.note = "seen"; }
    }`,
  'web-app/lang/en.lang': 'long = Too long',
};

const database = testDatabase();
let app: TestApp;
beforeAll(async () => {
  app = await startApp(files, database);
  await app.rows(`ALTER TABLE farmer ADD CONSTRAINT allowed CHECK (name <> 'refused')`);
});
beforeEach(async () => {
  await app.rows(
    ['farmer', 'village', 'district', 'crop', 'unit']
      .map((each) => `DELETE FROM ${each}`)
      .join(';'),
  );
});

async function load(object: string, text: string, options?: ImportOptions) {
  const result = await importCsv(app.runtime, object, bufferSource(Buffer.from(text)), options);
  return {
    ...result,
    errors: result.problems.map((each) => [locatedMessage(each), each.remedy].join(' ').trim()),
    warnings: result.warnings.map(locatedMessage),
  };
}
const select = async (value: string, table = 'farmer') =>
  (await app.rows(`SELECT ${value} AS v FROM ${table} t ORDER BY _tstamp_, _id_`)).map(
    ({ v }) => v,
  );
const of = (table: string, value: string, link = table) =>
  `(SELECT ${value} FROM ${table} p WHERE p._id_ = t.${link}_fk)`;
const crops = `(SELECT string_agg(c.name, '+' ORDER BY l._tstamp_) FROM farmer_crops l
  JOIN crop c ON c._id_ = l.crop_fk WHERE l.farmer_fk = t._id_)`;
const id = (n: number) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;
const byVillage = { match: ['village.name'], continueOnError: true };

describe('--match', () => {
  test('allows for case, accents and spaces, and says what it took for what', async () => {
    await load('Village', 'name\nSoroti\nSão Tomé\nBjørn’s\nŽITO');
    const names = ['SOROTI', 'Sa\u0303o Tome\u0301', 'sao\u00a0 tome', "bjorn's", 'žito', 'SOROTI'];
    const { warnings } = await load('Farmer', `village.name\n${names.join('\n')}`, byVillage);
    expect(await select(of('village', 'name'))).toEqual([
      'Soroti',
      'São Tomé',
      'São Tomé',
      'Bjørn’s',
      'ŽITO',
      'Soroti',
    ]);
    expect(warnings).toHaveLength(4);
    expect(warnings[0]).toBe(
      'Line 2, column "village.name": "SOROTI" is taken for the Village "Soroti".',
    );
  });

  test('prefers an exact value, and otherwise links only if one object fits', async () => {
    await load('Village', 'name\nPare\nParé\nSoroti\nकल');
    const { errors } = await load('Farmer', 'village.name\nParé\nPARE\nSorotti\nकुल', byVillage);
    expect(await select(of('village', 'name'))).toEqual(['Paré']);
    expect(errors).toEqual([
      expect.stringMatching(
        /"PARE" matches more than one Village. Write it exactly: "Par." or "Par."/,
      ),
      expect.stringContaining('"Sorotti" matches no Village. Did you mean "Soroti"?'),
      expect.stringContaining('"कुल" matches no Village.'),
    ]);
  });

  test('does not suggest an object that has no value', async () => {
    await load('Village', 'name,huts\n,3\nSoroti,4');
    const { errors } = await load('Farmer', 'village.name\nNOPE\nX', byVillage);
    expect(errors).toEqual(Array(2).fill(expect.stringContaining('no Village. Correct it')));
  });

  describe('through two levels', () => {
    const text = 'village.name,village.district.name\nKumi,west\nKumi,East\nKumi,';
    beforeEach(
      async () =>
        void (await load('Village', 'name,huts,district.name\nKumi,1,East\nKumi,2,West\nKumi,3,')),
    );

    test('tells objects of one name apart', async () => {
      await load('Farmer', text, { match: ['village.name', 'village.district.name'] });
      expect(await select(of('village', 'huts'))).toEqual([2, 1, 3]);
    });

    test('finds an object by its parent alone', async () => {
      await load('Farmer', 'village.district.name\nWest', { match: ['village.district.name'] });
      expect(await select(of('village', 'huts'))).toEqual([2]);
    });

    test('gives a stored parent to an object that each row makes', async () => {
      await load('Farmer', text, { match: ['village.district.name'] });
      expect((await select(of('district', 'name'), 'village')).slice(3)).toEqual([
        'West',
        'East',
        null,
      ]);
      expect(await select('name', 'district')).toHaveLength(2);
    });
  });
});

test('a column that makes a parent for each row gives a warning', async () => {
  const { warnings } = await load('Farmer', 'village.name\nKumi\nKumi');
  expect(warnings).toEqual([expect.stringContaining('Each row gets a new Village')]);
  expect(await select('name', 'village')).toEqual(['Kumi', 'Kumi']);
});

describe("rows of the file's own type", () => {
  const byLead = { match: ['lead.code'], continueOnError: true };
  const lead = of('farmer', 'code', 'lead');

  test('are seen by later rows, in the same batch or another', async () => {
    const rows = Array.from({ length: 4100 }, (_, n) => `c${n},${n === 0 ? '' : `c${n - 1}`}`);
    expect((await load('Farmer', `code,lead.code\n${rows.join('\n')}`, byLead)).errors).toEqual([]);
    expect(await select(`concat(code, ',', ${lead})`)).toEqual(rows);
  });

  test('are not seen if they are bad or come later', async () => {
    const text =
      'code,name,lead.code\nA,refused,\nB,,A\nC,much too long a name,\nD,,C\nE,,F\nF,,\nG,,E\nH,,f';
    const { errors } = await load('Farmer', text, { ...byLead, createMissing: true });
    expect(await select(`concat(code, ${lead})`)).toEqual(['F', 'HF']);
    expect(errors).toEqual([
      expect.stringContaining('Line 2: The database refuses'),
      expect.stringContaining('"A" matches a Farmer whose own row is bad'),
      expect.stringContaining('Too long'),
      expect.stringContaining('"C" matches a Farmer whose own row is bad'),
      expect.stringContaining('If it is the row on line 7, move that above this one.'),
      expect.stringContaining('If it is the row on line 6, mend that first.'),
    ]);
  });

  test('rank below stored objects, and a row ranks last for itself', async () => {
    await load('Farmer', 'code,name\nA,stored');
    const { warnings } = await load(
      'Farmer',
      'code,name,lead.code\nA,new,\nB,,A\nC,self,C',
      byLead,
    );
    expect(await select(of('farmer', 'name', 'lead'))).toEqual([null, null, 'stored', 'self']);
    expect(warnings).toEqual([expect.stringContaining('linked to itself')]);
  });

  test('may be the new partner of a row that is updated', async () => {
    await load('Farmer', 'code\nB');
    const options = { key: ['code'], ...byLead };
    expect(await load('Farmer', 'code,lead.code\nA,\nB,A', options)).toMatchObject({
      imported: 1,
      updated: 1,
    });
    expect(await select(lead)).toEqual(['A', null]);
    expect((await load('Farmer', 'code,lead.code\nA,\nB,A', options)).unchanged).toBe(2);
  });

  test('may be part of the key, have triggers, and be made if they have no row', async () => {
    const text = 'name,parent.name\nEast,Uganda\nWest,Uganda\nKumi,East\nKumi,West';
    const options = { key: ['name', 'parent.name'], match: ['parent.name'], createMissing: true };
    expect(await load('Unit', text, options)).toMatchObject({ imported: 4, created: { Unit: 1 } });
    expect(await load('Unit', text, options)).toMatchObject({ unchanged: 4, created: {} });
    expect(
      await select(`concat_ws(' ', name, note, ${of('unit', 'name', 'parent')})`, 'unit'),
    ).toEqual([
      'Uganda seen',
      'East seen Uganda',
      'West seen Uganda',
      'Kumi seen East',
      'Kumi seen West',
    ]);
  });

  test('may be referred to by id before they come', async () => {
    const rows = [
      `${id(1)},A,,${id(2)},${id(3)}; ${id(2)}`,
      `${id(2)},B,,${id(1)},`,
      `${id(3)},C,refused,,`,
      `${id(4)},D,,${id(9)},`,
    ];
    const result = await load('Farmer', `_id,code,name,lead,friends._id\n${rows.join('\n')}`, {
      continueOnError: true,
    });
    expect(await select(`code || ${lead}`)).toEqual(['AB', 'BA']);
    expect(await app.rows('SELECT friends_fk FROM farmer_friends')).toEqual([
      { friends_fk: id(2) },
    ]);
    expect(result.errors[1]).toContain(`There is no Farmer with the id "${id(9)}"`);
    expect(result.warnings).toEqual([
      expect.stringContaining(`Line 2, column "friends._id": The row has no link to ${id(3)}`),
    ]);
  });
});

describe('--create-missing', () => {
  const options = { ...byVillage, createMissing: true };

  test('makes each parent once, whatever its case, column or batch', async () => {
    await load('Village', 'name\nKumi');
    const text = `village.name,market.name\nSoroti,Gulu\nSOROTI,soroti\n${'Kumi,\n'.repeat(4000)}gulu,Lira`;
    const result = await load('Farmer', text, {
      ...options,
      match: ['village.name', 'market.name'],
    });
    expect(result).toMatchObject({ imported: 4003, created: { Village: 3 } });
    expect(await select('name', 'village')).toEqual(['Kumi', 'Soroti', 'Gulu', 'Lira']);
    expect((await select(of('village', 'name'))).at(-1)).toBe('Gulu');
  });

  test("makes a parent's parent, and fills the other attributes from the first row", async () => {
    const text =
      'village.name,village.huts,village.district.name\nKumi,1,East\nKumi,2,West\nGulu,3,east\nKumi,4,East';
    const result = await load('Farmer', text, {
      ...options,
      match: ['village.name', 'village.district.name'],
    });
    expect(result.created).toEqual({ Village: 3, District: 2 });
    expect(await select(of('village', 'huts'))).toEqual([1, 2, 3, 1]);
    expect(await select(of('district', 'name'), 'village')).toEqual(['East', 'West', 'East']);
    expect(result.warnings).toContain(
      'Line 5, column "village.huts": "4" is not stored, since the Village "Kumi" with "East" is made from line 2.',
    );
  });

  test('makes nothing for a bad row, and a bad parent makes its rows bad', async () => {
    const text =
      'name,village.name\nrefused,Gulu\nrefused,Kumi\nAma,Kumi\nBo,Much too long a name\nmuch too long a name,Lira';
    const result = await load('Farmer', text, options);
    expect(result).toMatchObject({ imported: 1, created: { Village: 1 } });
    expect(await select('name', 'village')).toEqual(['Kumi']);
    expect(result.errors[2]).toBe(
      'Line 5: The Village "Much too long a name" cannot be made: Village.name is not valid: Too long.',
    );
  });

  test('warns of a name that is one slip away from another', async () => {
    await load('Village', 'name\nSoroti\nWard 12\nBlock A');
    const { warnings } = await load(
      'Farmer',
      'village.name\nSorotti\nWard 13\nBlock B\nMasaka\nMaskaa',
      options,
    );
    expect(warnings).toEqual([
      expect.stringContaining('"Sorotti" is made, though there is also "Soroti"'),
      expect.stringContaining('"Maskaa" is made, though there is also "Masaka"'),
    ]);
  });

  test('needs --match', async () => {
    await expect(load('Farmer', 'code\nA', { createMissing: true })).rejects.toThrow(
      'needs --match',
    );
  });
});

describe('a many-to-many relationship', () => {
  const options = { match: ['crops.name'], continueOnError: true };
  beforeEach(
    async () =>
      void (await load('Crop', 'name,number\nMaize,1\nBeans,2\n"Peas, split",3\nSweet potato,4')),
  );

  test('is filled from a list, however people separate it', async () => {
    const cells = [
      'Beans; maize',
      '"Maize,Beans,Maize"',
      '"Peas, split"',
      '"Peas, split|Maize"',
      'maize beans',
      'Sweet potato',
      '',
      'Maize; Baens',
    ];
    const { errors } = await load(
      'Farmer',
      `code,crops.name\n${cells.map((cell) => `A,${cell}`).join('\n')}`,
      options,
    );
    expect(await select(crops)).toEqual([
      'Beans+Maize',
      'Maize+Beans',
      'Peas, split',
      'Peas, split+Maize',
      'Maize+Beans',
      'Sweet potato',
      null,
    ]);
    expect(errors).toEqual([
      expect.stringContaining('"Baens" matches no Crop. Did you mean "Beans"?'),
    ]);
  });

  test('takes codes, a mapped column and missing partners', async () => {
    await load('Farmer', 'code,Grown\nA,2 1', {
      map: [['Grown', 'crops.number']],
      match: ['crops.number'],
    });
    await load('Farmer', 'code,crops.name\nB,Rice; Maize\nC,rice', {
      ...options,
      createMissing: true,
    });
    expect(await select(crops)).toEqual(['Beans+Maize', 'Rice+Maize', 'Rice']);
  });

  test('is read with null markers and codes, and reported like any column', async () => {
    const { file } = await load('Farmer', 'code,crops.name\nA,both\nB,none', {
      ...options,
      columns: [
        { flag: '--value', column: 'crops.name', replace: ['both', 'Maize; Beans'] },
        { flag: '--null', replace: ['none', ''] },
      ],
    });
    expect(await select(crops)).toEqual(['Maize+Beans', null]);
    expect(file?.columns[1]).toMatchObject({ attribute: 'crops.name', nullMarkers: ['none'] });
  });

  test('is replaced by --key, which counts only real changes', async () => {
    await load('Farmer', 'code,crops.name\nA,Maize;Beans\nB,Maize\nC,Maize', options);
    const result = await load('Farmer', 'code,crops.name\nA,Beans;Sweet potato\nB,Maize\nC,', {
      ...options,
      key: ['code'],
    });
    expect(result).toMatchObject({ updated: 2, unchanged: 1 });
    expect(await select(crops)).toEqual(['Beans+Sweet potato', 'Maize', null]);
  });

  test('is left alone without --match, unless the list is of ids', async () => {
    const { file } = await load('Farmer', 'code,crops,crops.name\nA,Maize,Maize');
    expect(file?.ignoredColumns).toEqual(['crops', 'crops.name']);
    expect((await load('Farmer', `code,crops._id\nB,Maize\nC,${id(1)}`)).errors).toEqual([
      'Line 2, column "crops._id": "Maize" is not an id.',
      `Line 3: There is no Crop with the id "${id(1)}".`,
    ]);
  });
});

test('any list is read as it was written', () => {
  const item = fc.string({ unit: fc.constantFrom(...'ab ";|,\n'), minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(fc.array(item, { maxLength: 4 }), (items) => {
      expect(listItems(listText(items))).toEqual(items);
    }),
    { seed: 16, numRuns: 2000 },
  );
});
