import { Controller, Get, Headers, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { JSON_TYPE, JSON_UTF8, prefers } from '../http/media-types.js';
import { NodeStatus } from './node-status.js';

const HEALTHY = 'Healthy';

@Controller()
export class NodeController {
  constructor(private readonly node: NodeStatus) {}

  @Get('status')
  status(): Promise<object> {
    return this.node.report();
  }

  @Get('peers')
  async peers(): Promise<string[]> {
    const { peers } = await this.node.consensus();
    return peers.map(({ publicKey, address }) => (address ? `${publicKey}@${address}` : publicKey));
  }

  @Get('health')
  health(
    @Headers('accept') accept: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): string {
    if (!prefers(accept, JSON_TYPE, 'text/plain')) return HEALTHY;
    reply.type(JSON_UTF8);
    return JSON.stringify(HEALTHY);
  }
}
