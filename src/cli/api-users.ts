/** What the `api-user` commands have in common. */
import { Args, Flags } from '@oclif/core';
import { parsePathRule } from '../model/index.ts';
import type { IssuedCredentials } from '../services/api-users/index.ts';
import { CommandFailure } from './errors.ts';
import { minuteOf } from './table.ts';

export const nameArg = (description: string) =>
  Args.string({ description, required: true, ignoreStdin: true });

export const daysFlag = (byDefault: string) =>
  Flags.integer({
    summary: `How many days the password works for. Default: ${byDefault}.`,
    helpValue: 'N',
    min: 1,
    max: 36_500,
  });

export function checkRules(rules: readonly string[]): void {
  const wrong = rules.find((rule) => !parsePathRule(rule));
  if (wrong === undefined) return;
  throw new CommandFailure(`"${wrong}" is not a rule.`, {
    exit: 'usage',
    remedy:
      'Give a path under /rest, /gateway or /built-in, in quotes, such as "GET /rest/clinic/patients/*". The method may be left out. * stands for one segment, and a final ** for any number.',
  });
}

export function describeCredentials({ user, password, expires }: IssuedCredentials): string {
  const lines = [`User:     ${user}`, `Password: ${password}`];
  if (expires) lines.push(`Expires:  ${minuteOf(expires)} UTC`);
  return lines.join('\n');
}

export const passwordReminder = 'Keep the password now: it cannot be shown again.';
