// Starts the app whose folder is the first argument, in the test runtime.
const modules = require('node:module');
const { resolve } = require('node:path');
const process = require('node:process');

// Playwright reaches the main process through this function, which Node 18 lacks.
process.getBuiltinModule = (name) => (name === 'module' ? modules : undefined);

const folder = process.argv.slice(1).find((word) => !word.startsWith('-'));
const load = modules.createRequire(resolve(folder, 'package.json'));
process.defaultApp = true;
load(`./${load('./package.json').main}`);
