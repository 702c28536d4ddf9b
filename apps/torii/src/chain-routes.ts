import { addDaLedgerRoutes } from './da/ledger-routes.js';
import { addDaProofRoutes } from './da/proof-routes.js';
import { addSseRoute, type SseModules } from './events/sse-route.js';
import { addFaucetRoutes } from './faucet/faucet-routes.js';
import { Faucet, type FaucetModules } from './faucet/faucet.js';
import { type FaucetSection, isEnabled } from './faucet/settings.js';
import { addBlockRoutes, type BlockRouteModules } from './history/block-routes.js';
import { Blocks } from './history/blocks.js';
import { addStatusRoute } from './history/status-route.js';
import { addTransactionHistoryRoutes } from './history/transaction-routes.js';
import { Transactions } from './history/transactions.js';
import { addProgramRoutes } from './programs/program-routes.js';
import { addProofRoutes, type ProofModules } from './proofs/proof-routes.js';
import type { Routes } from './routing/routes.js';
import { addSearchRoute } from './search/search-route.js';
import { addDryRunRoute } from './submission/dry-run-route.js';

type ChainModules = SseModules &
  FaucetModules &
  Omit<BlockRouteModules & ProofModules, 'blocks' | 'transactions'>;

/** The routes of history, search, events, dry runs, programs, proofs and the faucet. */
export function addChainRoutes(routes: Routes, given: ChainModules, faucet: FaucetSection): void {
  const { kura, store, chain, limit, rate } = given;
  const modules = {
    ...given,
    blocks: new Blocks(store, limit),
    transactions: new Transactions(kura, store, chain, limit),
  };
  addStatusRoute(routes, modules);
  addDryRunRoute(routes, modules);
  addProgramRoutes(routes, modules);
  addBlockRoutes(routes, modules);
  addTransactionHistoryRoutes(routes, modules);
  addSearchRoute(routes, modules);
  addSseRoute(routes, modules);
  addProofRoutes(routes, modules);
  addDaLedgerRoutes(routes, modules.entries);
  addDaProofRoutes(routes, modules);
  addFaucetRoutes(routes, isEnabled(faucet) ? new Faucet(faucet, modules) : undefined, rate);
}
