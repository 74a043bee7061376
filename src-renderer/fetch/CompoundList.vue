<script setup lang="ts">
import type { Compound } from '../../src-main/sources/pubchem.ts';
import { showName, showValue } from '../shared/format.ts';

defineProps<{ compounds: readonly Compound[] }>();

function rowsOf({ iupacName, formula, smiles, inchiKey, descriptors }: Compound): [string, string][] {
  const names = Object.entries({
    'IUPAC name': iupacName,
    Formula: formula,
    SMILES: smiles,
    InChIKey: inchiKey,
  });
  return [
    ...names.flatMap(([name, text]): [string, string][] => (text ? [[name, text]] : [])),
    ...descriptors.map(({ name, value, unit }): [string, string] => [showName(name), showValue(value, unit)]),
  ];
}
</script>

<template>
  <p v-if="compounds.length === 0" class="notice">
    PubChem does not know this compound. Try another name, or its SMILES.
  </p>
  <article v-for="compound in compounds" :key="compound.cid" class="stack">
    <div class="row">
      <h3 class="grow">
        {{ compound.title }} <span class="muted">CID {{ compound.cid }}</span>
      </h3>
      <slot :compound />
    </div>
    <dl class="facts unbroken">
      <template v-for="[name, text] in rowsOf(compound)" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
  </article>
</template>
