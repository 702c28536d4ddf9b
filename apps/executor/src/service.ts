import {
  CensusService,
  ExecutorService,
  LiveStateService,
  QueriesService,
  StateTablesService,
} from '@iroha-ts/contracts';
import { connectKura, Database, defineService, runTogether } from '@iroha-ts/platform';
import { AmountHistogram } from './amount-histogram.js';
import { CensusController } from './census.controller.js';
import { executorConfig } from './config.js';
import { ExecutorController } from './executor.controller.js';
import { Halt } from './halt.js';
import { HeightPublisher } from './height-publisher.js';
import { LiveStateController } from './live-state.controller.js';
import { executorMetrics } from './metrics.js';
import { EXECUTOR_MIGRATIONS } from './migrations.js';
import { QueriesController } from './queries/queries.controller.js';
import { MAX_OPEN_SNAPSHOTS, Snapshots } from './queries/snapshots.js';
import { ReplicaDriver } from './replica-driver.js';
import { SnapshotController } from './snapshot.controller.js';
import { MAX_EXPORTS, StateExports } from './state-exports.js';
import { StateImport } from './state-import.js';
import { StateTablesController } from './state-tables.controller.js';
import { TableChanges } from './table-changes.js';
import { WriteBehind } from './write-behind.js';

export const executorService = defineService({
  name: 'executor',
  config: executorConfig,
  create(config, context) {
    const { signal } = context;
    const metrics = executorMetrics(context.metrics);
    const halt = new Halt(context);
    const database = new Database(context, config.postgres, {
      schema: 'executor',
      migrations: EXECUTOR_MIGRATIONS,
      maxConnections: 4 + MAX_EXPORTS + MAX_OPEN_SNAPSHOTS,
    });
    const kura = connectKura(config.kura.endpoint, config.internal.token);
    context.onClose(() => kura.close());
    const publisher = new HeightPublisher();
    const writer = new WriteBehind(context, database, halt, metrics, (height) =>
      publisher.publish(height),
    );
    context.onClose(() => writer.drain());
    const changes = new TableChanges(signal);
    const modules = { database, kura, writer, halt, metrics, changes, signal };
    const driver = new ReplicaDriver(context, modules);
    const stateExports = new StateExports(database, driver);
    context.onClose(() => stateExports.closeAll());
    const snapshots = new Snapshots(() => {
      driver.requireRestored();
      return database.sql;
    });
    return {
      http: { address: config.executor.admin_address, setting: 'executor.admin_address' },
      grpc: {
        address: config.executor.address,
        setting: 'executor.address',
        token: config.internal.token,
        services: {
          'iroha.v1.Census': CensusService,
          'iroha.v1.Executor': ExecutorService,
          'iroha.v1.LiveState': LiveStateService,
          'iroha.v1.Queries': QueriesService,
          'iroha.v1.StateTables': StateTablesService,
        },
      },
      controllers: [
        CensusController,
        ExecutorController,
        LiveStateController,
        QueriesController,
        SnapshotController,
        StateTablesController,
      ],
      providers: [
        { provide: AmountHistogram, useValue: metrics.amounts },
        { provide: Database, useValue: database },
        { provide: ReplicaDriver, useValue: driver },
        { provide: Snapshots, useValue: snapshots },
        { provide: StateExports, useValue: stateExports },
        { provide: StateImport, useValue: new StateImport(database) },
        { provide: TableChanges, useValue: changes },
      ],
      run: () =>
        runTogether(signal, [
          publisher.connect(context, config.nats),
          database.open().then(() => driver.run(config.chain)),
        ]),
    };
  },
});
