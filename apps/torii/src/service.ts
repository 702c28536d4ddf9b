import { DaService, LiveStateService, SorafsService } from '@iroha-ts/contracts';
import { generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  connectExecutor,
  connectKura,
  connectService,
  connectSumeragi,
  defineService,
  QueryClient,
  requireSameChain,
  runTogether,
} from '@iroha-ts/platform';
import { AccessGuard } from './access/access-guard.js';
import { appResponder } from './app-routing/app-responder.js';
import { addChainMetrics } from './chain-metrics.js';
import { addChainRoutes } from './chain-routes.js';
import { BlockStore } from './chain/block-store.js';
import { ChainFollower } from './chain/chain-follower.js';
import { followHeights } from './chain/follow-heights.js';
import { LiveEntries } from './chain/live-entries.js';
import { LongPoll } from './chain/long-poll.js';
import { TransactionFinder } from './chain/transaction-finder.js';
import { toriiConfig } from './config.js';
import { addDaPlaneRoutes } from './da/plane-routes.js';
import { addExplorerRoutes } from './explorer/explorer-routes.js';
import { ChainFeed } from './feed/chain-feed.js';
import { allowCrossOrigin } from './http/cross-origin.js';
import { addIroha2Routes } from './iroha2/routes.js';
import { LedgerQueries } from './ledger/ledger-queries.js';
import { addLedgerRoutes } from './ledger/ledger-routes.js';
import { BodyBudget } from './limits/body-budget.js';
import { RateLimit } from './limits/rate-limit.js';
import { SubscriptionShare } from './limits/subscription-share.js';
import { addBacklogMetrics, toriiMetrics } from './metrics.js';
import { addCensusMetrics } from './node/census-metrics.js';
import { addConfigurationRoutes } from './node/configuration-routes.js';
import { censusReader } from './node/peer-census.js';
import { ApiDescription } from './openapi/api-description.js';
import { OpenApiController } from './openapi/openapi.controller.js';
import { PlaneRoutes, planesOf } from './planes/plane-routes.js';
import { addReadinessProbes } from './readiness.js';
import { NodeStatus } from './node/node-status.js';
import { NodeController } from './node/node.controller.js';
import { ReadLimit } from './limits/read-limit.js';
import { TelemetryController } from './node/telemetry.controller.js';
import { Telemetry } from './node/telemetry.js';
import { addSoradnsRoutes } from './soradns/routes.js';
import { routeSiteHosts } from './soradns/site-routes.js';
import { Sites } from './soradns/sites.js';
import { staticContent } from './soradns/static-content.js';
import { Gateway } from './sorafs/gateway.js';
import { addSorafsRoutes } from './sorafs/routes.js';
import { FeeScreen } from './submission/fee-screen.js';
import { Routes } from './routing/routes.js';
import { Gate } from './submission/gate.js';
import { ReceiptWriter } from './submission/receipt-writer.js';
import { Submitter } from './submission/submitter.js';
import { addTransactionRoutes } from './submission/transaction-routes.js';

const CONTROLLERS = [NodeController, TelemetryController, OpenApiController];

