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
      { path: '/settings', component: () => import('../settings/SettingsScreen.vue') },
      { path: '/:rest(.*)', redirect: '/' },
    ],
  });
}
