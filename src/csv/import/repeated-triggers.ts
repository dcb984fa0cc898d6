/** Rows that come with ids were made elsewhere, where their create triggers have already run. */
import { counted } from '../../model/index.ts';
import type { Plan } from './plan.ts';

export function warnOfRepeatedTriggers({ mapping, warnings }: Plan, created: number): void {
  const { name, triggers } = mapping.shape;
  const events = (['beforeCreate', 'afterCreate'] as const).filter((event) => triggers[event]);
  if (mapping.id === undefined || created === 0 || events.length === 0) return;
  warnings.add('repeated triggers', {
    message: `The file has _id, as an export does, and ${name} runs ${events.join(' and ')} for ${counted(created, 'new row')}. If that was done when the rows were first made, any total that it keeps now counts them twice.`,
    withFlag: 'To copy rows as they are, import them with --skip-triggers.',
  });
}
