import { useEventListener } from '@vueuse/core';

/** While the component is mounted. Keys are written "ctrl+z" or "/"; Ctrl is Cmd on a Mac. Fields keep their own keys. */
export function useShortcuts(actions: Readonly<Partial<Record<string, () => unknown>>>): void {
  useEventListener('keydown', (event) => {
    const hasCtrl = event.ctrlKey || event.metaKey;
    const name = `${hasCtrl ? 'ctrl+' : ''}${hasCtrl && event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`;
    const isTyping =
      event.target instanceof HTMLElement &&
      event.target.matches('input:not([type=checkbox], [type=radio]), textarea');
    const action = actions[name];
    if (
      action === undefined ||
      event.altKey ||
      document.querySelector('dialog[open]') ||
      (isTyping && (!hasCtrl || /[yz]$/.test(name)))
    )
      return;
    event.preventDefault();
    action();
  });
}
