import { expect, test } from 'vitest';
import { compile } from '../../../src/compiler/index.ts';
import { readDesign } from '../../../src/reports/design/index.ts';
import { serveExample } from '../../support/example.ts';
import { homeOf } from '../../support/pages.ts';

test("the example's report has a total for each group and for all, and a subreport", async () => {
  const server = await serveExample();
  expect(compile(server.host.current().sources, { readDesign }).diagnostics).toEqual([]);
  const form = await (await (await homeOf(server, 'Manager')).follow('Reports')).press('Show');
  const all = await form.press('Show');
  // Each member brings 7 cans of 20 + 9n litres, and 17.5 more in the week.
  expect(all.text).toMatch(
    /Total for Old Station 7 346\.5 .*Total for Windmill Crossing 14 504\.0/,
  );
  expect(all.text).toContain('Total for the co-operative 21 850.5');
  const grades = await server.rows(
    "SELECT grade || ' ' || to_char(sum(litres), 'FM990.0') AS line FROM delivery GROUP BY grade ORDER BY 1",
  );
  expect(all.text).toContain(`Grade Litres ${grades.map(({ line }) => line).join(' ')}`);

  const one = await all.press('Show', { 'Collection point': 'Old Station' });
  expect(one.text).toContain('Total for the co-operative 7 346.5');
  expect((await one.press('Show', { To: '2001-01-01' })).text).toContain('No milk was delivered');
});
