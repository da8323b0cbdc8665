// Starts the app whose folder is the first argument, in the test runtime.
const { createRequire } = require('node:module');
const { resolve } = require('node:path');
const process = require('node:process');

const folder = process.argv.slice(1).find((word) => !word.startsWith('-'));
const load = createRequire(resolve(folder, 'package.json'));
process.defaultApp = true;
load(`./${load('./package.json').main}`);
