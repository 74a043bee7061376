<script setup lang="ts">
import { computed, ref } from 'vue';
import { extent, mean } from '../../src-main/base/statistics.ts';
import type { Bond } from '../../src-main/chem/bonds.ts';
import { speciesName } from '../../src-main/chem/composition.ts';
import { completeLattice, reciprocal } from '../../src-main/chem/lattice.ts';
import { speciesAt, type Structure } from '../../src-main/chem/structure.ts';
import { combineRows, dotRows, norm, UNIT_VECTORS, vectorAt, vectorOf } from '../../src-main/chem/vector.ts';
import type { Orbit } from '../../src-main/symmetry/analysis.ts';
import { showFixed, showHeading } from '../shared/format.ts';
import type { PickedAtom } from '../viewer/display.ts';
import type { SiteQuantity } from '../viewer/site-quantity.ts';

const { structure, orbits, bonds, quantity } = defineProps<{
  structure: Structure;
  orbits: readonly Orbit[] | null | undefined;
  bonds: readonly Bond[];
  quantity: SiteQuantity | undefined;
}>();
const picked = defineModel<readonly PickedAtom[]>('picked', { required: true });

const limit = ref(100);
const listsAll = ref(false);
const cell = computed(() => completeLattice(structure.lattice, structure.pbc) ?? UNIT_VECTORS);
const bondsOfSite = computed(() => Map.groupBy(bonds, ({ from }) => from));
const groups = computed(() => {
  const known =
    orbits ??
    Array.from(structure.speciesOfSite, (_, site) => ({ wyckoff: '', siteSymmetry: '', sites: [site] }));
  return listsAll.value
    ? known.flatMap((orbit) => orbit.sites.map((site) => ({ ...orbit, sites: [site] })))
    : known;
});

function nameOf(site: number): string {
  return speciesName(speciesAt(structure, site));
}

function coordination(site: number): string {
  const shells = [...Map.groupBy(bondsOfSite.value.get(site) ?? [], ({ to }) => nameOf(to))].map(
    ([name, own]) => {
      const ends = new Set(extent(own.map(({ vector }) => norm(vector))).map((length) => length.toFixed(2)));
      return `${own.length} ${name} at ${[...ends].join('–')} Å`;
    },
  );
  return shells.join(', ') || 'no bonds';
}

/** Fractional in a crystal, else in Å. */
function coordinates(site: number): string {
  const position = vectorAt(structure.positions, site);
  if (structure.pbc.includes(false)) return `${position.map((value) => showFixed(value)).join(', ')} Å`;
  return dotRows(reciprocal(cell.value), position)
    .map((value) => showFixed(value - Math.floor(value + 1e-4), 4))
    .join(', ');
}

function toggle(site: number): void {
  const own = dotRows(reciprocal(cell.value), vectorAt(structure.positions, site));
  const position = combineRows(
    cell.value,
    vectorOf((axis) => own[axis] - (structure.pbc[axis] ? Math.floor(own[axis] + 0.005) : 0)),
  );
  const others = picked.value.filter((atom) => atom.site !== site);
  picked.value = others.length < picked.value.length ? others : [...others, { site, position }].slice(-4);
}
</script>

<template>
  <section class="card stack small" aria-label="Sites">
    <div class="row">
      <h2 class="grow">{{ orbits && !listsAll ? 'Wyckoff sites' : 'Sites' }}</h2>
      <label v-if="orbits" class="check"><input v-model="listsAll" type="checkbox" />Every atom</label>
    </div>
    <table>
      <thead>
        <tr>
          <th>Site</th>
          <th>Position and coordination</th>
          <th v-if="quantity" class="number" :title="quantity.name">
            {{ showHeading('Each', quantity.unit) }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ wyckoff, siteSymmetry, sites } in groups.slice(0, limit)" :key="sites[0]">
          <td>
            <button
              class="quiet"
              :aria-pressed="picked.some(({ site }) => site === sites[0])"
              @click="toggle(sites[0])"
            >
              {{ nameOf(sites[0]) }} {{ sites[0] + 1 }}
            </button>
            <span v-if="wyckoff" class="muted line-below wyckoff">{{ wyckoff }}, {{ siteSymmetry }}</span>
          </td>
          <td>
            {{ coordinates(sites[0]) }}<span class="muted line-below">{{ coordination(sites[0]) }}</span>
          </td>
          <td v-if="quantity" class="number">
            {{ showFixed(mean(sites.map((site) => quantity!.values[site])), 4).replace('NaN', '–') }}
          </td>
        </tr>
      </tbody>
    </table>
    <div v-if="groups.length > limit"><button class="quiet" @click="limit += 400">Show more</button></div>
    <p v-if="quantity" class="muted">The last column is the {{ quantity.name }}.</p>
  </section>
</template>

<style scoped>
.wyckoff {
  padding-left: 7px;
  white-space: nowrap;
}

td,
th {
  padding-inline: 3px;
}
</style>
