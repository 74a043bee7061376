import { quote, UserError } from '../base/errors.ts';
import type { Architecture, Family } from './architecture.ts';
import { cgcnn } from '../families/crystals/models/cgcnn.ts';
import { gatv2 } from '../families/crystals/models/gatv2.ts';
import { gcn } from '../families/crystals/models/gcn.ts';
import { gin } from '../families/crystals/models/gin.ts';
import { lattice } from '../families/crystals/models/lattice.ts';
import { schnet } from '../families/crystals/models/schnet.ts';
import { weave } from '../families/crystals/models/weave.ts';
import { NETWORK_ARCHITECTURES } from '../families/networks/models.ts';
import { SIGNAL_ARCHITECTURES } from '../families/signals/models.ts';
import { attentivefp } from '../families/molecules/models/attentivefp.ts';
import { deepgcn, graphMlp, stackOf } from '../families/molecules/models/stacks.ts';
import { topotune } from '../families/molecules/models/topotune.ts';

/** The first is the default. */
export const ARCHITECTURE_NAMES = ['weave', 'cgcnn', 'schnet', 'gatv2', 'gin', 'lattice', 'gcn'] as const;
type ArchitectureName = (typeof ARCHITECTURE_NAMES)[number];

export const ARCHITECTURES: Record<ArchitectureName, Architecture> = {
  weave,
  cgcnn,
  schnet,
  gatv2,
  gin,
  lattice,
  gcn,
};

/** In each the first is the default. One name may stand for a model in several families. */
export const ARCHITECTURES_OF: Record<Family, ReadonlyMap<string, Architecture>> = {
  structures: new Map(Object.entries(ARCHITECTURES)),
  graphs: new Map(
    Object.entries({
      attentivefp,
      deepgcn,
      gine: stackOf('gine', 'The graph isomorphism network with the types of the bonds in its messages'),
      gin: stackOf('gin', 'The graph isomorphism network: sums its neighbours, then a small dense network'),
      gcn: stackOf(
        'gcn',
        'The plain graph convolution: averages each node with its neighbours; the simplest model',
      ),
      topotune,
      'graph-mlp': graphMlp,
    }),
  ),
  signal: new Map(Object.entries(SIGNAL_ARCHITECTURES)),
  network: new Map(Object.entries(NETWORK_ARCHITECTURES)),
};

export const CUSTOM_PREFIX = 'custom:';

/** Those that a program has defined through the library, in this thread. */
export const customArchitectures = new Map<string, Architecture>();

export function findArchitecture(family: Family, name: string): Architecture {
  const found = ARCHITECTURES_OF[family].get(name) ?? customArchitectures.get(name);
  if (found !== undefined) return found;
  throw new UserError(
    name.startsWith(CUSTOM_PREFIX)
      ? `it has the layer ${quote(name.slice(CUSTOM_PREFIX.length))}, so only a program that defines that layer can use it`
      : `There is no model ${quote(name)} for this kind of data; choose among ${[...ARCHITECTURES_OF[family].keys()].join(', ')}.`,
  );
}
