import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver/node';
import {
  type Analyser,
  type CompileOptions,
  createAnalyser,
  designReaderFor,
  type Sources,
} from '../compiler/index.ts';
import { Failure, failureText } from '../model/index.ts';
import { type ProjectWatcher, projectReader, watchProject } from '../project/index.ts';
import { ProjectIndex } from './project-index.ts';
import { rangeOf } from './ranges.ts';
import { fadedDiagnostics } from './unused.ts';

export interface Editor {
  readonly publish: (uri: string, diagnostics: Diagnostic[]) => void;
  readonly warn: (message: string) => void;
  /** Whether it can fade what is unused. Otherwise it would list that among the problems. */
  readonly canFade: () => boolean;
}

/** Diagnostics are published after this pause in typing. Requests do not wait for it. */
const publishAfterMs = 60;

/** One project as its editor sees it: the disk, overlaid with the open files. */
export class EditedProject {
  private readonly analyser = createAnalyser();
  private readonly analyse: Analyser = (sources, options) =>
    this.analyser(sources, { ...options, readDesign: this.readDesign });
  private readDesign: CompileOptions['readDesign'];
  private readonly read: () => { sources: Sources };
  private readonly buffers = new Map<string, { uri: string; text: string }>();
  private disk: Sources = { files: [], assets: [] };
  private cachedIndex: ProjectIndex | undefined;
  private watcher: Promise<ProjectWatcher> | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** What the editor was last told, as JSON by URI. */
  private published = new Map<string, string>();
  private lastWarning: string | undefined;
  private closed = false;

  constructor(
    private readonly root: string,
    private readonly editor: Editor,
  ) {
    this.read = projectReader(root);
  }

  followDisk(): void {
    if (this.watcher || this.closed) return;
    this.watcher = watchProject(this.root, (snapshot) => {
      if (snapshot.ok) this.lastWarning = undefined;
      else this.warn(snapshot.failure);
      this.reread();
    });
    this.reread();
  }

  /** If the project cannot be read, the sources that were read last stay in use. */
  reread(): void {
    try {
      if (this.watcher) this.disk = this.read().sources;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.warn(error);
    }
    this.changed();
  }

  edit(path: string, buffer: { uri: string; text: string } | undefined): void {
    if (buffer) {
      // An editor may have forgotten a file's diagnostics when it last closed it.
      if (!this.buffers.has(path) && this.published.has(buffer.uri))
        this.published.set(buffer.uri, '');
      this.buffers.set(path, buffer);
      this.changed();
    } else {
      this.buffers.delete(path);
      this.reread();
    }
  }

  projectIndex(): ProjectIndex {
    if (this.cachedIndex) return this.cachedIndex;
    const files = new Map(this.disk.files.map((file) => [file.path, file]));
    for (const [path, { text }] of this.buffers) files.set(path, { path, text });
    const sources = { files: [...files.values()], assets: this.disk.assets };
    if (!this.readDesign) void this.loadDesignReader(sources);
    // Editors differ in how they spell a URI, so an open file keeps the editor's own.
    const uriOf = (path: string) =>
      this.buffers.get(path)?.uri ?? pathToFileURL(join(this.root, path)).href;
    return (this.cachedIndex = new ProjectIndex(sources, this.analyse, uriOf));
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await (await this.watcher)?.close();
  }

  private async loadDesignReader(sources: Sources): Promise<void> {
    const reader = await designReaderFor(sources);
    if (!reader || this.readDesign) return;
    this.readDesign = reader;
    this.changed();
  }

  private changed(): void {
    this.cachedIndex = undefined;
    clearTimeout(this.timer);
    if (this.closed) return;
    this.timer = setTimeout(() => {
      try {
        this.publish();
      } catch (error) {
        // The next edit may no longer trigger this bug, so it must not stop the server.
        this.warn(new Failure(`Checking failed, which is a bug in helium: ${String(error)}`));
      }
    }, publishAfterMs);
  }

  private warn(failure: Failure): void {
    const text = failureText(failure);
    if (text !== this.lastWarning) this.editor.warn(text);
    this.lastWarning = text;
  }

  private publish(): void {
    const { analysis, uriOf } = this.projectIndex();
    const byUri = new Map<string, Diagnostic[]>();
    for (const { file, source, span, severity, code, message, hint } of analysis.diagnostics) {
      const uri = uriOf(file);
      const diagnostics = byUri.get(uri) ?? [];
      byUri.set(uri, diagnostics);
      diagnostics.push({
        range: rangeOf({ source, span }),
        severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        code,
        source: 'helium',
        message: hint === undefined ? message : `${message}\n${hint}`,
      });
    }
    const faded = this.editor.canFade() ? fadedDiagnostics(this.projectIndex()) : [];
    for (const { uri, diagnostic } of faded) {
      if (!byUri.has(uri)) byUri.set(uri, []);
      byUri.get(uri)?.push(diagnostic);
    }
    const before = this.published;
    this.published = new Map([...byUri].map(([uri, list]) => [uri, JSON.stringify(list)]));
    // Clearing comes first: two spellings of a URI may be one file to the editor.
    for (const uri of before.keys()) if (!byUri.has(uri)) this.editor.publish(uri, []);
    for (const [uri, diagnostics] of byUri) {
      if (before.get(uri) !== this.published.get(uri)) this.editor.publish(uri, diagnostics);
    }
  }
}
