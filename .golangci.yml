version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gochecksumtype
    - lll
    - misspell
    - nilerr
    - revive
    - unconvert
  settings:
    # The layers, from the bottom. Of this module, a folder may import only itself and what its rule lists.
    depguard:
      rules:
        support:
          list-mode: lax
          files: ["${base-path}/internal/support/**", "!$test"]
          deny: &module [{pkg: github.com/qtrans/qtrans, desc: "it is not in a lower layer; see docs/architecture.md"}]
          allow: [&support github.com/qtrans/qtrans/internal/support]
        diag:
          list-mode: lax
          files: ["${base-path}/diag/**", "${base-path}/internal/guess/**", "!$test"]
          deny: *module
          allow: [*support, &diag github.com/qtrans/qtrans/diag, &guess github.com/qtrans/qtrans/internal/guess]
        ir:
          list-mode: lax
          files: ["${base-path}/ir/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, &ir github.com/qtrans/qtrans/ir]
        input:
          list-mode: lax
          files: ["${base-path}/internal/input/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, &input github.com/qtrans/qtrans/internal/input]
        schema:
          list-mode: lax
          files: ["${base-path}/schema/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, &schema github.com/qtrans/qtrans/schema]
        model:
          list-mode: lax
          files: ["${base-path}/model/**", "${base-path}/internal/p21/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, &model github.com/qtrans/qtrans/model,
            &p21 github.com/qtrans/qtrans/internal/p21]
        types:
          list-mode: lax
          files: ["${base-path}/internal/types/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, &types github.com/qtrans/qtrans/internal/types]
        exec:
          list-mode: lax
          files: ["${base-path}/internal/exec/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, &exec github.com/qtrans/qtrans/internal/exec]
        xml:
          list-mode: lax
          files: ["${base-path}/internal/xml/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, &xml github.com/qtrans/qtrans/internal/xml]
        sema:
          list-mode: lax
          files: ["${base-path}/internal/sema/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, &sema github.com/qtrans/qtrans/internal/sema]
        front:
          list-mode: lax
          files: ["${base-path}/internal/front/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema,
            &front github.com/qtrans/qtrans/internal/front]
        dbschema:
          list-mode: lax
          files: ["${base-path}/internal/dbschema/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema,
            &dbschema github.com/qtrans/qtrans/internal/dbschema]
        frontend:
          list-mode: lax
          # frontend/ids binds the built-in library, and so stands beside the root.
          files: ["${base-path}/frontend/**", "!${base-path}/frontend/ids/**", "${base-path}/internal/lang/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema, *front, *dbschema,
            &frontend github.com/qtrans/qtrans/frontend, &lang github.com/qtrans/qtrans/internal/lang]
        backend:
          list-mode: lax
          files: ["${base-path}/backend/**", "${base-path}/internal/engine/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema, *front, *dbschema,
            &backend github.com/qtrans/qtrans/backend, &engine github.com/qtrans/qtrans/internal/engine]
        catalog:
          list-mode: lax
          files: ["${base-path}/internal/catalog/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema, *front, *dbschema, *frontend, *lang, *backend, *engine,
            &catalog github.com/qtrans/qtrans/internal/catalog]
        syntax:
          list-mode: lax
          files: ["${base-path}/internal/syntax/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema, *front, *dbschema, *frontend, *lang, *backend, *engine,
            *catalog, &syntax github.com/qtrans/qtrans/internal/syntax]
        explain:
          list-mode: lax
          files: ["${base-path}/internal/explain/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema, *front, *dbschema, *frontend, *lang, *backend, *engine,
            *catalog, &explain github.com/qtrans/qtrans/internal/explain]
        db:
          list-mode: lax
          files: ["${base-path}/internal/db/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema, *front, *dbschema, *frontend, *lang, *backend, *engine,
            *catalog, &db github.com/qtrans/qtrans/internal/db]
        compile:
          list-mode: lax
          files: ["${base-path}/internal/compile/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema, *front, *dbschema, *frontend, *lang, *backend, *engine,
            *catalog, *syntax, *explain, *db, &compile github.com/qtrans/qtrans/internal/compile]
        assist:
          list-mode: lax
          files: ["${base-path}/internal/assist/**", "!$test"]
          deny: *module
          allow: [*support, *diag, *guess, *ir, *input, *schema, *model, *p21, *types, *exec, *xml, *sema, *front, *dbschema, *frontend, *lang, *backend, *engine,
            *catalog, *syntax, *explain, *db, *compile, &assist github.com/qtrans/qtrans/internal/assist]
    gochecksumtype:
      default-signifies-exhaustive: false
    lll:
      line-length: 140
      tab-width: 1
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: unused-parameter
        - name: indent-error-flow
        - name: var-naming
        - name: file-length-limit
          arguments: [{max: 400}]
  exclusions:
    rules:
      # A struct tag cannot be broken across lines.
      - linters: [lll]
        source: '`.*\b(help|parser|doc):"'
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [github.com/qtrans/qtrans]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
