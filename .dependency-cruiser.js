// Who may import whom: hosts -> workbench -> project -> engine -> shared, and the window sees only shared.
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const HOSTS = '^src/main/(desktop|server|cli)/';

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    forbid('imports-resolve', {}, { couldNotResolve: true, pathNot: '^@yowasp/' }),
    forbid('source-needs-no-tests', { path: '^src/' }, { path: '^(test|scripts)/' }),
    forbid('shared-stands-alone', { path: '^src/shared/' }, { path: '^src/', pathNot: '^src/shared/' }),
    forbid(
      'window-sees-only-shared',
      { path: '^src/(renderer|preload)/' },
      { path: '^src/', pathNot: '^src/($1|shared)/' },
    ),
    forbid('window-has-no-node', { path: '^src/(renderer|preload|shared)/' }, { dependencyTypes: ['core'] }),
    forbid('main-has-no-window', { path: '^src/main/' }, { path: '^src/(renderer|preload)/' }),
    forbid(
      'engine-sees-only-shared',
      { path: '^src/main/engine/' },
      { path: '^src/main/', pathNot: '^src/main/engine/' },
    ),
    forbid(
      'project-is-below-the-workbench',
      { path: '^src/main/project/' },
      { path: '^src/main/', pathNot: '^src/main/(project|engine)/' },
    ),
    forbid('hosts-are-on-top', { path: '^src/', pathNot: HOSTS }, { path: HOSTS }),
    forbid(
      'only-the-command-starts-another-host',
      { path: '^src/main/(desktop|server)/' },
      { path: HOSTS, pathNot: '^src/main/$1/' },
    ),
    forbid(
      'only-the-desktop-has-electron',
      { path: '^src/', pathNot: '^src/(main/desktop|preload)/' },
      { path: 'node_modules/electron/' },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default', 'types'],
    },
  },
};
