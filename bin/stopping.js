// How a launcher asks its child to stop. On Windows a signal sent to a process kills it at once, so the wish goes as a
// message. This runs on whichever Node the user has, before anything is installed, so it is plain JavaScript.
import { spawn } from 'node:child_process';
import { constants } from 'node:os';

const [HEEDS, STOP] = ['latticework heeds', 'latticework stop'];

/**
 * Runs a Node program to its end, and passes on Ctrl-C. One that has not called `heedLauncher` has nothing to save.
 * @param {string} node
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} options
 * @returns {Promise<number>} its exit code
 */
export function launch(node, args, options = {}) {
  const child = spawn(node, args, { ...options, stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
  let heeds = false;
  child.on('message', (message) => (heeds ||= message === HEEDS));
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM']))
    process.on(signal, () => (heeds ? child.send(STOP, () => undefined) : child.kill(signal)));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal ?? 'SIGKILL']));
  });
}

/**
 * From now on the launcher's wish, or its death, reaches whoever listens for SIGTERM here.
 * @returns {void}
 */
export function heedLauncher() {
  if (process.send === undefined) return;
  const stop = () => {
    if (!process.emit('SIGTERM', 'SIGTERM')) process.exit(128 + constants.signals.SIGTERM);
  };
  process.on('message', (message) => message === STOP && stop());
  process.on('disconnect', stop);
  process.channel?.unref();
  process.send(HEEDS, undefined, undefined, () => undefined);
}
