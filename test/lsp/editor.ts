import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createMessageConnection, type InitializeResult } from 'vscode-languageserver/node';
import { sharedHelium } from '../support/cli.ts';
import { sharedProject, type TestProject } from '../support/project.ts';
import { library } from './library.ts';

/** Marks the caret in a test's text. */
const caret = '‸';

export type Editor = Awaited<ReturnType<typeof startEditor>>;

/** Plays an editor to the built `helium lsp`. */
export async function startEditor(
  project: TestProject,
  { args = [], movesFiles = true, fades = false } = {},
) {
  const server = sharedHelium(['lsp', ...args]);
  const connection = createMessageConnection(server.child.stdout, server.child.stdin);
  const uriOf = (path: string) => pathToFileURL(project.path(path)).href;
  const pathOf = (uri: string) => relative(project.root, fileURLToPath(uri)).replaceAll('\\', '/');
  const buffers = new Map<string, string>();
  const diagnostics = new Map();
  const messages: string[] = [];
  connection.onNotification('textDocument/publishDiagnostics', (published) => {
    if (published.diagnostics.length === 0) diagnostics.delete(pathOf(published.uri));
    else diagnostics.set(pathOf(published.uri), published.diagnostics);
  });
  connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  // If the server dies, what was asked of it fails at once.
  connection.onClose(() => connection.dispose());
  connection.listen();
  const { capabilities } = await connection.sendRequest<InitializeResult>('initialize', {
    processId: null,
    rootUri: null,
    workspaceFolders: [{ uri: uriOf(''), name: 'app' }],
    capabilities: {
      textDocument: { publishDiagnostics: fades ? { tagSupport: { valueSet: [1, 2] } } : {} },
      workspace: { workspaceEdit: { resourceOperations: movesFiles ? ['rename'] : [] } },
    },
  });
  await connection.sendNotification('initialized', {});

  const documentOf = (path: string) =>
    TextDocument.create(path, '', 0, buffers.get(path) ?? project.read(path));

  /** Opens an unsaved buffer. */
  async function open(path: string, text: string) {
    buffers.set(path, text);
    const textDocument = { uri: uriOf(path), languageId: 'mez', version: 1, text };
    await connection.sendNotification('textDocument/didOpen', { textDocument });
  }

  async function closeAll() {
    for (const path of buffers.keys()) {
      await connection.sendNotification('textDocument/didClose', {
        textDocument: { uri: uriOf(path) },
      });
    }
    buffers.clear();
    messages.length = 0;
  }

  /** Asks about the caret in a fragment of a file. */
  function ask(method: string, path: string, fragment: string, more = {}) {
    const document = documentOf(path);
    const start = document.getText().indexOf(fragment.replace(caret, ''));
    if (start < 0) throw new Error(`${path} does not have ${fragment}`);
    const position = document.positionAt(start + fragment.indexOf(caret));
    const params = { textDocument: { uri: uriOf(path) }, position, ...more };
    return connection.sendRequest(`textDocument/${method}`, params);
  }

  /** Makes this the file's text, and asks about its caret. */
  async function type(method: string, path: string, text: string, more = {}) {
    await open(path, text.replace(caret, ''));
    return ask(method, path, text, more);
  }

  /** A location as `file:line text`. */
  function show({ uri, range }) {
    const path = pathOf(uri);
    return `${path.replace(/.*\//, '')}:${range.start.line + 1} ${documentOf(path).getText(range)}`;
  }

  function problems() {
    return [...diagnostics]
      .flatMap(([path, list]) => list.map(({ code }) => `${path} ${code}`))
      .sort();
  }

  async function quit() {
    await connection.sendRequest('shutdown');
    await connection.sendNotification('exit');
    return server.finished.finally(() => connection.dispose());
  }

  return {
    server,
    connection,
    capabilities,
    diagnostics,
    messages,
    uriOf,
    pathOf,
    documentOf,
    open,
    closeAll,
    ask,
    type,
    show,
    problems,
    quit,
  };
}

/** One editor on the library for a file's tests, with no buffer left open between them. */
export function libraryEditor(): Editor {
  const editor = {} as Editor;
  let project: TestProject;
  beforeAll(async () => {
    project = sharedProject(library);
    Object.assign(editor, await startEditor(project));
  });
  afterEach(() => editor.closeAll());
  afterAll(async () => {
    await editor.quit();
    project.dispose();
  });
  return editor;
}
