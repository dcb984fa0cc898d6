import { typeName } from '../../src/model/index.ts';
import { csvPort } from '../../src/csv/index.ts';
import { cellText } from '../../src/csv/collection-csv.ts';
import {
  type Actor,
  apiCaller,
  blobOf,
  type Entity,
  entitiesIn,
  readField,
} from '../../src/runtime/index.ts';
import type { TestApp } from '../support/app.ts';

export const nursery = {
  'Model.mez': `
    enum HABIT { Tree, Ground_Cover }
    validator named { notnull(); maxlen(20); }
    persistent object Bed { @named("invalid.name") string name; string zone; }
    @NotTracked persistent object Plant {
      string name; string code; int stock; bigint seeds; decimal price; date sown;
      datetime wateredAt; bool hardy; HABIT habit; uuid tag; json care;
      @ManyToOne Bed bed via plants;
    }`,
  'web-app/lang/en.lang': 'invalid.name = A name has 1 to 20 letters',
  'web-app/lang/pt.lang': 'enum.HABIT.Tree = Árvore',
};

export type Contents = string | Buffer;

/** The attributes that are not null. Days and instants are in ISO form. */
export function plain(entity: Entity) {
  return Object.fromEntries(
    entity.shape.fields.flatMap((field) => {
      const value = readField(entity, field);
      const asText = /^(date|json)/.test(typeName(field.type));
      return value === null ? [] : [[field.name, asText ? cellText(value, field.type) : value]];
    }),
  );
}

/** What `Plant:fromCsv` makes of a file. */
export function plantsIn(app: TestApp, contents: Contents, actor: Partial<Actor> = {}) {
  return app.runtime.transaction({ actor: { ...apiCaller, ...actor } }, async (context) => {
    const shape = app.runtime.shapes.get('Plant');
    const plants = await csvPort['T:fromCsv'](context, shape, blobOf(Buffer.from(contents)));
    return (await entitiesIn(context, plants!)).map(plain);
  });
}
