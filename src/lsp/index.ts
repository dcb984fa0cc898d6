/** The language server: answers an editor's questions from the compiler's analysis of a project. */
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createConnection,
  DiagnosticTag,
  MessageType,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { signatureHelp } from './code/signatures.ts';
import { complete, triggerCharacters } from './completion.ts';
import { formattingEdits } from './formatting.ts';
import { hover } from './hover.ts';
import type { Caret } from './project-index.ts';
import { definitions, references } from './navigation.ts';
import { outline } from './outline.ts';
import { offsetOf } from './ranges.ts';
import { prepareRename, rename } from './rename.ts';
import { Workspace } from './workspace.ts';

export interface ServerOptions {
  /** A project that the user named, which may have any layout. */
  readonly root: string | undefined;
  readonly version: string;
}

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters },
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

export function serveEditor({ root, version }: ServerOptions): { close(): Promise<void> } {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const warn = (message: string) =>
    void connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message,
    });
  const workspace = new Workspace(root, {
    publish: (uri, diagnostics) => void connection.sendDiagnostics({ uri, diagnostics }),
    warn,
    canFade: () => canFade,
  });
  let folders: string[] = [];
  let movesFiles = false;
  let canFade = false;

  connection.onInitialize((client) => {
    folders = client.workspaceFolders?.map(({ uri }) => uri) ?? [];
    const edits = client.capabilities.workspace?.workspaceEdit;
    movesFiles = edits?.resourceOperations?.includes('rename') ?? false;
    const tags = client.capabilities.textDocument?.publishDiagnostics?.tagSupport;
    canFade = tags?.valueSet.includes(DiagnosticTag.Unnecessary) ?? false;
    return { capabilities, serverInfo: { name: 'helium', version } };
  });
  connection.onInitialized(() => workspace.openFolders(folders));
  connection.onShutdown(() => workspace.close());

  documents.onDidChangeContent(({ document }) => workspace.edit(document.uri, document.getText()));
  documents.onDidClose(({ document }) => workspace.edit(document.uri, undefined));

  function atCaret<Params extends TextDocumentPositionParams, Result>(
    answer: (caret: Caret, params: Params) => Result | undefined,
  ) {
    return (params: Params) => {
      const file = workspace.file(params.textDocument.uri);
      const caret = file && { ...file, offset: offsetOf(file.source, params.position) };
      return (caret && answer(caret, params)) ?? null;
    };
  }

  connection.onCompletion(
    atCaret((caret, { context }) => complete(caret, context?.triggerCharacter)),
  );
  connection.onSignatureHelp(
    atCaret((caret, { context }) => signatureHelp(caret, context?.activeSignatureHelp)),
  );
  connection.onHover(atCaret(hover));
  connection.onDefinition(atCaret(definitions));
  connection.onReferences(
    atCaret((caret, { context }) => references(caret, context.includeDeclaration)),
  );
  connection.onPrepareRename(atCaret(prepareRename));
  connection.onRenameRequest((params) => {
    // Edits must fit the files as they are now, and the watcher may not have caught up.
    workspace.reread(params.textDocument.uri);
    return atCaret((caret) => rename(caret, params.newName, { movesFiles, warn }))(params);
  });
  connection.onDocumentSymbol(({ textDocument }) => {
    const file = workspace.file(textDocument.uri);
    return file ? outline(file) : null;
  });
  connection.onDocumentFormatting(({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    return document ? formattingEdits(document, warn) : null;
  });

  documents.listen(connection);
  connection.listen();
  return {
    async close() {
      await workspace.close();
      connection.dispose();
      process.stdin.pause();
    },
  };
}
