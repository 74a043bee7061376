import type { DesktopBridge } from '../../src-main/desktop/bridge.ts';

/** Undefined in a browser. */
export const desktop = (window as { latticework?: DesktopBridge }).latticework;
