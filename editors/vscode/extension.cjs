// Starts `helium lsp`, which does all the work.
const { workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

exports.activate = () => {
  const command = workspace.getConfiguration('helium').get('command');
  // On Windows npm installs a .cmd file, which only a shell can start.
  const shell = process.platform === 'win32';
  const server = { command: shell ? `"${command}"` : command, args: ['lsp'], options: { shell } };
  const patterns = ['**/*.mez', '**/web-app/views/**/*.vxml', '**/web-app/lang/**/*.lang'];
  const documentSelector = patterns.map((pattern) => ({ scheme: 'file', pattern }));
  client = new LanguageClient('helium', 'Helium', server, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
