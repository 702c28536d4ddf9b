export type { Bytes } from './byte-source.js';
export type { Archive } from './car/archive.js';
export { packInMemory, unpackInMemory } from './car/in-memory.js';
export { carSize, rootCid } from './car/layout.js';
export { readCar, type ReadOptions } from './car/read.js';
export { carBytes, packCar, repackCar, type SourceFile } from './car/write.js';
export { splitChunks } from './chunker/chunker.js';
export { type ChunkProfile, findProfile, MAX_CHUNK_BYTES, SF1, SF2 } from './chunker/profile.js';
export { Cid, cidBytes, cidFromBytes, cidToBytes, parseCid } from './cid.js';
export { SorafsError, type SorafsErrorCode } from './errors.js';
export { type Attempt, type ChunkProvider, fetchChunks, type FetchOptions } from './fetch.js';
export { LENIENT_JSON } from './json-forms.js';
export { checkPlan } from './manifest/agreement.js';
export * from './manifest/envelope.js';
export * from './manifest/manifest.js';
export * from './plan/chunk-plan.js';
export { checkChunk, findFile, firstWhere, isDirectory, type ReadChunk } from './plan/content.js';
export { checkPath, MAX_PATH_DEPTH, type Path } from './plan/path.js';
export {
  type Chunk,
  MAX_CHUNKS,
  MAX_FILES,
  Plan,
  PlanFrame,
  type PlannedFile,
} from './plan/plan.js';
export * from './por/challenge.js';
export * from './por/proof.js';
export * from './por/tree.js';
export * from './stream-token.js';
