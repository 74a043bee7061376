import { StorageSerializers, useLocalStorage } from '@vueuse/core';
import { effectScope, type Ref } from 'vue';

const shared = new Map<string, unknown>();

/** A choice that outlives the window. Everyone who asks for one name gets the same value. */
export function remembered<T>(name: string, initial: T): Ref<T> {
  const open = (): Ref<T> =>
    useLocalStorage<T>(`latticework-${name}`, initial, {
      serializer: StorageSerializers.object,
      mergeDefaults: (stored) => (typeof stored === typeof initial && stored !== null ? stored : initial),
      writeDefaults: false,
      listenToStorageChanges: false,
    });
  // Outside any component, or it would end with the first that asked.
  if (!shared.has(name)) shared.set(name, effectScope(true).run(open));
  return shared.get(name) as Ref<T>;
}
