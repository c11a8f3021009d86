#!/usr/bin/env node
import "../dist/fill.js";
