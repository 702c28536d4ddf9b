export { kuraService } from './service.js';
export { type ArchivedBlock, type IndexedTransaction, KuraArchive } from './archive.js';
export { KURA_MIGRATIONS } from './migrations.js';
export type { Tip } from './tip.js';
