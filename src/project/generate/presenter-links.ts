/** The presenter's functions that offer, make and remove links. */
import { isToMany } from '../../model/index.ts';
import { nameAttributes } from './attributes.ts';
import { block, type Lines, paragraphs } from './code.ts';
import type { Link, Plan } from './plan.ts';

/** A page can outlive its object, which another user may delete. */
export const unlessMissing = ({ current }: Plan) =>
  block(`if (${current} == null)`, 'return showMissing();');

/** Without `via`, a selector cannot follow a relationship from its far end. */
function wayBack({ end, target }: Link): string | undefined {
  return target.relationships.find(
    ({ name, origin }) => name === end.inverse && origin !== 'unnamed',
  )?.name;
}

export function choicesFunction(plan: Plan, link: Link): Lines {
  const { object, current } = plan;
  const { end, target } = link;
  const [order] = nameAttributes(target);
  return block(
    `${target.name}[] ${link.choices}()`,
    candidates(plan, link),
    end.target === object.name &&
      block(`if (${current} != null)`, `choices = choices.select(notEquals(_id, ${current}._id));`),
    order && `choices.sortAsc("${order.name}");`,
    'return choices;',
  );
}

function candidates({ current, singular }: Plan, link: Link): Lines {
  const { end } = link;
  const back = wayBack(link);
  const select = (selector: string) => `${end.target}[] choices = ${end.target}:${selector};`;
  if (back === undefined || end.multiplicity === 'ManyToOne') return select('all()');
  if (isToMany(end)) return select(`notRelationshipIn(${back}, ${current})`);
  return [
    `// One that another ${singular} has is not offered, since choosing it would take it away.`,
    select(`union(empty(${back}), relationshipIn(${back}, ${current}))`),
  ];
}

export function linkFunctions(plan: Plan, link: Link): Lines {
  const { messages, current } = plan;
  const { end, toLink } = link;
  return paragraphs(
    block(
      `DSL_VIEWS ${link.link}()`,
      unlessMissing(plan),
      block(
        `if (${toLink} == null)`,
        `Mez:alertWarn("${messages.common('alert.choose_first')}");`,
        'return null;',
      ),
      `${current}.${end.name}.append(${toLink});`,
      'return showDetail();',
    ),
    block(
      `DSL_VIEWS ${link.unlink}()`,
      unlessMissing(plan),
      removal(plan, link),
      'return showDetail();',
    ),
  );
}

function removal({ current }: Plan, link: Link): Lines {
  const { end, toUnlink } = link;
  const back = wayBack(link);
  if (back !== undefined && end.multiplicity === 'OneToMany')
    return block(`if (${toUnlink}.${back} == ${current})`, `${toUnlink}.${back} = null;`);
  const partners = `${current}.${end.name}`;
  return block(
    `for (int i = ${partners}.length() - 1; i >= 0; i--)`,
    `${end.target} linked = ${partners}.get(i);`,
    block(`if (linked == ${toUnlink})`, `${partners}.remove(i);`),
  );
}
