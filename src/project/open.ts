import { basename } from 'node:path';
import { readText } from './disk.ts';
import { environmentFile, parseEnvironment } from './environment-file.ts';
import { settingsFile } from './layout.ts';
import { schemaName } from './schema-name.ts';
import { parseSettings } from './settings-file.ts';
import type { Settings } from './settings.ts';

export interface Project {
  /** The absolute path of its folder. */
  readonly root: string;
  readonly settings: Settings;
  /** The schema to use when none is named. */
  readonly defaultSchema: string;
  /** The project's `.env`, overridden by the real environment. */
  readonly environment: Readonly<Record<string, string | undefined>>;
}

/** Reads a project's settings and `.env`, and none of its source. */
export function openProject(root: string): Project {
  const settings = parseSettings(readText(root, settingsFile) ?? '', basename(root) || 'app');
  return {
    root,
    settings,
    defaultSchema: schemaName(settings.name),
    environment: { ...parseEnvironment(readText(root, environmentFile) ?? ''), ...process.env },
  };
}
