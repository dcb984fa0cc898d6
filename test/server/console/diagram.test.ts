import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from '../../../src/server/console/diagram/layout.ts';
import { compileApp } from '../../support/app.ts';

const objects = 6;
const object = fc.nat(objects - 1);
const multiplicity = fc.constantFrom('OneToOne', 'ManyToOne', 'OneToMany', 'ManyToMany');
const links = fc.array(fc.tuple(object, multiplicity, object), { maxLength: 16, size: 'max' });

test('in any model, with cycles and repeats, each line joins its two boxes and enters none', async () => {
  const property = fc.asyncProperty(links, async (all) => {
    const source = Array.from({ length: objects }, (_, n) => {
      const attributes = Array.from({ length: n + 1 }, (_, a) => `int a${a};`);
      const own = all.flatMap(([from, kind, to], r) =>
        from === n ? `@${kind} O${to} r${r};` : [],
      );
      return `persistent object O${n} { ${[...attributes, ...own].join(' ')} }`;
    });
    const { diagrams } = await layOut(compileApp(source.join('\n')).app.model, true);
    expect(diagrams.flatMap(({ lines }) => lines)).toHaveLength(
      all.filter(([from, , to]) => from !== to).length,
    );
    for (const { boxes, lines } of diagrams) {
      for (const { relationship, points } of lines) {
        const touched = points.flatMap(({ x, y }) =>
          boxes.filter(
            (box) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height,
          ),
        );
        expect(touched.map((box) => box.object.name)).toEqual([
          relationship.owner,
          relationship.target,
        ]);
      }
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 60 });
});
