#!/usr/bin/env node
import "../dist/evmfill.js";
