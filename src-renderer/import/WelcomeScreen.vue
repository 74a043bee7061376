<script setup lang="ts">
import ProblemNote from '../shared/ProblemNote.vue';
import ChooseButton from './ChooseButton.vue';
import { useImportFlow } from './import-flow.ts';

const flow = useImportFlow();
</script>

<template>
  <div class="screen welcome">
    <header class="stack">
      <h1>From crystals to predictions, without code</h1>
      <p class="muted">
        Import structures with labels, train a model on one of the labels, then open any structure to see its
        prediction atom by atom.
      </p>
    </header>
    <section class="card stack drop">
      <h2>Drop files, a folder or an archive anywhere in this window</h2>
      <p class="muted">
        CIF, XYZ and extended XYZ; zip, tar.gz and gzip.<br />Labels come from extended XYZ, or from a CSV of
        ids and values such as id_prop.csv.
      </p>
      <div class="row">
        <ChooseButton kind="files" primary>Choose files…</ChooseButton>
        <ChooseButton kind="folder">Choose a folder…</ChooseButton>
      </div>
    </section>
    <h2>No data at hand?</h2>
    <ProblemNote :text="flow.isOpen ? undefined : flow.error" />
    <div class="columns">
      <section class="card stack">
        <h3>Sample alloys</h3>
        <p class="muted grow">
          600 ordered alloys of six metals, with formation energies from the Sutton–Chen potential:
          <strong>not DFT</strong>. Trains in under a minute.
        </p>
        <div><button @click="flow.startSample('alloys')">Add the sample alloys</button></div>
      </section>
      <section class="card stack">
        <h3>Textbook crystals</h3>
        <p class="muted grow">
          Rock salt, perovskite, spinel, diamond and three dozen more, built from their lattice constants, to
          look at and to predict.
        </p>
        <div><button @click="flow.startSample('textbook')">Add the textbook crystals</button></div>
      </section>
    </div>
  </div>
</template>

<style scoped>
.welcome {
  justify-content: safe center;
  gap: 18px;
  padding-inline: max(22px, calc(50% - 390px));
}

h1 {
  font-size: 26px;
}

.drop {
  align-items: center;
  gap: 14px;
  padding: 44px 20px;
  border: 2px dashed var(--line);
  text-align: center;
}

.drop h2 {
  font-size: 16px;
}
</style>
