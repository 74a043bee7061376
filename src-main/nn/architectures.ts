import type { Architecture } from './architecture.ts';
import { cgcnn } from './models/cgcnn.ts';
import { gatv2 } from './models/gatv2.ts';
import { gcn } from './models/gcn.ts';
import { gin } from './models/gin.ts';
import { lattice } from './models/lattice.ts';
import { schnet } from './models/schnet.ts';
import { weave } from './models/weave.ts';

/** The first is the default. */
export const ARCHITECTURE_NAMES = ['weave', 'cgcnn', 'schnet', 'gatv2', 'gin', 'lattice', 'gcn'] as const;
export type ArchitectureName = (typeof ARCHITECTURE_NAMES)[number];

export const ARCHITECTURES: Record<ArchitectureName, Architecture> = {
  weave,
  cgcnn,
  schnet,
  gatv2,
  gin,
  lattice,
  gcn,
};
