import { HeightApplied, Subjects } from '@iroha-ts/contracts';
import { connectNats, type NatsConfig, type ServiceContext } from '@iroha-ts/platform';
import type { NatsConnection } from 'nats';

/** Announces the readable height. Listeners also poll, so blocks go on while NATS is away. */
export class HeightPublisher {
  private connection: NatsConnection | undefined;
  private height = 0;

  async connect(context: ServiceContext, config: NatsConfig): Promise<void> {
    const repeat = (): void => this.publish(this.height);
    this.connection = await connectNats(context, config, { required: false, onReconnect: repeat });
    repeat();
  }

  publish(height: number): void {
    this.height = height;
    if (height === 0 || !this.connection || this.connection.isClosed()) return;
    this.connection.publish(Subjects.heightApplied, HeightApplied.encode({ height }).finish());
  }
}
