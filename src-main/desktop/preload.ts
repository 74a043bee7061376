import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS, type DesktopBridge } from './bridge.ts';

const bridge: DesktopBridge = {
  pathOf: (file) => webUtils.getPathForFile(file),
  choosePaths: (kind) => ipcRenderer.invoke(CHANNELS.choose, kind) as Promise<string[]>,
  onOpenPaths(listener) {
    // The event itself stays here: it would hand the page the whole of ipcRenderer.
    ipcRenderer.on(CHANNELS.open, (_event, paths: string[]) => {
      listener(paths);
    });
    ipcRenderer.send(CHANNELS.listening);
  },
  onGoTo(listener) {
    ipcRenderer.on(CHANNELS.goTo, (_event, path: string) => {
      listener(path);
    });
  },
  noteOpened(paths) {
    ipcRenderer.send(CHANNELS.opened, paths);
  },
};

contextBridge.exposeInMainWorld('latticework', bridge);
