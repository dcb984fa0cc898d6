// An ESLint rule that forbids cycles of imports. `import-x/no-cycle` ignores imports of types, but a
// cycle of types makes code as hard to understand in parts as any other cycle does.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import typescript from 'typescript';

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const names = typescript.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    const local = names.filter((name) => name.startsWith('.'));
    importsByFile.set(
      file,
      local.map((name) => resolve(dirname(file), name)),
    );
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports that leads from one file to the other, if there is one. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** Its option lists groups of files whose types are mutually recursive, and may import each other. */
export const noImportCycle = {
  meta: { type: 'problem', schema: [{ type: 'array' }] },
  create({ filename, cwd, options: [recursiveGroups = []], report }) {
    function check(node) {
      if (!node.source?.value.startsWith('.')) return;
      const chain = chainBetween(resolve(dirname(filename), node.source.value), filename);
      if (!chain) return;
      const files = chain.map((file) => relative(cwd, file).replaceAll('\\', '/'));
      if (recursiveGroups.some((group) => files.every((file) => group.includes(file)))) return;
      report({ node, message: `This import closes a cycle: ${files.join(' → ')}.` });
    }
    return { ImportDeclaration: check, ExportAllDeclaration: check, ExportNamedDeclaration: check };
  },
};
