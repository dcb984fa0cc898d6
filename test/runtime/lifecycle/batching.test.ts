import { beforeAll, expect, test } from 'vitest';
import { startApp, type TestApp } from '../../support/app.ts';

const source = `
persistent object Customer { string name; blob photo; }
persistent object Label { string text; }
persistent object Receipt { int number; }
persistent object Order {
  int total;
  bool paid;
  @ManyToOne Customer customer via orders;
  @ManyToMany Label labels via orders;
  @OneToOne Receipt receipt via order;
}
unit Shop;
void stock() {
  Label label = Label:new();
  for (int i = 0; i < 1000; i++) {
    Order order = Order:new();
    order.total = i;
    order.customer = Customer:new();
    order.customer.name = "c" + i;
    order.customer.photo = Blob:fromString("AAEC");
    order.receipt = Receipt:new();
    order.labels.append(label);
    order.save();
  }
}
int customers() {
  int letters = 0;
  foreach (Order order: Order:all()) { letters = letters + String:length(order.customer.name); }
  return letters;
}
int toMany() {
  int n = 0;
  foreach (Customer customer: Customer:all()) {
    foreach (Order order: customer.orders) { n = n + order.labels.length(); }
  }
  return n;
}
int backwards() {
  int n = 0;
  foreach (Receipt receipt: Receipt:all()) { n = n + receipt.order.total; }
  return n;
}
int settle() {
  Order[] open = Order:notEquals(paid, true);
  for (int i = open.length() - 1; i >= 0; i--) { open.get(i).paid = true; }
  return open.length();
}
int drain() {
  Order[] paid = Order:equals(paid, true);
  for (; paid.length() > 0;) { paid.first().paid = false; }
  return paid.length();
}
int recount() {
  Order[] linked = Order:and(relationshipIn(labels, Label:all()), relationshipIn(customer, Customer:all()));
  Customer[] buyers = Customer:notEmpty(orders);
  int n = 0;
  for (int i = 0; i < linked.length(); i++) {
    linked.get(i).paid = false;
    Label spare = Label:new();
    spare.save();
    if (buyers.get(i) == linked.get(i).customer) { n++; }
  }
  return n;
}
int count() { return Order:greaterThan(total, 9).length(); }
int addOne() { Order order = Order:new(); order.save(); Label:all().first().orders.append(order); return Order:all().length(); }
string movePhoto() {
  Customer[] all = Customer:all();
  blob photo = all.get(0).photo;
  all.get(0).photo = null;
  Customer:delete(all.get(1));
  Customer:empty(photo).length();
  return Blob:toString(photo);
}
int copyPhotos() {
  foreach (Customer customer: Customer:notEmpty(photo)) {
    Customer twin = Customer:new();
    twin.photo = customer.photo;
    twin.save();
  }
  return Customer:notEmpty(photo).length();
}
int purge() { foreach (Order order: Order:all()) { Order:delete(order); } return 0; }`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp(source);
  await app.call('Shop:stock');
});

test('saving 1,000 orders with their customers, receipts and labels takes one statement', async () => {
  expect(app.statements).toHaveLength(1);
  expect(await app.rows('SELECT count(*)::int AS n FROM order_labels')).toEqual([{ n: 1000 }]);
});

test.for([
  ["reading each order's customer", 'customers', 3890, 2],
  ["walking each customer's orders and their labels", 'toMany', 1000, 6],
  ['changing objects while counting through selectors on their links', 'recount', 1000, 13],
  ['following a one-to-one relationship backwards', 'backwards', 499_500, 3],
  ['changing each member of a live collection', 'settle', 0, 3],
  ['taking the first of a live collection until it is empty', 'drain', 0, 7],
  ['counting', 'count', 990, 1],
  ['appending to a large relationship', 'addOne', 1001, 3],
  ['reading a blob after its row has changed', 'movePhoto', 'AAEC', 6],
  ['copying a blob from each of many objects', 'copyPhotos', 1996, 4],
  ['deleting every order', 'purge', 0, 5],
] as const)('%s takes a handful of statements', async ([, name, result, statements]) => {
  app.statements.length = 0;
  expect(await app.call(`Shop:${name}`)).toBe(result);
  expect(app.statements).toHaveLength(statements);
});

test("a blob's bytes are not read with its object", async () => {
  app.statements.length = 0;
  await app.call('Shop:toMany');
  expect(app.statements[0]).toContain('octet_length(t."photo")');
});
