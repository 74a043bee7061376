import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './app/App.vue';
import { createAppRouter } from './app/router.ts';
import './app/theme.css';
import { adoptToken } from './shared/http.ts';
import './shared/theme.ts';

adoptToken();
createApp(App).use(createPinia()).use(createAppRouter()).mount('#app');
