version: "2"
run:
  allow-parallel-runners: true
  build-tags: [cloud, evolve]
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, forbidigo, gocritic, misspell, nilerr, revive, unconvert, unparam]
  settings:
    depguard:
      rules:
        engine:
          files: ["**/engine/**", "!$test", "!**/engine/internal/conformance/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/layers, desc: imports point down }
            - { pkg: github.com/aicodebattle/acb/functions, desc: imports point down }
            - { pkg: github.com/aicodebattle/acb/bots, desc: imports point down }
            - { pkg: os, desc: rules do no I/O }
            - { pkg: net, desc: rules do no I/O }
            - { pkg: sync, desc: rules start no goroutines }
            - { pkg: crypto/rand, desc: randomness comes from a seed }
        grid:
          files: ["**/engine/grid/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/engine/cube, desc: a game imports no other game }
            - { pkg: github.com/aicodebattle/acb/engine/life, desc: a game imports no other game }
            - { pkg: github.com/aicodebattle/acb/engine/chase, desc: a game imports no other game }
        cube:
          files: ["**/engine/cube/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/engine/grid, desc: a game imports no other game }
            - { pkg: github.com/aicodebattle/acb/engine/life, desc: a game imports no other game }
            - { pkg: github.com/aicodebattle/acb/engine/chase, desc: a game imports no other game }
        life:
          files: ["**/engine/life/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/engine/grid, desc: a game imports no other game }
            - { pkg: github.com/aicodebattle/acb/engine/cube, desc: a game imports no other game }
            - { pkg: github.com/aicodebattle/acb/engine/chase, desc: a game imports no other game }
        chase:
          files: ["**/engine/chase/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/engine/grid, desc: a game imports no other game }
            - { pkg: github.com/aicodebattle/acb/engine/cube, desc: a game imports no other game }
            - { pkg: github.com/aicodebattle/acb/engine/life, desc: a game imports no other game }
        layers:
          files: ["**/layers/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/functions, desc: imports point down }
        layers-know-no-game:
          files: ["**/layers/**", "**/functions/**", "!$test", "!**/layers/games/**", "!**/layers/maplib/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/engine/grid, desc: know a game only by its contract }
            - { pkg: github.com/aicodebattle/acb/engine/cube, desc: know a game only by its contract }
            - { pkg: github.com/aicodebattle/acb/engine/life, desc: know a game only by its contract }
            - { pkg: github.com/aicodebattle/acb/engine/chase, desc: know a game only by its contract }
        one-function:
          files: ["**/functions/*/*.go", "!$test"]
          list-mode: lax
          allow: [github.com/aicodebattle/acb/functions/internal]
          deny:
            - { pkg: github.com/aicodebattle/acb/functions, desc: a function imports no other function }
    forbidigo:
      forbid:
        - { pattern: '^time\.(Now|Since|Sleep|After)$', msg: rules have no clock }
        - { pattern: '^rand\.((Int|Uint|Float|Norm|Exp)\w*|Perm|Shuffle|N|Read)$', msg: randomness comes from a seed }
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
    rules:
      - { path-except: ^engine/, linters: [forbidigo] }
formatters:
  enable: [gofumpt]
  exclusions:
    paths: [node_modules]
