import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { graphRole, readGraphFiles } from '../../src-main/formats/graphs/read-graph-files.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

it.each([
  ['node_id,split_0,split_1,split_2\n0,train,test,val\n1,val,train,test', 'nodes'],
  ['id,split_1,split_2\n0,train,test\n1,val,train', 'nodes'],
  ['node,tag_a,tag_b\n0,red,round\n1,blue,flat', 'nodes'],
  ['id,protein_a,protein_b\n0,actin,myosin\n1,myosin,titin', 'edges'],
])('%j holds %s', (text, role) => {
  expect(graphRole({ name: 'table.csv', bytes: Buffer.from(text) })).toBe(role);
});

it.skipIf(!hasShared)('the WebKB network is read beside its table of ten splits', () => {
  const files = readdirSync(sharedPath('data', 'webkb-texas')).map((name) => ({
    name,
    bytes: readFileSync(sharedPath('data', 'webkb-texas', name)),
  }));
  expect(readGraphFiles(files, 'texas')[0].structure.names).toHaveLength(183);
});
