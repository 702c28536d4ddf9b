#!/usr/bin/env node
import '../dist/kagami/main.js';
