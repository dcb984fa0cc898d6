import { counted, typeName } from '../../../model/index.ts';
import { Button, Card, DataTable, Tabs } from '../../ui/index.ts';
import { Drawing } from '../diagram/drawing.tsx';
import { layOut } from '../diagram/layout.ts';
import { howToStart, Note } from '../components.tsx';
import { paths, withQuery } from '../paths.ts';
import type { Section } from '../section.ts';

const enumColumns = [{ heading: 'Enum' }, { heading: 'Members' }];

const example = `persistent object Visit {
    datetime arrived;
}`;

export const model: Section = {
  path: paths.model,
  label: 'Model',
  icon: 'diagram',
  summary: 'See the objects, and how they are related.',
  statistic: ({ app }) =>
    counted(app.model.objects.filter(({ builtIn }) => !builtIn).length, 'object'),

  async show({ app: { model }, field }) {
    const query = { only: field('only'), size: field('size') };
    const isBrief = query.only === 'names';
    const isFullSize = query.size === 'full';
    const { diagrams, objects } = await layOut(model, !isBrief);
    if (objects.length === 0) return howToStart('diagram', 'The app has no object', example);

    const link = (change: Partial<typeof query>) => withQuery(paths.model, { ...query, ...change });
    const tabs = [
      { label: 'With attributes', current: !isBrief, press: { href: link({ only: '' }) } },
      { label: 'Names only', current: isBrief, press: { href: link({ only: 'names' }) } },
    ];
    const actions = (
      <span class="console-wide-only">
        <Button icon="search" href={link({ size: isFullSize ? '' : 'full' })}>
          {isFullSize ? 'Fit the window' : 'Full size'}
        </Button>
      </span>
    );
    const used = objects.flatMap(({ attributes }) => attributes.map(({ type }) => typeName(type)));
    const enums = model.enums
      .filter(({ name }) => used.includes(name))
      .map(({ name, members }) => [<code>{name}</code>, members.join(', ')]);
    const content = (
      <>
        <Card flush>
          <Tabs label="Detail" tabs={tabs} />
          <div
            class={isFullSize ? 'diagrams' : 'diagrams diagrams-fitted'}
            role="group"
            aria-label="The model"
            tabindex={0}
          >
            {diagrams.map((diagram) => (
              <Drawing {...diagram} />
            ))}
          </div>
          <div class="pager">
            <Note>
              A fork is the many end of a relationship. Roles are amber, and a dashed object is not
              stored. A stored one leads to its rows.
            </Note>
          </div>
        </Card>
        {enums.length > 0 && (
          <Card flush title="The attributes' enums">
            <DataTable label="Enums" columns={enumColumns} rows={enums} empty={null} />
          </Card>
        )}
      </>
    );
    return { actions, content };
  },
};
