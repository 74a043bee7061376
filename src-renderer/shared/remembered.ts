import { type Ref, ref, watch } from 'vue';

const shared = new Map<string, Ref<unknown>>();

function stored(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(key) ?? '');
  } catch {
    return undefined;
  }
}

/** A choice that outlives the window. Everyone who asks for one name gets the same value. */
export function remembered<T>(name: string, initial: T): Ref<T> {
  const key = `latticework-${name}`;
  if (!shared.has(key)) {
    const earlier = stored(key);
    const value = ref(typeof earlier === typeof initial && earlier !== null ? earlier : initial);
    shared.set(key, value);
    // Outside any component, or it would end with the first that asked.
    queueMicrotask(() => {
      watch(
        value,
        () => {
          localStorage.setItem(key, JSON.stringify(value.value));
        },
        { deep: true },
      );
    });
  }
  return shared.get(key) as Ref<T>;
}
