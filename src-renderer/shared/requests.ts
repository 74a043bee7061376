import { computed, type Ref, ref, shallowRef, watch } from 'vue';
import { describeError } from '../../src-main/base/errors.ts';
import { type Answer, api, type RouteName, type Sent } from './api.ts';

export interface Loaded<T> {
  readonly data: Readonly<Ref<T | undefined>>;
  readonly error: Readonly<Ref<string | undefined>>;
}

/**
 * Loads again whenever what `key` returns changes, compared as JSON. The old data stays until the new arrives, and
 * an answer that has been overtaken is dropped.
 */
export function useLoaded<T>(key: () => unknown, load: () => Promise<T> | undefined): Loaded<T> {
  const data = shallowRef<T>();
  const error = ref<string>();
  let [asked, shown] = [0, 0];
  watch(
    () => JSON.stringify(key()),
    async () => {
      const number = ++asked;
      const [result, failure] = await Promise.resolve(load()).then(
        (value) => [value, undefined] as const,
        (cause: unknown) => [undefined, describeError(cause)] as const,
      );
      if (number < shown) return;
      [shown, data.value, error.value] = [number, result, failure];
    },
    { immediate: true },
  );
  return { data, error };
}

/** The compiler would let a field that the route does not know pass in what a function returns. */
type Only<Known, Given> = Given & Record<Exclude<keyof Given, keyof Known>, never>;

/** What a route answers to `fields`, if there are any. It asks again when they or the `revision` change. */
export function useAnswer<Name extends RouteName, Fields extends Sent<Name>>(
  name: Name,
  fields: () => Only<Sent<Name>, Fields> | undefined,
  revision?: () => unknown,
): Loaded<Exclude<Answer<Name>, Response>> {
  return useLoaded(
    () => [fields(), revision?.()],
    () => {
      const sent = fields();
      return sent && api<Name>(name, sent);
    },
  );
}

export interface Action {
  readonly isBusy: Readonly<Ref<boolean>>;
  readonly error: Ref<string | undefined>;
  readonly attempt: (work: () => Promise<unknown>) => Promise<void>;
}

/** For what a button does: its failure becomes text to show. */
export function useAction(): Action {
  const isBusy = ref(false);
  const error = ref<string>();
  const attempt = async (work: () => Promise<unknown>): Promise<void> => {
    [isBusy.value, error.value] = [true, undefined];
    try {
      await work();
    } catch (cause) {
      error.value = describeError(cause);
    } finally {
      isBusy.value = false;
    }
  };
  return { isBusy, error, attempt };
}

/** Like `useLoaded`, but an answer is withheld once its `subject`, compared by identity, is no longer the current one. */
export function useLoadedFor<Subject, T>(
  subject: () => Subject | undefined,
  key: () => unknown,
  load: (subject: Subject) => Promise<T> | undefined,
): Loaded<T> {
  const changes = ref(0);
  watch(subject, () => changes.value++, { flush: 'sync' });
  const { data, error } = useLoaded(
    () => [changes.value, key()],
    () => {
      const asked = subject();
      return asked === undefined ? undefined : load(asked)?.then((value) => ({ asked, value }));
    },
  );
  return { data: computed(() => (data.value?.asked === subject() ? data.value?.value : undefined)), error };
}
