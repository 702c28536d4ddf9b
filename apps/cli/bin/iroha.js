#!/usr/bin/env node
import '../dist/iroha/main.js';
