import { counted, listed } from '../base/text.ts';
import type { EndedJob } from './app-protocol.ts';
import type { AppWindow, ElectronApi } from './electron-api.ts';

/** A shorter job ends before the user has turned to something else. */
const LONG_JOB_SECONDS = 20;

export type JobsListener = (running: readonly string[], ended: EndedJob | null) => void;

/** Tells the user when a long job ends behind their back, and asks before the window closes on one. `quit` pauses the jobs. */
export function watchJobs<Window extends AppWindow, Menu>(
  { Notification, dialog }: ElectronApi<Window, Menu>,
  window: Window,
  quit: () => void,
): JobsListener {
  let [titles, isClosing]: [readonly string[], boolean] = [[], false];
  window.on('close', (event) => {
    const answer =
      titles.length === 0
        ? 0
        : dialog.showMessageBoxSync(window, {
            type: 'warning',
            message: `${counted(titles.length, 'job is', 'jobs are')} still running: ${listed(titles, 3)}.`,
            detail:
              'Training, screening and downloads can be resumed later. An import keeps what it has read.',
            buttons: ['Stop and Quit', 'Keep Working'],
            defaultId: 1,
            cancelId: 1,
          });
    isClosing = answer === 0;
    if (!isClosing) event.preventDefault();
  });
  // When the user logs off, Windows sends only this, and waits for an app that objects to end.
  window.on('query-session-end', (event) => {
    if (titles.length === 0) return;
    event.preventDefault();
    quit();
  });
  window.on('focus', () => {
    window.flashFrame(false);
  });
  return (running, ended) => {
    titles = running;
    if (ended === null || isClosing || ended.seconds < LONG_JOB_SECONDS || window.isFocused()) return;
    if (ended.status !== 'done' && ended.status !== 'failed') return;
    // macOS drops the notifications of an app without a certificate. Its icon can still bounce.
    window.flashFrame(true);
    if (Notification.isSupported())
      new Notification({ title: ended.title, body: ended.error ?? 'It has finished.' }).show();
  };
}
