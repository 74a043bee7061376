/** The app's main screens, in the order of the side bar, the Go menu and the shortcuts Ctrl+1 and up. */
export const MAIN_SCREENS = [
  { title: 'Import', path: '/' },
  { title: 'Fetch', path: '/fetch' },
  { title: 'Training', path: '/training' },
  { title: 'Stability', path: '/stability' },
  { title: 'Screening', path: '/screening' },
  { title: 'Explore', path: '/explore' },
  { title: 'Build', path: '/build' },
  { title: 'Settings', path: '/settings' },
] as const;
