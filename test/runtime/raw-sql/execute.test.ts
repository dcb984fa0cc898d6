import { beforeAll, beforeEach, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

const source = `
persistent object Order { int number; int total; @ManyToOne Order repeats; }
unit Till;
void stock() {
  sql:execute("delete from \\"order\\"");
  Order previous;
  for (int n = 0; n < 300; n++) {
    Order order = Order:new();
    order.number = n; order.total = 1; order.repeats = previous;
    order.save();
    previous = order;
  }
}
// The rows changed, then the sum and the references that the objects in memory show.
string run(string statement) {
  Order[] orders;
  foreach (Order order: Order:all()) { orders.append(order); }
  int changed = sql:execute(statement, 7);
  int sum = 0;
  foreach (Order order: orders) { sum = sum + order.total; }
  return changed + " " + sum + " " + orders.select(notEmpty(repeats)).length();
}`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp(source);
});
beforeEach(async () => {
  await app.call('Till:stock');
  app.statements.length = 0;
});

test.for([
  ['update "order" set total = 5 where number = ?', '1 304 299', true],
  ['UPDATE "order" AS o\nSET total = 5 WHERE o.number < ?; -- seven', '7 328 299', true],
  [
    'update "order" o set total = 2 from "order" p where p._id_ = o.repeats_fk and p.number = ?',
    '1 301 299',
    true,
  ],
  ['update "order" set total = 5 where number = -?', '0 300 299', true],
  ['update "order" set total = ?', '300 2100 299', true],
  ['delete from "order" where number = ?', '1 300 298', true],
  ['update "order" set total = 5 where number = ? returning total', '1 304 299', false],
  [
    'update "order" set total = 2; update "order" set total = 0 where number = ?',
    '301 598 299',
    false,
  ],
] as const)('many objects in memory see: %s', async ([statement, expected, isTraced]) => {
  expect(await app.call('Till:run', statement)).toBe(expected);
  expect(app.statements.some((text) => text.startsWith('WITH changed'))).toBe(isTraced);
});
