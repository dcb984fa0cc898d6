import { expect, it } from 'vitest';
import { runTests } from '../../src/host/index.ts';
import { entryPoints } from '../../src/model/index.ts';
import { coverageOf, lcovText } from '../../src/testing/coverage.ts';
import { startApp } from '../support/app.ts';

const { compiled, database } = await startApp({
  'Bag.mez': `persistent object Bag { int kilos;
  beforeCreate { before.kilos = 1; }
  beforeDelete { Mez:log("gone"); }
}`,
  'Sizes.mez': `unit Sizes;
string of(int n) {
  if (n < 2) {
    return "small";
  } else if (n < 9) {
    return "medium";
  } else if (n < 99) {
    return "large";
  }
  // Only statements count.
  return "huge";
}
void unused() {
  of(1);
}
@Test void sizes() {
  for (int i = 0; i < 3; i++) { of(i); }
  Bag:new().save();
}`,
  'tests/Support.mez': 'unit Support; void help() { Sizes:of(1); }',
});

it('counts the lines of functions and triggers, called or not, and none of the tests', async () => {
  const app = { ...compiled.app, program: compiled.app.program.counting() };
  const tests = entryPoints(app, 'test').map((entry) => entry.function);
  await runTests({ ...compiled, app }, tests, database);
  expect(lcovText(coverageOf(app)).replaceAll('\n', ' ')).toBe(
    'TN: SF:Bag.mez FN:2,Bag:beforeCreate FN:3,Bag:beforeDelete FNDA:1,Bag:beforeCreate FNDA:0,Bag:beforeDelete ' +
      'FNF:2 FNH:1 DA:2,1 DA:3,0 LF:2 LH:1 end_of_record ' +
      'TN: SF:Sizes.mez FN:2,Sizes:of FN:13,Sizes:unused FNDA:3,Sizes:of FNDA:0,Sizes:unused FNF:2 FNH:1 ' +
      'DA:2,3 DA:3,3 DA:4,2 DA:5,1 DA:6,1 DA:7,0 DA:8,0 DA:11,0 DA:13,0 DA:14,0 LF:10 LH:5 end_of_record ',
  );
});

it('puts no counter in the ordinary program', () => {
  const { program } = compiled.app;
  const sourceOf = (each: typeof program) => each.emit(0, 'fast', () => false).source;
  expect(sourceOf(program.counting())).toContain('count++');
  expect(sourceOf(program)).not.toContain('count++');
});
