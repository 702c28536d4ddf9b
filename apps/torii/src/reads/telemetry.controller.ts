import { Controller, Get, Header } from '@nestjs/common';
import { JSON_UTF8 } from '../http/media-types.js';
import { Telemetry } from './telemetry.js';

@Controller()
export class TelemetryController {
  constructor(private readonly telemetry: Telemetry) {}

  @Get('v1/sumeragi/status')
  @Header('content-type', JSON_UTF8)
  status(): Promise<string> {
    return this.telemetry.report('status');
  }

  @Get('v1/sumeragi/params')
  @Header('content-type', JSON_UTF8)
  params(): Promise<string> {
    return this.telemetry.report('params');
  }

  @Get('v1/sumeragi/collectors')
  @Header('content-type', JSON_UTF8)
  collectors(): Promise<string> {
    return this.telemetry.report('collectors');
  }

  @Get('v1/sumeragi/phases')
  @Header('content-type', JSON_UTF8)
  phases(): Promise<string> {
    return this.telemetry.report('phases');
  }

  @Get('v1/sumeragi/rbc')
  @Header('content-type', JSON_UTF8)
  rbc(): Promise<string> {
    return this.telemetry.report('rbc');
  }

  @Get('v1/time/status')
  @Header('content-type', JSON_UTF8)
  time(): Promise<string> {
    return this.telemetry.report('time');
  }
}
