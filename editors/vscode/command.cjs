// How the helium command is run, and what to tell the user when it cannot be.
const { execFile } = require('node:child_process');

function invocation(command, args) {
  // On Windows npm installs a .cmd file, which only a shell can start.
  const shell = process.platform === 'win32';
  return { command: shell ? `"${command}"` : command, args, options: { shell } };
}

/** Nothing, if the command runs and is ours. The language client's own messages give no reason. */
function faultOf(helium, cwd) {
  const { command, args, options } = invocation(helium, ['--version']);
  return new Promise((resolve) => {
    execFile(command, args, { ...options, cwd, timeout: 30_000 }, (error, stdout, stderr) => {
      if (!error && stdout.includes('helium-toolchain/')) return resolve(undefined);
      resolve(
        `The command "${helium}" ${reason(error, stderr)}. Install helium-toolchain, or give ` +
          'the path of its helium command in the setting helium.command.',
      );
    });
  });
}

function reason(error, stderr) {
  if (!error) return 'is another program';
  if (error.code === 'ENOENT') return 'was not found';
  if (error.killed) return 'did not answer';
  return `failed (${(stderr.trim() || error.message).split(/\r?\n/)[0]})`;
}

module.exports = { faultOf, invocation };
