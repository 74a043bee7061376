import {
  app,
  BrowserWindow,
  dialog,
  ipcMain,
  Menu,
  Notification,
  protocol,
  safeStorage,
  screen,
  shell,
} from 'electron';
import { startDesktop } from './start-desktop.ts';

// Tells scripts/start.ts that Electron itself came up, so that a later failure is not taken for a missing display.
void app.whenReady().then(() => process.stdout.write('Latticework is open.\n'));

// Not awaited: Electron becomes ready only after this module has finished loading.
void startDesktop<BrowserWindow, Menu>(
  { app, BrowserWindow, dialog, ipcMain, Menu, Notification, protocol, safeStorage, screen, shell },
  process.argv,
);
