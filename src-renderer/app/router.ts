import { createRouter, createWebHashHistory, type RouteLocation, type Router } from 'vue-router';

function numbersOf({ params, query }: RouteLocation): Record<string, number> {
  return Object.fromEntries(
    Object.entries({ ...query, ...params }).map(([name, value]) => [name, Number(value)]),
  );
}

export function createAppRouter(): Router {
  return createRouter({
    history: createWebHashHistory(),
    routes: [
      { path: '/', component: () => import('../import/WelcomeScreen.vue') },
      { path: '/datasets/:id', component: () => import('../datasets/DatasetScreen.vue'), props: numbersOf },
      {
        path: '/structures/:id',
        component: () => import('../structure/StructureScreen.vue'),
        props: numbersOf,
      },
      {
        path: '/structures/:id/report',
        component: () => import('../report/ReportScreen.vue'),
        props: numbersOf,
      },
      { path: '/entries/:id', component: () => import('../datasets/EntryScreen.vue'), props: numbersOf },
      {
        path: '/training',
        component: () => import('../training/TrainingScreen.vue'),
        children: [
          { path: '', component: () => import('../training/TrainingForm.vue'), props: numbersOf },
          { path: 'runs/:id', component: () => import('../training/RunDetail.vue'), props: numbersOf },
          {
            path: 'compare/:ids',
            component: () => import('../training/CompareRuns.vue'),
            props: ({ params }) => ({ ids: String(params.ids).split('-').map(Number) }),
          },
        ],
      },
      { path: '/compare', component: () => import('../structure/CompareScreen.vue'), props: numbersOf },
      { path: '/fetch', component: () => import('../fetch/FetchScreen.vue') },
      { path: '/stability', component: () => import('../stability/StabilityScreen.vue') },
      {
        path: '/screening',
        component: () => import('../screening/ScreeningScreen.vue'),
        children: [
          { path: '', component: () => import('../screening/ScreenForm.vue'), props: numbersOf },
          { path: ':id', component: () => import('../screening/ScreenResults.vue'), props: numbersOf },
        ],
      },
      {
        path: '/explore',
        component: () => import('../explore/ExploreScreen.vue'),
        children: [
          { path: '', component: () => import('../explore/ExploreForm.vue') },
          { path: ':id', component: () => import('../explore/ExploreResults.vue'), props: numbersOf },
        ],
      },
      { path: '/build', component: () => import('../builder/BuildScreen.vue') },
      { path: '/settings', component: () => import('../settings/SettingsScreen.vue') },
      { path: '/help', component: () => import('../help/HelpScreen.vue') },
      { path: '/:rest(.*)', redirect: '/' },
    ],
  });
}
