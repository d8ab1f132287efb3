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
        layers:
          files: ["**/layers/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/functions, desc: imports point down }
        below-the-programs:
          files: ["**/engine/**", "**/layers/**", "**/functions/**", "**/bots/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/internal, desc: imports point down }
        # The last slash leaves out the contract itself. A test in internal/acceptance/registry checks that no game imports another.
        layers-know-no-game:
          files: ["**/layers/**", "**/functions/**", "!$test", "!**/layers/games/**", "!**/layers/maplib/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/engine/, desc: know a game only by its contract }
        only-commands-use-the-evolver:
          files: ["**/internal/author/**", "**/internal/operator/**", "**/internal/native/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/internal/evolve, desc: let cmd pass in what you need of the evolver }
        shared-by-the-programs:
          files: ["**/internal/untrusted/**", "**/internal/shared/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/internal/author, desc: shared code imports none of its users }
            - { pkg: github.com/aicodebattle/acb/internal/operator, desc: shared code imports none of its users }
            - { pkg: github.com/aicodebattle/acb/internal/evolve, desc: shared code imports none of its users }
            - { pkg: github.com/aicodebattle/acb/internal/native, desc: shared code imports none of its users }
        test-helpers:
          files: ["!$test", "!**/internal/acceptance/**"]
          deny:
            - { pkg: github.com/aicodebattle/acb/internal/acceptance, desc: only tests use it }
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
