import type { DistinctQuestion } from 'inquirer';
import { interruption } from './signals.ts';

type Unnamed<Question> = Question extends unknown ? Omit<Question, 'name'> : never;

/** Asks one question on standard error. The caller has made sure that there is a terminal. */
export async function ask<Answer>(
  question: Unnamed<DistinctQuestion<{ answer: Answer }>>,
): Promise<Answer> {
  const { default: inquirer } = await import('inquirer');
  const prompt = inquirer.createPromptModule({ output: process.stderr });
  try {
    const { answer } = await prompt<{ answer: Answer }>({ ...question, name: 'answer' });
    return answer;
  } catch (error) {
    const abandoned = error instanceof Error && /^(Exit|Abort)PromptError$/.test(error.name);
    throw abandoned ? interruption() : error;
  }
}
