import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apiCaller, type Value } from '../../../../src/runtime/index.ts';
import { startApp } from '../../../support/app.ts';
import { visitOf } from './visit.ts';

const files = {
  'Model.mez': `object Knot {
    string text; decimal weight; bigint big; json data;
    @ManyToOne Knot parent via children;
    @OneToOne Knot twin via twinOf;
    @ManyToMany Knot friends via admirers;
  }`,
  'Main.mez': `unit Main;
    Knot[] knots; Knot[] alias; json shared; string[] words; string[] sameWords;
    void start() {
      for (int i = 0; i < 4; i++) { Knot k = Knot:new(); k.text = String:concat("k", i); knots.append(k); }
      shared = "{}"; alias = knots; sameWords = words;
    }
    void change(int step, int i, int j, string text, decimal weight, bigint big) {
      Knot a = knots.get(i); Knot b = knots.get(j);
      if (step == 0) { a.parent = b; }
      if (step == 1) { a.twin = b; }
      if (step == 2) { a.friends.append(b); }
      if (step == 3) { a.text = text; a.weight = weight; a.big = big; }
      if (step == 4) { a.data = shared; }
      if (step == 5) { shared.jsonPut(text, big); }
      if (step == 6) { alias.prepend(a); }
      if (step == 7) { sameWords.append(text); }
      if (step == 8) { alias = a.children; }
      if (step == 9) { a.admirers.prepend(b); }
    }
    string names(Knot[] some) {
      string all = "";
      foreach (Knot k : some) { all = String:concat(all, k.text, ","); }
      return all;
    }
    string nameOf(Knot k) { if (k == null) { return "-"; } return k.text; }
    string show() {
      string all = String:concat(names(alias), shared);
      foreach (string word : words) { all = String:concat(all, word, ","); }
      foreach (Knot k : knots) {
        all = String:concat(all, "|", k.text, k.weight, k.big, k.data, nameOf(k.parent), nameOf(k.twin),
          nameOf(k.twinOf), names(k.children), ";", names(k.friends), ";", names(k.admirers));
      }
      return all;
    }`,
};

const change = fc.tuple(
  fc.nat(9),
  fc.nat(3),
  fc.nat(3),
  fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom('\0', '\ud800', '__proto__'),
  ),
  fc.oneof(fc.double(), fc.constantFrom(-0, NaN, Infinity)),
  fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
);

test('a program cannot tell whether its steps were one request or many', async () => {
  const app = await startApp(files);
  await fc.assert(
    fc.asyncProperty(fc.array(change, { maxLength: 25, size: 'max' }), async (changes) => {
      const steps: [string, Value[]][] = [
        ['start', []],
        ...changes.map((given): [string, Value[]] => ['change', given]),
      ];
      const visit = visitOf(app);
      for (const [name, given] of steps) await visit.call(name, ...given);
      const together = await app.runtime.transaction({ actor: apiCaller }, async (context) => {
        for (const [name, given] of steps) await context.call(app.find(`Main:${name}`), given);
        return context.call(app.find('Main:show'));
      });
      expect(await visit.call('show')).toBe(together);
    }),
    { seed: 5, numRuns: 150 },
  );
});
