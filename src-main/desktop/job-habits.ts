import { counted, listed } from '../base/text.ts';
import type { JobQueue } from '../jobs/job-queue.ts';
import type { AppWindow, ElectronApi } from './electron-api.ts';

/** A shorter job ends before the user has turned to something else. */
const LONG_JOB_SECONDS = 20;

/** Tells the user when a long job ends behind their back, and asks before the window closes on one. */
export function watchJobs<Window extends AppWindow, Menu>(
  { Notification, dialog }: ElectronApi<Window, Menu>,
  window: Window,
  queue: JobQueue,
): void {
  let isClosing = false;
  queue.events.on('ended', ({ title, status, error }, seconds) => {
    if (isClosing || seconds < LONG_JOB_SECONDS || window.isFocused() || !Notification.isSupported()) return;
    if (status === 'done' || status === 'failed')
      new Notification({ title, body: error ?? 'It has finished.' }).show();
  });
  window.on('close', (event) => {
    const titles = queue.ownTitles();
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
}
