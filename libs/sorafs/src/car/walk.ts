import { quote } from '@iroha-ts/codec';
import { splitCid } from '../cid.js';
import { checkCount, SorafsError } from '../errors.js';
import { checkPath, invalidPath, type Path } from '../plan/path.js';
import { type FileOutline, MAX_FILES } from '../plan/plan.js';
import { CborReader } from './cbor.js';

/** Three levels of 128 links hold more chunks than an archive may. */
const MAX_FILE_LEVELS = 3;

/**
 * Lists the files below a root. It reads only what a plan needs: the caller rebuilds the nodes from
 * that plan and compares them. An archive holds a node once for each use, so a walk that reads more
 * than `nodeBytes` has met one that multiplies its content by repeating links.
 */
export function walkFiles(
  root: string,
  nodes: ReadonlyMap<string, Uint8Array>,
  nodeBytes: number,
): FileOutline[] {
  const files: FileOutline[] = [];
  let budget = nodeBytes;

  const open = (digest: string): { reader: CborReader; key: string; count: number } => {
    const bytes = nodes.get(digest);
    if (!bytes) throw invalid(`it links to the node ${digest}, which it does not hold`);
    budget -= bytes.length;
    if (budget < 0) throw invalid('its links repeat nodes more often than it holds them');
    const reader = new CborReader(bytes);
    reader.head('map');
    return { reader, key: reader.text(), count: reader.head('array') };
  };

  const countChunks = ({ reader, key, count }: ReturnType<typeof open>, level: number): number => {
    if (key === 'chunks') return count;
    if (key !== 'children' || level === MAX_FILE_LEVELS) throw invalid('a file has a foreign node');
    let chunks = 0;
    for (let index = 0; index < count; index++) {
      reader.head('array');
      chunks += countChunks(open(splitCid(reader.bytes()).digest), level + 1);
      reader.head('uint');
    }
    return chunks;
  };

  const visit = (digest: string, path: Path): void => {
    const node = open(digest);
    if (node.key !== 'entries') {
      checkCount(files.push({ path, chunkCount: countChunks(node, 1) }), MAX_FILES, 'files');
      return;
    }
    for (let index = 0; index < node.count; index++) visit(...readEntry(node.reader, path));
  };

  visit(root, []);
  return files;
}

function readEntry(reader: CborReader, folder: Path): [digest: string, path: Path] {
  reader.head('map');
  const path = [...folder, reader.key('name').text()];
  checkPath(path);
  const cid = reader.key('cid').bytes();
  const kind = reader.key('kind').text();
  if (kind !== 'file' && kind !== 'dir') {
    throw invalidPath(path, `is a ${quote(kind)}; an archive holds only files and folders`);
  }
  reader.key('size').head('uint');
  return [splitCid(cid).digest, path];
}

export function invalid(reason: string): SorafsError {
  return new SorafsError('invalid_archive', `the archive is invalid: ${reason}`);
}