export const toriiService = defineService({
  name: 'torii',
  config: toriiConfig,
  create(config, context) {
    const { token } = config.internal;
    const neighbours = {
      kura: connectKura(config.kura.endpoint, token),
      executor: connectExecutor(config.executor.endpoint, token),
      sumeragi: connectSumeragi(config.sumeragi.endpoint, token),
    };
    for (const client of Object.values(neighbours)) context.onClose(() => client.close());
    const live = connectService('executor', LiveStateService, config.executor.endpoint, token);
    context.onClose(() => live.close());

    const metrics = toriiMetrics(context.metrics);
    const chain = new ChainFollower(neighbours.executor, (next, previous) => {
      if (!next.context) return;
      requireSameChain(config.chain, next.context.constants.chain, 'the executor');
      // The first state seen, and genesis, may be any age.
      if (!previous?.context) return;
      metrics.commitTime.observe(Math.max(0, Date.now() - next.context.prev_time_ms));
    });
    const finder = new TransactionFinder(neighbours, chain);
    const node = new NodeStatus(chain, neighbours.sumeragi, config.torii.compat, planesOf(config));
    const rate = new RateLimit(config.torii, context.metrics, context.log);
    const limit = new ReadLimit();
    const queryClient = new QueryClient(config.executor.endpoint, token, config.reader.endpoint);
    context.onClose(() => queryClient.close());
    const queries = new LedgerQueries(queryClient, chain, limit);
    const guard = new AccessGuard(chain, queries, config.torii);
    addChainMetrics(context.metrics, chain.refresh, node.consensus);
    addCensusMetrics(
      context.metrics,
      censusReader(context, chain, config.executor.endpoint, token),
    );
    addReadinessProbes(context.readiness, neighbours, chain, node);

    const store = new BlockStore(neighbours.kura);
    const feed = new ChainFeed(store, chain, config.torii.max_subscriptions);
    const entries = new LiveEntries(live);
    const fees = new FeeScreen(entries, chain);
    const submitter = new Submitter(neighbours.sumeragi, metrics.batchSizes);
    addBacklogMetrics(context.metrics, { submitter, limit, feed });
    const receiptKey = config.torii.receipt_private_key ?? generatePrivateKey('ed25519');
    const submission = {
      gate: new Gate(chain, finder, submitter, fees),
      rate,
      receipts: new ReceiptWriter(nativeCrypto.signer(receiptKey)),
      submissions: metrics.submissions,
    };
    const chainModules = {
      ...{ chain, finder, store, feed, entries, live, queries, guard, limit, rate },
      kura: neighbours.kura,
      gate: submission.gate,
      longPoll: new LongPoll(chain, context.signal, metrics.waiters),
      timing: config.torii.sse,
      dropped: metrics.droppedSubscribers,
      draining: context.signal,
      log: context.log,
    };
    const description = new ApiDescription();
    return {
      http: {
        address: config.torii.address,
        setting: 'torii.address',
        configure: (adapter) => {
          const app = adapter.getInstance();
          const routes = new Routes(app, { chain, queries, guard });
          const planes = new PlaneRoutes(routes, config, context);
          const gateway = new Gateway(planes.connect('sorafs', SorafsService));
          const budget = new BodyBudget();
          const files = staticContent(gateway);
          const appModules = { ...chainModules, planes, budget, files, registry: context.metrics };
          const sites = new Sites({
            chain,
            queries,
            guard,
            budget,
            respond: appResponder(appModules, config.torii),
            publicNames: config.torii.sites.public_names,
            metrics: context.metrics,
          });
          if (config.sorafs.endpoint) routeSiteHosts(app, config.torii.sites, sites, rate);
          allowCrossOrigin(app, config.torii.cors_origins);
          rate.guard(app);
          budget.guard(app);
          new SubscriptionShare(config.torii).guard(routes);
          addTransactionRoutes(routes, submission, config.torii.max_content_len);
          addChainRoutes(routes, chainModules, config.torii.faucet);
          addLedgerRoutes(routes);
          addSorafsRoutes(routes, planes, gateway);
          addSoradnsRoutes(routes, planes, sites, chainModules);
          addConfigurationRoutes(routes, node, context.logLevel, config.torii);
          const shared = { ...neighbours, chain, queries, store, feed, finder };
          addIroha2Routes(routes, shared, config, context);
          planes.add('da', DaService, (group, da) => addDaPlaneRoutes(group, da, rate));
          if (config.torii.explorer) addExplorerRoutes(routes);
          description.cover(routes, CONTROLLERS);
        },
      },
      controllers: CONTROLLERS,
      providers: [
        { provide: ApiDescription, useValue: description },
        { provide: ChainFollower, useValue: chain },
        { provide: Telemetry, useValue: new Telemetry(neighbours.sumeragi, config) },
        { provide: NodeStatus, useValue: node },
      ],
      run: () =>
        runTogether(context.signal, [
          followHeights(context, config.nats, chain),
          fees.follow(context.signal),
        ]),
    };
  },
});
