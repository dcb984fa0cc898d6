import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

/** What each folder of src/ may import, besides itself. docs/architecture.md explains the parts. */
const mayImport = {
  model: [],
  pattern: [],
  reports: [
    'model',
    'pattern',
    'runtime/values',
    'runtime/entities/value.ts',
    'runtime/raw-sql',
    'csv/xlsx',
  ],
  compiler: ['model', 'pattern', 'reports/design'],
  project: ['model', 'pattern', 'compiler', 'reports/design', 'seed/random.ts', 'seed/values'],
  database: ['model', 'pattern'],
  runtime: ['model', 'pattern', 'database'],
  csv: ['model', 'database', 'runtime'],
  services: ['model', 'database', 'runtime', 'reports'],
  seed: ['model', 'pattern', 'database', 'runtime', 'services'],
  host: ['model', 'compiler', 'project', 'database', 'runtime', 'csv', 'reports', 'services'],
  server: [
    'model',
    'compiler',
    'project',
    'database',
    'runtime',
    'csv',
    'reports',
    'services',
    'host',
  ],
  testing: ['model', 'project', 'database', 'runtime', 'seed', 'host', 'server'],
  sync: ['model', 'database'],
  lsp: ['model', 'compiler', 'project'],
};

/** The layers of src/runtime/, lowest first. Each may import only those before it. */
const runtimeLayers = [
  'values',
  'entities',
  'sql',
  'unit-of-work',
  'messages',
  'lifecycle',
  'selectors',
  'raw-sql',
  'collections',
  'serialization',
  'built-ins',
  'execution',
];

/** The files directly in src/runtime/ that lie below every layer. */
const runtimeBase = [
  'limits.ts',
  'maybe-promise.ts',
  'profile.ts',
  'program-error.ts',
  'undo-log.ts',
];

/** Files whose types refer to one another: an object holds values, and a value may be an object. */
const recursiveTypes = [
  ['value', 'entity', 'collection'].map((name) => `src/runtime/entities/${name}.ts`),
];

const folderZones = Object.entries(mayImport).map(([folder, allowed]) => ({
  target: `src/${folder}`,
  from: 'src',
  except: [folder, ...allowed].map((name) => `./${name}`),
  message: `${folder}/ may import only: ${allowed.join(', ') || 'itself'}.`,
}));

const layerZones = [...runtimeBase, ...runtimeLayers].map((layer, position, all) => ({
  target: `src/runtime/${layer}`,
  from: 'src/runtime',
  except: all.slice(0, position + 1).map((name) => `./${name}`),
  message: `runtime/${layer} may import only the layers below it.`,
}));

export default defineConfig(
  { ignores: ['dist', '**/.helium'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['test/**/*.{ts,tsx}', 'bench/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX, helium: { rules: { 'no-import-cycle': noImportCycle } } },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'helium/no-import-cycle': ['error', recursiveTypes],
      'import-x/no-restricted-paths': ['error', { zones: [...folderZones, ...layerZones] }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['src/{model,pattern,compiler}/**', 'src/reports/{design,java}/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(node:.*|${builtinModules.join('|')})$`,
              message: 'This folder does no I/O.',
            },
          ],
        },
      ],
    },
  },
);
