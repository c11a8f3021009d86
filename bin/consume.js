#!/usr/bin/env node
import "../dist/consume.js";
