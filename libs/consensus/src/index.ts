export * from './leader-schedule.js';
