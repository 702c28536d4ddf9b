import { ExecutorService } from '@iroha-ts/contracts';
import { connectKura, Database, defineService, runTogether } from '@iroha-ts/platform';
import { executorConfig } from './config.js';
import { ExecutorController } from './executor.controller.js';
import { Halt } from './halt.js';
import { HeightPublisher } from './height-publisher.js';
import { executorMetrics } from './metrics.js';
import { EXECUTOR_MIGRATIONS } from './migrations.js';
import { ReplicaDriver } from './replica-driver.js';
import { StateReader } from './state-reader.js';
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
    });
    const kura = connectKura(config.kura.endpoint, config.internal.token);
    context.onClose(() => kura.close());
    const publisher = new HeightPublisher();
    const writer = new WriteBehind(context, database, halt, metrics, (height) =>
      publisher.publish(height),
    );
    context.onClose(() => writer.drain());
    const driver = new ReplicaDriver(context, { kura, writer, halt, metrics, signal });
    return {
      http: { address: config.executor.admin_address, setting: 'executor.admin_address' },
      grpc: {
        address: config.executor.address,
        setting: 'executor.address',
        token: config.internal.token,
        services: { 'iroha.v1.Executor': ExecutorService },
      },
      controllers: [ExecutorController],
      providers: [
        { provide: ReplicaDriver, useValue: driver },
        { provide: StateReader, useValue: new StateReader(database, driver) },
      ],
      run: () =>
        runTogether(signal, [
          publisher.connect(context, config.nats),
          database.open().then(() => driver.run(database, config.chain)),
        ]),
    };
  },
});
