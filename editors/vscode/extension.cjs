// Starts `helium lsp`, which does all the work.
const { commands, env, window, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');
const { faultOf, invocation } = require('./command.cjs');

const setting = 'helium.command';
const patterns = ['**/*.mez', '**/web-app/views/**/*.vxml', '**/web-app/lang/**/*.lang'];
const documentSelector = patterns.map((pattern) => ({ scheme: 'file', pattern }));

const middleware = {
  // VS Code crops a large image, unless it is given a size in a notation of its own.
  async provideHover(document, position, token, next) {
    const hover = await next(document, position, token);
    for (const part of hover?.contents ?? []) {
      part.value = part.value.replace(/^(!\[\]\(<.*)>\)$/m, '$1|height=96>)');
    }
    return hover;
  },
};

let client;
let starting = Promise.resolve();

async function stop() {
  const old = client;
  client = undefined;
  if (old?.needsStop()) await old.dispose();
}

async function start(outputChannel) {
  await stop();
  // A folder's own settings may name the command.
  if (!workspace.isTrusted) return;
  const command = workspace.getConfiguration().get(setting) || 'helium';
  const fault = await faultOf(command, workspace.workspaceFolders?.[0]?.uri.fsPath);
  if (fault) return void complain(fault);
  const server = invocation(command, ['lsp']);
  client = new LanguageClient('helium', 'Helium', server, {
    documentSelector,
    middleware,
    outputChannel,
  });
  await client.start();
}

async function complain(fault) {
  const [open, retry] = ['Open the setting', 'Try again'];
  const choice = await window.showErrorMessage(fault, open, retry);
  // A remote window keeps a machine's settings on a page of their own.
  const page = `workbench.action.${env.remoteName ? 'openRemoteSettings' : 'openSettings'}`;
  if (choice === open) await commands.executeCommand(page, { query: setting });
  if (choice === retry) await commands.executeCommand('helium.restart');
}

exports.activate = ({ subscriptions }) => {
  const output = window.createOutputChannel('Helium');
  // One at a time, or two quick changes of the setting would leave two servers.
  const restart = () =>
    (starting = starting
      .then(() => start(output))
      .catch((error) => output.appendLine(String(error))));
  subscriptions.push(
    output,
    commands.registerCommand('helium.restart', restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(setting)) restart();
    }),
  );
  return restart();
};

exports.deactivate = () => starting.then(stop);
